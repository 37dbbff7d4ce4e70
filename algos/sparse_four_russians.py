"""Sparse Four-Russians (§4.2): O(|V₁||V₂||V₃| / s + Σ d₂(v)·d₃(v) / Δ² + t), with Δ = Θ(log n / log log n).

Blocks have s vertices, but a table holds only their subsets of at most Δ. A vertex's neighbours in a block are
cut into such subsets, so its look-ups follow its degrees. That is the lemma; its corollary lets V₂ ask instead
of V₁ (`pivot=2`), which costs at most n·e(V₂, V₃) / Δ².
"""

import math
from functools import cache
from itertools import combinations
from typing import NamedTuple

import numpy as np

from kclique.algos.core.job import Job
from kclique.algos.core.registry import TRIANGLES, Algorithm, Family, Growth, Look, Role, Saving, register
from kclique.algos.core.schedules import Clamped, Parameter, Shape, at_least, blocks_in, one_of, whole
from kclique.algos.core.sink import LOOKUPS, TABLE_ENTRIES, WORD_OPS, emit_word, listing, tally
from kclique.graphs.packed import PackedGraph
from kclique.graphs.packing import count_bits
from kclique.simd.jit import bare_kernel, step
from kclique.simd.words import Pointer, at, drop_lowest, field, lowest_bit, popcount, unvectorised
from kclique.support.memory import require_memory

_LARGEST_BLOCK = 62
_LARGEST_SUBSET = 8


def _subset_count(block: int, subset: int) -> int:
    return sum(math.comb(block, size) for size in range(subset + 1))


def _practical_block(shape: Shape) -> int:
    """As large as leaves a table about 2n entries, so that building it costs about as much as asking it."""
    subset = shape.chosen["subset"]
    fitting = [size for size in range(subset, 33) if _subset_count(size, subset) ** 2 <= 2 * shape.n]
    return max(fitting, default=subset)


TABLE_SCHEDULES = {
    "subset": Parameter(
        whole(1, _LARGEST_SUBSET),
        practical=lambda shape: max(2, round(0.6 * shape.log / shape.loglog)),
        paper=lambda shape: at_least(shape.log / (1000 * shape.loglog), useful=2),
    ),
    "block": Parameter(
        whole(1, _LARGEST_BLOCK),
        practical=_practical_block,
        paper=lambda _: Clamped(_LARGEST_BLOCK, degenerate=True),  # log^100 n
    ),
}


def sparse_cost(shape: Shape, density: float) -> float:
    """As if edges were independent."""
    n, block, subset = shape.n, shape.chosen["block"], shape.chosen["subset"]

    def expected_subsets(size: int) -> float:
        chances = (math.comb(size, d) * density**d * (1 - density) ** (size - d) for d in range(size + 1))
        return sum(chance * blocks_in(d, subset) for d, chance in enumerate(chances))

    blocks, subsets = blocks_in(n, block), n // block * expected_subsets(block) + expected_subsets(n % block)
    return n * subsets * (subsets + blocks) + (blocks * _subset_count(block, subset)) ** 2 + 2 * n * blocks


class Subsets(NamedTuple):
    """The small subsets of a block, numbered by size and then by mask."""

    masks: np.ndarray  # (count,)
    without_lowest: np.ndarray  # (count,): the number of each, less its lowest vertex
    steps: np.ndarray  # (Δ, s): at [i, v], what v adds to a subset's number as its i-th vertex


class Cut(NamedTuple):
    """The neighbourhoods of V₁ in one other part, cut into small subsets: an entry a subset, block after block."""

    starts: np.ndarray  # (blocks · |V₁| + 1,): at i · |V₁| + v, the first entry of vertex v in block i
    owners: np.ndarray  # (entries,): the vertex of V₁
    numbers: np.ndarray  # (entries,): the subset


