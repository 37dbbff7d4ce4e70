"""Vassilevska's algorithm (§2.1): Four-Russians for k-cliques, in O(n^k / log^(k-1) n).

Cut V₂, ..., V_k into blocks of b = Θ(log n) vertices. For k - 1 blocks, a table holds the number of (k-1)-cliques
on every choice of a subset of each; a vertex of V₁ asks it once, with its neighbours in those blocks.
"""

import math

import numpy as np

from kclique.algos.core.job import Job
from kclique.algos.core.registry import Algorithm, Family, Growth, Look, Role, Saving, graphs_from, register
from kclique.algos.core.schedules import Parameter, Shape, at_least, block_sizes, blocks_in, largest_blocks
from kclique.algos.core.sink import LOOKUPS, PROBES, TABLE_ENTRIES, WORD_OPS, emit_word, listing, tally
from kclique.algos.tables.block_tuples import doubling_plan, is_clique, shifts_of, single_tuples
from kclique.algos.tables.keys import overlaps, require_table, row_keys, subset_keys, sum_entries
from kclique.graphs.packed import PackedGraph
from kclique.graphs.packing import aligned_zeros
from kclique.simd.jit import bare_kernel, routine, step
from kclique.simd.vectors import load, store, zeros
from kclique.simd.words import Pointer, at, unvectorised


def _practical_block(shape: Shape) -> tuple[int, ...]:
    """A table of about 8n entries, since they are filled a vector at a time; its rows, the last block, get more."""
    last, *front = largest_blocks(shape.k - 1, sum, min(14, round(shape.log) + 1))
    return *reversed(front), min(10, last + 2)


_BLOCK = Parameter(
    block_sizes(lambda shape: shape.k - 1, largest=10),
    practical=_practical_block,
    paper=lambda shape: at_least(0.01 * shape.log, useful=2),
)


def _cost(shape: Shape, _density: float) -> float:
    n, k, (*front, last) = shape.n, shape.k, shape.chosen["block"]
    counts = [blocks_in(n, size) for size in (*front, last)]
    entries = (math.prod(front) + int(doubling_plan(tuple(front))[:, 3].sum())) << last
    per_table = n + entries + math.prod(front) * (k - 2)
    per_front = n * (k - 2) + math.prod(front) * math.comb(k - 2, 2)
    return math.prod(counts[:-1]) * (counts[-1] * per_table + per_front) + n * (sum(counts) + (k - 2) * counts[-1])


@step
def _add(target: Pointer, one: Pointer, other: Pointer, words: int) -> None:
    """`words` is a power of two."""
    if words < 4:
        target[0], target[words - 1] = one[0] + other[0], one[words - 1] + other[words - 1]
    else:
        for word in range(0, words, 4):
            store(target, word, load(one, word, zeros(4)) + load(other, word, zeros(4)))


@step
def _build_table(
    table: Pointer, overlap: np.ndarray, singles: np.ndarray, plan: np.ndarray, tuples: np.ndarray, to_last: Pointer
) -> int:
    """A row is a subset of each front block, and its entries the subsets of the last. Returns the rows written."""
    width, front, rows = overlap.shape[1], singles.shape[1] - 1, len(singles)
    for single in range(len(singles)):
        entry = at(tuples, single * tuples.shape[1])
        common, place = entry[2 * front], 0
        while place < front:
            common &= to_last[unvectorised(entry[front + place])]
            place += 1
        entry[2 * front + 1] = common
        # Row 0 is the empty subsets', and stays zero.
        _add(at(table, singles[single, front] * width), at(overlap, common * width), table, width)
    for move in range(len(plan)):
        entry = at(plan, 4 * move)
        target, one, other = at(table, entry[0] * width), at(table, entry[1] * width), at(table, entry[2] * width)
        _add(target, one, other, entry[3] * width)
        rows += entry[3]
    return rows


@routine
def _list_cliques(
    singles: np.ndarray, tuples: np.ndarray, row: int, lasts: int, first_last: int, clique: Pointer, sink: Pointer
) -> bool:
    front = singles.shape[1] - 1
    sink[WORD_OPS] += len(singles)
    for single in range(len(singles)):
        common = tuples[single, 2 * front + 1] & lasts
        if common and singles[single, front] & ~row == 0:
            for place in range(front):
                clique[place + 1] = tuples[single, place]
            if emit_word(sink, clique, front + 2, first_last, common):
                return True
    return False


