"""Vassilevska's tables on whole vectors, for detecting k-cliques with k >= 4.

Call the parts first, front (k - 3 of them), middle and last. For a block of each front part and one of the middle,
a table holds, for every choice of subsets, the vertices of the last part that complete a clique on them. The first
part's vertices are grouped by their subsets of the front blocks, so that each group needs only one row of each
table. Rows are built as they are needed, and a dozen of them stay in the first-level cache.
"""

import math
from functools import cache

import numpy as np

from kclique.algos.core.job import Job
from kclique.algos.core.schedules import blocks_in
from kclique.algos.core.sink import LOOKUPS, TABLE_ENTRIES, WORD_OPS, tally
from kclique.algos.tables.block_tuples import doubling_plan, is_clique, shifts_of, single_tuples
from kclique.algos.tables.row_tables import double_table
from kclique.algos.tables.sizing import require_table
from kclique.graphs.packed import PackedGraph
from kclique.graphs.packing import aligned_zeros
from kclique.graphs.subgraphs import all_vertices, row_of
from kclique.simd.jit import bare_kernel, routine, step
from kclique.simd.vectors import Vector, any_set, lanes, load, store, zeros
from kclique.simd.words import Pointer, at, bit, field, word_count

_STRIP = 8  # words; half as many where the last part is that narrow


