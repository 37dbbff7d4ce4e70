"""Shrinking a search's candidates: peeling them, splitting them, and re-indexing them into a matrix of their own."""

import numpy as np

from kclique.algos.core.sink import WORD_OPS
from kclique.algos.sparse.ordered_search import row_stride
from kclique.simd.jit import routine, step
from kclique.simd.squares import transpose_square
from kclique.simd.words import (
    Pointer,
    at,
    bit,
    count_common,
    drop_lowest,
    lowest_bit,
    next_member,
    popcount,
    unvectorised,
    word_count,
)


def reindexing_words(size: int, colours: int) -> int:
    return 64 + 4 * (size + 1) + colours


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
    rows: Pointer,
    stride: int,
    names: Pointer,
    candidates: Pointer,
    need: int,
    may_take: bool,
    taken: Pointer,
    sink: Pointer,
) -> int:
    """Drop the candidates with too few neighbours for a clique of `need`.

    Where one clique is enough, it `may_take` up to need - 1 vertices that are safe. Returns how many it named.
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
                taken[count] = names[vertex]
                size, count = degree, count + 1
            vertex = next_member(candidates, vertex + 1, stride)
    return count


@routine
def complement_component(
    rows: Pointer, stride: int, rest: Pointer, part: Pointer, queue: Pointer, sink: Pointer
) -> int:
    """Move the first vertex of `rest` to `part`, with all that its non-edges lead to. Returns how many stay."""
    for word in range(stride):
        part[word], queue[word] = rest[word], 0
    vertex, staying = next_member(rest, 0, stride), 1
    while vertex >= 0 and staying:
        rest[vertex >> 6] &= ~(1 << (vertex & 63))
        queue[vertex >> 6] &= ~(1 << (vertex & 63))
        staying = 0
        for word in range(stride):
            row = unvectorised(rows[vertex * stride + word])
            queue[word], rest[word] = queue[word] | rest[word] & ~row, rest[word] & row
            staying += popcount(rest[word])
        vertex = next_member(queue, 0, stride)
        sink[WORD_OPS] += stride
    for word in range(stride):
        part[word] ^= rest[word]
    return staying


@step
def _sort(vertices: Pointer, keys: Pointer, size: int, order: Pointer, starts: Pointer) -> None:
    """A stable counting sort. It leaves in `starts` where each key begins."""
    most = 0
    for place in range(size):
        most = max(most, unvectorised(keys[place]))
    for key in range(most + 2):
        starts[key] = 0
    for place in range(size):
        starts[keys[place]] += 1
    for key in range(most + 1):
        starts[key + 1] += starts[key]
    for place in range(size - 1, -1, -1):
        starts[keys[place]] -= 1
        order[starts[keys[place]]] = vertices[place]


@step
def _put_in_order(
    rows: Pointer, stride: int, names: Pointer, candidates: Pointer, size: int, colours: np.ndarray, order: Pointer
) -> None:
    """By falling degree; or, given colours, class by class, so that the search branches on the smallest."""
    vertices, keys, starts, count = at(order, size), at(order, 2 * size), at(order, 3 * size), 0
    for word in range(stride):
        waiting = candidates[word]
        while waiting:
            vertices[count] = 64 * word + lowest_bit(waiting)
            if len(colours):
                keys[count] = colours[names[vertices[count]]]
            else:
                keys[count] = size - count_common(at(rows, vertices[count] * stride), candidates, stride)
            count, waiting = count + 1, drop_lowest(waiting)
    _sort(vertices, keys, size, order, starts)
    if len(colours):
        for place in range(size):
            colour = unvectorised(colours[names[order[place]]])
            vertices[place], keys[place] = order[place], size - (starts[colour + 1] - starts[colour])
        _sort(vertices, keys, size, order, starts)


@routine
def reindex(
    rows: Pointer,
    size: int,
    names: Pointer,
    candidates: Pointer,
    colours: np.ndarray,
    out: Pointer,
    room: Pointer,
    sink: Pointer,
) -> int:
    """Write the candidates' symmetric matrix to `out`, and their names after it. Returns their number.

    Rows can be put in any order for nothing, so the columns are turned into rows, 64 × 64 bits at a time.
    """
    stride = row_stride(size)
    count = count_common(candidates, candidates, stride)
    square, order, places, new_stride = room, at(room, 64), at(room, 64 + count), row_stride(count)
    _put_in_order(rows, stride, names, candidates, count, colours, order)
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
