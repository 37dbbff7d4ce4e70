"""Four-Russians on whole vectors, for detecting.

The middle parts are cut into blocks. For a block of each, a table holds, for every choice of subsets, the vertices
of the last part that complete a clique on them. A vertex of the first part looks its neighbours up, and ANDs the
entry with its own row. The last part is taken a strip at a time so that the tables stay in cache, and four tables
are asked in one pass so that the first part's strip is read a quarter as often.
"""

import math
from functools import cache

import numpy as np

from kclique.algos.core.job import Job
from kclique.algos.core.schedules import Shape, blocks_in, largest_blocks
from kclique.algos.core.sink import LOOKUPS, TABLE_ENTRIES, WORD_OPS, tally
from kclique.algos.steps.block_tuples import doubling_plan, is_clique, shifts_of, single_tuples
from kclique.algos.steps.keys import require_table
from kclique.graphs.jit import bare_kernel, routine, step
from kclique.graphs.packed import PackedGraph
from kclique.graphs.packing import aligned_zeros
from kclique.graphs.subgraphs import all_vertices, row_of
from kclique.graphs.vectors import Vector, any_set, lanes, load, store, zeros
from kclique.graphs.words import Pointer, at, field, words_for

_TABLES = 4
_STRIP = 8  # words; half as many where the last part is that narrow
_KEY_BITS = 13  # a key times _STRIP fills 16 bits, and the keys of a pass one word


@cache
def _entry_plan(block: tuple[int, ...]) -> np.ndarray:
    """`doubling_plan`, an entry a row, without the entries that have an empty subset and so stay zero."""
    masks = [((1 << size) - 1) << shift for size, shift in zip(block, shifts_of(block), strict=True)]
    moves = [
        (to + i, one + i, other + i) for to, one, other, length in doubling_plan(block).tolist() for i in range(length)
    ]
    return np.array([move for move in moves if all(move[0] & mask for mask in masks)], np.int32).reshape(-1, 3)


def practical_block(n: int, k: int) -> tuple[int, ...]:
    """Tables of about n/4 entries, up to the 256 that stay in cache."""
    return largest_blocks(k - 2, sum, min(8, round(math.log2(max(1, n))) - 2))


def table_cost(shape: Shape, _density: float) -> float:
    """Look-ups and entries are counted in words."""
    n, block = shape.n, shape.chosen["block"]
    passes = math.prod(blocks_in(n, size) for size in block[:-1]) * blocks_in(n, _TABLES * block[-1])
    entries = math.prod(2**size - 1 for size in block)
    return passes * words_for(n) * (_TABLES * (n + entries) + n) + n * sum(blocks_in(n, size) for size in block)


@bare_kernel
def _write_keys(rows: np.ndarray, columns: int, size: int, shift: int, spread: bool, keys: np.ndarray) -> None:
    """keys[i, v]: v's neighbours in the four blocks of pass i, or with `spread` those in block i, four times."""
    for first in range(0, len(rows), 8):  # a cache line of keys at a time
        for i in range(len(keys)):
            start = i * size if spread else i * size * _TABLES
            length = min(size if spread else size * _TABLES, columns - start)
            for vertex in range(first, min(first + 8, len(rows))):
                neighbours, four = field(at(rows, vertex * rows.shape[1]), start, length), 0
                for table in range(_TABLES):
                    four |= (neighbours if spread else (neighbours >> table * size) & ~(-1 << size)) << 16 * table
                keys[i, vertex] = four << shift


@step
def _build_table(
    words: np.ndarray,
    layout: np.ndarray,
    singles: np.ndarray,
    plan: np.ndarray,
    firsts: Pointer,
    strip: int,
    table: Pointer,
    zero: Vector,
) -> None:
    """`firsts` holds the first vertex of each block, and has room behind them for one tuple."""
    middle, width = len(layout) - 2, lanes(zero)
    vertices = at(firsts, middle)
    for single in range(len(singles)):
        place = 0
        while place < middle:
            vertices[place] = firsts[place] + singles[single, place]
            place += 1
        common = zero
        if is_clique(words, layout, vertices, middle):
            common = load(row_of(words, layout, 1, vertices[0], middle + 1), strip, zero)
            for place in range(1, middle):
                common &= load(row_of(words, layout, place + 1, vertices[place], middle + 1), strip, zero)
        store(table, singles[single, middle] * width, common)
    for move in range(len(plan)):
        entry = at(plan, 3 * move)
        store(table, entry[0] * width, load(table, entry[1] * width, zero) | load(table, entry[2] * width, zero))


@step
def _ask(tables: Pointer, spacing: int, keys: Pointer, front_keys: Pointer, own: Pointer, n: int, zero: Vector) -> bool:
    second, third, fourth, closed = at(tables, spacing), at(tables, 2 * spacing), at(tables, 3 * spacing), zero
    for vertex in range(n):
        four = keys[vertex] | front_keys[vertex]
        reached = load(tables, four & 0xFFFF, zero) | load(second, (four >> 16) & 0xFFFF, zero)
        reached |= load(third, (four >> 32) & 0xFFFF, zero) | load(fourth, (four >> 48) & 0xFFFF, zero)
        closed |= reached & load(own, vertex * lanes(zero), zero)
    return any_set(closed)


