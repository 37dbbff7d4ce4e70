"""NetworKit: triangle counts in parallel, and maximal cliques on one thread. It cannot list the k-cliques.

Triangles come from the local clustering coefficients in "turbo" mode, which orients the edges by degree. It runs
the loop of `TriangleEdgeScore` without that class's edge numbers and its Python integer for each edge.

Neither that nor the search for a largest clique can stop early: in NetworKit 11.3, a callback that raises hangs the
process. So one clique is sought among the vertices of largest degree first, in subgraphs that double.
"""

import signal
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any, NamedTuple

import numpy as np

from kclique.algos.core.job import Job
from kclique.algos.core.registry import GRAPHS, Algorithm, Domain, Look, Role, register
from kclique.algos.peers._shared import SOURCE, report, triangles_from_clustering, wide_degrees
from kclique.graphs.sparse import SparseGraph

_FIRST_SUBGRAPH = 16  # vertices
_LAST_SUBGRAPH = 1 / 4  # of all vertices; larger ones would slow the answer "no"


class _Converted(NamedTuple):
    graph: Any
    degrees: np.ndarray


def _convert(g: SparseGraph) -> _Converted:
    import networkit

    graph = networkit.Graph(g.num_vertices)
    if g.num_edges:
        graph.addEdges(tuple(np.ascontiguousarray(g.edge_array.T, np.uint64)))
    return _Converted(graph, wide_degrees(g))


@contextmanager
def _threads(count: int) -> Iterator[None]:
    import networkit

    usual = networkit.getMaxNumberOfThreads()
    networkit.setNumberOfThreads(count)
    try:
        yield
    finally:
        networkit.setNumberOfThreads(usual)
        with suppress(ValueError, TypeError):  # not the main thread, or no handler of Python's
            signal.signal(signal.SIGINT, signal.getsignal(signal.SIGINT))  # NetworKit leaves its own in place


def _clustering(graph: Any) -> list[float]:
    import networkit

    return networkit.centrality.LocalClusteringCoefficient(graph, turbo=True).run().scores()


def _count_triangles(g: _Converted) -> int:
    return triangles_from_clustering(_clustering(g.graph), g.degrees)


def _clique_in(graph: Any, k: int) -> list[int]:
    """A k-clique, or a smaller one if there is none."""
    import networkit

    if k > 3:
        return networkit.clique.MaximalCliques(graph, maximumOnly=True).run().getCliques()[0][:k]
    coefficients = np.asarray(_clustering(graph))
    if not coefficients.any():
        return []
    u = int(coefficients.argmax())
    near = set(graph.iterNeighbors(u))
    return next([u, v, w] for v in near for w in graph.iterNeighbors(v) if w in near)


def _subgraphs(g: _Converted) -> Iterator[Any]:
    import networkit

    order, size = np.argsort(-g.degrees), _FIRST_SUBGRAPH
    while size <= _LAST_SUBGRAPH * len(order):
        yield networkit.graphtools.subgraphFromNodes(g.graph, order[:size].tolist())
        size *= 2
    yield g.graph


def _search(job: Job, g: _Converted, k: int) -> None:
    with _threads(job.threads):
        if job.remaining > 1:
            job.tally(_count_triangles(g))
        else:
            cliques = (_clique_in(graph, k) for graph in _subgraphs(g))
            report(job, (clique for clique in cliques if len(clique) == k), k)


class _CountsOnlyTriangles(Algorithm):
    def supports(self, task: str, k: int, r: int = 2) -> bool:
        return super().supports(task, k, r) and (task != "count" or k <= 3)


register(
    _CountsOnlyTriangles(
        name="networkit",
        summary="NetworKit: triangles counted in parallel; larger cliques detected and found, but not counted.",
        source=SOURCE,
        bound="m^1.5 for k = 3; else n · 3^(c/3)",
        domain=Domain("any k (count: k ≤ 3), r = 2", GRAPHS.holds),
        role=Role.PEER,
        look=Look("wine", "1"),
        native=("detect", "find", "count"),
        general=_search,
        convert=_convert,
        libraries=("networkit",),
    )
)
