"""Walking the pivot tree. A node that is done adds its clique polynomial to one of its parent's.

A walk calls `pivoting.open_node` on each node, and `next_node` to get to the next. The polynomials lie on a stack,
at whose bottom is the sum over all roots. Nothing is remembered between nodes.
"""

from itertools import accumulate
from typing import NamedTuple

import numpy as np

from kclique.algos.core.job import Job
from kclique.algos.core.sink import STOP
from kclique.algos.sparse.ordered_search import widest_stride
from kclique.algos.sparse.pivoting import (
    BOUNDED,
    END,
    HEADER,
    HELD,
    INTO,
    KIND,
    LACKING,
    LEAF,
    LEAF_COUNTS,
    LEAST,
    NEEDED,
    OPTIONAL,
    OWN,
    PRUNED,
    ROOM,
    SIZE,
    SLACK,
    SMALLER,
    SPLIT,
    STAGE,
    plant,
)
from kclique.algos.sparse.polynomials import (
    COEFFICIENTS,
    DIGITS,
    LENGTH,
    PADDING,
    add_product,
    as_integers,
    binomial_table,
    binomials,
    digits_for,
)
from kclique.algos.sparse.roots import Roots
from kclique.algos.sparse.small_sets import SMALL
from kclique.simd.jit import step
from kclique.simd.words import Pointer, at, drop_lowest, next_member, unvectorised
from kclique.support.memory import TooLargeError, available_memory

_PER_NODE = 8  # polynomials, or rows of weights, that a node may put on the stack or above it
_SMALL_STACK = 2**22  # words


class PivotTree(NamedTuple):
    """One thread's working memory."""

    frames: np.ndarray  # (depth, HEADER + 4 * stride)
    stack: np.ndarray
    digits: np.ndarray  # (widest + 1,): enough for the counts among so many vertices
    table: np.ndarray  # of binomials
    longest: int  # words of any polynomial
    overflowed: np.ndarray  # (1,)


