"""Counting and listing cliques in an ordered bit matrix: row v holds v's later neighbours.

Counting packs each chosen vertex's neighbourhood into a matrix of its own, so that rows shrink to a word or two,
until only triangles are left to count.
"""

import numpy as np

from kclique.algos.core.sink import NODES, WORD_OPS, next_row, stopped, tally, written
from kclique.simd.extraction import PLAN_WORDS, compact_row, extract_bits, plan_extraction
from kclique.simd.jit import routine, step
from kclique.simd.vectors import lane_sum, load, popcounts, splat, store, where_equal, zeros
from kclique.simd.words import (
    Pointer,
    at,
    count_common,
    drop_lowest,
    fill_ones,
    lowest_bit,
    next_member,
    popcount,
    word_count,
    words_for,
)

_NARROW = 3  # words; wider rows are padded to whole vectors of four
FRAME_WORDS = 16  # of `frames`, before the stack begins


@step
def row_stride(size: int) -> int:
    words = word_count(size)
    return words if words <= _NARROW else (words + 3) & ~3


def widest_stride(size: int) -> int:
    """Room for a row of any matrix of up to `size` vertices."""
    return (size + 255) // 256 * 4


def matrix_words(size: int) -> int:
    """Room for a matrix of up to `size` vertices, and for overrunning it by a vector."""
    return size * widest_stride(size) + 16


def frames_for(k: int, size: int) -> np.ndarray:
    """Staging, the stack, and the plans for packing a matrix of up to `size` vertices."""
    return np.zeros(FRAME_WORDS + 2 * k + PLAN_WORDS * words_for(size), np.int64)


@step
def _triangles_by_pairs(rows: Pointer, size: int, start: int, stop: int, staging: Pointer, sink: Pointer) -> int:
    """For narrow rows: each vertex against eight others at once, joined or not, so that nothing branches."""
    stride, zero = row_stride(size), zeros(8)
    counts, visited = zero, 0
    for eight in range(start & ~7, size - 1, 8):
        for lane in range(8):
            staging[8 + lane] = 1 << ((eight & 63) + lane)
        positions = load(staging, 8, zero)
        for word in range(eight >> 6, stride):
            for lane in range(8):
                staging[lane] = rows[min(eight + lane, size - 1) * stride + word]  # the last row is empty
            others, vertex = load(staging, 0, zero), start
            while vertex < min(stop, eight + 7):
                joined = splat(rows[vertex * stride + (eight >> 6)], zero) & positions
                counts += popcounts(where_equal(joined, positions, others & splat(rows[vertex * stride + word], zero)))
                vertex += 1
            visited += 8 * (vertex - start)
    sink[WORD_OPS] += visited
    return lane_sum(counts)


@step
def _triangles_by_edges(rows: Pointer, size: int, start: int, stop: int, sink: Pointer) -> int:
    """For wide rows: those that start at a few vertices, which share each stretch of rows while it is in cache."""
    stride, zero, wide_zero = row_stride(size), zeros(4), zeros(16)
    counts, wide_counts, read = zero, wide_zero, 0
    for word in range(start >> 6, word_count(size)):
        first = word & ~3
        narrow_end = first + ((stride - first) & 15)
        for strip in range(narrow_end, stride, 16):
            others = at(rows, 64 * word * stride + strip)
            for vertex in range(start, stop):
                waiting, wide_own = rows[vertex * stride + word], load(rows, vertex * stride + strip, wide_zero)
                while waiting:
                    wide_counts += popcounts(wide_own & load(others, lowest_bit(waiting) * stride, wide_zero))
                    waiting = drop_lowest(waiting)
        for vertex in range(start, stop):
            row = at(rows, vertex * stride)
            read += popcount(row[word]) * (stride - first)
            waiting = row[word] if first < narrow_end else 0
            while waiting:  # two neighbours at a time; without a second, the last row stands in, which is empty
                one, waiting = at(rows, (64 * word + lowest_bit(waiting)) * stride), drop_lowest(waiting)
                two = at(rows, (64 * word + lowest_bit(waiting) if waiting else size - 1) * stride)
                four, waiting = first, drop_lowest(waiting)
                while four < narrow_end:
                    own = load(row, four, zero)
                    counts += popcounts(own & load(one, four, zero)) + popcounts(own & load(two, four, zero))
                    four += 4
    sink[WORD_OPS] += read
    return lane_sum(counts) + lane_sum(wide_counts)


@routine
def _count_triangles(rows: Pointer, size: int, start: int, stop: int, staging: Pointer, sink: Pointer) -> None:
    if word_count(size) <= _NARROW:
        tally(sink, _triangles_by_pairs(rows, size, start, stop, staging, sink))
        return
    for first in range(start, stop, 16):
        if tally(sink, _triangles_by_edges(rows, size, first, min(first + 16, stop), sink)):
            return