@cache
def _subsets(block: int, subset: int) -> Subsets:
    by_size = (
        sorted(sum(1 << v for v in chosen) for chosen in combinations(range(block), size)) for size in range(subset + 1)
    )
    numbers = {mask: number for number, mask in enumerate(mask for masks in by_size for mask in masks)}
    steps = [[math.comb(block, i) + math.comb(v, i + 1) for v in range(block)] for i in range(subset)]
    smaller = [numbers[mask & (mask - 1)] for mask in numbers]
    return Subsets(np.array(list(numbers), np.int64), np.array(smaller, np.int64), np.array(steps, np.int64))


@bare_kernel
def _cut_neighbourhoods(rows: np.ndarray, columns: int, subsets: Subsets, cut: Cut) -> None:
    """Step 2. `rows` is (|V₁|, words), over `columns` vertices."""
    (subset, size), n, filled = subsets.steps.shape, len(rows), 0
    for block in range((len(cut.starts) - 1) // n):
        for vertex in range(n):
            waiting = field(at(rows, vertex * rows.shape[1]), block * size, min(size, columns - block * size))
            while waiting:
                number = taken = 0
                while waiting and taken < subset:
                    number += subsets.steps[taken, lowest_bit(waiting)]
                    taken, waiting = taken + 1, drop_lowest(waiting)
                cut.owners[filled], cut.numbers[filled] = vertex, number
                filled += 1
            cut.starts[block * n + vertex + 1] = filled


@step
def _build_table(table: Pointer, subsets: Subsets, neighbours: Pointer) -> None:
    """Step 1: (count, count), the number of edges between every two small subsets."""
    count, mask = len(subsets.masks), at(subsets.masks, 0)
    for number in range(1, count):
        row, lowest, smaller = at(table, number * count), lowest_bit(mask[number]), subsets.without_lowest[number]
        if smaller == 0:
            for other in range(count):
                row[other] = popcount(neighbours[lowest] & mask[other])
        else:
            rest, single = at(table, smaller * count), at(table, (lowest + 1) * count)
            for other in range(count):
                row[other] = rest[other] + single[other]


class Instance(NamedTuple):
    sizes: tuple[int, ...]  # of V₁, V₂ and V₃
    between: np.ndarray  # (|V₂|, words): the rows of V₂ over V₃
    second: Cut  # the paper's 𝒮ᵢ(v)
    third: Cut  # its 𝒯ⱼ(v)


class Room(NamedTuple):
    """One thread's memory, for one pair of blocks."""

    table: np.ndarray  # (count²,) int8
    neighbours: np.ndarray  # (s,): for each vertex of the one block, its neighbours in the other
    triangle: np.ndarray  # (8,)


@bare_kernel
def _search(g: Instance, subsets: Subsets, room: Room, start: int, stop: int, sinks: np.ndarray) -> None:
    """Step 3. A unit is a block i of V₂, and j is one of V₃. A table that nobody would ask is not built."""
    (table, neighbours, triangle), masks, sink = room, subsets.masks, at(sinks, 0)
    n, size, count = g.sizes[0], len(neighbours), len(masks)
    owners, seconds, thirds = at(g.second.owners, 0), at(g.second.numbers, 0), at(g.third.numbers, 0)
    for i in range(start, stop):
        first_entry, last_entry = g.second.starts[i * n], g.second.starts[(i + 1) * n]
        for j in range((len(g.third.starts) - 1) // n):
            starts, length = at(g.third.starts, j * n), min(size, g.sizes[2] - j * size)
            if first_entry == last_entry or starts[0] == starts[n]:
                continue
            for place in range(size):
                row = at(g.between, (i * size + place) * g.between.shape[1])
                neighbours[place] = field(row, j * size, length) if i * size + place < g.sizes[1] else 0
            _build_table(at(table, 0), subsets, at(neighbours, 0))
            triangles = lookups = 0
            for entry in range(first_entry, last_entry):
                entries, vertex = at(table, seconds[entry] * count), owners[entry]
                other, end = starts[vertex], starts[vertex + 1]
                lookups += end - other
                while other < end:
                    triangles += entries[unvectorised(thirds[other])]
                    other += 1
            sink[TABLE_ENTRIES] += (count - 1) * count
            sink[LOOKUPS] += lookups
            sink[WORD_OPS] += last_entry - first_entry
            if tally(sink, 0 if listing(sink) else triangles):
                return
            for entry in range(first_entry, last_entry if triangles and listing(sink) else 0):
                triangle[0] = owners[entry]
                for other in range(starts[owners[entry]], starts[owners[entry] + 1]):
                    waiting = masks[seconds[entry]] if table[seconds[entry] * count + thirds[other]] else 0
                    while waiting:
                        triangle[1] = i * size + lowest_bit(waiting)
                        lasts = neighbours[lowest_bit(waiting)] & masks[thirds[other]]
                        if lasts and emit_word(sink, at(triangle, 0), 3, j * size, lasts):
                            return
                        waiting = drop_lowest(waiting)


def _lemma(job: Job, g: PackedGraph, block: int, subset: int) -> None:
    count, n = _subset_count(block, subset), g.sizes[0]
    require_memory(job.threads * count**2, f"a table for block = {block} and subset = {subset}", "lower either")
    subsets, cuts = _subsets(block, subset), []
    for part in (1, 2):
        rows, cells = g.block(0, part), blocks_in(g.sizes[part], block) * n
        most = int(count_bits(rows).sum()) // subset + cells
        require_memory(16 * (most + cells), "the subsets of all neighbourhoods", "raise block or subset, or lower n")
        cuts.append(Cut(np.zeros(cells + 1, np.int64), np.empty(most, np.int32), np.empty(most, np.int32)))
        _cut_neighbourhoods(rows, g.sizes[part], subsets, cuts[-1])
        job.spend(word_ops=cells)

    def scratch() -> tuple[Room]:
        return (Room(np.zeros(count * count, np.int8), np.empty(block, np.int64), np.empty(8, np.int64)),)

    instance, units = Instance(g.sizes, g.block(1, 2), *cuts), blocks_in(g.sizes[1], block)
    effort = g.volume + g.sizes[1] * g.sizes[2] * (count / block) ** 2
    job.search(_search, instance, subsets, units=units, k=3, effort=effort, scratch=scratch)


def _cheaper_pivot(g: PackedGraph, block: int, subset: int) -> int:
    def cost(asking: int, other: int) -> float:
        degrees = count_bits(g.rows_between(asking, other)), count_bits(g.block(asking, 2))
        tables = g.sizes[other] * g.sizes[2] * (_subset_count(block, subset) / block) ** 2
        return float(degrees[0] @ degrees[1]) / subset**2 + (tables if degrees[0].any() and degrees[1].any() else 0)

    return 1 if cost(0, 1) <= cost(1, 0) else 2


def sparse_four_russians(job: Job, g: PackedGraph, *, subset: int, block: int, pivot: int | str) -> None:
    if pivot == "auto":
        pivot = _cheaper_pivot(g, block, subset)
        job.accumulate(**{"by_lemma" if pivot == 1 else "by_corollary": 1})
    if pivot == 1:
        _lemma(job, g, block, subset)
        return
    with job.within(lambda triangles: triangles[:, [1, 0, 2]]):
        _lemma(job, g.select([1, 0, 2]), block, subset)


register(
    Algorithm(
        name="sparse_four_russians",
        summary="Tables of small subsets only, so that look-ups follow the degrees.",
        source="§4.2",
        bound="Σ d₂(v)·d₃(v) (log log n)² / log² n + t",
        domain=TRIANGLES,
        role=Role.FAITHFUL,
        family=Family.TABLES,
        look=Look("indigo", "<"),
        saving=Saving("subset", lambda _: -2),
        partite=sparse_four_russians,
        schedules={**TABLE_SCHEDULES, "pivot": Parameter(one_of(1, 2, "auto"), practical=lambda _: "auto")},
        order=lambda _: Growth(3, 2, 2),
        cost=sparse_cost,
    )
)
