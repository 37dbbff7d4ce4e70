"""The k-cliques through each vertex or edge, from the pivot tree.

Going down, a node learns its weights: weight j is the number of ways in which the vertices outside it complete one of
its j-cliques to a k-clique. Coming back, its polynomial and those weights give the cliques through the vertices that
it holds or sets aside. Each side of a split needs the other's polynomial first, so the smaller is walked twice.

The cliques through an edge are those through one end, among the neighbours of the other.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from kclique.algos.core.job import Job
from kclique.algos.core.sink import WORD_OPS, stopped
from kclique.algos.sparse.ordered_search import row_stride
from kclique.algos.sparse.pivot_tree import (
    PivotTree,
    check_stack,
    close_node,
    enter_node,
    frame_at,
    optional_factor,
    pivot_tree_for,
    plant_tree,
    polynomial_of,
    side_of,
    take_child,
)
from kclique.algos.sparse.pivoting import (
    CLIQUES,
    END,
    HEADER,
    HELD,
    KIND,
    LEAF,
    LEAF_COUNTS,
    MEMBERS,
    NEEDED,
    OPTIONAL,
    OWN,
    OWN_WEIGHTS,
    PRUNED,
    SIZE,
    SMALLER,
    SPLIT,
    STAGE,
    WEIGHTS,
    open_node,
)
from kclique.algos.sparse.polynomials import (
    DIGITS,
    LENGTH,
    PADDING,
    add_multiple,
    add_product,
    as_integers,
    clear,
    digits_for,
    weighted_sum,
)
from kclique.algos.sparse.roots import Neighbourhood, Roots, effort_of, interleaved_roots, neighbourhood_for
from kclique.algos.sparse.small_sets import holding, write_sizes
from kclique.algos.sparse.suffix import pack_symmetric, with_suffix
from kclique.simd.jit import bare_kernel, routine, step
from kclique.simd.words import Pointer, at, count_common, drop_lowest, lowest_bit
from kclique.support.memory import require_memory

_NO_WEIGHTS = -1  # in the first pass over a split's smaller side


class LocalCounts(NamedTuple):
    """One thread's counts."""

    totals: np.ndarray  # (vertices or directed edges, digits)
    per_vertex: np.ndarray  # of the tree in hand; the root comes last


@routine
def _reweigh(
    out: Pointer, size: int, digits: int, weights: Pointer, factor: Pointer, needed: int, sink: Pointer
) -> None:
    """The weights of `size` of a node's vertices, if the others are joined to them all and have this polynomial."""
    for j in range(min(size, needed) + 1):
        weighted_sum(at(out, j * digits), digits, at(weights, j * digits), factor, needed - j, sink)


@step
def _weigh_node(tree: PivotTree, frame: Pointer, digits: int, sink: Pointer) -> None:
    """The weights of the candidates that are not optional."""
    size = frame[SIZE] if frame[KIND] > LEAF else frame[LEAF_COUNTS + LENGTH] - 1
    room, frame[OWN_WEIGHTS] = (min(size, frame[NEEDED]) + 1) * digits + PADDING, frame[WEIGHTS]
    if frame[OPTIONAL]:
        frame[OWN_WEIGHTS], frame[END] = frame[END], frame[END] + room
        factor, out = optional_factor(tree, frame, frame[OPTIONAL], sink), at(tree.stack, frame[OWN_WEIGHTS])
        _reweigh(out, size, digits, at(tree.stack, frame[WEIGHTS]), factor, frame[NEEDED], sink)


@step
def _weigh_child(tree: PivotTree, frame: Pointer, child: Pointer, digits: int, sink: Pointer) -> None:
    if frame[WEIGHTS] == _NO_WEIGHTS or (frame[KIND] == SPLIT and frame[STAGE] == 1):
        child[WEIGHTS] = _NO_WEIGHTS
    elif frame[KIND] == SPLIT:
        other = frame[STAGE] & 1
        size, weights = frame[SMALLER] if other else frame[SIZE] - frame[SMALLER], at(tree.stack, frame[OWN_WEIGHTS])
        child[WEIGHTS], child[OWN] = frame[END], frame[END] + (min(size, frame[NEEDED]) + 1) * digits
        _reweigh(at(tree.stack, frame[END]), size, digits, weights, side_of(tree, frame, other), frame[NEEDED], sink)
    else:
        child[WEIGHTS] = frame[OWN_WEIGHTS] + digits * (child[HELD] >= 0)