@routine
def pack_neighbourhood(rows: Pointer, size: int, vertex: int, degree: int, plans: Pointer, out: Pointer) -> int:
    """Write the matrix of `vertex`'s later neighbours to `out`; return the number of words read."""
    stride, first, words = row_stride(size), vertex >> 6, word_count(size)
    mask, new_stride = at(rows, vertex * stride), row_stride(degree)
    plan_extraction(at(mask, first), words - first, plans)
    passed = 0  # neighbours in earlier words, to which no row from here on is joined
    read = 0
    for word in range(first, words):
        waiting, plan = mask[word], at(plans, PLAN_WORDS * (word - first))
        while waiting:
            row = at(rows, (64 * word + lowest_bit(waiting)) * stride)
            if new_stride > 1:
                for cleared in range(new_stride):
                    out[cleared] = 0
                compact_row(at(row, word), at(mask, word), plan, words - word, passed & 63, at(out, passed >> 6))
            elif words - word == 1:
                out[0] = extract_bits(row[word], mask[word], plan, 0) << passed
            else:
                packed, source = 0, words - 1
                while source >= word:
                    packed <<= popcount(mask[source]) & 63
                    packed |= extract_bits(row[source], mask[source], plan, source - word)
                    source -= 1
                out[0] = packed << passed
            out, waiting = at(out, new_stride), drop_lowest(waiting)
        passed += popcount(mask[word])
        read += popcount(mask[word]) * (words - word)
    return read


@routine
def count_cliques(
    top: Pointer,
    size: int,
    k: int,
    start: int,
    stop: int,
    workspace: Pointer,
    room: int,
    frames: Pointer,
    sink: Pointer,
) -> None:
    """Tally the k-cliques, k >= 3, whose first vertex is in range(start, stop).

    `workspace` has `room` words for each of k - 3 smaller matrices.
    """
    if k == 3:
        _count_triangles(top, size, start, stop, frames, sink)
        return
    sizes, cursors, plans = at(frames, FRAME_WORDS), at(frames, FRAME_WORDS + k), at(frames, FRAME_WORDS + 2 * k)
    depth, sizes[0], cursors[0] = 0, size, start
    while depth >= 0 and not stopped(sink):
        size, vertex, needed = sizes[depth], cursors[depth], k - depth - 1
        if vertex + needed >= size or (depth == 0 and vertex >= stop):
            depth -= 1
            continue
        cursors[depth] += 1
        rows, out = top if depth == 0 else at(workspace, (depth - 1) * room), at(workspace, depth * room)
        row, words = at(rows, vertex * row_stride(size) + (vertex >> 6)), word_count(size) - (vertex >> 6)
        degree = count_common(row, row, words)
        if degree < needed:
            continue
        read = pack_neighbourhood(rows, size, vertex, degree, plans, out)
        sink[NODES] += 1
        sink[WORD_OPS] += read
        if needed == 3:
            _count_triangles(out, degree, 0, degree, frames, sink)
        else:
            depth += 1
            sizes[depth], cursors[depth] = degree, 0


@step
def _emit_named(sink: Pointer, clique: Pointer, k: int, names: Pointer, lasts: int) -> bool:
    """As `emit_word`, for last vertices that go by `names`. `clique` has three words to spare."""
    if not lasts:
        return False
    row, cliques, start = next_row(sink, k), popcount(lasts), load(clique, 0, zeros(4))
    while lasts:
        store(row, 0, start)
        place = 4
        while place < k - 1:
            store(row, place, load(clique, place, start))
            place += 4
        row[k - 1] = names[lowest_bit(lasts)]
        row, lasts = at(row, k), drop_lowest(lasts)
    return written(sink, cliques)


@routine
def list_cliques(
    rows: Pointer,
    size: int,
    k: int,
    names: Pointer,
    clique: Pointer,
    workspace: Pointer,
    frames: Pointer,
    sink: Pointer,
) -> None:
    """Emit `clique[0]` with each (k-1)-clique of the matrix, whose vertices go by `names`."""
    stride, words, cursors = row_stride(size), word_count(size), frames
    fill_ones(workspace, size)
    depth, cursors[0] = 0, -1
    while depth >= 0 and not stopped(sink):
        mask = at(workspace, depth * words)
        vertex = cursors[depth] = next_member(mask, cursors[depth] + 1, words)
        if vertex < 0:
            depth -= 1
            continue
        clique[depth + 1], row = names[vertex], at(rows, vertex * stride)
        sink[WORD_OPS] += words
        if depth == k - 3:
            for word in range(vertex >> 6, words):
                if _emit_named(sink, clique, k, at(names, 64 * word), mask[word] & row[word]):
                    return
        elif count_common(mask, row, words) >= k - 2 - depth:
            for word in range(words):
                mask[words + word] = mask[word] & row[word]
            depth += 1
            cursors[depth] = -1
