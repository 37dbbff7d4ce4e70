"""Every clique is its first vertex, the root, and a clique among the root's later neighbours. Those become a matrix."""

import math
from typing import NamedTuple

import numpy as np

from kclique.algos.core.job import Job
from kclique.algos.core.ordering import Directed
from kclique.algos.core.sink import NODES, PROBES, WORD_OPS, stopped
from kclique.algos.sparse.ordered_search import matrix_words, pack_neighbourhood, row_stride
from kclique.graphs.packing import aligned_zeros
from kclique.graphs.sparse import SparseGraph
from kclique.simd.extraction import PLAN_WORDS
from kclique.simd.jit import bare_kernel, routine, step
from kclique.simd.squares import transpose_square
from kclique.simd.words import Pointer, at, count_common, drop_lowest, lowest_bit, prefetch, word_count, words_for
from kclique.support.memory import require_memory

_CORE_DENSITY = 0.04  # from here on, rows of bits are quicker to read than lists
_HANDS_PER_THREAD = 32  # as many as a job has ranges
_FEW = 16  # vertices, whose edges are mirrored one by one sooner than a square is transposed


class Roots(NamedTuple):
    """`Directed`, and the ordered matrix of its last `core_size` vertices, whose neighbourhoods are cut from that."""

    order: np.ndarray  # (n,)
    starts: np.ndarray  # (n + 1,)
    later: np.ndarray  # (m,)
    widest: int
    core: np.ndarray
    core_size: int


class Neighbourhood(NamedTuple):
    """One thread's room for the root in hand."""

    matrix: np.ndarray  # (size, stride): row v holds v's later neighbours
    members: np.ndarray  # (size,) ascending places in the order, then working room
    places: np.ndarray  # (n,), zero between roots
    plans: np.ndarray
    square: np.ndarray  # for `symmetrise`


@step
def fill_suffix(starts: np.ndarray, later: np.ndarray, size: int, rows: Pointer) -> None:
    """Add the edges among the last `size` vertices to an ordered matrix."""
    first = len(starts) - 1 - size
    for vertex in range(size):
        row, others = at(rows, vertex * row_stride(size)), at(later, 0)
        for edge in range(starts[first + vertex], starts[first + vertex + 1]):
            row[(others[edge] - first) >> 6] |= 1 << ((others[edge] - first) & 63)


@bare_kernel
def _fill_core(starts: np.ndarray, later: np.ndarray, size: int, core: np.ndarray) -> None:
    fill_suffix(starts, later, size, at(core, 0))


def core_matrix(g: Directed, size: int) -> np.ndarray:
    core = aligned_zeros(matrix_words(size))
    if size:
        _fill_core(g.starts, g.later, size, core)
    return core


def roots_of(g: Directed, with_core: bool = True) -> Roots:
    size = 0
    if with_core:
        sizes = np.arange(min(len(g.order), int((2 * len(g.later) / _CORE_DENSITY) ** 0.5)) + 1)
        size = int(sizes[2 * (len(g.later) - g.starts[len(g.order) - sizes]) >= _CORE_DENSITY * sizes**2][-1])
    return Roots(*g, g.widest, core_matrix(g, size), size)


@bare_kernel
def _fill_whole(edges: np.ndarray, n: int, matrix: np.ndarray) -> None:
    rows, ends, stride = at(matrix, 0), at(edges, 0), row_stride(n)
    word, previous = 0, 0
    for edge in range(len(edges)):  # edges are sorted, so a word is built in a register
        place = ends[2 * edge] * stride + (ends[2 * edge + 1] >> 6)
        word = (word & -int(place == previous)) | 1 << (ends[2 * edge + 1] & 63)
        rows[place], previous = word, place


def whole_matrix(g: SparseGraph) -> np.ndarray:
    matrix = aligned_zeros(matrix_words(g.num_vertices))
    _fill_whole(g.edge_array, g.num_vertices, matrix)
    return matrix


def edge_starts(g: SparseGraph) -> np.ndarray:
    return np.searchsorted(g.edge_array[:, 0], np.arange(g.num_vertices + 1, dtype=np.int32))


def roots_as_given(g: SparseGraph) -> Roots:
    """For a dense graph, where making an order would take longer than it saves. It is all core, and has no lists."""
    n, starts = g.num_vertices, edge_starts(g)
    return Roots(np.arange(n), starts, np.empty(0, np.int32), int(np.diff(starts).max()), whole_matrix(g), n)


