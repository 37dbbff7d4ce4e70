"""Sparse Four-Russians (§4.2): O(|V₁||V₂||V₃| / s + Σ d₂(v)·d₃(v) / Δ² + t), with Δ = Θ(log n / log log n).

Blocks have s vertices, but a table holds only their subsets of at most Δ. A vertex's neighbours in a block are
cut into such subsets, so its look-ups follow its degrees. That is the lemma; its corollary lets V₂ ask instead
of V₁ (`pivot=2`), which costs at most n·e(V₂, V₃) / Δ².
"""

import math
from bisect import bisect_right
from collections import Counter
from functools import lru_cache

from kclique.algos.core.job import Job
from kclique.algos.core.models import Model, Work
from kclique.algos.core.registry import TRIANGLES, Algorithm, Growth, Look, Role, Saving, register
from kclique.algos.core.schedules import SCHEDULES, Clamped, Parameter, Shape, at_least, blocks_in, one_of, whole
from kclique.algos.tables.sparse_tables import Instance, ask_tables, cut_neighbourhoods, new_room, small_subsets
from kclique.graphs.blow_up import BlowUp, Box
from kclique.graphs.packed import PackedGraph
from kclique.graphs.packing import count_bits
from kclique.support.memory import require_memory

_LARGEST_BLOCK = 62  # a subset is one word; the practical schedule stays below this up to n = 2^38
_LARGEST_SUBSET = 8


@lru_cache(256)
def _subset_count(block: int, subset: int) -> int:
    count = of_size = 1
    for size in range(min(block, subset)):
        of_size = of_size * (block - size) // (size + 1)
        count += of_size
    return count


@lru_cache(256)
def _largest_block(subset: int, most_subsets: int, cap: int) -> int:
    return subset + bisect_right(range(subset + 1, cap + 1), most_subsets, key=lambda size: _subset_count(size, subset))


def _practical_block(shape: Shape) -> int:
    """As large as leaves a table about 2n entries, so that building it costs about as much as asking it."""
    cap = round(shape.log) ** 3 if shape.word_ram else _LARGEST_BLOCK  # no bound here gains from a larger one
    return _largest_block(shape.chosen["subset"], math.isqrt(2 * shape.n), cap)


def _subset(shape: Shape, constant: float) -> int:
    return shape.capped(max(2, round(constant * shape.log / shape.loglog)), _LARGEST_SUBSET)


TABLE_SCHEDULES = {
    "subset": Parameter(
        whole(1, _LARGEST_SUBSET),
        practical=lambda shape: _subset(shape, 0.6),
        # The largest whose tables fit with blocks of Δ log² n, in which even Yu's light vertices fill their subsets.
        theory=lambda shape: _subset(shape, 0.25),
        paper=lambda shape: at_least(shape.log / (1000 * shape.loglog), useful=2),
        keeps_bound=SCHEDULES,
    ),
    "block": Parameter(
        whole(1, _LARGEST_BLOCK),
        practical=_practical_block,
        paper=lambda shape: Clamped(shape.capped(round(shape.log) ** 100, _LARGEST_BLOCK), not shape.word_ram),
        keeps_bound=SCHEDULES,
    ),
}


def lemma_work(g: BlowUp, box: Box, subset: int, block: int) -> Work:
    """On a box of the last three parts."""
    (askers, *others), first, count = box, g.k - 3, _subset_count(block, subset)
    subsets, asked = [Counter[int](), Counter[int]()], [0, 0]  # in each other part: a class's subsets; blocks with any
    for side, part in enumerate(others):
        for piece, copies in part.blocks(block).items():
            degrees = {kind: piece.count_of(g.seen((first, first + 1 + side), (kind,))) for kind in askers.counts}
            subsets[side].update({kind: copies * blocks_in(degree, subset) for kind, degree in degrees.items()})
            asked[side] += copies * any(degrees.values())
    entries = {kind: vertices * subsets[0][kind] for kind, vertices in askers.counts.items()}
    cells, tables = askers.size * sum(blocks_in(part.size, block) for part in others), asked[0] * asked[1]
    return Work(
        lookups=sum(own * subsets[1][kind] for kind, own in entries.items()),
        table_entries=tables * ((count - 1) * count),
        word_ops=cells + tables * block + asked[1] * sum(entries.values()),
    )


