"""Each neighbourhood by whichever looks cheapest there: enumerating, pivoting, or branch and bound.

Enumerating is far the quickest for each step, so its cost is estimated first, and bounds what the others may be
given. The pivot tree, which is tiny on a near-clique, is simply started. Only if it does not end soon are the others
sampled. For large k, samples are slow and miss much. So the tree goes on while many of its leaves hold cliques, which
no bound could cut; and where few do, branch and bound is started too.
"""

from typing import Any, NamedTuple

import numpy as np

from kclique.algos.core.job import Job
from kclique.algos.core.sink import LIMIT, WORD_OPS, listing, stopped
from kclique.algos.sparse.bounded_search import CHOSEN, MATRICES, Bounding, bounding_for, search_bounded, start_root
from kclique.algos.sparse.colouring import needs_colours
from kclique.algos.sparse.estimating import (
    BY_BOTH,
    BY_BOUNDS,
    BY_PIVOTS,
    ENUMERATE,
    Sampling,
    branch_by_colours,
    last_level,
    sample_cycles,
    sampling_for,
    triangle_cycles,
)
from kclique.algos.sparse.neighbourhoods import Enumerating, enumerate_root, enumerating_for
from kclique.algos.sparse.ordered_search import row_stride
from kclique.algos.sparse.pivot_counts import count_from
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
from kclique.algos.sparse.roots import (
    Neighbourhood,
    Roots,
    could_hold,
    effort_of,
    interleaved_roots,
    neighbourhood_for,
    require_matrices,
    symmetrise,
)
from kclique.algos.sparse.suffix import with_suffix
from kclique.simd.jit import bare_kernel, routine, step
from kclique.simd.words import Pointer, at, bit, count_common, word_count

BOUNDS_FIRST = 9  # from this k on, a long search is best bounded unless its cliques are plenty
_FEW = 10  # vertices, whose subsets are all tried sooner than sampled
_DENSE_AT_5, _DENSE_AT_6 = 0.99, 0.64  # by k, the density from which pivoting starts without an estimate
_DENSITY_DROP_PER_K = 0.3
_SHARE_FOR_SAMPLING, _SHARE_FOR_TRYING = 0.03, 0.06
_MOST_PATHS = 32  # sampled for one estimate
_MOST_TRIED = 256  # nodes of a pivot tree that may yet be given up
_MARGIN = 1.3  # by which the colour bounds must look cheaper, since paths tend to miss where a tree is thickest
_SURPLUS = 3  # a clique with so many vertices over k shows that k-cliques are plenty
_FIRST_ALLOWANCE, _NODES_PER_LEAF = 1024, 16  # nodes that the tree is then given, and more for each leaf with cliques


class Choosing(NamedTuple):
    """One thread's working memory."""

    copy: np.ndarray  # the root's matrix made symmetric
    names: np.ndarray
    roots: np.ndarray  # (4,) how many went each way


@step
def _node_cycles(size: int) -> float:
    return 80.0 + size * (3 + row_stride(size))


@step
def _greedy_clique(rows: Pointer, size: int, room: Pointer) -> int:
    """The size of one, from the last vertices on."""
    stride, taken = row_stride(size), 0
    for word in range(stride):
        room[word] = -1
    for vertex in range(size - 1, -1, -1):
        if bit(room, vertex):
            taken += 1
            for word in range(stride):
                room[word] &= rows[vertex * stride + word]
    return taken


@routine
def _estimate(way: int, rows: Pointer, size: int, need: int, best_other: float, own: Sampling, sink: Pointer) -> float:
    """The mean of as many paths as take a small share of it, or of `best_other` if that is less."""
    total, paths, spent, before = 0.0, 0, 0.0, sink[WORD_OPS]
    most = 1 if need <= last_level(way, listing(sink)) else _MOST_PATHS  # nothing is drawn there
    while paths == 0 or (paths < most and spent < _SHARE_FOR_SAMPLING * min(best_other, total / paths)):
        total, paths = total + sample_cycles(way, rows, size, need, listing(sink), own, sink), paths + 1
        spent = max(paths * _node_cycles(size) * (4 if way <= BY_PIVOTS else 40), 5.0 * (sink[WORD_OPS] - before))
    return total / paths


