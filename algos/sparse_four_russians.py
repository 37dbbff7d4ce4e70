"""Sparse Four-Russians (§4.2): O(|V₁||V₂||V₃| / s + Σ d₂(v)·d₃(v) / Δ² + t), with Δ = Θ(log n / log log n).

Blocks have s vertices, but a table holds only their subsets of at most Δ. A vertex's neighbours in a block are
cut into such subsets, so its look-ups follow its degrees. That is the lemma; its corollary lets V₂ ask instead
of V₁ (`pivot=2`), which costs at most n·e(V₂, V₃) / Δ².
"""

import math

from kclique.algos.core.job import Job
from kclique.algos.core.registry import TRIANGLES, Algorithm, Family, Growth, Look, Role, Saving, register
from kclique.algos.core.schedules import Clamped, Parameter, Shape, at_least, blocks_in, one_of, whole
from kclique.algos.tables.sparse_tables import Instance, ask_tables, cut_neighbourhoods, new_room, small_subsets
from kclique.graphs.packed import PackedGraph
from kclique.graphs.packing import count_bits
from kclique.support.memory import require_memory

_LARGEST_BLOCK = 62  # a subset is one word; the practical schedule stays below this up to n = 2^36
_LARGEST_SUBSET = 8


def _subset_count(block: int, subset: int) -> int:
    return sum(math.comb(block, size) for size in range(subset + 1))


def _practical_block(shape: Shape) -> int:
    """As large as leaves a table about 2n entries, so that building it costs about as much as asking it."""
    subset = shape.chosen["subset"]
    size = subset
    while size < _LARGEST_BLOCK and _subset_count(size + 1, subset) ** 2 <= 2 * shape.n:
        size += 1
    return size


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


def _cheaper_pivot(job: Job, g: PackedGraph, block: int, subset: int) -> int:
    def cost(asking: int, other: int) -> float:
        rows = g.rows_between(asking, other), g.block(asking, 2)
        degrees = count_bits(rows[0]), count_bits(rows[1])
        job.spend(word_ops=rows[0].size + rows[1].size)
        tables = g.sizes[other] * g.sizes[2] * (_subset_count(block, subset) / block) ** 2
        return float(degrees[0] @ degrees[1]) / subset**2 + (tables if degrees[0].any() and degrees[1].any() else 0)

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
        family=Family.TABLES,
        look=Look("indigo", "<"),
        saving=Saving("subset", lambda _: -2),
        partite=sparse_four_russians,
        schedules={**TABLE_SCHEDULES, "pivot": Parameter(one_of(1, 2, "auto"), practical=lambda _: "auto")},
        order=lambda _: Growth(3, 2, 2),
        cost=sparse_cost,
    )
)
