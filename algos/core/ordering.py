"""Vertex orders in which every vertex has few later neighbours, and a graph's edges directed along one."""

from typing import NamedTuple

import numpy as np

from kclique.graphs.sparse import SparseGraph
from kclique.simd.jit import bare_kernel, step
from kclique.simd.words import Pointer, at, prefetch, unvectorised
from kclique.support.memory import require_memory

OVERRUN = 32  # entries past the end of `Directed.later` that a kernel may read
_BATCH = 64  # edges


class Directed(NamedTuple):
    """Vertex i is `order[i]` of the graph; its later neighbours are `later[starts[i] : starts[i + 1]]`."""

    order: np.ndarray
    starts: np.ndarray
    later: np.ndarray

    @property
    def widest(self) -> int:
        return int(np.diff(self.starts).max(initial=0))


@bare_kernel
def _count_degrees(edges: np.ndarray, degrees: np.ndarray) -> None:
    ends, counts = at(edges, 0), at(degrees, 0)
    for end in range(edges.size):
        counts[ends[end]] += 1


@bare_kernel
def _fill_neighbours(edges: np.ndarray, cursors: np.ndarray, neighbours: np.ndarray) -> None:
    ends, cursor, out = at(edges, 0), at(cursors, 0), at(neighbours, 0)
    for end in range(edges.size):
        out[cursor[ends[end]]] = ends[end ^ 1]
        cursor[ends[end]] += 1


@bare_kernel
def _peel(
    starts: np.ndarray,
    neighbours: np.ndarray,
    degrees: np.ndarray,
    order: np.ndarray,
    rank: np.ndarray,
    buckets: np.ndarray,
) -> None:
    """Keep `order` sorted by remaining degree while its front is removed; `buckets[d]` is where d begins."""
    neighbour, degree, vertex_at, place_of = at(neighbours, 0), at(degrees, 0), at(order, 0), at(rank, 0)
    bucket = at(buckets, 0)
    for place in range(len(order)):
        removed = vertex_at[place]
        for edge in range(starts[removed], starts[removed + 1]):
            vertex = neighbour[edge]
            if degree[vertex] > degree[removed]:
                front = bucket[degree[vertex]]
                displaced = vertex_at[front]
                vertex_at[place_of[vertex]], place_of[displaced] = displaced, place_of[vertex]
                vertex_at[front], place_of[vertex] = vertex, front
                bucket[degree[vertex]] += 1
                degree[vertex] -= 1


@step
def _rank_ends(ends: Pointer, edges: int, place: Pointer, cursors: Pointer, lows: Pointer, highs: Pointer) -> None:
    for edge in range(edges):
        one, other = unvectorised(place[ends[2 * edge]]), place[ends[2 * edge + 1]]
        lows[edge], highs[edge] = min(one, other), max(one, other)
        prefetch(at(cursors, min(one, other)))


@bare_kernel
def _direct(edges: np.ndarray, rank: np.ndarray, starts: np.ndarray, later: np.ndarray, batch: np.ndarray) -> None:
    """`starts` has two spare slots in front, so that counting and filling can share it.

    An edge is a chain of three cache misses. Each link is made for a whole batch, so that the misses overlap.
    """
    place, counts, cursors, out = at(rank, 0), at(starts, 2), at(starts, 1), at(later, 0)
    lows, highs = at(batch, 0), at(batch, _BATCH)
    for first in range(0, len(edges), _BATCH):
        size = min(_BATCH, len(edges) - first)
        _rank_ends(at(edges, 2 * first), size, place, counts, lows, highs)
        for edge in range(size):
            counts[lows[edge]] += 1
    for vertex in range(len(rank)):
        counts[vertex] += cursors[vertex]
    for first in range(0, len(edges), _BATCH):
        size = min(_BATCH, len(edges) - first)
        _rank_ends(at(edges, 2 * first), size, place, cursors, lows, highs)
        for edge in range(size):
            slot = cursors[lows[edge]]
            cursors[lows[edge]], lows[edge] = slot + 1, slot
            prefetch(at(out, slot))
        for edge in range(size):
            out[lows[edge]] = highs[edge]


def degrees_of(g: SparseGraph) -> np.ndarray:
    require_memory(40 * g.num_vertices, f"an order of {g.num_vertices} vertices", "drop those without edges")
    degrees = np.zeros(g.num_vertices, np.int32)
    _count_degrees(g.edge_array, degrees)
    return degrees


def ranks_in(order: np.ndarray) -> np.ndarray:
    rank = np.empty(len(order), np.int32)
    rank[order] = np.arange(len(order), dtype=np.int32)
    return rank


def _ascending(degrees: np.ndarray) -> np.ndarray:
    narrow = degrees.astype(np.uint16) if degrees.max(initial=0) < 2**16 else degrees  # a radix sort
    return np.argsort(narrow, kind="stable")


def degree_order(g: SparseGraph) -> np.ndarray:
    """By degree: no vertex has more than √(2m) later neighbours, and it costs one pass."""
    return _ascending(degrees_of(g))


def degeneracy_order(g: SparseGraph) -> np.ndarray:
    """For r = 2: no vertex has more later neighbours than the degeneracy."""
    degrees = degrees_of(g)
    starts = np.concatenate([[0], np.cumsum(degrees, dtype=np.int64)])
    neighbours = np.empty(2 * g.num_edges, np.int32)
    _fill_neighbours(g.edge_array, starts.copy(), neighbours)
    order = _ascending(degrees)
    buckets = np.concatenate([[0], np.cumsum(np.bincount(degrees))])
    _peel(starts, neighbours, degrees, order, ranks_in(order), buckets)
    return order


def direct(g: SparseGraph, order: np.ndarray) -> Directed:
    """For r = 2. Later neighbours come in no particular order."""
    starts, later = np.zeros(g.num_vertices + 2, np.int64), np.empty(g.num_edges + OVERRUN, np.int32)[:-OVERRUN]
    _direct(g.edge_array, ranks_in(order), starts, later, np.empty(2 * _BATCH, np.int64))
    return Directed(order, starts[:-1], later)


def earlier_ends(g: Directed) -> np.ndarray:
    """Beside `later`, the other end of each edge."""
    return np.repeat(np.arange(len(g.order), dtype=np.int32), np.diff(g.starts))


def reorder(g: Directed, keys: np.ndarray) -> Directed:
    """Sorted by a key for each place, and otherwise as it was."""
    edges = np.column_stack([earlier_ends(g), g.later])  # unsorted, which `direct` does not mind
    moved = direct(SparseGraph(len(keys), edges), np.argsort(keys, kind="stable"))
    return moved._replace(order=g.order[moved.order])
