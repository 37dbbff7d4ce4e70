"""Four-Russians with its tables in registers, where the CPU permutes bytes (AVX-512 VBMI).

The ORs of all 64 subsets of six rows, one byte wide, fill a register. One permutation looks it up for a group of 64
vertices of V₁, so their keys and their rows over V₃ are transposed: a vector holds one byte of each. Sixteen tables
are held at once, the eight of a pass for two columns of bytes, and a group's eight keys are loaded once for both.
"""

from typing import Any

import numpy as np

from kclique.algos.core.schedules import blocks_in
from kclique.algos.core.sink import tally
from kclique.algos.tables.passes import STRIP, Tables, count_pass
from kclique.graphs.packed import PackedGraph
from kclique.graphs.packing import aligned_zeros
from kclique.simd.jit import bare_kernel, routine, step
from kclique.simd.permutations import EVERY_BYTE, SQUARE, permute, shifted, transpose_bytes
from kclique.simd.vectors import Vector, any_set, load, splat, store, zeros
from kclique.simd.words import Pointer, at, prefetch, word_count, words_for

_ROWS = 48  # of a pass
_EIGHTHS = np.arange(8) * EVERY_BYTE  # as a vector, byte i is i // 8
# Byte i is all ones if the subset i of three rows holds the first, the second, the third.
_WITH_FIRST, _WITH_SECOND, _WITH_THIRD = ~0x00FF_00FF_00FF_00FF, ~0xFFFF_0000_FFFF, ~0xFFFF_FFFF


@routine
def _read_group(rows: np.ndarray, first: int, word: int, mask: Vector, square: Pointer) -> None:
    """Transpose a vector of each of 64 rows into `square`. Past the last row, that one stands in."""
    for vertex in range(64):
        row = at(rows, min(first + vertex, len(rows) - 1) * rows.shape[1])
        store(square, 8 * vertex, load(row, word, mask) & mask)
    transpose_bytes(square, at(square, SQUARE))


@step
def _straddling(low: Vector, high: Vector, bits: int) -> Vector:
    """In each byte, the top `bits` of `low` and then the bottom of `high`."""
    mask = ~(-1 << bits) * EVERY_BYTE
    return shifted(low, 0, 8 - bits) & splat(mask, low) | shifted(high, bits, 0) & splat(~mask, low)


