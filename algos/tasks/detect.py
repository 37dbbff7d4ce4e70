"""Whether there is a k-clique."""

from typing import Any

from kclique.algos.core.request import Request, Run
from kclique.algos.core.task import Task
from kclique.algos.core.watching import Progress


class Detect(Task):
    name = function = "detect"
    rank = 1
    stops_at_first = True

    def solve(self, run: Run) -> bool:
        return run.count(at_most=1) > 0


def detect(
    g: Any,
    k: int,
    *,
    algo: Any = "auto",
    threads: int | None = None,
    progress: Progress = False,
    timeout: float | None = None,
    **params: Any,
) -> bool:
    """Whether there is a k-clique.

    Args:
        g: a graph of ours, of NetworkX or of igraph, or a SciPy or NumPy adjacency matrix.
        k: the number of vertices in a clique.
        algo, threads, progress, timeout, **params: as for `count`.

    >>> import kclique
    >>> detect(kclique.generate("turan", n=64, k=4), 4)
    False
    """
    return Request(g, k, "detect", algo, threads, None, params, progress=progress, timeout=timeout).run().answer
