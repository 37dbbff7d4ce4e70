"""The number of k-cliques through each edge."""

from collections import Counter
from itertools import combinations
from typing import Any

import numpy as np

from kclique.algos.core.request import Request, Run
from kclique.algos.core.task import Oracle
from kclique.algos.core.watching import Progress
from kclique.algos.tasks.by_vertex import CountByVertex, first_difference
from kclique.graphs.conversion import listed_edges
from kclique.graphs.storage import as_sparse


class CountByEdge(CountByVertex):
    name = function = "count_by_edge"

    def solve(self, run: Run) -> np.ndarray:
        g, k = run.request.g, run.request.call.k
        sparse = as_sparse(g)
        counts = run.special() if k > g.r else None
        if counts is None:
            counts = np.zeros(g.num_edges, np.int64)

            def tally(cliques: np.ndarray) -> None:
                for places in combinations(range(k), g.r):
                    np.add.at(counts, sparse.places_of(cliques[:, places]), 1)

            run.search(None, tally)
        return counts if sparse is g else counts[sparse.places_of(g.edge_indices())]

    def fault(self, answer: Any, oracle: Oracle, k: int, limit: int | None) -> str:
        g = oracle.graph
        through = Counter(edge for clique in oracle.cliques(k).tolist() for edge in combinations(sorted(clique), g.r))
        return first_difference(answer, np.array([through[tuple(edge)] for edge in g.edge_indices().tolist()]))


def count_by_edge(
    g: Any,
    k: int,
    *,
    algo: Any = "auto",
    threads: int | None = None,
    progress: Progress = False,
    timeout: float | None = None,
    **params: Any,
) -> np.ndarray:
    """The exact number of k-cliques through each edge, in the order of `g.edges()`: int64, or objects past that.

    For a graph of NetworkX or igraph, that is its own list of edges. A repeated or reversed edge has the same count
    each time, and a self-loop has 0.

    Args:
        g: a graph of ours, of NetworkX or of igraph, or a SciPy or NumPy adjacency matrix.
        k: the number of vertices in a clique.
        algo, threads, progress, timeout, **params: as for `count`. An algorithm that has no way of its own lists the
            cliques.

    >>> import kclique
    >>> count_by_edge(kclique.from_edges([(0, 1), (0, 2), (1, 2), (2, 3)]), 3).tolist()
    [1, 1, 1, 0]
    """
    request = Request(g, k, "count_by_edge", algo, threads, None, params, progress=progress, timeout=timeout)
    counts, listed = request.run().answer, listed_edges(g)
    if listed is None:
        return counts
    in_order, is_edge = np.zeros(len(listed), counts.dtype), listed[:, 0] != listed[:, 1]
    in_order[is_edge] = counts[as_sparse(request.g).places_of(listed[is_edge])]
    return in_order
