"""Four-Russians with its tables in memory, on any CPU: an entry is a vector, and a load answers for one vertex."""

import numpy as np

from kclique.algos.core.schedules import blocks_in
from kclique.algos.core.sink import tally
from kclique.algos.tables.passes import STRIP, Tables, count_pass, tables_a_pass
from kclique.graphs.packed import PackedGraph
from kclique.graphs.packing import aligned_zeros
from kclique.simd.jit import bare_kernel, routine, step
from kclique.simd.vectors import Vector, any_set, lanes, load, store, zeros
from kclique.simd.words import Pointer, at, field, shift_down, unvectorised

LARGEST_BLOCK = 13  # a key times STRIP fills 16 bits, and four keys one word


@step
def double_table(table: Pointer, place: int, row: Vector) -> None:
    """Extend the ORs of all subsets of `place` rows by one more row. Entry 0 is zero."""
    upper = at(table, lanes(row) << place)
    store(upper, 0, row)
    for entry in range(lanes(row), lanes(row) << place, lanes(row)):
        store(upper, entry, load(table, entry, row) | row)


@bare_kernel
def _write_keys(rows: np.ndarray, columns: int, size: int, keys: np.ndarray) -> None:
    """keys[i, j, v]: where v's neighbours in four blocks of pass i lie in their tables, 16 bits each."""
    span, half, quarters = 4 * size, ~(-1 << 2 * size), ~(-1 << size) * 0x1_0000_0001
    for first in range(0, len(rows), 16):  # these rows stay in cache for all passes
        for i in range(len(keys) * keys.shape[1]):
            out, length = at(keys, i * len(rows)), max(0, min(span, columns - i * span))
            later = (i & (keys.shape[1] - 1)) * (4 * STRIP << size) * 0x1_0001_0001_0001  # the second four tables
            for vertex in range(first, min(first + 16, len(rows))):
                four = unvectorised(field(at(rows, vertex * rows.shape[1]), i * span, length))
                four = four & half | (four >> 2 * size) << 32
                out[vertex] = (four & quarters | ((four >> size) & quarters) << 16) << 3 | later


def _keys(g: PackedGraph, size: int) -> np.ndarray:
    tables = tables_a_pass(size)
    keys = np.empty((blocks_in(g.sizes[1], tables * size), tables // 4, g.sizes[0]), np.int64)
    _write_keys(g.block(0, 1), g.sizes[1], size, keys)
    return keys


def _scratch(size: int, vertices: int) -> tuple[np.ndarray, ...]:
    return aligned_zeros(tables_a_pass(size) * STRIP << size), aligned_zeros(vertices * STRIP)


@step
def _four(tables: Pointer, spacing: int, four: int, zero: Vector) -> Vector:
    second, third, fourth = at(tables, spacing), at(tables, 2 * spacing), at(tables, 3 * spacing)
    reached = load(tables, four & 0xFFFF, zero) | load(second, (four >> 16) & 0xFFFF, zero)
    return reached | load(third, (four >> 32) & 0xFFFF, zero) | load(fourth, shift_down(four, 48), zero)


@routine
def _ask(tables: Pointer, spacing: int, keys: Pointer, more: int, own: Pointer, n: int, multiplying: bool) -> bool:
    """The keys of a second four tables lie `more` words on, unless that is 0."""
    closed = zero = zeros(8)
    for vertex in range(n):
        reached = _four(tables, spacing, keys[vertex], zero)
        if more:
            reached |= _four(tables, spacing, keys[vertex + more], zero)
        if multiplying:
            store(own, vertex * STRIP, reached | load(own, vertex * STRIP, zero))
        else:
            closed |= reached & load(own, vertex * STRIP, zero)
    return any_set(closed)


@bare_kernel
def _search(
    keys: np.ndarray,
    size: int,
    tile: int,
    firsts: np.ndarray,
    seconds: np.ndarray,
    valid: np.ndarray,
    multiplying: bool,
    tables: np.ndarray,
    own: np.ndarray,
    start: int,
    stop: int,
    sinks: np.ndarray,
) -> None:
    """`firsts` and `seconds` are the rows of V₁ and V₂ over V₃. A product is ORed into `firsts`, in whole strips."""
    sink, n, words, zero, spacing = at(sinks, 0), len(firsts), seconds.shape[1], zeros(8), STRIP << size
    strips, count = (words + STRIP - 1) // STRIP, 4 * keys.shape[1]
    for unit in range(start, stop):
        first, strip = unit // strips * tile, unit % strips * STRIP
        vertices, rows = min(tile, n - first), at(firsts, first * firsts.shape[1] + strip)
        exists = load(at(valid, 0), strip, zero)
        for vertex in range(vertices):
            store(at(own, 0), vertex * STRIP, load(rows, vertex * firsts.shape[1], zero) & exists)
        for this_pass in range(len(keys)):
            for table in range(count):
                for place in range(size):  # no key names a row past the last, so any will do there
                    second = min((count * this_pass + table) * size + place, len(seconds) - 1)
                    double_table(at(tables, table * spacing), place, load(at(seconds, second * words), strip, zero))
            asked, more = at(keys, this_pass * keys.shape[1] * n + first), (keys.shape[1] - 1) * n
            closed = _ask(at(tables, 0), spacing, asked, more, at(own, 0), vertices, multiplying)
            count_pass(sink, count, size, vertices, min(STRIP, words - strip))
            if tally(sink, int(closed)):
                return
        for vertex in range(vertices if multiplying else 0):
            store(rows, vertex * firsts.shape[1], load(at(own, 0), vertex * STRIP, zero))


IN_MEMORY = Tables("memory", _keys, _scratch, _search)