@routine
def _search_strips(
    words: np.ndarray,
    layout: np.ndarray,
    blocks: np.ndarray,
    keys: np.ndarray,
    valid: np.ndarray,
    singles: np.ndarray,
    plan: np.ndarray,
    tables: Pointer,
    own: Pointer,
    front_keys: Pointer,
    firsts: Pointer,
    start: int,
    stop: int,
    zero: Vector,
    sink: Pointer,
) -> None:
    n, middle, width = layout[0, 0], len(blocks), lanes(zero)
    passes, spacing, copied = blocks[middle - 1, 1], width, -1
    for place in range(middle):
        spacing <<= blocks[place, 0]
    for unit in range(start, stop):
        rest, this_pass = unit // passes, unit % passes
        new_front = unit == start or this_pass == 0
        for vertex in range(n if new_front else 0):
            front_keys[vertex] = 0
        for place in range(middle - 1):
            block, rest = rest % blocks[place, 1], rest // blocks[place, 1]
            firsts[place], in_block = block * blocks[place, 0], at(keys, (blocks[place, 2] + block) * n)
            for vertex in range(n if new_front else 0):
                front_keys[vertex] |= in_block[vertex]
        strip = rest * width
        if strip != copied:
            exists, copied = load(at(valid, 0), strip, zero), strip
            for vertex in range(n):
                store(own, vertex * width, load(row_of(words, layout, 0, vertex, middle + 1), strip, zero) & exists)
        for table in range(_TABLES):
            firsts[middle - 1] = (_TABLES * this_pass + table) * blocks[middle - 1, 0]
            _build_table(words, layout, singles, plan, firsts, strip, at(tables, table * spacing), zero)
        closed = _ask(tables, spacing, at(keys, (blocks[middle - 1, 2] + this_pass) * n), front_keys, own, n, zero)
        used = min(width, ((layout[middle + 1, middle + 1] + 63) >> 6) - strip)
        sink[TABLE_ENTRIES] += _TABLES * (len(singles) + len(plan)) * used
        sink[LOOKUPS] += _TABLES * n * used
        sink[WORD_OPS] += n * used
        if tally(sink, int(closed)):
            return


@bare_kernel
def _search(
    words: np.ndarray,
    layout: np.ndarray,
    blocks: np.ndarray,
    keys: np.ndarray,
    valid: np.ndarray,
    singles: np.ndarray,
    plan: np.ndarray,
    width: int,
    tables: np.ndarray,
    own: np.ndarray,
    front_keys: np.ndarray,
    firsts: np.ndarray,
    start: int,
    stop: int,
    sinks: np.ndarray,
) -> None:
    """A unit is one pass. `blocks[i]` is a middle part's block size, its rows in `keys`, and the first of them."""
    graph = (words, layout, blocks, keys, valid, singles, plan)
    scratch = (at(tables, 0), at(own, 0), at(front_keys, 0), at(firsts, 0))
    if width == _STRIP:
        _search_strips(*graph, *scratch, start, stop, zeros(8), at(sinks, 0))
    else:
        _search_strips(*graph, *scratch, start, stop, zeros(4), at(sinks, 0))


def search_or_tables(job: Job, g: PackedGraph, *, block: tuple[int, ...]) -> None:
    require_table(block, sum(block), entry_bytes=8 * _TABLES * _STRIP * job.threads, most_bits=_KEY_BITS)
    n, width = g.sizes[0], _STRIP if words_for(g.sizes[-1]) > _STRIP // 2 else _STRIP // 2
    spans = [*block[:-1], _TABLES * block[-1]]
    counts = [blocks_in(size, span) for size, span in zip(g.sizes[1:-1], spans, strict=True)]
    blocks = np.stack([block, counts, np.cumsum(counts) - counts], axis=1)
    keys = np.empty((sum(counts), n), np.int64)
    for part, ((size, count, first), shift) in enumerate(zip(blocks.tolist(), shifts_of(block), strict=True), 1):
        scaled = shift + width.bit_length() - 1
        _write_keys(g.block(0, part), g.sizes[part], size, scaled, part < g.k - 2, keys[first : first + count])
        job.spend(word_ops=n * blocks_in(g.sizes[part], size))

    def scratch() -> tuple[np.ndarray, ...]:
        tables, own = aligned_zeros(_TABLES * width << sum(block)), aligned_zeros(n * width)
        return tables, own, np.empty(n, np.int64), np.empty(2 * g.k, np.int64)

    arguments = (g.words, g.layout, blocks, keys, all_vertices(g)[-1], single_tuples(block), _entry_plan(block), width)
    units = math.prod(counts) * blocks_in(words_for(g.sizes[-1]), width)
    job.search(_search, *arguments, units=units, k=g.k, effort=8 * units * (n + 2 ** sum(block)), scratch=scratch)
