"""Four-Russians on whole vectors, for detecting triangles.

V₃ is taken a strip at a time, so that the tables stay in cache. Four tables are asked in one pass, so that V₁'s
strip is read a quarter as often.
"""

import numpy as np

from kclique.algos.core.job import Job
from kclique.algos.core.schedules import blocks_in
from kclique.algos.core.sink import LOOKUPS, TABLE_ENTRIES, WORD_OPS, tally
from kclique.graphs.packed import PackedGraph
from kclique.graphs.packing import aligned_zeros
from kclique.graphs.subgraphs import all_vertices
from kclique.simd.jit import bare_kernel, step
from kclique.simd.vectors import Vector, any_set, lanes, load, store, zeros
from kclique.simd.words import Pointer, at, field, shift_down, unvectorised, words_for

LARGEST_BLOCK = 13  # a key times _STRIP fills 16 bits, and the keys of a pass one word
_TABLES = 4
_STRIP = 8  # words


def row_table_cost(n: int, size: int) -> float:
    """Look-ups and entries are counted in words."""
    passes = blocks_in(n, _TABLES * size)
    return passes * (words_for(n) * (_TABLES * (n + 2**size - 1) + n) + n)


@step
def double_table(table: Pointer, place: int, row: Vector) -> None:
    """Extend the ORs of all subsets of `place` rows by one more row. Entry 0 is zero."""
    upper = at(table, lanes(row) << place)
    store(upper, 0, row)
    for entry in range(lanes(row), lanes(row) << place, lanes(row)):
        store(upper, entry, load(table, entry, row) | row)


@bare_kernel
def _write_keys(rows: np.ndarray, columns: int, size: int, keys: np.ndarray) -> None:
    """keys[i, v]: where v's neighbours in the four blocks of pass i lie in their tables, 16 bits each."""
    span, half, quarters = size * _TABLES, ~(-1 << 2 * size), ~(-1 << size) * 0x1_0000_0001
    for first in range(0, len(rows), 16):  # these rows stay in cache for all passes
        for i in range(len(keys)):
            out, length = at(keys, i * len(rows)), min(span, columns - i * span)
            for vertex in range(first, min(first + 16, len(rows))):
                four = unvectorised(field(at(rows, vertex * rows.shape[1]), i * span, length))
                four = four & half | (four >> 2 * size) << 32
                out[vertex] = (four & quarters | ((four >> size) & quarters) << 16) << 3


@step
def _ask(tables: Pointer, spacing: int, keys: Pointer, own: Pointer, n: int, zero: Vector) -> bool:
    second, third, fourth, closed = at(tables, spacing), at(tables, 2 * spacing), at(tables, 3 * spacing), zero
    for vertex in range(n):
        four = keys[vertex]
        reached = load(tables, four & 0xFFFF, zero) | load(second, (four >> 16) & 0xFFFF, zero)
        reached |= load(third, (four >> 32) & 0xFFFF, zero) | load(fourth, shift_down(four, 48), zero)
        closed |= reached & load(own, vertex * _STRIP, zero)
    return any_set(closed)


@bare_kernel
def _search(
    keys: np.ndarray,
    size: int,
    firsts: np.ndarray,
    seconds: np.ndarray,
    valid: np.ndarray,
    tables: np.ndarray,
    own: np.ndarray,
    start: int,
    stop: int,
    sinks: np.ndarray,
) -> None:
    """A unit is one pass over one strip. `firsts` and `seconds` are the rows of V₁ and V₂ over V₃."""
    sink, (n, words), zero, spacing = at(sinks, 0), firsts.shape, zeros(8), _STRIP << size
    for unit in range(start, stop):
        strip, this_pass = unit // len(keys) * _STRIP, unit % len(keys)
        if unit == start or this_pass == 0:
            exists = load(at(valid, 0), strip, zero)
            for vertex in range(n):
                store(at(own, 0), vertex * _STRIP, load(at(firsts, vertex * words), strip, zero) & exists)
        for table in range(_TABLES):
            for place in range(size):  # no key names a row past the last, so any will do there
                second = min((_TABLES * this_pass + table) * size + place, len(seconds) - 1)
                double_table(at(tables, table * spacing), place, load(at(seconds, second * words), strip, zero))
        closed = _ask(at(tables, 0), spacing, at(keys, this_pass * n), at(own, 0), n, zero)
        used = min(_STRIP, words - strip)
        sink[TABLE_ENTRIES] += _TABLES * ((1 << size) - 1) * used
        sink[LOOKUPS] += _TABLES * n * used
        sink[WORD_OPS] += n * used
        if tally(sink, int(closed)):
            return


def search_row_tables(job: Job, g: PackedGraph, size: int) -> None:
    n = g.sizes[0]
    keys = np.empty((blocks_in(g.sizes[1], _TABLES * size), n), np.int64)
    _write_keys(g.block(0, 1), g.sizes[1], size, keys)
    job.spend(word_ops=keys.size)

    def scratch() -> tuple[np.ndarray, ...]:
        return aligned_zeros(_TABLES * _STRIP << size), aligned_zeros(n * _STRIP)

    arguments = (keys, size, g.block(0, 2), g.block(1, 2), all_vertices(g)[-1])
    units = len(keys) * blocks_in(words_for(g.sizes[2]), _STRIP)
    job.search(_search, *arguments, units=units, k=3, effort=8 * units * (n + 2**size), scratch=scratch)
