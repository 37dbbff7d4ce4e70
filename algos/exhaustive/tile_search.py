"""The word-parallel search of a partite graph, tuned for detecting and counting.

The first k - 3 vertices are chosen one by one. The triangles that they leave are searched a tile at a time: some
rows of the last two parts' matrix, one vector wide, copied so that they stay in the first-level cache.
"""

import numpy as np

from kclique.algos.core.job import Job
from kclique.algos.core.sink import LIMIT, NODES, WORD_OPS, stopped, tally
from kclique.graphs.packed import PackedGraph
from kclique.graphs.packing import aligned_zeros
from kclique.graphs.subgraphs import MASK_LANES, all_vertices, row_of
from kclique.simd.jit import bare_kernel, routine, step
from kclique.simd.vectors import Vector, any_set, lane_sum, lanes, load, popcounts, store, zeros
from kclique.simd.words import (
    Pointer,
    at,
    drop_lowest,
    low_bits,
    lowest_bit,
    next_member,
    popcount,
    prefetch,
    unvectorised,
    word_count,
)

TILE_WORDS = 3072
_AHEAD = 6  # rows of the first part lie too far apart for the CPU to fetch them ahead by itself


@step
def _closing(row: Pointer, middles: Pointer, span: int, tile: Pointer, wanted: Vector, zero: Vector) -> Vector:
    """Of the last part's `wanted` vertices, those joined to a neighbour that `row` has in the tile."""
    reached = zero
    for word in range(span):
        waiting, rows = row[word] & middles[word], at(tile, 64 * word * lanes(zero))
        while waiting:
            reached |= load(rows, lowest_bit(waiting) * lanes(zero), zero)
            waiting = drop_lowest(waiting)
    return reached & wanted


@step
def _triangles(row: Pointer, middles: Pointer, span: int, tile: Pointer, wanted: Vector, zero: Vector) -> Vector:
    """The same, counted in each lane."""
    counts = zero
    for word in range(span):
        waiting, rows = row[word] & middles[word], at(tile, 64 * word * lanes(zero))
        while waiting:
            counts += popcounts(load(rows, lowest_bit(waiting) * lanes(zero), zero) & wanted)
            waiting = drop_lowest(waiting)
    return counts


