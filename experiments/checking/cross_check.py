"""Which algorithm may check another, where the verifier would take too long. Each says whose kernels it shares."""

from itertools import combinations

import numpy as np

from kclique.algos.core.job import Job, Ledger
from kclique.algos.core.registry import Algorithm, lookup
from kclique.algos.core.request import Request
from kclique.graphs.graph import Graph
from kclique.graphs.sparse import SparseGraph

_CANDIDATES = ("auto", "bitset", "vassilevska_packed", "degeneracy")  # no other is much quicker than the verifier


def count_by(name: str, g: Graph, k: int, at_most: int | None, seconds: float | None = None) -> int | None:
    request, job = Request(g, k, "detect", name, 1, None, {}, timeout=seconds), Job(at_most, 1, None, Ledger())
    try:
        request.watch.run(lambda: request.call.run(job), job.ledger)
    except TimeoutError:
        return None
    return job.found


def _kernels(*algorithms: Algorithm | None) -> set[str]:
    return {name for algorithm in algorithms if algorithm for name in (algorithm.name, *algorithm.shares)}


def independent_algorithm(request: Request, k: int, at_most: int | None) -> str | None:
    """A fast algorithm with no search of the request's. All share the tally, so it must first pass a small test."""
    r, task = request.g.r, "detect" if at_most == 1 else "count"
    used = _kernels(request.algorithm, request.algorithm.base(max(k, r + 1), r, request.call.given))
    for other in map(lookup, _CANDIDATES):
        if other.supports(task, k, r) and used.isdisjoint(_kernels(other)):
            edges = np.array([edge for edge in combinations(range(k + 1), r) if edge[:2] != (0, 1)])
            two_cliques = SparseGraph.build(k + 1, edges, sizes=[2] + [1] * (k - 1))
            return other.name if count_by(other.name, two_cliques, k, at_most) == min(2, at_most or 2) else None
    return None
