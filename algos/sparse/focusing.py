"""Shrinking a search's candidates to their core, and packing those into a matrix of their own, densest first."""

from kclique.algos.core.sink import WORD_OPS
from kclique.algos.sparse.ordered_search import row_stride
from kclique.simd.jit import routine, step
from kclique.simd.squares import transpose_square
from kclique.simd.words import Pointer, at, bit, count_common, drop_lowest, lowest_bit, next_member, word_count


def focusing_words(size: int) -> int:
    return 64 + 4 * (size + 1)


@step
def _is_safe(rows: Pointer, stride: int, candidates: Pointer, vertex: int, missed: int) -> bool:
    """Whether some largest clique has the vertex: it misses so few that no two of them are joined."""
    if missed != 2:
        return missed < 2
    one = -1
    for word in range(stride):
        apart = candidates[word] & ~rows[vertex * stride + word]
        while apart:
            other, apart = 64 * word + lowest_bit(apart), drop_lowest(apart)
            if other != vertex:
                if one >= 0:
                    return not bit(at(rows, one * stride), other)
                one = other
    return False


@routine
def peel(
    rows: Pointer, stride: int, candidates: Pointer, need: int, may_take: bool, taken: Pointer, sink: Pointer
) -> int:
    """Drop the candidates with too few neighbours for a clique of `need`.

    Where one clique is enough, it `may_take` up to need - 1 vertices that are safe. Returns how many it took.
    """
    size, before, count = count_common(candidates, candidates, stride), -1, 0
    while size != before and size >= need - count:
        before, vertex = size, next_member(candidates, 0, stride)
        sink[WORD_OPS] += size * stride
        while vertex >= 0:
            row = at(rows, vertex * stride)
            degree = count_common(row, candidates, stride)
            if degree < need - count - 1:
                candidates[vertex >> 6] ^= 1 << (vertex & 63)
                size -= 1
            elif may_take and count < need - 1 and _is_safe(rows, stride, candidates, vertex, size - 1 - degree):
                for word in range(stride):
                    candidates[word] &= row[word]
                taken[count] = vertex
                size, count = degree, count + 1
            vertex = next_member(candidates, vertex + 1, stride)
    return count


@step
def _by_degree(rows: Pointer, stride: int, candidates: Pointer, size: int, order: Pointer, room: Pointer) -> None:
    """A counting sort, by the number of candidates that each misses."""
    vertices, missed, ends, count = room, at(room, size), at(room, 2 * size), 0
    for place in range(size + 1):
        ends[place] = 0
    for word in range(stride):
        waiting = candidates[word]
        while waiting:
            vertices[count] = 64 * word + lowest_bit(waiting)
            missed[count] = size - count_common(at(rows, vertices[count] * stride), candidates, stride)
            ends[missed[count]] += 1
            count, waiting = count + 1, drop_lowest(waiting)
    for place in range(size):
        ends[place + 1] += ends[place]
    for place in range(size - 1, -1, -1):
        ends[missed[place]] -= 1
        order[ends[missed[place]]] = vertices[place]


@routine
def focus(
    rows: Pointer, size: int, names: Pointer, candidates: Pointer, out: Pointer, room: Pointer, sink: Pointer
) -> int:
    """Write the candidates' symmetric matrix to `out`, and their names after it. Returns their number.

    Rows can be put in any order for nothing, so the columns are turned into rows, 64 × 64 bits at a time.
    """
    stride = row_stride(size)
    count = count_common(candidates, candidates, stride)
    square, order, places, new_stride = room, at(room, 64), at(room, 64 + count), row_stride(count)
    _by_degree(rows, stride, candidates, count, order, places)
    for place in range(count):
        places[order[place]], out[count * new_stride + place] = place, names[order[place]]
    for word in range(count * new_stride if new_stride > word_count(count) else 0):
        out[word] = 0
    for word in range(stride):
        for new_word in range(word_count(count) if candidates[word] else 0):
            for row in range(64):
                square[row] = 0
            for row in range(min(64, count - 64 * new_word)):
                square[row] = rows[order[64 * new_word + row] * stride + word]
            transpose_square(square)
            waiting = candidates[word]
            while waiting:
                out[places[64 * word + lowest_bit(waiting)] * new_stride + new_word] = square[lowest_bit(waiting)]
                waiting = drop_lowest(waiting)
            sink[WORD_OPS] += 64
    sink[WORD_OPS] += count * stride
    return count