def effort_of(g: Roots, k: int) -> int:
    return int(g.starts[-1]) * math.comb(g.widest, min(k - 2, g.widest // 2, 20))


def interleaved_roots(job: Job, g: Roots, stop: int) -> np.ndarray:
    """The roots before `stop`. The core's can take nearly all of the time, so every range of a job gets some."""
    roots = np.arange(min(stop, len(g.order)))
    if job.threads == 1:
        return roots
    hands, first = _HANDS_PER_THREAD * job.threads, len(g.order) - g.core_size
    hand = np.where(roots < first, roots * hands // max(1, first), roots % hands)
    return np.argsort(hand.astype(np.uint16), kind="stable")


def require_matrices(g: Roots, count: int) -> None:
    require_memory(8 * count * matrix_words(g.widest), f"the matrices of {g.widest} neighbours", "lower k or threads")


def neighbourhood_for(g: Roots) -> Neighbourhood:
    require_matrices(g, 1)
    room, plans = matrix_words(g.widest) + 32, np.empty(PLAN_WORDS * words_for(g.core_size), np.int64)
    members, places = np.empty(2 * g.widest + 1, np.int64), np.zeros(len(g.order), np.int32)
    return Neighbourhood(aligned_zeros(room)[:room], members, places, plans, np.empty(64, np.int64))


@step
def fetch_ahead(starts: Pointer, later: Pointer, edge: int, edge_count: int) -> None:
    """The lists that the next few edges lead to are anywhere in memory."""
    if edge + 16 < edge_count:
        prefetch(at(starts, later[edge + 16]))
        prefetch(at(later, starts[later[edge + 8]]))


@step
def _from_lists(g: Roots, root: int, near: Neighbourhood, sink: Pointer) -> int:
    starts, later, places = at(g.starts, 0), at(g.later, 0), at(near.places, 0)
    members, rows = at(near.members, 0), at(near.matrix, 0)
    own, size = at(later, starts[root]), starts[root + 1] - starts[root]
    stride, hits, edges = row_stride(size), at(members, size), 0
    for i in range(size):
        fetch_ahead(starts, later, starts[root] + i, len(g.later))
        place = 0
        for j in range(size):
            place += own[j] < own[i]
        members[place], places[own[i]] = own[i], place + 1
    for word in range(size * stride):
        rows[word] = 0
    for place in range(size):
        kept, row = 0, at(rows, place * stride)
        for edge in range(starts[members[place]], starts[members[place] + 1]):
            hits[kept] = places[later[edge]] - 1
            kept += hits[kept] >= 0
        for hit in range(kept):
            row[hits[hit] >> 6] |= 1 << (hits[hit] & 63)
        edges += kept
        sink[PROBES] += starts[members[place] + 1] - starts[members[place]]
    for i in range(size):
        places[own[i]] = 0
    return edges


@step
def _from_core(g: Roots, root: int, near: Neighbourhood, sink: Pointer) -> int:
    first, size, rows, members = len(g.order) - g.core_size, 0, at(near.matrix, 0), at(near.members, 0)
    row = at(g.core, (root - first) * row_stride(g.core_size))
    for word in range((root - first) >> 6, word_count(g.core_size)):
        waiting = row[word]
        while waiting:
            members[size] = first + 64 * word + lowest_bit(waiting)
            size, waiting = size + 1, drop_lowest(waiting)
    sink[WORD_OPS] += pack_neighbourhood(at(g.core, 0), g.core_size, root - first, size, at(near.plans, 0), rows)
    return count_common(rows, rows, size * row_stride(size))


@routine
def _pack(g: Roots, root: int, near: Neighbourhood, sink: Pointer) -> int:
    """Returns the matrix's edges."""
    sink[NODES] += 1
    if root >= len(g.order) - g.core_size:
        return _from_core(g, root, near, sink)
    return _from_lists(g, root, near, sink)


@step
def could_hold(g: Roots, root: int, k: int, near: Neighbourhood, sink: Pointer) -> bool:
    """Whether the root has the neighbours, and those the edges, for a k-clique. If so, `near` is filled in."""
    if g.starts[root + 1] - g.starts[root] < k - 1 or stopped(sink):
        return False
    return _pack(g, root, near, sink) >= (k - 1) * (k - 2) // 2


@step
def name_members(g: Roots, size: int, near: Neighbourhood) -> None:
    """From places in the order to the graph's own vertices."""
    for place in range(size):
        near.members[place] = g.order[near.members[place]]


@routine
def symmetrise(rows: Pointer, size: int, square: Pointer, sink: Pointer) -> None:
    """Add the earlier neighbours to an ordered matrix. `square` is 64 words of working room."""
    if size <= _FEW:
        for vertex in range(size - 2, -1, -1):
            waiting = rows[vertex]
            while waiting:
                rows[lowest_bit(waiting)] |= 1 << vertex
                waiting = drop_lowest(waiting)
        sink[WORD_OPS] += count_common(rows, rows, size) >> 1
        return
    stride = row_stride(size)
    for above in range(word_count(size)):
        for right in range(above, word_count(size)):
            for row in range(64):
                square[row] = 0
            for row in range(min(64, size - 64 * above)):
                square[row] = rows[(64 * above + row) * stride + right]
            transpose_square(square)
            for row in range(min(64, size - 64 * right)):
                rows[(64 * right + row) * stride + above] |= square[row]
            sink[WORD_OPS] += 64
