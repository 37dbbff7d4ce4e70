"""The heavy-vertex recursion, made to pay on a real machine, for any k >= 3.

It differs from the faithful ones in four ways. Vertices that have no neighbour in some part are dropped from
every part. The heavy vertex is the heaviest of a sample. What is left around its corner is k - 1 boxes, as in Yu's
algorithm, not 2^(k-1) - 1 corners. And a box is split only if the work ruled out is more than splitting costs;
otherwise it is packed afresh and searched by words or by tables, whichever is cheaper.
"""

import math

import numpy as np

from kclique.algos.core.job import Job
from kclique.algos.core.schedules import Parameter, Shape, blocks_in, share, whole
from kclique.algos.steps.boxes import remainder, take
from kclique.algos.steps.census import Census
from kclique.algos.steps.or_tables import practical_block, search_or_tables, table_cost
from kclique.algos.steps.tile_search import search_tiles
from kclique.graphs.jit import bare_kernel
from kclique.graphs.packed import PackedGraph
from kclique.graphs.packing import count_bits
from kclique.graphs.subgraphs import all_vertices, mask_of, neighbours_of, row_of
from kclique.graphs.vectors import any_set, load, store, zeros
from kclique.graphs.words import at, count_common, drop_lowest, lowest_bit, next_member, word_count

_SAMPLE = 48
_MOST_FOR_TABLES = 6  # past this k, blocks are too small to help


def schedules(threshold: float) -> dict[str, Parameter]:
    return {
        "threshold": Parameter(share, practical=lambda _: threshold),
        "split_cost": Parameter(whole(0), practical=lambda _: 200_000),  # in cycles, roughly
    }


def unsplit_cost(shape: Shape, density: float) -> float | None:
    """Where nothing is heavy. Otherwise the work depends on the graph's structure, and only the bound holds."""
    n, k = shape.n, shape.k
    if density ** (k - 1) >= shape.chosen["threshold"]:
        return None
    if _tables_are_cheaper([n] * k, density):
        return table_cost(Shape(n, k, 2, {"block": practical_block(n, k)}), density)
    return n ** (k - 1) * density ** math.comb(k - 1, 2) * blocks_in(n, 64)


@bare_kernel
def _drop_isolated(words: np.ndarray, layout: np.ndarray, masks: np.ndarray, reached: np.ndarray) -> int:
    """One pass over each pair of parts. Returns the words read."""
    zero, read = zeros(4), 0
    for part in range(len(layout) - 2, -1, -1):
        for later in range(part + 1, len(layout)):
            own, other, seen = mask_of(masks, part), mask_of(masks, later), at(reached, 0)
            width = word_count(layout[later, later])
            for word in range(masks.shape[1]):
                seen[word] = 0
            for word in range(word_count(layout[part, part])):
                waiting = own[word]
                while waiting:
                    row, joined, four = row_of(words, layout, part, 64 * word + lowest_bit(waiting), later), zero, 0
                    while four < width:
                        common = load(row, four, zero) & load(other, four, zero)
                        store(seen, four, load(seen, four, zero) | common)
                        joined, four = joined | common, four + 4
                    own[word] &= ~(int(not any_set(joined)) << lowest_bit(waiting))
                    waiting, read = drop_lowest(waiting), read + width
            for word in range(width):
                other[word] = seen[word]
    return read