@routine
def _search_tiles(
    words: np.ndarray,
    layout: np.ndarray,
    level: Pointer,
    width: int,
    firsts: Pointer,
    first_count: int,
    tile: Pointer,
    zero: Vector,
    sink: Pointer,
) -> None:
    a, b, c = len(layout) - 3, len(layout) - 2, len(layout) - 1
    b_words, c_words = word_count(layout[b, b]), word_count(layout[c, c])
    to_middle, to_last = at(words, layout[a, b]), at(words, layout[a, c])
    for strip in range(0, c_words, lanes(zero)):
        lasts = load(level, c * width + strip, zero)
        for b_word in range(0, b_words if any_set(lasts) else 0, TILE_WORDS // 64 // lanes(zero)):
            span, middles = min(TILE_WORDS // 64 // lanes(zero), b_words - b_word), at(level, b * width + b_word)
            reachable, rows, middle = zero, 0, next_member(middles, 0, span)
            while middle >= 0:
                row = load(row_of(words, layout, b, 64 * b_word + middle, c), strip, zero) & lasts
                store(tile, middle * lanes(zero), row)
                reachable, rows = reachable | row, rows + 1
                middle = next_member(middles, middle + 1, span)
            found = zero
            for place in range(first_count if any_set(reachable) else 0):
                ahead = firsts[min(place + _AHEAD, first_count - 1)]
                prefetch(at(to_middle, ahead * b_words + b_word))
                for line in range(0, lanes(zero), 8):
                    prefetch(at(to_last, ahead * c_words + strip + line))
                neighbours = at(to_middle, firsts[place] * b_words + b_word)
                wanted = load(to_last, firsts[place] * c_words + strip, zero)
                if sink[LIMIT] == 1:
                    found |= _closing(neighbours, middles, span, tile, wanted, zero)
                else:
                    found += _triangles(neighbours, middles, span, tile, wanted, zero)
                word = 0
                while word < span:
                    rows += popcount(unvectorised(neighbours[word] & middles[word]))
                    word += 1
            sink[WORD_OPS] += rows * min(lanes(zero), c_words - strip)
            if tally(sink, int(any_set(found)) if sink[LIMIT] == 1 else lane_sum(found)):
                return


@routine
def _last_three_parts(
    words: np.ndarray, layout: np.ndarray, level: Pointer, width: int, firsts: Pointer, tile: Pointer, sink: Pointer
) -> None:
    a, count = len(layout) - 3, 0
    for word in range(word_count(layout[a, a])):
        waiting = level[a * width + word]
        while waiting:
            firsts[count] = 64 * word + lowest_bit(waiting)
            count, waiting = count + 1, drop_lowest(waiting)
    last_words = word_count(layout[a + 2, a + 2])
    if last_words == 1:
        _search_tiles(words, layout, level, width, firsts, count, tile, zeros(1), sink)
    elif last_words <= 4:
        _search_tiles(words, layout, level, width, firsts, count, tile, zeros(4), sink)
    elif last_words <= 8:
        _search_tiles(words, layout, level, width, firsts, count, tile, zeros(8), sink)
    elif last_words < MASK_LANES or sink[LIMIT] != 1:  # counting needs more registers
        _search_tiles(words, layout, level, width, firsts, count, tile, zeros(16), sink)
    else:
        _search_tiles(words, layout, level, width, firsts, count, tile, zeros(MASK_LANES), sink)


@bare_kernel
def _search(
    words: np.ndarray,
    layout: np.ndarray,
    masks: np.ndarray,
    unit: int,
    levels: np.ndarray,
    chosen: np.ndarray,
    firsts: np.ndarray,
    tile: np.ndarray,
    start: int,
    stop: int,
    sinks: np.ndarray,
) -> None:
    """A unit is `unit` vertices of the first part. `levels[d, part]` is the part's mask once d are chosen."""
    sink, k, width = at(sinks, 0), len(layout), masks.shape[1]
    level, given = at(levels, 0), at(masks, 0)
    for word in range(k * width):
        level[word] = given[word]
    for word in range(width):
        level[word] &= low_bits(max(0, stop * unit - 64 * word)) & ~low_bits(max(0, start * unit - 64 * word))
    depth, chosen[0] = 0, -1
    while depth >= 0 and not stopped(sink):
        level = at(levels, depth * k * width)
        if depth == k - 3:
            _last_three_parts(words, layout, level, width, at(firsts, 0), at(tile, 0), sink)
            depth -= 1
            continue
        chosen[depth] = next_member(at(level, depth * width), chosen[depth] + 1, word_count(layout[depth, depth]))
        if chosen[depth] < 0:
            depth -= 1
            continue
        alive = True
        for part in range(depth + 1, k):
            row, mask, left = row_of(words, layout, depth, chosen[depth], part), at(level, part * width), 0
            for word in range(word_count(layout[part, part])):
                mask[k * width + word] = mask[word] & row[word]
                left |= mask[word] & row[word]
            sink[WORD_OPS] += word_count(layout[part, part])
            alive &= left != 0
        sink[NODES] += 1
        if alive:
            depth += 1
            chosen[depth] = -1


def search_tiles(job: Job, g: PackedGraph, masks: np.ndarray | None = None, volume: int = 0) -> None:
    """Detect or count the cliques among the vertices that `masks` choose, which span `volume` tuples."""
    if masks is None:
        masks, volume = all_vertices(g), g.volume
    unit = 256 if g.k == 3 else 1  # for triangles, enough vertices to pay for copying the tiles again

    def scratch() -> tuple[np.ndarray, ...]:
        levels = np.zeros((g.k - 2, *masks.shape), np.int64)
        return levels, np.empty(g.k, np.int64), np.empty(g.sizes[-3], np.int64), aligned_zeros(TILE_WORDS)

    arguments = (g.words, g.layout, masks, unit)
    job.search(_search, *arguments, units=-(-g.sizes[0] // unit), k=g.k, effort=volume // 256, scratch=scratch)
