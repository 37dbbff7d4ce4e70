"""A largest clique."""

from collections.abc import Hashable
from typing import Any

import numpy as np

from kclique.algos.core.request import Request, Run
from kclique.algos.core.task import Oracle, Task
from kclique.algos.core.watching import Progress
from kclique.graphs.numbering import label_array


class Max(Task):
    name, function, rests_on = "max", "max_clique", "find"
    takes_k = listed = modelled = False
    gives_cliques = True

    def solve(self, run: Run) -> tuple[Hashable, ...]:
        g = run.request.g
        if g.num_edges and (vertices := run.special()) is not None:
            return tuple(g.labelled(np.sort(vertices)).tolist())
        largest, k = run.cliques(at_most=1, k=1), g.r
        while len(found := run.cliques(at_most=1, k=k)):
            largest, k = found, k + 1
        return tuple(largest.ravel().tolist())

    def number(self, answer: Any) -> int:
        return len(answer)

    def fault(self, answer: Any, oracle: Oracle, k: int, limit: int | None) -> str:
        size, r = len(answer), oracle.graph.r
        if size and (fault := oracle.fault_in_cliques(size, label_array(answer)[None])):
            return fault
        larger = max(size + 1, r) if size else 1
        if 1 < size < r or oracle.count(larger, 1):
            return f"gave {size} vertices; {oracle.source} has a clique of {larger}"
        return ""


def max_clique(
    g: Any,
    *,
    algo: Any = "auto",
    threads: int | None = None,
    progress: Progress = False,
    timeout: float | None = None,
    **params: Any,
) -> tuple[Hashable, ...]:
    """The labels of a largest clique; () for a graph without vertices.

    Args:
        g: a graph of ours, of NetworkX or of igraph, or a SciPy or NumPy adjacency matrix.
        algo, threads, progress, timeout, **params: as for `count`. An algorithm that has no way of its own finds a
            clique of each size in turn.

    >>> import kclique
    >>> len(max_clique(kclique.generate("hidden_clique", n=200, p=0.3, size=25)))
    25
    """
    return Request(g, 0, "max", algo, threads, None, params, progress=progress, timeout=timeout).run().answer
