"""The search of a sparse graph: each vertex's later neighbourhood, which is small, becomes a bit matrix."""

import math

import numpy as np

from kclique.algos.core.job import Job
from kclique.algos.core.sink import NODES, PROBES, listing, stopped, tally
from kclique.algos.sparse.ordered_search import count_cliques, frames_for, list_cliques, matrix_words, row_stride
from kclique.algos.sparse.ordering import OVERRUN, Directed
from kclique.algos.sparse.pivoting import cliques_at, count_by_pivots, stack_words
from kclique.graphs.packing import aligned_zeros
from kclique.simd.jit import bare_kernel, routine, step
from kclique.simd.vectors import load, store, zeros
from kclique.simd.words import Pointer, at, count_common, prefetch, word_count
from kclique.support.memory import require_memory

NEVER, ALWAYS = -1.0, 2.0  # values of `pivot_below`
_QUEUED = 2048  # vertices, which stay in the first-level cache


@step
def _fetch_ahead(starts: Pointer, later: Pointer, edge: int, edge_count: int) -> None:
    """The lists that the next few edges lead to are anywhere in memory."""
    if edge + 16 < edge_count:
        prefetch(at(starts, later[edge + 16]))
        prefetch(at(later, starts[later[edge + 8]]))


@routine
def _pack(
    starts: Pointer,
    later: Pointer,
    edge_count: int,
    root: int,
    places: Pointer,
    members: Pointer,
    rows: Pointer,
    sink: Pointer,
) -> int:
    """Fill the root's ordered matrix and its sorted `members`. Returns its edges. `places` is 0 before and after."""
    own, size = at(later, starts[root]), starts[root + 1] - starts[root]
    stride, hits, edges = row_stride(size), at(members, size), 0
    for i in range(size):
        _fetch_ahead(starts, later, starts[root] + i, edge_count)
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
def _share_outside_a_clique(rows: Pointer, size: int, clique: Pointer) -> float:
    """Grow a clique greedily from the last vertex, where the graph is densest."""
    words, held = word_count(size), 0
    for word in range(words):
        clique[word] = 0
    for vertex in range(size - 1, -1, -1):
        if count_common(at(rows, vertex * row_stride(size)), clique, words) == held:
            clique[vertex >> 6] |= 1 << (vertex & 63)
            held += 1
    return 1 - held / size


@bare_kernel
def _search(
    order: np.ndarray,
    starts: np.ndarray,
    later: np.ndarray,
    k: int,
    pivot_below: float,
    places: np.ndarray,
    members: np.ndarray,
    matrix: np.ndarray,
    arena: np.ndarray,
    frames: np.ndarray,
    clique: np.ndarray,
    leaves: np.ndarray,
    searched: np.ndarray,
    start: int,
    stop: int,
    sinks: np.ndarray,
) -> None:
    sink, rows, room, names = at(sinks, 0), at(matrix, 0), len(matrix), at(members, 0)
    for root in range(start, stop):
        size = starts[root + 1] - starts[root]
        if size < k - 1:
            continue
        if stopped(sink):
            return
        sink[NODES] += 1
        if (
            _pack(at(starts, 0), at(later, 0), len(later), root, at(places, 0), names, rows, sink)
            < (k - 1) * (k - 2) // 2
        ):
            continue
        pivots = pivot_below > 1 or (
            pivot_below > 0 and _share_outside_a_clique(rows, size, at(arena, 0)) < pivot_below
        )
        searched[int(pivots)] += 1
        if listing(sink):
            clique[0] = order[root]
            for place in range(size):
                names[place] = order[names[place]]
            list_cliques(rows, size, k, names, at(clique, 0), at(arena, 0), at(frames, 0), sink)
        elif pivots:
            count_by_pivots(rows, size, k - 1, at(arena, 0), leaves, sink)
        else:
            count_cliques(rows, size, k - 1, 0, size, at(arena, 0), room, at(frames, 0), sink)


@bare_kernel
def _count_triangles(
    starts: np.ndarray,
    later: np.ndarray,
    marks: np.ndarray,
    queue: np.ndarray,
    start: int,
    stop: int,
    sinks: np.ndarray,
) -> None:
    """Triangles need no matrix: mark the root's later neighbours, and add up the marks on theirs.

    The end of a short list is a mispredicted branch, so the lists are first joined into one, a vector at a time.
    """
    sink, first, neighbour, marked, queued = at(sinks, 0), at(starts, 0), at(later, 0), at(marks, 0), at(queue, 0)
    zero = zeros(16)  # as wide as OVERRUN entries
    for root in range(start, stop):
        if first[root + 1] - first[root] < 2:
            continue
        for edge in range(first[root], first[root + 1]):
            marked[neighbour[edge]] = 1
        found, edge = 0, first[root]
        while edge < first[root + 1]:
            length = 0
            while edge < first[root + 1] and length < _QUEUED:
                _fetch_ahead(first, neighbour, edge, len(later))
                onward, end = first[neighbour[edge]], first[neighbour[edge] + 1]
                store(queued, length, load(neighbour, onward, zero))
                copied = OVERRUN
                while copied < end - onward:
                    store(queued, length + copied, load(neighbour, onward + copied, zero))
                    copied += OVERRUN
                length, edge = length + end - onward, edge + 1
            for place in range(length):
                found += marked[queued[place]]
            sink[PROBES] += length
        for edge in range(first[root], first[root + 1]):
            marked[neighbour[edge]] = 0
        if tally(sink, found):
            return


def search_neighbourhoods(job: Job, g: Directed, k: int, pivot_below: float = NEVER) -> tuple[int, int]:
    """Returns how many neighbourhoods were enumerated, and how many were counted by pivoting.

    Pivoting takes those in which less than the share `pivot_below` of the vertices is outside one clique.
    """
    n, widest = len(g.order), g.widest
    if widest < k - 1:
        return 0, 0
    effort = len(g.later) * math.comb(widest, min(k - 2, widest // 2))
    if k == 3 and not job.listing and pivot_below != ALWAYS:

        def marks_and_queue() -> tuple[np.ndarray, ...]:
            return np.zeros(n, np.uint8), np.empty(_QUEUED + widest + OVERRUN, np.int32)

        job.search(_count_triangles, g.starts, g.later, units=n, k=k, effort=effort, scratch=marks_and_queue)
        return n, 0

    room = matrix_words(widest) + 32
    enumerates = not job.listing and pivot_below != ALWAYS
    arena = max(stack_words(widest), max(0, k - 4) * room if enumerates else 0)
    require_memory(8 * job.threads * (room + arena), f"the matrices of {widest} neighbours", "lower k or threads")
    results: list[tuple[np.ndarray, np.ndarray]] = []

    def scratch() -> tuple[np.ndarray, ...]:
        results.append((np.zeros((k, widest + 1), np.int64), np.zeros(2, np.int64)))
        members, matrix = np.empty(2 * widest + 1, np.int64), aligned_zeros(room)[:room]
        buffers = (np.zeros(n, np.int32), members, matrix, aligned_zeros(arena), frames_for(k, widest))
        return *buffers, np.empty(k, np.int64), *results[-1]

    arguments = (g.order, g.starts, g.later, k, NEVER if job.listing else pivot_below)
    job.search(_search, *arguments, units=n, k=k, effort=effort, scratch=scratch)
    if not job.listing:
        job.tally(sum(cliques_at(leaves) for leaves, _ in results))
    return sum(int(searched[0]) for _, searched in results), sum(int(searched[1]) for _, searched in results)
