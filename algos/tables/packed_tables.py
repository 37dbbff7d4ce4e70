"""The packed table search for any k: its schedule, its cost model, and the choice of its kernel."""

import math
from functools import cache

from kclique.algos.core.job import Job
from kclique.algos.core.schedules import Parameter, Shape, at_least, block_sizes, largest_blocks
from kclique.algos.tables.grouped_tables import grouped_table_cost, search_grouped_tables
from kclique.algos.tables.row_tables import LARGEST_BLOCK, row_table_cost, search_row_tables
from kclique.graphs.packed import PackedGraph


@cache
def practical_block(n: int, k: int) -> tuple[int, ...]:
    """For triangles, tables of about n/4 entries, up to those that stay in cache. Else groups of about 16 vertices."""
    log = round(math.log2(max(1, n)))
    if k == 3:
        return (max(1, min(8, log - 2)),)
    return *largest_blocks(k - 3, sum, min(12, log - 4)), max(4, log // 3)


BLOCK = Parameter(
    block_sizes(lambda shape: shape.k - 2, largest=LARGEST_BLOCK),
    practical=lambda shape: practical_block(shape.n, shape.k),
    paper=lambda shape: at_least(0.01 * shape.log, useful=2),
)


def table_cost(shape: Shape, density: float) -> float:
    block = shape.chosen["block"]
    return row_table_cost(shape.n, *block) if shape.k == 3 else grouped_table_cost(shape.n, block, density)


def search_tables(job: Job, g: PackedGraph, *, block: tuple[int, ...]) -> None:
    if g.k == 3:
        search_row_tables(job, g, *block)
    else:
        search_grouped_tables(job, g, block)