def _work(g: BlowUp, shape: Shape) -> Work:
    subset, block, pivot = (shape.chosen[name] for name in ("subset", "block", "pivot"))
    ways, choosing = {1: g, 2: g.on(g.parts, [1, 0, 2])}, 0
    if pivot == "auto":
        costs = {}
        for pivot, way in ways.items():
            degrees = {kind: [part.size for part in way.around(way.parts, kind)] for kind in way.parts[0].counts}
            pairs = sum(way.parts[0].counts[kind] * math.prod(own) for kind, own in degrees.items())
            has_tables = all(map(any, zip(*degrees.values(), strict=True)))
            costs[pivot] = _pivot_cost(pairs, has_tables * way.sizes[1] * way.sizes[2], block, subset)
            choosing += way.sizes[0] * (shape.words(way.sizes[1]) + shape.words(way.sizes[2]))
        pivot = min(costs, key=costs.__getitem__)
    return Work(word_ops=choosing) + lemma_work(ways[pivot], ways[pivot].parts, subset, block)


def require_table(block: int, subset: int, copies: int = 1) -> None:
    what = f"a table for block = {block} and subset = {subset}"
    require_memory(copies * _subset_count(block, subset) ** 2, what, "lower either")


def _lemma(job: Job, g: PackedGraph, block: int, subset: int) -> None:
    require_table(block, subset, job.threads)
    cells = g.sizes[0] * (blocks_in(g.sizes[1], block) + blocks_in(g.sizes[2], block))
    entries = int(count_bits(g.block(0, 1)).sum() + count_bits(g.block(0, 2)).sum()) // subset + cells
    require_memory(8 * (entries + cells), "the subsets of all neighbourhoods", "raise block or subset, or lower n")
    subsets = small_subsets(block, subset)
    instance = Instance(g.words, g.layout, *(cut_neighbourhoods(g.words, g.layout, part, subsets) for part in (1, 2)))
    job.spend(word_ops=cells)
    units, effort = blocks_in(g.sizes[1], block), g.volume + g.sizes[1] * g.sizes[2] * (len(subsets.masks) / block) ** 2
    job.search(ask_tables, instance, subsets, units=units, k=3, effort=effort, scratch=lambda: (new_room(subsets),))


def _pivot_cost(neighbour_pairs: int, tabled_pairs: int, block: int, subset: int) -> int:
    """Look-ups and table entries, times (Δs)²."""
    return neighbour_pairs * block**2 + tabled_pairs * (_subset_count(block, subset) * subset) ** 2


def _cheaper_pivot(job: Job, g: PackedGraph, block: int, subset: int) -> int:
    def cost(asking: int, other: int) -> int:
        rows = g.rows_between(asking, other), g.block(asking, 2)
        degrees = count_bits(rows[0]), count_bits(rows[1])
        job.spend(word_ops=rows[0].size + rows[1].size)
        has_tables = bool(degrees[0].any() and degrees[1].any())
        return _pivot_cost(int(degrees[0] @ degrees[1]), has_tables * g.sizes[other] * g.sizes[2], block, subset)

    return 1 if cost(0, 1) <= cost(1, 0) else 2


def sparse_four_russians(job: Job, g: PackedGraph, *, subset: int, block: int, pivot: int | str) -> None:
    if pivot == "auto":
        pivot = _cheaper_pivot(job, g, block, subset)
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
        look=Look("indigo", "<"),
        saving=Saving("subset", lambda _: -2),
        partite=sparse_four_russians,
        schedules={**TABLE_SCHEDULES, "pivot": Parameter(one_of(1, 2, "auto"), practical=lambda _: "auto")},
        order=lambda _: Growth(3, 2, 2),
        model=Model(_work, aims=lambda _: {"cross": {"share": 1.0}}),
    )
)