@step
def _count_at_node(
    rows: Pointer, stride: int, tree: PivotTree, frame: Pointer, digits: int, counts: Pointer, sink: Pointer
) -> None:
    """Add to the counts of a closed node's held vertex, of its optional ones, and of a leaf's candidates."""
    own, weights, needed = polynomial_of(tree, frame), at(tree.stack, frame[OWN_WEIGHTS]), frame[NEEDED]
    others, amount = at(tree.stack, frame[END] + tree.longest), at(tree.stack, frame[END] + 2 * tree.longest)
    if frame[HELD] >= 0:
        weighted_sum(amount, digits, weights, own, needed, sink)
        add_multiple(at(counts, frame[HELD] * digits), digits, amount, digits, 1)
    if frame[OPTIONAL]:
        others[LENGTH], others[DIGITS] = 0, tree.digits[frame[SIZE] + frame[OPTIONAL]]
        add_product(others, 0, needed - 1, optional_factor(tree, frame, frame[OPTIONAL] - 1, sink), own, sink)
        weighted_sum(amount, digits, at(tree.stack, frame[WEIGHTS] + digits), others, needed - 1, sink)
    for word in range(stride):
        waiting = frame[HEADER + 2 * stride + word]
        while waiting:
            add_multiple(at(counts, (64 * word + lowest_bit(waiting)) * digits), digits, amount, digits, 1)
            waiting = drop_lowest(waiting)
        waiting = frame[HEADER + word] if frame[KIND] == LEAF and not frame[CLIQUES] else 0
        while waiting:
            vertex, waiting = 64 * word + lowest_bit(waiting), drop_lowest(waiting)
            degree = count_common(at(rows, vertex * stride), at(frame, HEADER), stride)
            add_multiple(at(counts, vertex * digits), digits, at(weights, digits), digits, 1)
            add_multiple(at(counts, vertex * digits), digits, at(weights, 2 * digits), digits, degree)
    for place in range(frame[SIZE] if frame[KIND] == LEAF and frame[CLIQUES] else 0):
        write_sizes(holding(frame[CLIQUES], place), others)
        weighted_sum(amount, digits, weights, others, needed, sink)
        add_multiple(at(counts, frame[MEMBERS + place] * digits), digits, amount, digits, 1)
    sink[WORD_OPS] += frame[OPTIONAL] * digits + (frame[KIND] == LEAF) * frame[SIZE] * (stride + 2 * digits)


@routine
def _count_per_vertex(rows: Pointer, size: int, tree: PivotTree, digits: int, counts: Pointer, sink: Pointer) -> None:
    """Walk a planted tree that needs two vertices or more."""
    frame, depth, stride = frame_at(tree, 0), 0, row_stride(size)
    frame[WEIGHTS], frame[OWN] = frame[OWN], frame[OWN] + tree.longest
    clear(at(tree.stack, frame[WEIGHTS]), 0, (frame[NEEDED] + 1) * digits)
    tree.stack[frame[WEIGHTS] + frame[NEEDED] * digits] = 1
    clear(counts, 0, (size + 1) * digits)
    while depth >= 0 and not stopped(sink):
        open_node(rows, stride, frame, sink)
        enter_node(tree, frame, sink)
        if frame[KIND] != PRUNED and frame[WEIGHTS] != _NO_WEIGHTS:
            _weigh_node(tree, frame, digits, sink)
        while not take_child(rows, stride, tree, frame, 2 if frame[WEIGHTS] == _NO_WEIGHTS else 3):
            close_node(tree, frame, sink)
            if frame[KIND] != PRUNED and frame[WEIGHTS] != _NO_WEIGHTS:
                _count_at_node(rows, stride, tree, frame, digits, counts, sink)
            if depth == 0:
                return
            depth, frame = depth - 1, frame_at(tree, depth - 1)
        _weigh_child(tree, frame, frame_at(tree, depth + 1), digits, sink)
        depth, frame = depth + 1, frame_at(tree, depth + 1)


@step
def _add_to_total(own: LocalCounts, total: int, vertex: int, digits: int) -> None:
    width = own.totals.shape[1]
    add_multiple(at(own.totals, total * width), width, at(own.per_vertex, vertex * digits), digits, 1)


