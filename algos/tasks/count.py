"""The number of k-cliques."""

from typing import Any

from kclique.algos.core.request import Request, Run
from kclique.algos.core.task import Task
from kclique.algos.core.watching import Progress


class Count(Task):
    name = function = "count"
    rank = 3

    def solve(self, run: Run) -> int:
        return run.count()


def count(
    g: Any,
    k: int,
    *,
    algo: Any = "auto",
    threads: int | None = None,
    progress: Progress = False,
    timeout: float | None = None,
    **params: Any,
) -> int:
    """The exact number of k-cliques.

    Args:
        g: a graph of ours, of NetworkX or of igraph, or a SciPy or NumPy adjacency matrix.
        k: the number of vertices in a clique.
        algo: the name of one of `algorithms()`.
        threads: how many to use; None for all.
        progress: True for a bar on standard error, or a function to call with the share done.
        timeout: the seconds after which to raise TimeoutError.
        **params: the algorithm's own.

    >>> import kclique
    >>> count(kclique.generate("planted", n=64, k=4, t=5), 4)
    5
    """
    return Request(g, k, "count", algo, threads, None, params, progress=progress, timeout=timeout).run().answer
