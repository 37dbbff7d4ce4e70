"""The divide and conquer that Chan's and Yu's triangle algorithms share, on parts (A, B, C).

Take a heavy vertex of A, with neighbours B₁ and C₁. An edge in B₁ × C₁ closes a triangle. If there is none, that
rectangle is ruled out for every vertex of A, and the rest of B × C is two rectangles. Without a heavy vertex,
sparse Four-Russians is fast. The paper only sketches this (§2.1), so it is a reconstruction.
"""

from collections.abc import Callable

import numpy as np

from kclique.algos.core.job import Job
from kclique.algos.core.schedules import Parameter, Shape, whole
from kclique.algos.naive import naive
from kclique.algos.recursion.boxes import remainder, shares_of, take
from kclique.algos.recursion.census import Census
from kclique.algos.sparse_four_russians import TABLE_SCHEDULES, sparse_cost, sparse_four_russians
from kclique.graphs.packed import PackedGraph
from kclique.graphs.packing import members
from kclique.graphs.subgraphs import masks_of, neighbours_of
from kclique.simd.words import words_for

Shares = np.ndarray  # (2, |A|): the share of B and of C that each vertex of A is joined to

LEAF_SCHEDULES = {"cutoff": Parameter(whole(0), practical=lambda shape: round(shape.log)), **TABLE_SCHEDULES}


def rule_out_rectangles(
    job: Job,
    root: PackedGraph,
    heavy: Callable[[Shares], np.ndarray],
    split_first: Callable[[np.ndarray], int],
    *,
    cutoff: int,
    subset: int,
    block: int,
) -> None:
    """`heavy` marks the heavy vertices. From one's two shares, `split_first` names the part, 1 or 2, whose
    non-neighbours stay with the whole of the other."""
    census = Census(root.volume)
    waiting: list[tuple[PackedGraph, np.ndarray | None, int]] = [(root, None, 0)]
    while waiting and not job.done:
        g, masks, depth = waiting.pop()
        g = g if masks is None else take(job, g, masks)
        job.spend(nodes=1)
        if min(g.sizes[1:]) <= cutoff:
            census.exhaustive(g.volume)
            naive(job, g)
            continue
        shares = shares_of(job, g)
        products = shares.prod(axis=0)
        kept = masks_of(g, [products > 0, slice(None), slice(None)])  # the others are in no triangle here
        weights = products * heavy(shares)
        if not weights.any():
            census.light()
            if products.any():
                leaf = g if products.all() else take(job, g, kept)
                sparse_four_russians(job, leaf, subset=subset, block=block, pivot=1)
            continue
        vertex = int(weights.argmax())
        inside = neighbours_of(g, vertex)
        rows = g.block(1, 2)[members(inside[1])]
        job.spend(word_ops=rows.size)
        job.tally(int((rows & inside[2, : rows.shape[1]]).any()))
        census.heavy(depth, round(products[vertex] * g.volume))
        first = split_first(shares[:, vertex])
        for child in remainder(kept, inside, [first, 3 - first]):
            waiting.append((g, child, depth + 1))
    census.report(job)


def light_cost(shape: Shape, density: float) -> float:
    """One scan for a heavy vertex, which finds none, and one leaf."""
    return 2 * shape.n * words_for(shape.n) + sparse_cost(shape, density)