@routine
def _pivot(
    rows: Pointer, size: int, depth: int, nodes: int, colours: Pointer, way: int, tree: PivotTree, sink: Pointer
) -> tuple[int, int]:
    """Walk on for so many nodes, or to the end if that is -1. Returns the next depth, and the leaves with cliques."""
    stride, leaves = row_stride(size), 0
    while depth >= 0 and nodes and not stopped(sink):
        frame = frame_at(tree, depth)
        open_node(rows, stride, frame, sink)
        if way == BY_BOTH:
            branch_by_colours(rows, stride, frame, colours, sink)
        leaves += shows_a_clique(frame)
        depth, nodes = next_node(rows, stride, tree, depth, sink), nodes - (nodes > 0)
    return depth, leaves


@routine
def _reindex(g: Roots, root: int, k: int, near: Neighbourhood, bounding: Bounding, own: Choosing, sink: Pointer) -> int:
    """Ready `bounding` from the symmetric copy. Returns the size of its first matrix."""
    size, bounding.clique[0] = g.starts[root + 1] - g.starts[root], g.order[root]
    for place in range(size):
        own.names[place] = g.order[near.members[place]]
    return start_root(at(own.copy, 0), size, at(own.names, 0), k, sink[LIMIT] == 1, bounding, sink)


@routine
def _search_another_way(
    g: Roots,
    root: int,
    goal: Pointer,
    near: Neighbourhood,
    tree: PivotTree,
    bounding: Bounding,
    sampling: Sampling,
    own: Choosing,
    sink: Pointer,
) -> int:
    """Search the root, and return the way; unless it had better be enumerated."""
    size, k, rows, copy = g.starts[root + 1] - g.starts[root], goal[0], at(near.matrix, 0), at(own.copy, 0)
    counting, colours, node = not listing(sink) and sink[LIMIT] != 1, at(sampling.room, 0), _node_cycles(size)
    edges, enumerating = count_common(rows, rows, size * row_stride(size)), np.inf
    dense = _DENSE_AT_5 if k <= 5 else _DENSE_AT_6 - _DENSITY_DROP_PER_K * (k - 6)
    estimated = not counting or edges < dense * size * (size - 1) / 2
    if k == 4 and not listing(sink):
        enumerating = triangle_cycles(float(size), float(size * size))
    elif estimated:
        enumerating = (
            _estimate(ENUMERATE, rows, size, k - 1, 100 * node, sampling, sink) if edges > size + 2 * k else 0.0
        )
    symmetrising, reindexing = 100 + 150 * word_count(size) ** 2, 1000 + 25 * node
    if enumerating < 12 * (symmetrising + node):
        return ENUMERATE
    if not needs_colours(rows, size, k - 1, colours, sink):
        return BY_BOUNDS

    for word in range(size * row_stride(size)):
        copy[word] = rows[word]
    symmetrise(copy, size, at(near.square, 0), sink)
    depth, tried, plenty = 0, 0, False
    if counting:
        plant_tree(tree, size, k, k, True)
        nodes = int(min(_MOST_TRIED, 1 + _SHARE_FOR_TRYING * enumerating / node))
        depth, tried = _pivot(copy, size, 0, nodes, colours, BY_PIVOTS, tree, sink)
        plenty = depth >= 0 and k >= BOUNDS_FIRST and 1 + _greedy_clique(copy, size, colours) >= k + _SURPLUS
        step_limit = _FIRST_ALLOWANCE * plenty
        while depth >= 0 and step_limit > 0 and not stopped(sink):
            depth, leaves = _pivot(copy, size, depth, _MOST_TRIED, colours, BY_PIVOTS, tree, sink)
            step_limit += _NODES_PER_LEAF * leaves - _MOST_TRIED
        if depth < 0:
            return BY_PIVOTS

    way, reindexed, narrow = BY_BOUNDS, at(bounding.workspace, 0), -1
    bounds_first = k >= BOUNDS_FIRST and not plenty and tried < _FEW and enumerating > 3 * reindexing
    if bounds_first:
        narrow = _reindex(g, root, k, near, bounding, own, sink)
    if not (bounds_first and search_bounded(goal, False, counting, bounding, sink)):
        by_pivots = _estimate(BY_PIVOTS, copy, size, k - 1, enumerating, sampling, sink) if counting else np.inf
        exact = estimated and k - 1 <= last_level(ENUMERATE, listing(sink))
        if k > 4 and not exact and min(enumerating, by_pivots) > 300 * node:  # worth a closer look
            enumerating = _estimate(ENUMERATE, rows, size, k - 1, by_pivots, sampling, sink)
        cycles = min(enumerating, by_pivots)
        way = BY_PIVOTS if cycles < enumerating else ENUMERATE
        if cycles > (20 if counting or k <= 5 else 3) * reindexing:
            narrow = narrow if bounds_first else _reindex(g, root, k, near, bounding, own, sink)
            other = BY_BOTH if counting and k >= BOUNDS_FIRST else BY_BOUNDS
            need = k - 1 if other == BY_BOTH else k - bounding.frames[0, CHOSEN]
            estimate = _estimate(other, reindexed, narrow, need, cycles, sampling, sink) if narrow and need > 1 else 0.0
            way = other if estimate * _MARGIN < cycles else way
        if way == BY_BOUNDS:
            search_bounded(goal, False, False, bounding, sink)

    if way == BY_PIVOTS:
        _pivot(copy, size, depth, -1, colours, way, tree, sink)
    elif way == BY_BOTH:
        plant_tree(tree, narrow, k, k, True)
        _pivot(reindexed, narrow, 0, -1, colours, way, tree, sink)
    return way


