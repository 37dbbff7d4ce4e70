"""One k-clique."""

from collections.abc import Hashable
from typing import Any

from kclique.algos.core.request import Request, Run
from kclique.algos.core.task import Oracle, Task
from kclique.algos.core.watching import Progress
from kclique.graphs.numbering import label_array


class Find(Task):
    name = function = "find"
    rank = 2
    stops_at_first = gives_cliques = True

    def solve(self, run: Run) -> tuple[Hashable, ...] | None:
        cliques = run.cliques(at_most=1)
        return tuple(cliques[0].tolist()) if len(cliques) else None

    def number(self, answer: Any) -> int:
        return int(answer is not None)

    def fault(self, answer: Any, oracle: Oracle, k: int, limit: int | None) -> str:
        if answer is None:
            return super().fault(answer, oracle, k, limit)
        return oracle.fault_in_cliques(k, label_array(answer)[None])


def find(
    g: Any,
    k: int,
    *,
    algo: Any = "auto",
    threads: int | None = None,
    progress: Progress = False,
    timeout: float | None = None,
    **params: Any,
) -> tuple[Hashable, ...] | None:
    """The labels of one k-clique, or None.

    Args:
        g: a graph of ours, of NetworkX or of igraph, or a SciPy or NumPy adjacency matrix.
        k: the number of vertices in a clique.
        algo, threads, progress, timeout, **params: as for `count`.

    >>> import kclique
    >>> sorted(find(kclique.from_edges([("a", "b"), ("b", "c"), ("c", "a"), ("c", "d")]), 3))
    ['a', 'b', 'c']
    """
    return Request(g, k, "find", algo, threads, None, params, progress=progress, timeout=timeout).run().answer
