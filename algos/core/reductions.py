"""From any graph to packed k-partite instances, so that each clique lies in exactly one, exactly once.

A general graph becomes k copies of its vertices, with edges only from earlier to later vertices. A sparse one
is first ordered and cut up: the first r - 1 vertices of a clique are the front of some edges, and all its other
vertices are among the ends of those edges. For r = 2 that is a vertex and its later neighbourhood. So a large
sparse graph never becomes an n^r array.
"""

import math
from collections.abc import Iterable, Iterator
from functools import partial
from itertools import combinations
from typing import NamedTuple

import numpy as np

from kclique.algos.core.job import Relabel
from kclique.algos.core.ordering import degeneracy_order, degree_order, ranks_in
from kclique.graphs.graph import Graph, count_tuples
from kclique.graphs.packed import PackedGraph, Parts, block_shape
from kclique.graphs.packing import aligned_zeros, scatter
from kclique.graphs.sparse import SparseGraph, sorted_edges
from kclique.graphs.storage import as_packed, as_sparse
from kclique.simd.jit import bare_kernel
from kclique.support.memory import require_memory

_DENSE = 0.3  # from this density on, a general graph is packed whole
_BITS_PER_EDGE = 256  # a graph with parts is packed whole if it takes no more than this
_FEW_BITS = 2**16


class Instances(NamedTuple):
    n: int  # the largest part of any of them
    graphs: Iterable[tuple[PackedGraph, Relabel]]


def keeps_its_parts(g: Graph, k: int) -> bool:
    """Whether the graph's own parts serve, packed."""
    if isinstance(g, PackedGraph):
        return True
    sizes = g.part_sizes or ()
    return len(sizes) == k and count_tuples(sizes, g.r) <= max(_FEW_BITS, _BITS_PER_EDGE * g.num_edges)


def partite_instances(g: Graph, k: int) -> Instances:
    if keeps_its_parts(g, k):
        packed = as_packed(g)
        return Instances(max(packed.sizes), _choices_of_parts(packed, k))
    sparse = as_sparse(g)
    return whole_graph(sparse, k) if pair_density(sparse) >= _DENSE else _neighbourhoods(sparse, k)


def pair_density(g: Graph) -> float:
    """The density, were there no parts."""
    return g.num_edges / max(1, math.comb(g.num_vertices, g.r))


def whole_graph(g: SparseGraph, k: int) -> Instances:
    return Instances(g.num_vertices, [(_copies(g.edge_array, 0, g.num_vertices, k), _unchanged)])


def _unchanged(cliques: np.ndarray) -> np.ndarray:
    return cliques


def _choices_of_parts(g: PackedGraph, k: int) -> Iterator[tuple[PackedGraph, Relabel]]:
    for parts in combinations([part for part, size in enumerate(g.sizes) if size], k):
        yield g if k == g.k else g.select(parts), partial(np.add, g.part_starts[list(parts)])


def _copies(edges: np.ndarray, fixed: int, size: int, k: int) -> PackedGraph:
    """One part for each of the first `fixed` vertices, then k - fixed copies of the `size` others.

    Blocks that differ only in which copies they join share their words.
    """
    r, sizes = edges.shape[1], [1] * fixed + [size] * (k - fixed)
    require_memory(200 * math.comb(k, r), f"the blocks of {k} parts", "lower k")
    offsets: dict[Parts, int] = {}
    shared: dict[Parts, Parts] = {}
    parts: Parts
    total = 0
    for parts in combinations(range(k), r):
        front = tuple(part for part in parts if part < fixed)
        if front not in shared:
            shared[front] = parts
            offsets[parts] = total
            total += math.prod(block_shape(sizes, parts))
        offsets[parts] = offsets[shared[front]]
    require_memory(8 * total, f"packing {size} vertices with r = {r}", "use a smaller or sparser graph")
    g = PackedGraph(sizes, r, aligned_zeros(total), offsets)
    for front, parts in shared.items():
        own = edges
        if fixed:
            own = edges[(edges[:, : len(front)] == front).all(axis=1) & (edges[:, len(front)] >= fixed)]
            own = np.maximum(own - fixed, 0)
        scatter(g.block(*parts), own)
    return g


@bare_kernel
def _induced_edges(
    edges: np.ndarray, starts: np.ndarray, vertices: np.ndarray, places: np.ndarray, out: np.ndarray
) -> int:
    """The edges within the ascending `vertices`, by place. `places` is -1 before and after."""
    for place in range(len(vertices)):
        places[vertices[place]] = place
    kept = 0
    for vertex in vertices:
        for edge in range(starts[vertex], starts[vertex + 1]):
            inside = True
            for end in range(edges.shape[1]):
                out[kept, end] = places[edges[edge, end]]
                inside &= out[kept, end] >= 0
            kept += inside
    for vertex in vertices:
        places[vertex] = -1
    return kept


def _neighbourhoods(g: SparseGraph, k: int) -> Instances:
    order = degeneracy_order(g) if g.r == 2 else degree_order(g)
    edges = sorted_edges(ranks_in(order)[g.edge_array], g.num_vertices)
    fixed = g.r - 1
    changes = np.flatnonzero((edges[1:, :fixed] != edges[:-1, :fixed]).any(axis=1)) + 1
    bounds = np.concatenate([[0], changes, [len(edges)]])
    widths = np.diff(bounds)

    def graphs() -> Iterator[tuple[PackedGraph, Relabel]]:
        starts = np.searchsorted(edges[:, 0], np.arange(g.num_vertices + 1))
        places = np.full(g.num_vertices, -1, np.int32)
        inside = np.empty((len(edges) + 1, g.r), np.int32)
        shift = np.minimum(np.arange(k), fixed)
        for group in np.flatnonzero(widths >= k - fixed):
            first, last = bounds[group : group + 2]
            vertices = np.concatenate([edges[first, :fixed], edges[first:last, fixed]])
            kept = _induced_edges(edges, starts, vertices, places, inside)
            if kept >= math.comb(k, g.r):
                instance = _copies(inside[:kept], fixed, int(last - first), k)
                yield instance, partial(_through, order[vertices], shift)

    return Instances(int(widths.max()), graphs())


def _through(vertices: np.ndarray, shift: np.ndarray, cliques: np.ndarray) -> np.ndarray:
    return vertices[cliques + shift]