@bare_kernel
def _search(
    g: Roots,
    roots: np.ndarray,
    goal: np.ndarray,
    near: Neighbourhood,
    enumerating: Enumerating,
    tree: PivotTree,
    bounding: Bounding,
    sampling: Sampling,
    own: Choosing,
    start: int,
    stop: int,
    sinks: np.ndarray,
) -> None:
    """A unit is one of the `roots`."""
    sink, k = at(sinks, 0), goal[0]
    for unit in range(start, stop):
        root, way = roots[unit], ENUMERATE
        if not could_hold(g, root, k, near, sink):
            continue
        if g.starts[root + 1] - g.starts[root] > _FEW:
            way = _search_another_way(g, root, at(goal, 0), near, tree, bounding, sampling, own, sink)
        if way == ENUMERATE:
            enumerate_root(g, root, k, near, enumerating, sink)
        own.roots[way] += 1


def search_adaptively(job: Job, g: Roots, k: int) -> np.ndarray:
    """For k ≥ 4. Returns how many roots were enumerated, pivoted and bounded."""
    owned: list[Choosing] = []
    trees: list[PivotTree] = []
    ways, suffix = np.zeros(4, np.int64), len(g.order)
    if g.widest < k - 1:
        return ways[:BY_BOTH]

    def scratch() -> tuple[Any, ...]:
        require_matrices(g, job.threads * (2 + MATRICES))
        near = neighbourhood_for(g)
        owned.append(Choosing(near.matrix.copy(), np.empty(g.widest, np.int64), np.zeros(4, np.int64)))
        trees.append(pivot_tree_for(job, g, k))
        return near, enumerating_for(job, g, k), trees[-1], bounding_for(g.widest, k), sampling_for(g.widest), owned[-1]

    if not job.listing and job.limit != 1:
        widened, suffix = with_suffix(g)
        if suffix < len(g.order):
            job.tally(count_from(job, widened, np.array([suffix]), suffix, k, k)[0])
            ways[BY_PIVOTS] = len(g.order) - suffix
    # Where one clique is enough, the last roots come first: the graph is densest there.
    roots = np.arange(suffix - 1, -1, -1) if job.limit == 1 else interleaved_roots(job, g, suffix)
    job.search(_search, g, roots, np.array([k]), units=len(roots), k=k, effort=effort_of(g, k), scratch=scratch)
    if not job.listing:
        job.tally(counts_in(trees, k)[k])
    ways = sum((own.roots for own in owned), ways)
    ways[[BY_PIVOTS, BY_BOUNDS]] += ways[BY_BOTH]
    return ways[:BY_BOTH]
