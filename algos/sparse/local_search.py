"""A large clique, quickly: the larger it is, the less an exact search has to rule out."""

import numpy as np

from kclique.algos.core.job import Job
from kclique.algos.core.ordering import Directed, earlier_ends, reorder
from kclique.algos.core.sink import PROBES, SINK_SLOTS, WORD_OPS, stopped
from kclique.algos.sparse.ordered_search import row_stride
from kclique.algos.sparse.roots import core_matrix, symmetrise
from kclique.simd.jit import bare_kernel, routine, step
from kclique.simd.vectors import load, store, zeros
from kclique.simd.words import Pointer, at, bit, fill_ones, next_member, shift_down, word_count

_WORDS = 8  # of a vector; the walk for a first clique stays among the last 512 vertices, whose sets are one
_MOST_MOVES = 20_000
_AROUND = 3  # times a clique's size: the most vertices that are moved up to it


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
def _any_member(vertices: Pointer, start: int, words: int) -> int:
    member = next_member(vertices, start, words)
    return member if member >= 0 else next_member(vertices, 0, words)


def walking_room(size: int) -> np.ndarray:
    """For `walk`. The set of the vertices that it may use comes first, and is padded with zeros to whole vectors."""
    return np.zeros(4 * (size // 64 + _WORDS) + size + 64, np.int64)


@routine
def walk(rows: Pointer, size: int, moves: int, enough: int, best: Pointer, room: Pointer, sink: Pointer) -> int:
    """Each move lets a vertex in, and its non-neighbours out. Returns the size of `best`.

    The vertex misses none of the clique if it can be, or else one; it has not been in since the last time that
    there was no such vertex, and a random one was let in.
    """
    stride, words, zero = row_stride(size), (word_count(size) + _WORDS - 1) & -_WORDS, zeros(8)
    allowed, unused, adding, swapping = room, at(room, words), at(room, 2 * words), at(room, 3 * words)
    held, state, count, largest = at(room, 4 * words), 88172645463325252, 0, 0
    for move in range(moves):
        state = next_random(state)
        start = (state & 0xFFFFFF) * size >> 24
        vertex = _any_member(adding, start, word_count(size)) if move else -1
        if vertex < 0 and (largest >= enough or stopped(sink)):
            break
        vertex = vertex if vertex >= 0 or not move else _any_member(swapping, start, word_count(size))
        if vertex < 0:
            vertex = _any_member(allowed, start, word_count(size))
            for word in range(0, words, _WORDS):
                store(unused, word, load(allowed, word, zero))
        kept = 0
        for place in range(count):
            held[kept] = held[place]
            kept += bit(at(rows, vertex * stride), held[place])
        held[kept], count = vertex, kept + 1
        unused[vertex >> 6] &= ~(1 << (vertex & 63))
        for word in range(0, words, _WORDS):
            missing_none = missing_one = load(allowed, word, zero)
            for place in range(count):
                row = load(rows, held[place] * stride + word, zero)
                missing_none, missing_one = missing_none & row, missing_one & row | missing_none
            store(adding, word, missing_none)
            store(swapping, word, missing_one & load(unused, word, zero))
        sink[WORD_OPS] += count * stride
        sink[PROBES] += count
        for place in range(count if count > largest else 0):
            best[place] = held[place]
        largest = max(largest, count)
    return largest


@bare_kernel
def _walk_all(
    matrix: np.ndarray, moves: int, enough: int, best: np.ndarray, room: np.ndarray, sinks: np.ndarray
) -> int:
    symmetrise(at(matrix, 0), len(best), at(room, len(room) - 64), at(sinks, 0))
    fill_ones(at(room, 0), len(best))
    return walk(at(matrix, 0), len(best), moves, enough, at(best, 0), at(room, 0), at(sinks, 0))


def large_clique(job: Job, g: Directed, enough: int) -> np.ndarray:
    """A clique's vertices. It seeks no further once it has `enough`."""
    held = np.zeros(len(g.order), np.uint8)
    job.spend(probes=_greedy(g.starts, g.later, held))
    clique = np.flatnonzero(held)
    if len(clique) < min(enough, g.widest + 1):
        size = min(64 * _WORDS, len(held) - int(np.argmax(np.diff(g.starts) >= len(clique))))
        first, best = len(held) - size, np.empty(size, np.int64)
        moves = min(_MOST_MOVES, int(g.starts[-1] - g.starts[first]) // 2)
        sink = np.zeros(SINK_SLOTS, np.int64)
        largest = _walk_all(core_matrix(g, size), moves, enough, best, walking_room(size), sink)
        job.spend(word_ops=sink[WORD_OPS] + sink[PROBES])
        clique = first + best[:largest] if largest > len(clique) else clique
    return g.order[clique]


def order_around(g: Directed, clique: np.ndarray) -> Directed:
    """The clique last, and before it the vertices that miss least of it. Other large cliques tend to lie there."""
    n, held, earlier = len(g.order), np.isin(g.order, clique), earlier_ends(g)
    joined = np.bincount(np.concatenate([earlier[held[g.later]], g.later[held[earlier]]]), minlength=n) + 2 * held
    least = max(len(clique) // 2, np.sort(joined)[-_AROUND * len(clique) :][0])
    return reorder(g, np.where(joined > least, joined, 0) + held)
