"""igraph, on one thread.

Its Python interface has no count of cliques. Triangles come from the transitivity, which builds no list: the global
one orients the edges by index, and the local one by degree. Larger cliques are listed by Cliquer, which keeps an
n × n bit matrix. One clique in a sparse graph comes from the search for maximal cliques, which needs no matrix.
"""

from typing import Any, NamedTuple

import numpy as np

from kclique.algos.core.job import Job
from kclique.algos.core.registry import GRAPHS, Algorithm, Look, Role, register
from kclique.algos.peers._shared import SOURCE, is_skewed, report, triangles_from_clustering, wide_degrees
from kclique.graphs.sparse import SparseGraph
from kclique.support.memory import TooLargeError, available_memory, describe_size, require_memory

_SPARSE = 1 / 64  # below this density, Cliquer's matrix has more words than the graph has edges
_EXACT_WEDGES = 2**49  # up to here, the transitivity's few roundings move the count by far less than 1/2


class _Converted(NamedTuple):
    graph: Any
    degrees: np.ndarray
    wedges: int  # paths of two edges: what the transitivity divides by
    density: float
    memory: int


def _convert(g: SparseGraph) -> _Converted:
    import igraph

    degrees = wide_degrees(g)
    wedges = sum((degrees * (degrees - 1) // 2).tolist())
    graph = igraph.Graph(n=g.num_vertices, edges=g.edge_array.tolist())
    return _Converted(graph, degrees, wedges, 2 * g.num_edges / max(1, g.num_vertices) ** 2, available_memory())


def _room(g: _Converted, k: int) -> int:
    """How many cliques fit in memory, each as a C vector and as a tuple of Python integers."""
    return g.memory // (112 + 48 * k)


def _too_many(g: _Converted, k: int) -> TooLargeError:
    return TooLargeError(
        f"igraph holds all its cliques at once, and more than {_room(g, k)} do not fit in "
        f"{describe_size(g.memory)}; use another algorithm"
    )


def _cliquer(g: _Converted, k: int, wanted: int) -> list[tuple[int, ...]]:
    require_memory(len(g.degrees) ** 2 / 8, "igraph's adjacency matrix", "use another algorithm")
    cliques = g.graph.cliques(min=k, max=k, max_results=min(wanted, _room(g, k) + 1))
    if len(cliques) > _room(g, k):
        raise _too_many(g, k)
    return cliques


def _count_triangles(g: _Converted) -> int:
    if is_skewed(g.degrees) or g.wedges > _EXACT_WEDGES:
        return triangles_from_clustering(g.graph.transitivity_local_undirected(mode="zero"), g.degrees)
    return round(g.graph.transitivity_undirected(mode="zero") * g.wedges / 3)


def _has_triangle(g: _Converted) -> bool:
    """The whole count cannot stop early, so ask first about the vertex that is likeliest to be in a triangle."""
    return g.graph.transitivity_local_undirected(int(g.degrees.argmax()), mode="zero") > 0 or _count_triangles(g) > 0


def _one_clique(g: _Converted, k: int) -> list[tuple[int, ...]]:
    if g.density >= _SPARSE:
        return _cliquer(g, k, 1)
    return [clique[:k] for clique in g.graph.maximal_cliques(min=k, max_results=1)]


def _all_triangles(g: _Converted) -> list[tuple[int, ...]]:
    if g.wedges // 3 > _room(g, 3) and _count_triangles(g) > _room(g, 3):
        raise _too_many(g, 3)
    return g.graph.list_triangles()


def _search(job: Job, g: _Converted, k: int) -> None:
    if k == 3 and not job.listing:
        job.tally(int(_has_triangle(g)) if job.detecting else _count_triangles(g))
    elif job.remaining == 1:
        if k > 3 or _has_triangle(g):
            report(job, _one_clique(g, k), k)
    elif k == 3 and (job.remaining >= g.wedges // 3 or g.density < _SPARSE):
        report(job, _all_triangles(g), k)
    elif job.listing:
        report(job, _cliquer(g, k, job.remaining), k)
    else:
        job.tally(len(_cliquer(g, k, job.remaining)))


register(
    Algorithm(
        name="igraph",
        summary="igraph, on one thread. It cannot stream: to list, or to count for k > 3, it holds every clique.",
        source=SOURCE,
        bound="n^k",
        domain=GRAPHS,
        role=Role.PEER,
        look=Look("orange", "x"),
        general=_search,
        convert=_convert,
        libraries=("igraph",),
    )
)