@step
def _count_per_edge(
    g: Roots,
    root: int,
    size: int,
    k: int,
    digits: int,
    near: Neighbourhood,
    tree: PivotTree,
    own: LocalCounts,
    sink: Pointer,
) -> None:
    """For each member as one end, the cliques of k vertices in the matrix. The root is -1 for the suffix."""
    rows, places, later, stride = at(near.matrix, 0), at(near.places, 0), at(g.later, 0), row_stride(size)
    for place in range(size):
        places[near.members[place]], own.per_vertex[place] = place + 1, 1  # for k = 2, an edge is its only clique
    for edge in range(size):
        end = places[later[g.starts[root] + edge]] - 1 if root >= 0 else edge
        row, first, last = at(rows, end * stride), g.starts[near.members[end]], g.starts[near.members[end] + 1]
        degree = count_common(row, row, stride)
        if degree < k - 1 or stopped(sink):
            continue
        if k == 2:
            own.per_vertex[size] = degree
        else:
            plant_tree(tree, size, k, k, True)
            for word in range(stride):
                tree.frames[0, HEADER + word] = row[word]
            _count_per_vertex(rows, size, tree, digits, at(own.per_vertex, 0), sink)
        if root >= 0:
            _add_to_total(own, g.starts[root] + edge, size, digits)
        for onward in range(first, last):
            if places[later[onward]]:
                _add_to_total(own, onward, places[later[onward]] - 1, digits)
        sink[WORD_OPS] += last - first
    for place in range(size):
        places[near.members[place]] = 0


@bare_kernel
def _search(
    g: Roots,
    roots: np.ndarray,
    suffix: int,
    k: int,
    per_edge: bool,
    near: Neighbourhood,
    tree: PivotTree,
    own: LocalCounts,
    start: int,
    stop: int,
    sinks: np.ndarray,
) -> None:
    """A unit is one of the `roots`."""
    sink = at(sinks, 0)
    for unit in range(start, stop):
        root, has_root = roots[unit], roots[unit] != suffix
        size = pack_symmetric(g, root, suffix, k, near, sink)
        if not size:
            continue
        digits = min(tree.digits[size], own.totals.shape[1])
        if per_edge:
            digits = 1 if k - has_root == 2 else digits
            _count_per_edge(g, root if has_root else -1, size, k - has_root, digits, near, tree, own, sink)
            continue
        plant_tree(tree, size, k, k, has_root)
        _count_per_vertex(at(near.matrix, 0), size, tree, digits, at(own.per_vertex, 0), sink)
        near.members[size] = root
        for place in range(size + has_root):
            _add_to_total(own, g.order[near.members[place]], place, digits)


def _summed(totals: list[np.ndarray]) -> np.ndarray:
    """As int64 where all fit."""
    if not any(own[:, 1:].any() for own in totals) and sum(int(own.view(np.uint64).max()) for own in totals) < 2**63:
        return np.sum([own[:, 0] for own in totals], axis=0)
    numbers = sum(map(as_integers, totals))
    return np.asarray(numbers, np.int64 if np.max(numbers) < 2**63 else object)


def cliques_through(job: Job, g: Roots, k: int, per_edge: bool) -> np.ndarray:
    """For k ≥ 3, a count for each of the graph's vertices, or for each entry of `g.later`."""
    count = len(g.later if per_edge else g.order)
    if g.widest < k - 1:
        return np.zeros(count, np.int64)
    digits = digits_for(len(g.order) * math.comb(g.widest, k - 1))
    require_memory(8 * digits * job.threads * count, f"counts of up to {64 * digits} bits", "lower k or threads")
    g, suffix = with_suffix(g)
    roots, trees, totals = interleaved_roots(job, g, suffix + 1), [], []

    def scratch() -> tuple[Any, ...]:
        trees.append(pivot_tree_for(job, g, k))
        totals.append(np.zeros((count, digits), np.int64))
        return (
            neighbourhood_for(g),
            trees[-1],
            LocalCounts(totals[-1], np.empty((g.widest + 1) * digits + PADDING, np.int64)),
        )

    job.search(_search, g, roots, suffix, k, per_edge, units=len(roots), k=k, effort=effort_of(g, k), scratch=scratch)
    check_stack(trees)
    return _summed(totals) if totals else np.zeros(count, np.int64)
