"""The cliques of one size or of every size, from the pivot trees of the roots."""

from typing import Any

import numpy as np

from kclique.algos.core.job import Job
from kclique.algos.core.sink import LIMIT, stopped, tally
from kclique.algos.sparse.ordered_search import row_stride
from kclique.algos.sparse.pivot_tree import (
    PivotTree,
    counts_in,
    frame_at,
    next_node,
    pivot_tree_for,
    plant_tree,
    shows_a_clique,
)
from kclique.algos.sparse.pivoting import open_node
from kclique.algos.sparse.roots import Neighbourhood, Roots, effort_of, interleaved_roots, neighbourhood_for
from kclique.algos.sparse.suffix import pack_symmetric, with_suffix
from kclique.simd.jit import bare_kernel
from kclique.simd.words import at


@bare_kernel
def _search(
    g: Roots,
    roots: np.ndarray,
    suffix: int,
    least: int,
    k: int,
    near: Neighbourhood,
    tree: PivotTree,
    start: int,
    stop: int,
    sinks: np.ndarray,
) -> None:
    """A unit is one of the `roots`."""
    sink, rows = at(sinks, 0), at(near.matrix, 0)
    for unit in range(start, stop):
        size = pack_symmetric(g, roots[unit], suffix, least, near, sink)
        if not size:
            continue
        plant_tree(tree, size, k, least, roots[unit] != suffix)
        depth, stride = 0, row_stride(size)
        while depth >= 0 and not stopped(sink):
            open_node(rows, stride, frame_at(tree, depth), sink)
            if sink[LIMIT] == 1 and shows_a_clique(frame_at(tree, depth)):
                tally(sink, 1)
            depth = next_node(rows, stride, tree, depth, sink)


def count_from(job: Job, g: Roots, roots: np.ndarray, suffix: int, least: int, k: int) -> list[int]:
    """By size, these roots' cliques of `least` ≥ 3 to k vertices. The root `suffix` stands for all from there on."""
    trees: list[PivotTree] = []

    def scratch() -> tuple[Any, ...]:
        trees.append(pivot_tree_for(job, g, k))
        return neighbourhood_for(g), trees[-1]

    job.search(_search, g, roots, suffix, least, k, units=len(roots), k=k, effort=effort_of(g, k), scratch=scratch)
    return counts_in(trees, k)[least:]


def count_sizes(job: Job, g: Roots, least: int, most: int) -> list[int]:
    """The numbers of cliques from `least` ≥ 3 vertices on, up to `most` or to a size that none can pass."""
    if (k := min(most, g.widest + 1)) < least:
        return []
    g, suffix = with_suffix(g)
    return count_from(job, g, interleaved_roots(job, g, suffix + 1), suffix, least, k)
