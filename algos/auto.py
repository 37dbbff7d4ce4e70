"""The fastest of our algorithms for the task and the graph. The measurement says which it chose.

For large k, no one algorithm suits all of a graph, so each neighbourhood is sampled and searched in its own way.
"""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from kclique.algos.afs_packed import AFS_PACKED
from kclique.algos.bitset import BITSET, bitset, bitset_general
from kclique.algos.branch_and_bound import BRANCH_AND_BOUND, search_directed, try_local_search
from kclique.algos.core.driver import run_instances, run_partite
from kclique.algos.core.job import Job
from kclique.algos.core.ordering import degeneracy_order, degree_order, direct, ranks_in
from kclique.algos.core.reductions import keeps_its_parts, pair_density, whole_graph
from kclique.algos.core.registry import EVERYTHING, Algorithm, Look, Role, register
from kclique.algos.pivot import PIVOT
from kclique.algos.products.choosing import multiply_fastest
from kclique.algos.sparse.choosing import BOUNDS_FIRST, search_adaptively
from kclique.algos.sparse.edge_lists import search_edge_list, short_search
from kclique.algos.sparse.neighbourhoods import search_neighbourhoods
from kclique.algos.sparse.roots import Roots, edge_starts, roots_as_given, roots_of
from kclique.algos.yu_packed import YU_PACKED
from kclique.graphs.graph import Graph
from kclique.graphs.packed import PackedGraph
from kclique.graphs.sparse import SparseGraph, sorted_edges
from kclique.graphs.storage import as_sparse

_WORTH_SPLITTING = 2**26  # volume; a smaller graph is searched before the recursion has got going
_MOST_PARTS = 40  # each of its boxes takes time k², and finding by halving takes k log n of them
_MOST_MISSED = 4  # by the mean vertex, in the other parts
_DENSE = 0.02
_WORTH_A_SAMPLE, _SAMPLED_SHARE = 2**18, 16  # edges, and one in how many of them
_EDGES_A_PROBE = 64  # of a short first search, which then takes a small share of any search
_EDGES_A_CHOICE = 500  # that can be unpacked in the time that starting on one choice of parts takes
# For k = 4, below these it takes less to enumerate any graph than to compile the other ways.
_FEW_EDGES, _NARROW = 2**18, 400
_UNEVEN = 2  # a vertex with so many times the mean degree shows that an order will pay
_LARGE_K = 6  # from which a degeneracy order repays its time, several times that of one by degree


def _nearly_a_join(g: PackedGraph) -> bool:
    """Whether so few edges are missing that the complement soon splits. More parts repay more branching."""
    if g.r != 2 or g.k < 5 or g.volume < _WORTH_SPLITTING:
        return False
    missing = (g.num_vertices**2 - sum(size**2 for size in g.sizes)) // 2 - g.num_edges
    return 2 * missing <= g.num_vertices * min(_MOST_MISSED, (g.k - 5) ** 2 / 8)


def auto(job: Job, g: PackedGraph) -> None:
    if g.r == 2 and job.limit == 1 and g.volume >= _WORTH_SPLITTING and g.k <= _MOST_PARTS:
        algorithm = YU_PACKED if g.k == 3 else AFS_PACKED
        job.note(chosen=algorithm.name)
        run_partite(job, algorithm, g, algorithm.choose(max(g.sizes), g.k, 2, {}))
    elif job.limit is None and not job.listing and _nearly_a_join(g):
        _search_sparse(job, as_sparse(g), g.k)
    else:
        job.note(chosen=BITSET.name)
        bitset(job, g)


def _prefers_general(g: Graph, k: int) -> bool:
    """With more parts than k, every choice of k parts would be a search of its own."""
    if not keeps_its_parts(g, k):
        return True
    choices = math.comb(np.count_nonzero(g.part_sizes or ()), k)
    return choices > k + 1 and choices * _EDGES_A_CHOICE * k > g.num_edges


