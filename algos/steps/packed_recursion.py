"""The heavy-vertex recursion, made to pay on a real machine, for any k >= 3.

It differs from the faithful ones in four ways. Vertices that have no neighbour in some part are dropped from
every part. The heavy vertex is the heaviest of a sample. What is left around its corner is k - 1 boxes, as in Yu's
algorithm, not 2^(k-1) - 1 corners. And a box is split only if its pieces look cheaper to search than the whole;
otherwise it is packed afresh and searched by words or by tables, whichever looks cheaper.

Costs are estimated in cycles, with constants measured on one machine. They decide only time, never an answer.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from kclique.algos.core.job import Job
from kclique.algos.core.schedules import Parameter, Shape, blocks_in, share, whole
from kclique.algos.steps.boxes import remainder, take
from kclique.algos.steps.census import Census
from kclique.algos.steps.examining import examine
from kclique.algos.steps.packed_tables import practical_block, search_tables, table_cost
from kclique.algos.steps.tile_search import search_tiles, word_cost
from kclique.graphs.packed import PackedGraph
from kclique.graphs.packing import count_bits, members
from kclique.graphs.subgraphs import all_vertices, mask_words, neighbours_of

_MOST_FOR_TABLES = 6  # past this k, blocks are too small to help
_CYCLES_PER_PAIR = 0.03  # of vertices, to scan and pack a box
_PAIRS_IN_CACHE = 2**23  # so small a graph is scanned as fast through masks as packed afresh
# Pieces are purer than the whole, and will lose about this many more corners' worth of vertices;
# far more where the corner's search ended early, which shows that whole pairs of parts lack edges.
_HOPE, _HOPE_IF_PRUNED = 2, 10
_SMALL_LEAF = (3e5, 1e8)  # cycles; a still smaller one is mostly Python, which threads cannot share

SCHEDULES = {
    "threshold": Parameter(share, practical=lambda _: 0.03),
    "split_cost": Parameter(whole(0), practical=lambda _: 600_000),
}


def _pairs(sizes: Sequence[int]) -> int:
    return (sum(sizes) ** 2 - sum(size * size for size in sizes)) // 2


class _Costs(NamedTuple):
    """What searching a box would take. `pruned` scales the search by words, where that was seen to end early."""

    density: float
    pruned: float = 1.0

    def by_words(self, sizes: Sequence[int]) -> float:
        k, strips = len(sizes), blocks_in(sizes[-1], 1024)
        prefixes = math.prod(map(float, sizes[:-2])) * self.density ** math.comb(k - 2, 2)
        rows = sizes[-2] * self.density ** (k - 2) * (1 + 0.4 * min(4, blocks_in(sizes[-1], 256)))
        # Tiles are copied once for all the vertices of the part before them, which counts where those are few.
        copied = sizes[-2] * self.density ** (k - 3) / max(1.0, sizes[-3] * self.density ** (k - 3))
        return self.pruned * prefixes * strips * (30 * blocks_in(sizes[-2], 64) + rows + 12 * copied)

    def by_tables(self, sizes: Sequence[int]) -> float:
        if len(sizes) > _MOST_FOR_TABLES:
            return math.inf
        block = practical_block(sizes[0], len(sizes))
        tables = math.prod(float(blocks_in(size, own)) for size, own in zip(sizes[1:-1], block, strict=True))
        strips = 0.6 if sizes[-1] <= 256 else blocks_in(sizes[-1], 512)
        return tables * strips * (2.2 * sizes[0] + (3 if len(sizes) == 3 else 1) * 2 ** sum(block))

    def leaf(self, sizes: Sequence[int]) -> float:
        return min(self.by_words(sizes), self.by_tables(sizes))

    def pieces(self, sizes: Sequence[int], degrees: Sequence[int], order: Sequence[int]) -> float:
        """The boxes that `remainder` leaves, each searched as a leaf."""
        box, total = list(sizes), 0.0
        for part in order:
            box[part] = sizes[part] - degrees[part]
            total += self.leaf(box) if box[part] else 0
            box[part] = degrees[part]
        return total


def unsplit_cost(shape: Shape, density: float) -> float | None:
    """Where nothing is heavy. Otherwise the work depends on the graph's structure, and only the bound holds."""
    n, k, costs = shape.n, shape.k, _Costs(density)
    if density ** (k - 1) >= shape.chosen["threshold"]:
        return None
    if costs.by_tables([n] * k) < costs.by_words([n] * k):
        return table_cost(Shape(n, k, 2, {"block": practical_block(n, k)}), density)
    return word_cost(shape, density)


