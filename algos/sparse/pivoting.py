"""Jain and Seshadhri's pivot tree, on the symmetric matrix of one neighbourhood.

Take the candidate with the most neighbours as pivot. A clique either lies among the pivot and its neighbours,
where the pivot is optional, or holds a first non-neighbour. So a leaf with p optional vertices that still needs j
stands for C(p, j) cliques. A walk calls `open_node` on each node, and `next_node` to get to the next.
"""

from typing import NamedTuple

import numpy as np

from kclique.algos.core.sink import NODES, WORD_OPS
from kclique.algos.sparse.ordered_search import row_stride, widest_stride
from kclique.simd.jit import routine, step
from kclique.simd.words import Pointer, at, count_common, drop_lowest, fill_ones, lowest_bit, next_member

# A frame; its candidates and its untried branches follow. A leaf may have candidates left, SIZE with EDGES among them.
NEEDED, OPTIONAL, PIVOT, SIZE, EDGES, HEADER = range(6)


class PivotTree(NamedTuple):
    """One thread's working memory."""

    frames: np.ndarray  # (depth, HEADER + 2 * stride)
    optional: np.ndarray  # the optional vertices so far
    held: np.ndarray  # held[j]: the vertex that was taken when j more were needed after it
    square: np.ndarray  # for `symmetrise`


def pivot_tree_for(widest: int, k: int) -> PivotTree:
    frames = np.empty((widest + 2, HEADER + 2 * widest_stride(widest)), np.int64)
    return PivotTree(frames, np.empty(widest + 1, np.int64), np.empty(k + 1, np.int64), np.empty(64, np.int64))


@step
def plant(frame: Pointer, size: int, needed: int) -> None:
    frame[NEEDED], frame[OPTIONAL] = needed, 0
    for word in range(row_stride(size)):
        frame[HEADER + word] = 0
    fill_ones(at(frame, HEADER), size)


@step
def _survey(rows: Pointer, stride: int, candidates: Pointer, size: int, universal: Pointer) -> tuple[int, int, int]:
    """Those joined to all others go to `universal`. Returns their number, all degrees' sum, and the best other."""
    count, ends, most = 0, 0, -1
    for word in range(stride):
        waiting = candidates[word]
        while waiting:
            vertex = universal[count] = 64 * word + lowest_bit(waiting)
            degree = count_common(at(rows, vertex * stride), candidates, stride)
            count, ends = count + (degree == size - 1), ends + degree
            most, waiting = max(most, (degree << 32 | vertex) | -int(degree == size - 1)), drop_lowest(waiting)
    return count, ends, most


@routine
def open_node(
    rows: Pointer, stride: int, frame: Pointer, exact: bool, least_degree: int, optional: Pointer, sink: Pointer
) -> bool:
    """Set the node's branches, and return whether it is a leaf with cliques; if `exact`, of just the size needed.

    It is a leaf once two vertices are needed, or once no candidate has `least_degree` neighbours among the others.
    """
    candidates, branches, joining = at(frame, HEADER), at(frame, HEADER + stride), at(optional, frame[OPTIONAL])
    for word in range(stride):
        branches[word] = 0
    size = count_common(candidates, candidates, stride)
    if exact and size + frame[OPTIONAL] < frame[NEEDED]:
        return False
    sink[NODES] += 1
    sink[WORD_OPS] += size * stride
    if stride == 1:  # copies without loops over words
        universal, ends, most = _survey(rows, 1, candidates, size, joining)
    elif stride == 2:
        universal, ends, most = _survey(rows, 2, candidates, size, joining)
    elif stride == 3:
        universal, ends, most = _survey(rows, 3, candidates, size, joining)
    elif stride == 4:
        universal, ends, most = _survey(rows, 4, candidates, size, joining)
    else:
        universal, ends, most = _survey(rows, stride, candidates, size, joining)
    for place in range(universal):  # each would be the next pivot, with no other branch
        candidates[joining[place] >> 6] ^= 1 << (joining[place] & 63)
    frame[OPTIONAL] += universal
    frame[SIZE], frame[EDGES] = size - universal, (ends - universal * (2 * size - universal - 1)) >> 1
    if most < 0 or frame[NEEDED] == 2 or (most >> 32) - universal < least_degree:
        return True
    frame[PIVOT] = most & 0xFFFFFFFF
    for word in range(stride):
        branches[word] = candidates[word] & ~rows[frame[PIVOT] * stride + word]
    return False


@step
def next_node(rows: Pointer, stride: int, tree: PivotTree, depth: int) -> int:
    """Take the next untried branch, going up as far as need be. Returns the new node's depth, or -1 at the end."""
    while depth >= 0:
        frame = at(tree.frames, depth * tree.frames.shape[1])
        candidates, branches, child = at(frame, HEADER), at(frame, HEADER + stride), at(frame, tree.frames.shape[1])
        vertex = next_member(branches, 0, stride)
        if vertex >= 0:
            branches[vertex >> 6] = drop_lowest(branches[vertex >> 6])
            candidates[vertex >> 6] ^= 1 << (vertex & 63)
            for word in range(stride):
                child[HEADER + word] = candidates[word] & rows[vertex * stride + word]
            is_pivot = int(vertex == frame[PIVOT])
            child[NEEDED], child[OPTIONAL] = frame[NEEDED] - 1 + is_pivot, frame[OPTIONAL] + is_pivot
            at(tree.optional, frame[OPTIONAL])[0] = at(tree.held, frame[NEEDED] - 1)[0] = vertex
            return depth + 1
        depth -= 1
    return -1
