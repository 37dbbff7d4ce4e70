"""A row of the product is the OR of the rows that its set bits name: O(n³ / w).

It has the tiles and vectors of the search for triangles. A row is dropped once it holds every 1 that it could, so
the product of dense random matrices takes only O(n² log n / w).
"""

import numpy as np

from kclique.algos.core.job import Job
from kclique.algos.core.schedules import blocks_in
from kclique.algos.core.sink import WORD_OPS, stopped
from kclique.graphs.packed import PackedGraph
from kclique.graphs.packing import aligned_zeros
from kclique.simd.jit import bare_kernel, routine
from kclique.simd.vectors import Vector, any_set, lanes, load, splat, store, zeros
from kclique.simd.words import Pointer, at, drop_lowest, lowest_bit, popcount, unvectorised

_STRIP = 32  # words
_TILE_WORDS = 2048
_ROWS = 512  # of a unit; their strips stay in the second-level cache


@routine
def _add_rows(
    left: np.ndarray,
    right: np.ndarray,
    strip: int,
    possible: Vector,
    own: Pointer,
    waiting: Pointer,
    tile: Pointer,
    sink: Pointer,
) -> None:
    """OR into each row of `own`, which is all ones where nothing is `possible`. `waiting` lists those not yet full."""
    width, count, one = lanes(possible), len(left), splat(1, possible)
    span = _TILE_WORDS // 64 // width
    for first in range(0, left.shape[1], span):
        reachable, rows = splat(0, one), min(64 * span, len(right) - 64 * first)
        for row in range(rows):
            loaded = load(at(right, (64 * first + row) * right.shape[1]), strip, one) & possible
            store(tile, row * width, loaded)
            reachable |= loaded
        if any_set(reachable):
            asked, count = count, 0
            for place in range(asked):
                vertex = waiting[place]
                reached = load(own, vertex * width, one)
                for word in range(min(span, left.shape[1] - first)):
                    bits, named = unvectorised(left[vertex, first + word]), at(tile, 64 * word * width)
                    rows += popcount(bits)
                    while bits:
                        reached |= load(named, lowest_bit(bits) * width, one)
                        bits = drop_lowest(bits)
                store(own, vertex * width, reached)
                waiting[count] = vertex
                count += any_set(reached + one)  # only a word of ones overflows to zero
        sink[WORD_OPS] += rows * min(width, right.shape[1] - strip)
        if count == 0 or stopped(sink):
            return


@bare_kernel
def _multiply(
    left: np.ndarray,
    right: np.ndarray,
    possible: np.ndarray,
    product: np.ndarray,
    own: np.ndarray,
    waiting: np.ndarray,
    tile: np.ndarray,
    start: int,
    stop: int,
    sinks: np.ndarray,
) -> None:
    """A unit is some rows and one strip of the product. `possible` is the OR of all rows of `right`."""
    strips, working = (right.shape[1] - 1) // _STRIP + 1, (at(own, 0), at(waiting, 0), at(tile, 0), at(sinks, 0))
    for unit in range(start, stop):
        first, strip = unit // strips * _ROWS, unit % strips * _STRIP
        rows, used, mask = left[first : first + _ROWS], min(_STRIP, right.shape[1] - strip), at(possible, strip)
        width = 8 if used <= 8 else 16 if used <= 16 else _STRIP
        for row in range(len(rows)):
            waiting[row] = row
            for word in range(width):
                own[row * width + word] = ~mask[word]
        if width == 8:
            _add_rows(rows, right, strip, load(mask, 0, zeros(8)), *working)
        elif width == 16:
            _add_rows(rows, right, strip, load(mask, 0, zeros(16)), *working)
        else:
            _add_rows(rows, right, strip, load(mask, 0, zeros(_STRIP)), *working)
        for row in range(len(rows)):
            out, reached = at(product, (first + row) * right.shape[1] + strip), at(own, row * width)
            for word in range(used):
                out[word] = reached[word] & mask[word]
        if stopped(at(sinks, 0)):
            return


def multiply_rows(job: Job, left: np.ndarray, right: np.ndarray) -> np.ndarray:
    """`right` is a block of a packed graph, so that a vector may be loaded past its end."""
    n, words = len(left), right.shape[1]
    product, possible = np.empty((n, words), np.int64), aligned_zeros(words)
    possible[:words] = np.bitwise_or.reduce(right)
    job.spend(word_ops=right.size)

    def scratch() -> tuple[np.ndarray, ...]:
        return aligned_zeros(min(n, _ROWS) * _STRIP), np.empty(_ROWS, np.int64), aligned_zeros(_TILE_WORDS)

    units, effort = blocks_in(n, _ROWS) * blocks_in(words, _STRIP), n * right.size // 4
    job.search(_multiply, left, right, possible, product, units=units, k=3, effort=effort, scratch=scratch)
    return product


def multiply_by_words(job: Job, g: PackedGraph, _k: int) -> np.ndarray:
    return multiply_rows(job, g.block(0, 1), g.block(1, 2))