@bare_kernel
def _search(
    words: np.ndarray,
    layout: np.ndarray,
    blocks: np.ndarray,
    from_first: np.ndarray,
    to_last: np.ndarray,
    last_size: int,
    overlap: np.ndarray,
    singles: np.ndarray,
    plan: np.ndarray,
    table_words: np.ndarray,
    table: np.ndarray,
    rows: np.ndarray,
    tuples: np.ndarray,
    clique: np.ndarray,
    start: int,
    stop: int,
    sinks: np.ndarray,
) -> None:
    """A unit is a choice of the front blocks: those of every part but the first and the last.

    `blocks[i]` is a front part's block size, number of blocks, shift in a row number, first row in `from_first`,
    and first column in `to_last`. A row of `tuples` is a front tuple's vertices, their columns in `to_last`,
    -1 if they are a clique, and their common neighbours in the last block.
    """
    sink, entries, row, n, front = at(sinks, 0), at(table, 0), at(rows, 0), layout[0, 0], len(blocks)
    row_length = 8 * overlap.shape[1] // table.itemsize
    for unit in range(start, stop):
        for vertex in range(n):
            row[vertex] = 0
        rest = unit
        for place in range(front):
            size, count, shift = blocks[place, 0], blocks[place, 1], blocks[place, 2]
            block, rest = rest % count, rest // count
            neighbours = at(from_first, (blocks[place, 3] + block) * n)
            for vertex in range(n):
                row[vertex] += (neighbours[vertex] << shift) * row_length
            for single in range(len(singles)):
                member = tuples[single, place] = block * size + singles[single, place]
                tuples[single, front + place] = blocks[place, 4] + min(member, layout[place + 1, place + 1] - 1)
        for single in range(len(singles)):
            tuples[single, 2 * front] = -int(is_clique(words, layout, at(tuples, single * tuples.shape[1]), front))
        sink[PROBES] += len(singles) * front * (front - 1) // 2
        sink[WORD_OPS] += n * front
        for last in range(len(to_last)):
            built = _build_table(
                at(table_words, 0), overlap, singles, plan, tuples, at(to_last, last * to_last.shape[1])
            )
            in_last = at(from_first, (len(from_first) - len(to_last) + last) * n)
            cliques = sum_entries(entries, rows, in_last)
            sink[TABLE_ENTRIES] += built << last_size
            sink[WORD_OPS] += len(singles) * front
            sink[LOOKUPS] += n
            if tally(sink, 0 if listing(sink) else cliques):
                return
            for vertex in range(n if cliques and listing(sink) else 0):
                clique[0], subsets, lasts = vertex, row[vertex] // row_length, np.int64(in_last[vertex])
                if entries[row[vertex] + lasts] and _list_cliques(
                    singles, tuples, subsets, lasts, last * last_size, at(clique, 0), sink
                ):
                    return


def vassilevska(job: Job, g: PackedGraph, *, block: tuple[int, ...]) -> None:
    front, last = block[:-1], block[-1]
    # Entries are added a word at a time, so none may carry into the next.
    dtype = np.int8 if math.prod(block) < 2**7 else np.int16
    require_table(block, sum(front) + max(3, last), entry_bytes=job.threads * np.dtype(dtype).itemsize, most_bits=26)
    overlap, singles = overlaps(last, dtype).view(np.int64), single_tuples(front)
    from_first = [subset_keys(job, g, 0, part + 1, size) for part, size in enumerate(block)]
    to_last = np.hstack([subset_keys(job, g, part, g.k - 1, last) for part in range(1, g.k - 1)])
    counts = [len(keys) for keys in from_first[:-1]]
    columns = g.part_starts[1:-2] - g.sizes[0]
    blocks = np.stack([front, counts, shifts_of(front), np.cumsum(counts) - counts, columns], axis=1)

    def scratch() -> tuple[np.ndarray, ...]:
        table, tuples = aligned_zeros(overlap.shape[1] << sum(front)), np.empty((len(singles), 2 * g.k - 2), np.int64)
        return (
            table,
            table.view(dtype),
            row_keys(g.sizes[0], overlaps(last, dtype).shape[1] << sum(front)),
            tuples,
            np.empty(g.k + 4, np.int64),
        )

    arguments = (
        g.words,
        g.layout,
        blocks,
        np.vstack(from_first),
        to_last,
        last,
        overlap,
        singles,
        doubling_plan(front),
    )
    effort = math.prod(counts) * len(to_last) * (g.sizes[0] + 2 ** sum(block))
    job.search(_search, *arguments, units=math.prod(counts), k=g.k, effort=effort, scratch=scratch)


register(
    Algorithm(
        name="vassilevska",
        summary="A table of all subsets for each k − 1 blocks; a look-up for each vertex.",
        source="§2.1",
        bound="n^k / log^(k−1) n",
        domain=graphs_from(3),
        role=Role.FAITHFUL,
        family=Family.TABLES,
        look=Look("blue", "h"),
        saving=Saving("block", lambda k: 1 - k),
        partite=vassilevska,
        schedules={"block": _BLOCK},
        order=lambda shape: Growth(shape.k, shape.k - 1),
        cost=_cost,
    )
)