def _search_corner(job: Job, g: PackedGraph, inside: np.ndarray, sizes: list[int], density: float) -> _Costs:
    """Search one vertex's neighbours, and learn from it what the others' would cost."""
    before = job.ledger.counters["word_ops"]
    search_tiles(job, g, inside)
    at_most = sizes[0] * 2 * (job.ledger.counters["word_ops"] - before)
    return _Costs(density, min(1.0, at_most / max(1.0, _Costs(density).by_words(sizes))))


def _search_leaf(g: PackedGraph, masks: np.ndarray, sizes: list[int], costs: _Costs, job: Job) -> None:
    if tuple(sizes) != g.sizes:
        g = take(job, g, masks)
    if costs.by_tables(g.sizes) < costs.by_words(g.sizes):
        job.accumulate(leaves_by_tables=1)
        search_tables(job, g, block=practical_block(g.sizes[0], g.k))
    else:
        job.accumulate(leaves_by_words=1)
        search_tiles(job, g)


def _split(
    job: Job, root: PackedGraph, census: Census, threshold: float, split_cost: int
) -> Iterator[Callable[[Job], None]]:
    """Run the recursion, and yield the searches of those leaves that had better have a thread each."""
    waiting = [(root, all_vertices(root), 0)]
    reached, counted = np.empty(mask_words(root), np.int64), np.empty(root.k, np.int64)
    while waiting and not job.done:
        g, masks, depth = waiting.pop()
        large = _pairs(g.sizes) > _PAIRS_IN_CACHE
        vertex, corner, density, read = examine(g.words, g.layout, masks, large, reached, counted)
        job.spend(nodes=1, word_ops=read)
        if not min(sizes := counted.tolist()):
            continue
        # Packing only after the matrices have halved keeps all the copies on the stack within the size of the root.
        if large and 2 * _pairs(sizes) <= _pairs(g.sizes):
            vertex, g = int(np.searchsorted(members(masks[0]), vertex)), take(job, g, masks)
            masks = all_vertices(g)
        inside = neighbours_of(g, vertex) & masks
        costs, degrees = _search_corner(job, g, inside, sizes, density), count_bits(inside).tolist()
        # The part with the fewest non-neighbours goes first: split again and again, it soon holds one kind of vertex.
        order = sorted(range(1, g.k), key=lambda part: -degrees[part] / sizes[part])
        saved = (1 + (_HOPE if costs.pruned > 0.25 else _HOPE_IF_PRUNED) * corner) * costs.leaf(sizes) - costs.pieces(
            sizes, degrees, order
        )
        if corner > threshold and (not split_cost or saved > split_cost + _CYCLES_PER_PAIR * _pairs(sizes)):
            census.heavy(depth, round(corner * math.prod(sizes)))
            waiting += [(g, child, depth + 1) for child in remainder(masks, inside, order)]
        elif not job.done:
            census.light()
            search = partial(_search_leaf, g, masks, sizes, costs)
            if job.threads > 1 and waiting and _SMALL_LEAF[0] < costs.leaf(sizes) < _SMALL_LEAF[1]:
                yield search
            else:
                search(job)


def split_while_it_pays(job: Job, root: PackedGraph, *, threshold: float, split_cost: int) -> None:
    """A `split_cost` of 0 splits at every heavy vertex, whatever the estimates say."""
    census = Census(root.volume)
    job.detect_side_by_side(_split(job, root, census, threshold, split_cost))
    census.report(job)
