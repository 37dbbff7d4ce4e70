"""NetworkX, in pure Python.

`triangles` counts over ordered neighbour sets, and `all_triangles` yields one at a time. Larger cliques come from
`enumerate_all_cliques`, which goes by size and so queues all the smaller ones first. When one clique is enough,
the depth-first `find_cliques` reaches it sooner.
"""

from collections.abc import Iterator, Sequence
from itertools import dropwhile, takewhile
from typing import Any

from kclique.algos.core.job import Job
from kclique.algos.core.registry import GRAPHS, Algorithm, Look, Role, register
from kclique.algos.peers._shared import SOURCE, report
from kclique.graphs.sparse import SparseGraph


def _convert(g: SparseGraph) -> Any:
    import networkx

    graph = networkx.empty_graph(g.num_vertices)
    graph.add_edges_from(g.edge_array.tolist())
    return graph


def _cliques(graph: Any, k: int, one_is_enough: bool) -> Iterator[Sequence[int]]:
    import networkx

    if k == 3:
        return networkx.all_triangles(graph)
    if one_is_enough:
        return (clique[:k] for clique in networkx.find_cliques(graph) if len(clique) >= k)
    large_enough = dropwhile(lambda clique: len(clique) < k, networkx.enumerate_all_cliques(graph))
    return takewhile(lambda clique: len(clique) == k, large_enough)


def _search(job: Job, graph: Any, k: int) -> None:
    import networkx

    if k == 3 and job.limit is None and not job.listing:
        job.tally(sum(networkx.triangles(graph).values()) // 3)
    else:
        report(job, _cliques(graph, k, job.remaining == 1), k)


register(
    Algorithm(
        name="networkx",
        summary="NetworkX, on one thread. To count or list for k > 3, it queues cliques in unbounded memory.",
        source=SOURCE,
        bound="n^k",
        domain=GRAPHS,
        role=Role.PEER,
        look=Look("sky", "+"),
        general=_search,
        convert=_convert,
        libraries=("networkx",),
    )
)
