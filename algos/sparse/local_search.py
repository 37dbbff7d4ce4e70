"""A large clique, quickly: the larger it is, the less an exact search has to rule out."""

import numpy as np

from kclique.algos.core.job import Job
from kclique.algos.core.sink import PROBES, SINK_SLOTS, WORD_OPS
from kclique.algos.sparse.ordered_search import row_stride
from kclique.algos.sparse.ordering import Directed
from kclique.algos.sparse.roots import core_matrix, symmetrise
from kclique.simd.jit import bare_kernel, step
from kclique.simd.vectors import load, store, zeros
from kclique.simd.words import Pointer, at, bit, fill_ones, next_member, shift_down

_WORDS = 8  # the walk stays among the last 512 vertices, whose sets are one vector
_MOST_MOVES = 20_000


@step
def next_random(state: int) -> int:
    """Marsaglia's xorshift. Counted work must repeat, so every seed is fixed."""
    state ^= state << 13
    state ^= shift_down(state, 7)
    return state ^ state << 17


@bare_kernel
def _greedy(starts: np.ndarray, later: np.ndarray, held: np.ndarray) -> int:
    """From the last vertex back, mark each that is joined to all those marked. Returns the edges probed."""
    size, probes, marks, others = 0, 0, at(held, 0), at(later, 0)
    for vertex in range(len(held) - 1, -1, -1):
        if starts[vertex + 1] - starts[vertex] >= size:
            joined = 0
            for edge in range(starts[vertex], starts[vertex + 1]):
                joined += marks[others[edge]]
            probes += starts[vertex + 1] - starts[vertex]
            marks[vertex] = joined == size
            size += joined == size
    return probes


@step
def _any_member(vertices: Pointer, start: int) -> int:
    member = next_member(vertices, start, _WORDS)
    return member if member >= 0 else next_member(vertices, 0, _WORDS)


@bare_kernel
def _walk(
    matrix: np.ndarray, size: int, moves: int, enough: int, held: np.ndarray, best: np.ndarray, room: np.ndarray
) -> tuple[int, int]:
    """Each move lets a vertex in, and its non-neighbours out. Returns the size of `best`, and the words read.

    The vertex misses none of the clique if it can be, or else one; it has not been in since the last time that
    there was no such vertex, and a random one was let in.
    """
    rows, stride, zero = at(matrix, 0), row_stride(size), zeros(8)
    everyone, unused, adding, swapping = at(room, 0), at(room, _WORDS), at(room, 2 * _WORDS), at(room, 3 * _WORDS)
    sink = at(room, 4 * _WORDS)
    symmetrise(rows, size, at(sink, SINK_SLOTS), sink)
    fill_ones(everyone, size)
    state, count, largest = 88172645463325252, 0, 0
    for _ in range(moves):
        state = next_random(state)
        start = (state & 0xFFFFFF) * size >> 24
        vertex = _any_member(adding, start)
        vertex = vertex if vertex >= 0 else _any_member(swapping, start)
        if vertex < 0:
            vertex = start
            store(unused, 0, load(everyone, 0, zero))
        kept = 0
        for place in range(count):
            held[kept] = held[place]
            kept += bit(at(rows, vertex * stride), held[place])
        held[kept], count = vertex, kept + 1
        unused[vertex >> 6] &= ~(1 << (vertex & 63))
        missing_none, missing_one = load(everyone, 0, zero), load(everyone, 0, zero)
        for place in range(count):
            row = load(rows, held[place] * stride, zero)
            missing_none, missing_one = missing_none & row, missing_one & row | missing_none
        store(adding, 0, missing_none)
        store(swapping, 0, missing_one & load(unused, 0, zero))
        sink[WORD_OPS] += count * stride
        sink[PROBES] += count
        for place in range(count if count > largest else 0):
            best[place] = held[place]
        largest = max(largest, count)
        if largest >= enough:
            break
    return largest, sink[WORD_OPS] + sink[PROBES]


def large_clique(job: Job, g: Directed, enough: int) -> np.ndarray:
    """A clique's vertices. It seeks no further once it has `enough`."""
    held = np.zeros(len(g.order), np.uint8)
    job.spend(probes=_greedy(g.starts, g.later, held))
    clique = np.flatnonzero(held)
    if len(clique) < min(enough, g.widest + 1):
        size = min(64 * _WORDS, len(held) - int(np.argmax(np.diff(g.starts) >= len(clique))))
        first, best = len(held) - size, np.empty(size, np.int64)
        moves = min(_MOST_MOVES, int(g.starts[-1] - g.starts[first]) // 2)
        room = np.zeros(4 * _WORDS + SINK_SLOTS + 64, np.int64)
        largest, read = _walk(core_matrix(g, size), size, moves, enough, np.empty(size + 1, np.int64), best, room)
        job.spend(word_ops=read)
        clique = first + best[:largest] if largest > len(clique) else clique
    return g.order[clique]