@bare_kernel
def _sample(
    words: np.ndarray, layout: np.ndarray, masks: np.ndarray, sizes: np.ndarray
) -> tuple[int, float, float, int]:
    """The heaviest vertex sampled, its corner's share, the density among all but the last part, and words read."""
    k, heaviest, most, density, read = len(layout), 0, -1.0, 0.0, 0
    for part in range(k - 2):
        vertex, sampled, shares = -1, 0, 0.0
        for place in range(sizes[part]):
            vertex = next_member(mask_of(masks, part), vertex + 1, masks.shape[1])
            if place * _SAMPLE < sampled * sizes[part]:
                continue
            sampled, volume = sampled + 1, 1.0
            for later in range(part + 1, k if part == 0 else k - 1):
                width = word_count(layout[later, later])
                joined = count_common(row_of(words, layout, part, vertex, later), mask_of(masks, later), width)
                volume, read = volume * joined / sizes[later], read + width
                shares += joined / sizes[later] if later < k - 1 else 0.0
            if part == 0 and volume > most:
                heaviest, most = vertex, volume
        density += shares / sampled
    return heaviest, most, density / ((k - 1) * (k - 2) // 2), read


def _word_cycles(sizes: list[int], density: float) -> float:
    """Rough costs, measured on one machine; only their ratios matter."""
    rows = math.prod(map(float, sizes[:-1])) * density ** math.comb(len(sizes) - 1, 2)
    return rows * (1.5 + 0.55 * blocks_in(sizes[-1], 256))


def _table_cycles(sizes: list[int]) -> float:
    block = practical_block(sizes[0], len(sizes))
    tables = math.prod(float(blocks_in(size, own)) for size, own in zip(sizes[1:-1], block, strict=True))
    return tables * (1.8 * sizes[0] + 4 * 2 ** sum(block)) * blocks_in(sizes[-1], 512)


def _tables_are_cheaper(sizes: list[int], density: float) -> bool:
    return len(sizes) <= _MOST_FOR_TABLES and _table_cycles(sizes) < _word_cycles(sizes, density)


def _area(sizes: list[int] | tuple[int, ...]) -> int:
    return sum(sizes) ** 2 - sum(size * size for size in sizes)


def _prune(job: Job, g: PackedGraph, masks: np.ndarray) -> np.ndarray:
    """Drop isolated vertices from the masks, while that shrinks the box by a quarter. Returns the parts' sizes."""
    sizes, reached = count_bits(masks), np.empty(masks.shape[1], np.int64)
    while True:
        before = sizes.prod(dtype=float)
        job.spend(word_ops=_drop_isolated(g.words, g.layout, masks, reached))
        sizes = count_bits(masks)
        if not 0 < sizes.prod(dtype=float) < 0.75 * before:
            return sizes


def _search_leaf(job: Job, g: PackedGraph, density: float) -> None:
    if _tables_are_cheaper(list(g.sizes), density):
        job.accumulate(leaves_by_tables=1)
        search_or_tables(job, g, block=practical_block(g.sizes[0], g.k))
    else:
        job.accumulate(leaves_by_words=1)
        search_tiles(job, g)


def split_while_it_pays(job: Job, root: PackedGraph, *, threshold: float, split_cost: int) -> None:
    census, waiting = Census(root.volume), [(root, all_vertices(root), 0)]
    while waiting and not job.done:
        g, masks, depth = waiting.pop()
        job.spend(nodes=1)
        sizes = _prune(job, g, masks).tolist()
        if not min(sizes):
            continue
        # Packing only after the area has halved keeps all the copies on the stack within the size of the root.
        if 2 * _area(sizes) <= _area(g.sizes):
            g = take(job, g, masks)
            masks = all_vertices(g)
        vertex, corner, density, read = _sample(g.words, g.layout, masks, np.array(sizes))
        job.spend(word_ops=read)
        cycles = _table_cycles(sizes) if _tables_are_cheaper(sizes, density) else _word_cycles(sizes, density)
        if corner <= threshold or corner * cycles < split_cost:
            census.light()
            _search_leaf(job, g if tuple(sizes) == g.sizes else take(job, g, masks), density)
            continue
        inside = neighbours_of(g, vertex) & masks
        search_tiles(job, g, inside)
        census.heavy(depth, round(corner * math.prod(sizes)))
        by_share = np.argsort(count_bits(inside)[1:] / sizes[1:], kind="stable") + 1
        waiting += [(g, child, depth + 1) for child in remainder(masks, inside, by_share.tolist())]
    census.report(job)