def _search_adaptively(job: Job, g: Roots, k: int) -> None:
    ways = zip(("degeneracy", PIVOT.name, BRANCH_AND_BOUND.name), search_adaptively(job, g, k), strict=True)
    job.note(chosen="+".join(name for name, roots in ways if roots) or BRANCH_AND_BOUND.name)


def _search_sparse(job: Job, g: SparseGraph, k: int) -> None:
    by_degree = k < _LARGE_K - (job.limit != 1)
    directed = direct(g, degree_order(g) if by_degree else degeneracy_order(g))
    if k == 3 or (k == 4 and (job.listing or directed.widest < _NARROW)):
        job.note(chosen="degeneracy")
        search_neighbourhoods(job, roots_of(directed, with_core=k > 3 or job.listing), k)
    elif job.limit is not None and k >= BOUNDS_FIRST:
        job.note(chosen=BRANCH_AND_BOUND.name)
        search_directed(job, directed, k)
    else:
        if k >= _LARGE_K:
            try_local_search(job, directed, k)
        _search_adaptively(job, roots_of(directed), k)


def _search_graph(job: Job, g: SparseGraph, k: int) -> None:
    if pair_density(g) < _DENSE or k >= _LARGE_K:
        if job.limit == 1 and k < _LARGE_K and g.num_edges >= max(_WORTH_A_SAMPLE, _SAMPLED_SHARE * g.num_vertices):
            # Where cliques are plenty, ordering all the edges would take far longer than finding one among the last.
            _search_sparse(job, SparseGraph(g.num_vertices, g.edge_array[-g.num_edges // _SAMPLED_SHARE :]), k)
        if not job.done:
            _search_sparse(job, g, k)
    elif k == 3 or (k == 4 and g.num_edges < _FEW_EDGES and not job.listing):
        job.note(chosen=BITSET.name)
        bitset_general(job, g, k)
    elif np.diff(edge_starts(g)).max() > _UNEVEN * pair_density(g) * g.num_vertices:
        _search_sparse(job, g, k)
    else:
        _search_adaptively(job, roots_as_given(g), k)


def _search_hypergraph(job: Job, g: SparseGraph, k: int) -> None:
    if pair_density(g) >= _DENSE:
        job.note(chosen=BITSET.name)
        run_instances(job, BITSET, whole_graph(g, k), {})
        return
    job.note(chosen="edge_list")
    order = degree_order(g)
    with job.within(order.take):
        search_edge_list(job, SparseGraph(len(order), sorted_edges(ranks_in(order)[g.edge_array], len(order))), k)


def auto_general(job: Job, g: SparseGraph, k: int) -> None:
    if job.limit == 1:
        job.note(chosen="edge_list")
        short_search(job, g, k, g.num_edges // _EDGES_A_PROBE)
    if not job.done:
        (_search_graph if g.r == 2 else _search_hypergraph)(job, g, k)


def _as(algorithm: Algorithm, solver: Callable[..., Any]) -> Callable[..., Any]:
    def solve(job: Job, g: Graph, k: int) -> Any:
        if g.r != 2:
            return None
        job.note(chosen=algorithm.name)
        return solver(job, g, k)

    return solve


_SPECIAL = {task: _as(one, solver) for one in (BRANCH_AND_BOUND, PIVOT) for task, solver in one.special.items()}

register(
    Algorithm(
        name="auto",
        summary="Picks the fastest by task, k and density, and by sampling the graph.",
        source="ours",
        bound="that of its choice",
        domain=EVERYTHING,
        role=Role.PRACTICAL,
        look=Look("red", "*"),
        shares=("bitset", "vassilevska_packed", "yu_packed", "afs_packed", "degeneracy", "pivot", "branch_and_bound"),
        partite=auto,
        general=auto_general,
        prefers_general=_prefers_general,
        special={**_SPECIAL, "product": multiply_fastest},
    )
)
