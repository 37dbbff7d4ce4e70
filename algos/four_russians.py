"""The improved Four-Russians method (§2.1): O(n³ / log² n + t).

Cut V₂ and V₃ into blocks of b = Θ(log n) vertices. For a pair of blocks, a table holds the number of edges between
every two subsets; a vertex of V₁ asks it once, with its neighbours in the two blocks. Each table is built, asked by
all of V₁ and then reused, which is the paper's work in an order that keeps the table in cache.
"""

import numpy as np

from kclique.algos.core.job import Job
from kclique.algos.core.models import Model, Work, subsets_of
from kclique.algos.core.registry import TRIANGLES, Algorithm, Growth, Look, Role, Saving, register
from kclique.algos.core.schedules import Shape, blocks_in
from kclique.algos.core.sink import LOOKUPS, TABLE_ENTRIES, WORD_OPS, emit_word, listing, tally
from kclique.algos.tables.keys import overlaps, row_keys, subset_keys, sum_entries
from kclique.algos.tables.sizing import subset_block, subset_entries
from kclique.graphs.blow_up import BlowUp
from kclique.graphs.packed import PackedGraph
from kclique.graphs.packing import aligned_zeros
from kclique.simd.jit import bare_kernel, step
from kclique.simd.vectors import load, store, zeros
from kclique.simd.words import Pointer, at, drop_lowest, lowest_bit, unvectorised


def _work(g: BlowUp, shape: Shape) -> Work:
    (n, b, c), (second, third) = g.sizes, shape.chosen["block"]
    seconds, thirds = blocks_in(b, second), blocks_in(c, third)
    rows = b // second * (subsets_of(second) - 1) + subsets_of(b % second) - 1
    keys = n * seconds + (n + b) * thirds
    return Work(lookups=seconds * thirds * n, table_entries=thirds * rows * subsets_of(third), word_ops=keys)


@step
def _build_table(table: Pointer, overlap: np.ndarray, neighbours: Pointer, size: int) -> None:
    """Each vertex doubles the table: row S + u is row S plus u's own. Entries are added in words."""
    width = overlap.shape[1]
    for vertex in range(size):
        own, doubled = at(overlap, neighbours[vertex] * width), at(table, width << vertex)
        if width < 4:
            for word in range(width << vertex):
                doubled[word] = table[word] + own[unvectorised(word & (width - 1))]
        else:
            for word in range(0, width << vertex, 4):
                store(doubled, word, load(table, word, zeros(4)) + load(own, word & (width - 1), zeros(4)))


@step
def _mark_ends(ends: Pointer, neighbours: Pointer, size: int, subsets: int) -> None:
    """ends[T]: the vertices with an edge into T. It stands in for the paper's lists, with the same constant delay."""
    for subset in range(subsets):
        ends[subset] = 0
        for vertex in range(size):
            ends[subset] |= int(neighbours[vertex] & subset != 0) << vertex


@bare_kernel
def _search(
    keys_12: np.ndarray,
    keys_13: np.ndarray,
    keys_23: np.ndarray,
    second_size: int,
    third_size: int,
    overlap: np.ndarray,
    table_words: np.ndarray,
    table: np.ndarray,
    rows: np.ndarray,
    ends: np.ndarray,
    triangle: np.ndarray,
    start: int,
    stop: int,
    sinks: np.ndarray,
) -> None:
    """A unit is a block of V₂. `table` is `table_words` as counts."""
    sink, entries, row, n = at(sinks, 0), at(table, 0), at(rows, 0), keys_12.shape[1]
    row_length = 8 * overlap.shape[1] // table.itemsize
    for second in range(start, stop):
        first_vertex, in_second = second * second_size, at(keys_12, second * n)
        size = min(second_size, keys_23.shape[1] - first_vertex)
        for vertex in range(n):
            row[vertex] = in_second[vertex] * row_length
        for third in range(len(keys_13)):
            neighbours, in_third = at(keys_23, third * keys_23.shape[1] + first_vertex), at(keys_13, third * n)
            _build_table(at(table_words, 0), overlap, neighbours, size)
            triangles = sum_entries(entries, rows, in_third)
            sink[TABLE_ENTRIES] += ((1 << size) - 1) << third_size
            sink[LOOKUPS] += n
            if tally(sink, 0 if listing(sink) else triangles):
                return
            if triangles and listing(sink):
                _mark_ends(at(ends, 0), neighbours, size, 1 << third_size)
                sink[WORD_OPS] += n + (size << third_size)
                for vertex in range(n):
                    triangle[0], waiting = vertex, ends[in_third[vertex]] & in_second[vertex]
                    while waiting:
                        triangle[1] = first_vertex + lowest_bit(waiting)
                        lasts = np.int64(neighbours[lowest_bit(waiting)] & in_third[vertex])
                        if emit_word(sink, at(triangle, 0), 3, third * third_size, lasts):
                            return
                        waiting = drop_lowest(waiting)


def four_russians(job: Job, g: PackedGraph, *, block: tuple[int, ...]) -> None:
    (second, third), dtype = block, subset_entries(job, block)
    keys = subset_keys(job, g, 0, 1, second), subset_keys(job, g, 0, 2, third), subset_keys(job, g, 1, 2, third)
    overlap = overlaps(third, dtype)

    def scratch() -> tuple[np.ndarray, ...]:
        table, rows = aligned_zeros(overlap[0].nbytes // 8 << second), row_keys(g.sizes[0], overlap.shape[1] << second)
        return table, table.view(dtype), rows, np.empty(1 << third, np.int64), np.empty(8, np.int64)

    effort = len(keys[0]) * len(keys[1]) * (g.sizes[0] + 2 ** sum(block))
    job.search(_search, *keys, *block, overlap.view(np.int64), units=len(keys[0]), k=3, effort=effort, scratch=scratch)


register(
    Algorithm(
        name="four_russians",
        summary="A table of all subsets for each pair of blocks; a look-up for each vertex.",
        source="§2.1",
        bound="n³ / log² n + t",
        domain=TRIANGLES,
        role=Role.FAITHFUL,
        look=Look("blue", "^"),
        saving=Saving("block", lambda _: -2),
        partite=four_russians,
        schedules={"block": subset_block(lambda _: 2, more_bits=2)},  # about 4n entries
        order=lambda _: Growth(3, 2),
        model=Model(_work, oblivious=True),
    )
)
