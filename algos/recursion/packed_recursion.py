"""The heavy-vertex recursion, made to pay on a real machine, for any k >= 3.

It differs from the faithful ones in four ways. Vertices that have no neighbour in some part are dropped from
every part. The heavy vertex is the heaviest of a sample. What is left around its corner is k - 1 boxes, as in Yu's
algorithm, not 2^(k-1) - 1 corners. And a box is split only if its pieces look cheaper to search than the whole;
otherwise it is packed afresh and searched by words or by tables, whichever looks cheaper. A part with only a few
vertices left gives them one by one, since each is then joined to all that is kept.

The reasons: a few splits often leave nothing; a full scan for the heavy vertex costs as much as the split; many small
corners waste vectors; and a split that saves too little loses. There is no limit on the depth.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from functools import partial

import numpy as np

from kclique.algos.core.job import Job
from kclique.algos.core.schedules import Parameter, share, whole
from kclique.algos.exhaustive.tile_search import search_tiles
from kclique.algos.recursion.box_costs import BoxCosts
from kclique.algos.recursion.boxes import one_by_one, remainder, take
from kclique.algos.recursion.examining import examine, mark_corner, room_to_examine
from kclique.algos.recursion.stats import RecursionStats
from kclique.algos.tables.packed_tables import practical_block, search_tables
from kclique.graphs.packed import PackedGraph
from kclique.graphs.packing import members
from kclique.graphs.subgraphs import all_vertices

_CYCLES_PER_PAIR = 0.03  # of vertices, to scan and pack a box
_PAIRS_IN_CACHE = 2**23  # so small a graph is scanned as fast through masks as packed afresh
# The further saving expected from splitting the pieces, in multiples of this corner's volume. It is far more where
# the corner's search ended early, which shows that whole pairs of parts lack edges.
_HOPE, _LARGE_CORNER = (1, 4), 0.11  # for a small corner and a large one
_HOPE_IF_PRUNED, _PRUNED = 10, 0.7
_TINY, _WORTH_SWAPPING = 8, 3e6  # the first part over the second; cycles
_PAIRS_A_BOX = 2**18  # of vertices; searching fewer takes less than one more box does in Python
_SMALL_LEAF = (3e5, 1e8)  # cycles; a still smaller one is mostly Python, which threads cannot share

SCHEDULES = {
    "threshold": Parameter(share, practical=lambda _: 0.03),
    "split_cost": Parameter(whole(0), practical=lambda _: 600_000),
}


def _pairs(sizes: Sequence[int]) -> int:
    return (sum(sizes) ** 2 - sum(size * size for size in sizes)) // 2


def _search_corner(job: Job, g: PackedGraph, inside: np.ndarray, degrees: list[int]) -> int:
    """Search one vertex's neighbours. Returns about the most cycles that it took."""
    before = job.ledger.counters["word_ops"]
    search_tiles(job, g, inside, math.prod(degrees))
    return 2 * (job.ledger.counters["word_ops"] - before)


def _few_enough(sizes: list[int], vertices: int, corner: float) -> bool:
    """Whether to take a part's vertices one by one. Each shrinks the other parts about as the heavy vertex does."""
    return vertices > 1 and vertices * corner <= 1 and _pairs(sizes) > vertices * _PAIRS_A_BOX


def _search_leaf(g: PackedGraph, masks: np.ndarray, sizes: list[int], costs: BoxCosts, job: Job) -> None:
    if tuple(sizes) != g.sizes:
        g = take(job, g, masks)
    if costs.tables_win:
        job.accumulate(leaves_by_tables=1)
        search_tables(job, g, block=practical_block(g.sizes[0], g.k))
    else:
        job.accumulate(leaves_by_words=1)
        search_tiles(job, g)


def _split(
    job: Job, root: PackedGraph, stats: RecursionStats, threshold: float, split_cost: int
) -> Iterator[Callable[[Job], None]]:
    """Run the recursion, and yield the searches of those leaves that had better have a thread each."""
    waiting = [(root, all_vertices(root), 0)]
    room, counted = room_to_examine(root), np.empty(root.k, np.int64)
    while waiting and not job.done:
        g, masks, depth = waiting.pop()
        large = _pairs(g.sizes) > _PAIRS_IN_CACHE
        vertex, corner, density, read = examine(g.words, g.layout, masks, large, room, counted)
        job.spend(nodes=1, word_ops=read)
        if not min(sizes := counted.tolist()):
            continue
        # Packing costs several scans, so it waits until the matrices have shrunk to a small share.
        if large and 32 * _pairs(sizes) <= _pairs(g.sizes):
            vertex, g = int(np.searchsorted(members(masks[0]), vertex)), take(job, g, masks)
            masks = all_vertices(g)
        inside = np.empty_like(masks)
        mark_corner(g.words, g.layout, masks, vertex, inside, counted)
        degrees = counted.tolist()
        costs = BoxCosts(sizes, density, words_seen=sizes[0] * _search_corner(job, g, inside, degrees))
        # The part with the fewest non-neighbours goes first: split again and again, it soon holds one kind of vertex.
        order = sorted(range(1, g.k), key=lambda part: -degrees[part] / sizes[part])
        hope = _HOPE_IF_PRUNED if costs.pruned <= _PRUNED else _HOPE[corner > _LARGE_CORNER]
        saved = (1 + hope * corner) * costs.leaf - costs.pieces(counted, order)
        if corner > threshold and (not split_cost or saved > split_cost + _CYCLES_PER_PAIR * _pairs(sizes)):
            stats.heavy(depth, sizes[0] * math.prod(degrees))
            waiting += [(g, child, depth + 1) for child in remainder(masks, inside, order)]
        elif corner > threshold and _few_enough(sizes, fewest := min(sizes[1:]), corner):
            waiting += [(g, child, depth) for child in one_by_one(masks, sizes.index(fewest, 1))]
        elif g.k > 3 and costs.pruned < 1 and _TINY * sizes[1] <= sizes[0] and costs.leaf > _WORTH_SWAPPING:
            # Each vertex of the first part costs about as much as this one did, so the fewer the better.
            g = take(job, g, masks).select([1, 0, *range(2, g.k)])
            waiting.append((g, all_vertices(g), depth))
        elif not job.done:
            stats.light()
            search = partial(_search_leaf, g, masks, sizes, costs)
            if job.threads > 1 and waiting and _SMALL_LEAF[0] < costs.leaf < _SMALL_LEAF[1]:
                yield search
            else:
                search(job)


def split_while_it_pays(job: Job, root: PackedGraph, *, threshold: float, split_cost: int) -> None:
    """A `split_cost` of 0 splits at every heavy vertex, whatever the estimates say."""
    stats = RecursionStats(root.volume)
    job.detect_side_by_side(_split(job, root, stats, threshold, split_cost))
    stats.report(job)