def pivot_tree_for(job: Job, g: Roots, k: int) -> PivotTree:
    """The stack is seldom deep, and its pages cost nothing until they are touched."""
    # Among `size` vertices, no count passes C(size, min(k, size // 2)).
    most = [
        *accumulate(range(1, g.widest + 1), lambda last, size: last * size // (size - min(k, size // 2)), initial=1)
    ]
    digits = np.array([digits_for(count) for count in most])
    longest = PADDING + (max(k, SMALL) + 1) * (int(digits[-1]) + 1)
    words = _PER_NODE * longest * (g.widest + 4)
    if words > _SMALL_STACK:
        words = min(words, max(3 * _PER_NODE * longest, available_memory() // (16 * job.threads)))
    stack, frames = np.empty(words, np.int64), np.empty((g.widest + 2, HEADER + 4 * widest_stride(g.widest)), np.int64)
    stack[LENGTH], stack[DIGITS] = 0, digits_for(len(g.order) * most[-1])
    return PivotTree(frames, stack, digits, binomial_table(), longest, np.zeros(1, np.bool_))


def check_stack(trees: list[PivotTree]) -> None:
    if any(tree.overflowed[0] for tree in trees):
        raise TooLargeError("the counts along one branch of the search do not fit in memory; lower k or threads")


def counts_in(trees: list[PivotTree], k: int) -> list[int]:
    """The coefficients of the sum over all roots, up to the degree k."""
    check_stack(trees)
    counts = np.zeros(k + 1, object)
    for tree in trees:
        length, digits = tree.stack[:COEFFICIENTS]
        counts[:length] += as_integers(tree.stack[COEFFICIENTS:][: length * digits].reshape(length, digits))
    return counts.tolist()


@step
def frame_at(tree: PivotTree, depth: int) -> Pointer:
    return at(tree.frames, depth * tree.frames.shape[1])


@step
def plant_tree(tree: PivotTree, size: int, k: int, least: int, has_root: bool) -> None:
    """For the cliques of `least` to k vertices. The root, which they all hold, goes by the number `size`."""
    frame = frame_at(tree, 0)
    plant(frame, size, k - has_root, least - has_root)
    frame[HELD], frame[LACKING], frame[INTO], frame[OWN] = size if has_root else -1, k - has_root, 0, tree.longest


@step
def polynomial_of(tree: PivotTree, frame: Pointer) -> Pointer:
    """That of the candidates that are not optional."""
    return at(frame, LEAF_COUNTS) if frame[KIND] == LEAF else at(tree.stack, frame[OWN])


@step
def side_of(tree: PivotTree, frame: Pointer, side: int) -> Pointer:
    """The polynomial of a split's smaller side, 0, or of its larger, 1."""
    return at(tree.stack, frame[OWN] + (1 + side) * frame[ROOM])


@step
def optional_factor(tree: PivotTree, frame: Pointer, power: int, sink: Pointer) -> Pointer:
    """(1 + x)^power, which may lie above the stack."""
    return binomials(power, frame[NEEDED], tree.digits[power], at(tree.table, 0), at(tree.stack, frame[END]), sink)


@step
def shows_a_clique(frame: Pointer) -> bool:
    """Whether a node just opened is a leaf that completes a k-clique."""
    return frame[KIND] == LEAF and frame[OPTIONAL] + frame[LEAF_COUNTS + LENGTH] > frame[LACKING]


@step
def enter_node(tree: PivotTree, frame: Pointer, sink: Pointer) -> None:
    """Start the polynomials of a node just opened."""
    own, size = at(tree.stack, frame[OWN]), frame[SIZE]
    if frame[KIND] <= LEAF:
        frame[END] = frame[OWN]
        return
    own[LENGTH], own[DIGITS], frame[STAGE] = 0, tree.digits[size], 0
    frame[ROOM] = PADDING + (min(size, frame[NEEDED]) + 1) * own[DIGITS]
    frame[END] = frame[OWN] + frame[ROOM] * (3 if frame[KIND] == SPLIT else 1)
    if frame[KIND] == SPLIT:
        smaller, larger = side_of(tree, frame, 0), side_of(tree, frame, 1)
        smaller[DIGITS], larger[DIGITS] = tree.digits[frame[SMALLER]], tree.digits[size - frame[SMALLER]]
        larger[LENGTH] = 0
    if frame[OWN] + 2 * _PER_NODE * tree.longest > len(tree.stack):
        tree.overflowed[0], sink[STOP] = True, 1


@step
def take_child(rows: Pointer, stride: int, tree: PivotTree, frame: Pointer, passes: int) -> bool:
    """Fill the next frame with the node's next child, if it has one. A split's sides take turns, for so many passes."""
    if frame[KIND] <= LEAF:
        return False
    candidates, branches, child = at(frame, HEADER), at(frame, HEADER + stride), at(frame, tree.frames.shape[1])
    source, mask, into = candidates, candidates, frame[OWN]
    vertex = -1 if frame[KIND] == SPLIT else next_member(branches, 0, stride)
    at_least = at_most = 0  # vertices that a clique gets beside the child's
    if frame[KIND] == SPLIT:
        side, at_most = frame[STAGE] & 1, frame[SIZE] - frame[SMALLER]
        if frame[STAGE]:
            at_least = at_most = side_of(tree, frame, 1 - side)[LENGTH] - 1
        if frame[STAGE] == passes or at_most < 0:
            return False
        source = mask = candidates if side else branches
        into += (1 + side) * frame[ROOM]
        tree.stack[into + LENGTH] = 0
    elif vertex >= 0:
        branches[vertex >> 6] = drop_lowest(branches[vertex >> 6])
        candidates[vertex >> 6] ^= 1 << (vertex & 63)
        mask, at_least, at_most = at(rows, vertex * stride), 1, 1
    elif frame[STAGE] or frame[KIND] == BOUNDED:
        return False
    for word in range(stride):
        child[HEADER + word] = unvectorised(source[word] & mask[word])
    frame[STAGE] += vertex < 0
    child[NEEDED], child[LEAST] = frame[NEEDED] - (vertex >= 0), frame[LEAST] - at_most
    child[LACKING] = frame[LACKING] - frame[OPTIONAL] - at_least
    child[SLACK] = frame[SLACK] if vertex < 0 else 0
    child[HELD], child[INTO], child[OWN] = vertex, into, frame[END]
    return True


@step
def close_node(tree: PivotTree, frame: Pointer, sink: Pointer) -> None:
    """Hand a node's polynomial to its parent."""
    if frame[KIND] == PRUNED:
        return
    own, into = polynomial_of(tree, frame), at(tree.stack, frame[INTO])
    if frame[KIND] == SPLIT:
        add_product(own, 0, frame[NEEDED], side_of(tree, frame, 0), side_of(tree, frame, 1), sink)
    factor = optional_factor(tree, frame, frame[OPTIONAL], sink)
    add_product(into, int(frame[HELD] >= 0), frame[NEEDED], factor, own, sink)


@step
def next_node(rows: Pointer, stride: int, tree: PivotTree, depth: int, sink: Pointer) -> int:
    """From a node just opened to the next, going up as far as need be. Returns its depth, or -1 at the end."""
    enter_node(tree, frame_at(tree, depth), sink)
    while depth >= 0:
        if take_child(rows, stride, tree, frame_at(tree, depth), 2):
            return depth + 1
        close_node(tree, frame_at(tree, depth), sink)
        depth -= 1
    return -1
