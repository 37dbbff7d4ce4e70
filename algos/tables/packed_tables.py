"""The packed table search for any k: its schedule, and the choice of its kernel."""

import math
from functools import cache, partial

import numpy as np

from kclique.algos.core.job import Job
from kclique.algos.core.schedules import Parameter, Shape, at_least, block_sizes, blocks_in, largest_blocks
from kclique.algos.tables.grouped_tables import search_grouped_tables
from kclique.algos.tables.passes import REGISTER_BLOCK, STRIP, Tables, tile_size
from kclique.algos.tables.register_tables import IN_REGISTERS
from kclique.algos.tables.row_tables import IN_MEMORY, LARGEST_BLOCK
from kclique.graphs.packed import PackedGraph
from kclique.graphs.packing import aligned_zeros
from kclique.graphs.subgraphs import all_vertices
from kclique.simd.permutations import can_permute
from kclique.simd.words import words_for


@cache
def practical_block(n: int, k: int) -> tuple[int, ...]:
    """For triangles, tables of about n/4 entries, up to those that fit a register. Else groups of about 16 vertices."""
    log = round(math.log2(max(1, n)))
    if k == 3:
        return (max(1, min(REGISTER_BLOCK, log - 2)),)
    return *largest_blocks(k - 3, sum, min(12, log - 4)), max(4, log // 3)


def _theory_block(shape: Shape) -> tuple[int, ...]:
    """Tables of n/4 entries."""
    return tuple(min(LARGEST_BLOCK, size) for size in largest_blocks(shape.k - 2, sum, round(shape.log) - 2))


BLOCK = Parameter(
    block_sizes(lambda shape: shape.k - 2, largest=LARGEST_BLOCK),
    practical=lambda shape: practical_block(shape.n, shape.k),
    paper=lambda shape: at_least(0.01 * shape.log, useful=2),
    theory=_theory_block,
    keeps_bound=("theory", "paper"),  # the practical blocks stop growing at sizes that run
)


def tables_for(size: int) -> Tables:
    return IN_REGISTERS if size == REGISTER_BLOCK and can_permute() else IN_MEMORY


def _run_passes(job: Job, g: PackedGraph, size: int, firsts: np.ndarray, multiplying: bool) -> None:
    tables, n, tile = tables_for(size), g.sizes[0], tile_size(size)
    keys, strips = tables.write_keys(g, size), blocks_in(words_for(g.sizes[2]), STRIP)
    job.spend(word_ops=len(keys) * n)
    arguments = (keys, size, tile, firsts, g.block(1, 2), all_vertices(g)[2], multiplying)
    effort, scratch = 8 * strips * len(keys) * (n + 2**size), partial(tables.scratch, size, min(n, tile))
    job.search(tables.search, *arguments, units=blocks_in(n, tile) * strips, k=3, effort=effort, scratch=scratch)


def search_tables(job: Job, g: PackedGraph, *, block: tuple[int, ...]) -> None:
    if g.k == 3:
        _run_passes(job, g, block[0], g.block(0, 2), multiplying=False)
    else:
        search_grouped_tables(job, g, block)


def multiply_by_tables(job: Job, g: PackedGraph, _k: int, *, block: tuple[int, ...]) -> np.ndarray:
    """The packed rows of the Boolean product of the V₁–V₂ and V₂–V₃ matrices."""
    job.note(tables=tables_for(*block).place)
    n, words = g.sizes[0], words_for(g.sizes[2])
    width = STRIP * blocks_in(words, STRIP)
    product = aligned_zeros(n * width)[: n * width].reshape(n, width)
    _run_passes(job, g, block[0], product, multiplying=True)
    return product[:, :words]
