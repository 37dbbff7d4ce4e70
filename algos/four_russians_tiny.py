"""The first form of the Four-Russians method (§2.1): O(n³ / log^1.5 n).

Cut all three parts into blocks of s = Θ(√log n) vertices. One table holds the number of triangles of every
tripartite graph on three such blocks; the search is one look-up for each triple of blocks.
"""

import math

import numpy as np

from kclique.algos.core.job import Job
from kclique.algos.core.models import Model, Work, subsets_of
from kclique.algos.core.registry import TRIANGLES, Algorithm, Growth, Look, Role, Saving, register
from kclique.algos.core.schedules import SCHEDULES, Parameter, Shape, at_least, block_sizes, blocks_in
from kclique.algos.core.sink import LOOKUPS, tally
from kclique.algos.tables.keys import clique_table, key_bits, tile_keys
from kclique.algos.tables.sizing import tile_blocks
from kclique.graphs.blow_up import BlowUp
from kclique.graphs.packed import PackedGraph
from kclique.simd.jit import bare_kernel
from kclique.simd.words import at, unvectorised

_PAIRS = ((0, 1), (0, 2), (1, 2))

_BLOCK = Parameter(
    block_sizes(lambda _: 3, largest=8),
    # A table of at most n² entries, which costs no more than reading the graph.
    practical=lambda shape: tile_blocks(shape, 3, lambda block: key_bits(block, _PAIRS), 2 * shape.log),
    paper=lambda shape: at_least(0.01 * math.sqrt(shape.log), useful=2),
    keeps_bound=SCHEDULES,
)


def _work(g: BlowUp, shape: Shape) -> Work:
    block = shape.chosen["block"]
    counts = [blocks_in(*own) for own in zip(g.sizes, block, strict=True)]
    keys = sum(g.sizes[part] * counts[later] for part, later in _PAIRS)
    return Work(lookups=math.prod(counts), table_entries=subsets_of(key_bits(block, _PAIRS)), word_ops=keys)


@bare_kernel
def _query(
    table: np.ndarray,
    keys_12: np.ndarray,
    keys_13: np.ndarray,
    keys_23: np.ndarray,
    start: int,
    stop: int,
    sinks: np.ndarray,
) -> None:
    """A unit is a block of the first part."""
    sink, thirds = at(sinks, 0), keys_13.shape[1]
    for first in range(start, stop):
        for second in range(keys_12.shape[1]):
            entries, triangles = at(table, keys_12[first, second]), 0
            from_first, from_second = at(keys_13, first * thirds), at(keys_23, second * thirds)
            for third in range(thirds):
                triangles += entries[unvectorised(from_first[third] | from_second[third])]
            sink[LOOKUPS] += thirds
            if tally(sink, triangles):
                return


def four_russians_tiny(job: Job, g: PackedGraph, *, block: tuple[int, ...]) -> None:
    triangles, codes = clique_table(job, block, _PAIRS)
    keys = [tile_keys(job, g, pair, code) for pair, code in zip(_PAIRS, codes, strict=True)]
    table = np.bitwise_count(triangles).view(np.int8)
    job.search(_query, table, *keys, units=len(keys[0]), k=3, effort=g.volume // math.prod(block))


register(
    Algorithm(
        name="four_russians_tiny",
        summary="One table of all tiny tripartite graphs; a look-up for each triple of blocks.",
        source="§2.1",
        bound="n³ / log^1.5 n",
        domain=TRIANGLES,
        role=Role.FAITHFUL,
        look=Look("sky", "v"),
        saving=Saving("block", lambda _: -3),
        native=("detect", "count"),
        partite=four_russians_tiny,
        schedules={"block": _BLOCK},
        order=lambda _: Growth(3, 1.5),
        model=Model(_work, oblivious=True),
    )
)
