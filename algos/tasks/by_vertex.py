"""The number of k-cliques through each vertex."""

from typing import Any

import numpy as np

from kclique.algos.core.request import Request, Run
from kclique.algos.core.task import Oracle, Task
from kclique.algos.core.watching import Progress


def first_difference(counts: np.ndarray, expected: np.ndarray) -> str:
    if len(counts) != len(expected):
        return f"gave {len(counts)} counts, not {len(expected)}"
    wrong = np.flatnonzero(counts != expected)
    return f"gave {counts[wrong[0]]} in place {wrong[0]}, where {expected[wrong[0]]} is right" if len(wrong) else ""


class CountByVertex(Task):
    name = function = "count_by_vertex"
    rests_on = "list"
    listed = modelled = False

    def solve(self, run: Run) -> np.ndarray:
        g = run.request.g
        if run.request.call.k > g.r and (own := run.special()) is not None:
            return own
        counts = np.zeros(g.num_vertices, np.int64)
        run.search(None, lambda cliques: np.add.at(counts, cliques.ravel(), 1))
        return counts

    def number(self, answer: Any) -> int:
        """The sum of the counts."""
        return sum(answer.tolist())

    def fault(self, answer: Any, oracle: Oracle, k: int, limit: int | None) -> str:
        return first_difference(answer, np.bincount(oracle.cliques(k).ravel(), minlength=oracle.graph.num_vertices))


def count_by_vertex(
    g: Any,
    k: int,
    *,
    algo: Any = "auto",
    threads: int | None = None,
    progress: Progress = False,
    timeout: float | None = None,
    **params: Any,
) -> np.ndarray:
    """The exact number of k-cliques through each vertex, in the order of `g.labels`: int64, or objects past that.

    Args:
        g: a graph of ours, of NetworkX or of igraph, or a SciPy or NumPy adjacency matrix.
        k: the number of vertices in a clique.
        algo, threads, progress, timeout, **params: as for `count`. An algorithm that has no way of its own lists the
            cliques.

    >>> import kclique
    >>> count_by_vertex(kclique.from_edges([(0, 1), (1, 2), (2, 0), (2, 3)]), 3).tolist()
    [1, 1, 1, 0]
    """
    request = Request(g, k, "count_by_vertex", algo, threads, None, params, progress=progress, timeout=timeout)
    return request.run().answer