@bare_kernel
def _write_keys(rows: np.ndarray, keys: np.ndarray, square: np.ndarray) -> None:
    """keys[i, g]: a vector for each table of pass i, with a byte for each vertex of group g, in its low bits."""
    zero = zeros(8)
    for group in range(keys.shape[1]):
        for this_pass in range(len(keys)):
            if this_pass % 8 == 0:  # eight passes are six words
                _read_group(rows, 64 * group, this_pass // 8 * 6, splat(-1, zero), at(square, 0))
            for half in range(2):  # three bytes are four keys
                given = at(square, this_pass % 8 * 48 + 24 * half)
                out = at(keys, (this_pass * keys.shape[1] + group) * 64 + 32 * half)
                low, middle, high = load(given, 0, zero), load(given, 8, zero), load(given, 16, zero)
                store(out, 0, low)
                store(out, 8, _straddling(low, middle, 2))
                store(out, 16, _straddling(middle, high, 4))
                store(out, 24, shifted(high, 0, 2))


def _keys(g: PackedGraph, _size: int) -> np.ndarray:
    passes, groups = blocks_in(g.sizes[1], _ROWS), words_for(g.sizes[0])
    raw = np.empty(64 * passes * groups + 8, np.int64)  # aligned, but not worth zeroing
    keys = raw[-raw.__array_interface__["data"][0] % 64 // 8 :][: len(raw) - 8].reshape(passes, groups, 64)
    _write_keys(g.block(0, 1), keys, aligned_zeros(2 * SQUARE))
    return keys


def _scratch(_size: int, vertices: int) -> tuple[np.ndarray, ...]:
    return aligned_zeros(2 * SQUARE), aligned_zeros(words_for(vertices) * SQUARE)


@step
def _build_halves(seconds: np.ndarray, first: int, strip: int, used: int, eighths: Vector, halves: Pointer) -> None:
    """halves[word, i, byte]: the ORs of all subsets of the pass's i-th three rows, in that column of bytes."""
    zero, words = zeros(8), seconds.shape[1]
    for half in range(16):
        one = _row(seconds, first + 3 * half, strip, zero)
        two = _row(seconds, first + 3 * half + 1, strip, zero)
        three = _row(seconds, first + 3 * half + 2, strip, zero)
        for row in range(3):
            prefetch(at(seconds, (first + _ROWS + 3 * half + row) * words + strip))
        for word in range(used):
            spread = eighths + splat(8 * word * EVERY_BYTE, zero)
            ors = permute(one, spread) & splat(_WITH_FIRST, zero) | permute(two, spread) & splat(_WITH_SECOND, zero)
            store(halves, 128 * word + 8 * half, ors | permute(three, spread) & splat(_WITH_THIRD, zero))


@step
def _row(seconds: np.ndarray, second: int, strip: int, zero: Vector) -> Vector:
    """Past the last row keys are arbitrary, so rows are empty."""
    return load(at(seconds, second * seconds.shape[1]), strip, zero) if second < len(seconds) else zero


@step
def _table(halves: Pointer, table: int, eighths: Vector) -> Vector:
    """Entry i is entry i % 8 of one half, ORed with entry i // 8 of the other."""
    return splat(halves[16 * table], eighths) | permute(splat(halves[16 * table + 8], eighths), eighths)


@step
def _tables(halves: Pointer, column: int, eighths: Vector) -> Any:
    own = at(halves, 128 * (column >> 3) + (column & 7))
    front = _table(own, 0, eighths), _table(own, 1, eighths), _table(own, 2, eighths), _table(own, 3, eighths)
    return front, (_table(own, 4, eighths), _table(own, 5, eighths), _table(own, 6, eighths), _table(own, 7, eighths))


@step
def _four(tables: Any, keys: Pointer, reached: Vector) -> Vector:
    reached = reached | permute(tables[0], load(keys, 0, reached)) | permute(tables[1], load(keys, 8, reached))
    return reached | permute(tables[2], load(keys, 16, reached)) | permute(tables[3], load(keys, 24, reached))


@step
def _reached(tables: Any, keys: Pointer, before: Vector) -> Vector:
    return _four(tables[1], at(keys, 32), _four(tables[0], keys, before))


@routine
def _ask(halves: Pointer, keys: Pointer, own: Pointer, groups: int, used: int, eighths: Vector, adding: bool) -> bool:
    closed = zero = zeros(8)
    for column in range(0, 8 * used, 2):
        left, right = _tables(halves, column, eighths), _tables(halves, column + 1, eighths)
        for group in range(groups):
            asked, pair = at(keys, 64 * group), at(own, _place(column, group, groups))
            one, two = load(pair, 0, zero), load(pair, 8, zero)
            if adding:
                one, two = _reached(left, asked, one), _reached(right, asked, two)
                store(pair, 0, one)
                store(pair, 8, two)
            else:
                closed = closed | _reached(left, asked, zero) & one | _reached(right, asked, zero) & two
    return any_set(closed)


@step
def _place(column: int, group: int, groups: int) -> int:
    """Of a transposed vector in the tile, which is laid out in the order in which it is read."""
    return 16 * ((column >> 1) * groups + group) + 8 * (column & 1)


@bare_kernel
def _search(
    keys: np.ndarray,
    size: int,
    tile: int,
    firsts: np.ndarray,
    seconds: np.ndarray,
    valid: np.ndarray,
    multiplying: bool,
    spare: np.ndarray,
    own: np.ndarray,
    start: int,
    stop: int,
    sinks: np.ndarray,
) -> None:
    """As `row_tables._search`. `spare` holds the squares being transposed, and then the halves of a pass."""
    sink, square, words, zero = at(sinks, 0), at(spare, 0), seconds.shape[1], zeros(8)
    strips, eighths = (words + STRIP - 1) // STRIP, load(at(_EIGHTHS, 0), 0, zero)
    for unit in range(start, stop):
        first, strip = unit // strips * tile, unit % strips * STRIP
        vertices, used = min(tile, len(firsts) - first), min(STRIP, words - strip)
        groups = word_count(vertices)
        for group in range(groups):
            _read_group(firsts, first + 64 * group, strip, load(at(valid, 0), strip, zero), square)
            for column in range(64):
                store(at(own, 0), _place(column, group, groups), load(square, 8 * column, zero))
        for this_pass in range(len(keys)):
            _build_halves(seconds, this_pass * _ROWS, strip, used, eighths, square)
            asked = at(keys, this_pass * keys.shape[1] * 64 + first)
            closed = _ask(square, asked, at(own, 0), groups, used, eighths, multiplying)
            count_pass(sink, 8, size, vertices, used)
            if tally(sink, int(closed)):
                return
        for group in range(groups if multiplying else 0):
            for column in range(64):
                store(square, 8 * column, load(at(own, 0), _place(column, group, groups), zero))
            transpose_bytes(square, at(square, SQUARE))
            for vertex in range(64 * group, min(64 * group + 64, vertices)):
                store(at(firsts, (first + vertex) * firsts.shape[1]), strip, load(square, 8 * (vertex & 63), zero))


IN_REGISTERS = Tables("registers", _keys, _scratch, _search)