def _tables_a_pass(size: int) -> int:
    """A multiple of four, with at most 256 entries and 60 key bits in all."""
    return 4 * max(1, min(64 >> size, 15 // size))


@step
def _group_firsts(
    words: np.ndarray, layout: np.ndarray, blocks: np.ndarray, starts: Pointer, work: np.ndarray, ends: np.ndarray
) -> None:
    """Sort the first part into `work[1]`: the group of key i is from `ends[i]` to `ends[i + 1]`.

    A vertex with no neighbour in some front block is in no clique here, and gets key 0.
    """
    for key in range(len(ends)):
        ends[key] = 0
    for vertex in range(layout[0, 0]):
        key, joined = 0, True
        for place in range(len(blocks)):
            length = min(blocks[place, 0], layout[place + 1, place + 1] - starts[place])
            subset = field(row_of(words, layout, 0, vertex, place + 1), starts[place], length)
            key, joined = key | subset << blocks[place, 2], joined & (subset != 0)
        work[0, vertex] = key * joined
        ends[key * joined + 2] += 1
    for key in range(2, len(ends)):
        ends[key] += ends[key - 1]
    for vertex in range(layout[0, 0]):
        work[1, ends[work[0, vertex] + 1]] = vertex
        ends[work[0, vertex] + 1] += 1


@step
def _key_middles(words: np.ndarray, layout: np.ndarray, blocks: np.ndarray, starts: Pointer, keys: Pointer) -> None:
    """Each middle vertex's neighbours in the front blocks."""
    middle = len(blocks) + 1
    for vertex in range(layout[middle, middle]):
        keys[vertex] = 0
    for place in range(len(blocks)):
        for member in range(min(blocks[place, 0], layout[place + 1, place + 1] - starts[place])):
            row = row_of(words, layout, place + 1, starts[place] + member, middle)
            for vertex in range(layout[middle, middle]):
                keys[vertex] |= bit(row, vertex) << (blocks[place, 2] + member)


@step
def _build_front_table(
    words: np.ndarray,
    layout: np.ndarray,
    singles: np.ndarray,
    plan: np.ndarray,
    starts: Pointer,
    strip: int,
    exists: Vector,
    table: Pointer,
    zero: Vector,
) -> None:
    """For all subsets of the front blocks, the OR of their cliques' common neighbours in the strip."""
    front, width = len(layout) - 3, lanes(zero)
    vertices = at(starts, front)
    for single in range(len(singles)):
        for place in range(front):
            vertices[place] = starts[place] + singles[single, place]
        common = zero
        if is_clique(words, layout, vertices, front):
            common = exists
            for place in range(front):
                common &= load(row_of(words, layout, place + 1, vertices[place], front + 2), strip, zero)
        store(table, singles[single, front] * width, common)
    for move in range(len(plan)):
        target, one, other = (
            at(table, plan[move, 0] * width),
            at(table, plan[move, 1] * width),
            at(table, plan[move, 2] * width),
        )
        for word in range(0, plan[move, 3] * width, width):
            store(target, word, load(one, word, zero) | load(other, word, zero))


@step
def _ask_group(
    words: np.ndarray,
    layout: np.ndarray,
    size: int,
    count: int,
    key: int,
    group: Pointer,
    members: int,
    middle_keys: Pointer,
    front_table: Pointer,
    tables: Pointer,
    strip: int,
    zero: Vector,
) -> bool:
    """Whether a vertex of the group is in a clique. A pass builds and asks `count` tables' rows."""
    middle, last, width = len(layout) - 2, len(layout) - 1, lanes(zero)
    middles, spacing, subset = layout[middle, middle], width << size, ~(-1 << size)
    middle_words, last_words = word_count(middles), word_count(layout[last, last])
    to_middle, to_last = at(words, layout[0, middle]), at(words, layout[0, last] + strip)
    middle_to_last, closed = at(words, layout[middle, last] + strip), zero
    for first in range(0, middles, count * size):
        length = min(count * size, middles - first)
        for table in range(count):
            for place in range(size if table * size < length else 0):
                vertex = min(first + table * size + place, middles - 1)  # no key names a vertex past the last
                completing = load(front_table, (key & middle_keys[vertex]) * width, zero)
                double_table(
                    at(tables, table * spacing), place, completing & load(middle_to_last, vertex * last_words, zero)
                )
        for member in range(members):
            bits, reached, four = field(at(to_middle, group[member] * middle_words), first, length), zero, tables
            for _ in range(count >> 2):
                reached |= load(four, (bits & subset) * width, zero)
                reached |= load(at(four, spacing), ((bits >> size) & subset) * width, zero)
                reached |= load(at(four, 2 * spacing), ((bits >> 2 * size) & subset) * width, zero)
                reached |= load(at(four, 3 * spacing), ((bits >> 3 * size) & subset) * width, zero)
                bits, four = bits >> 4 * size, at(four, 4 * spacing)
            closed |= reached & load(to_last, group[member] * last_words, zero)
    return any_set(closed)


@routine
def _search_strips(
    words: np.ndarray,
    layout: np.ndarray,
    size: int,
    count: int,
    singles: np.ndarray,
    plan: np.ndarray,
    valid: Pointer,
    work: np.ndarray,
    ends: np.ndarray,
    starts: Pointer,
    front_table: Pointer,
    tables: Pointer,
    zero: Vector,
    sink: Pointer,
) -> bool:
    middles, last_words = layout[-2, -2], word_count(layout[-1, -1])
    passes, middle_keys = (middles - 1) // (count * size) + 1, at(work, 2 * work.shape[1])
    entries = ((middles - 1) // size + 1) * ((1 << size) - 1)
    for strip in range(0, last_words, lanes(zero)):
        _build_front_table(words, layout, singles, plan, starts, strip, load(valid, strip, zero), front_table, zero)
        used = min(lanes(zero), last_words - strip)
        sink[TABLE_ENTRIES] += (len(ends) - 2) * used
        for key in range(1, len(ends) - 2):
            group, members = at(work, work.shape[1] + ends[key]), ends[key + 1] - ends[key]
            if members == 0:
                continue
            asked = (key, group, members, middle_keys, front_table, tables, strip, zero)
            if size == 4:  # the usual size gets a copy in which every loop is unrolled
                closed = _ask_group(words, layout, 4, 12, *asked)
            else:
                closed = _ask_group(words, layout, size, count, *asked)
            sink[TABLE_ENTRIES] += entries * used
            sink[LOOKUPS] += passes * count * members * used
            sink[WORD_OPS] += passes * members * used
            if tally(sink, int(closed)):
                return True
    return False


@bare_kernel
def _search(
    words: np.ndarray,
    layout: np.ndarray,
    blocks: np.ndarray,
    size: int,
    count: int,
    singles: np.ndarray,
    plan: np.ndarray,
    valid: np.ndarray,
    work: np.ndarray,
    ends: np.ndarray,
    starts: np.ndarray,
    front_table: np.ndarray,
    tables: np.ndarray,
    start: int,
    stop: int,
    sinks: np.ndarray,
) -> None:
    """A unit is a block of each front part. `blocks[i]` is one's size, number of blocks, and shift in a key."""
    sink = at(sinks, 0)
    for unit in range(start, stop):
        rest = unit
        for place in range(len(blocks)):
            starts[place], rest = rest % blocks[place, 1] * blocks[place, 0], rest // blocks[place, 1]
            sink[WORD_OPS] += layout[0, 0] + blocks[place, 0] * layout[-2, -2]
        _group_firsts(words, layout, blocks, at(starts, 0), work, ends)
        _key_middles(words, layout, blocks, at(starts, 0), at(work, 2 * work.shape[1]))
        shared = (words, layout, size, count, singles, plan, at(valid, 0), work, ends)
        scratch = (at(starts, 0), at(front_table, 0), at(tables, 0))
        if layout[-1, -1] > 256:
            done = _search_strips(*shared, *scratch, zeros(8), sink)
        else:
            done = _search_strips(*shared, *scratch, zeros(4), sink)
        if done or tally(sink, 0):
            return


@cache
def _blocks(front: tuple[int, ...]) -> np.ndarray:
    return np.array([(size, 0, shift) for size, shift in zip(front, shifts_of(front), strict=True)], np.int64)


def search_grouped_tables(job: Job, g: PackedGraph, block: tuple[int, ...]) -> None:
    front, size = block[:-1], block[-1]
    require_table(block, sum(front), entry_bytes=8 * (_STRIP + 1) * job.threads, most_bits=20)
    blocks, count = _blocks(front).copy(), _tables_a_pass(size)
    blocks[:, 1] = counts = [blocks_in(part, own) for part, own in zip(g.sizes[1:], front, strict=False)]

    def scratch() -> tuple[np.ndarray, ...]:
        work, ends = np.empty((3, max(g.sizes)), np.int64), np.empty(2 ** sum(front) + 2, np.int64)
        tables = aligned_zeros(_STRIP << sum(front)), aligned_zeros(count * _STRIP << size)
        return work, ends, np.empty(2 * g.k, np.int64), *tables

    arguments = (
        g.words,
        g.layout,
        blocks,
        size,
        count,
        single_tuples(front),
        doubling_plan(front),
        all_vertices(g)[-1],
    )
    effort = math.prod(counts) * (g.sizes[0] + 2 ** sum(block)) * g.sizes[-2] * blocks_in(g.sizes[-1], 512)
    job.search(_search, *arguments, units=math.prod(counts), k=g.k, effort=effort, scratch=scratch)
