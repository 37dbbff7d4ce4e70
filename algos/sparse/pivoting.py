"""Jain and Seshadhri's pivoting, on the bit matrix of one neighbourhood.

Take the candidate with the most neighbours as pivot. A clique either lies among the pivot and its neighbours,
where the pivot is optional, or holds a first non-neighbour. So a leaf with p pivots that still needs j vertices
stands for C(p, j) cliques. Kernels only count such leaves, in `leaves[j, p]`; the binomials are Python integers.
"""

import math

import numpy as np

from kclique.algos.core.sink import LIMIT, NODES, WORD_OPS, stopped, tally
from kclique.algos.sparse.ordered_search import row_stride
from kclique.simd.jit import routine, step
from kclique.simd.words import Pointer, at, count_common, drop_lowest, fill_ones, lowest_bit, next_member, word_count

_NEEDED, _PIVOTS, _PIVOT, _HEADER = range(4)  # a frame; its candidates and its untried branches follow


def stack_words(size: int) -> int:
    return (size + 2) * (_HEADER + 2 * ((size + 63) // 64))


def cliques_at(leaves: np.ndarray) -> int:
    return sum(int(leaves[j, p]) * math.comb(p, j) for j, p in np.argwhere(leaves).tolist())


@step
def _add_earlier_neighbours(rows: Pointer, size: int) -> None:
    stride = row_stride(size)
    for vertex in range(size):
        other = next_member(at(rows, vertex * stride), vertex + 1, word_count(size))
        while other >= 0:
            rows[other * stride + (vertex >> 6)] |= 1 << (vertex & 63)
            other = next_member(at(rows, vertex * stride), other + 1, word_count(size))


@step
def _record(leaves: np.ndarray, needed: int, pivots: int, times: int, sink: Pointer) -> None:
    if sink[LIMIT] != 1:
        leaves[needed, pivots] += times
    elif times and pivots >= needed:
        tally(sink, 1)


@step
def _choose_pivot(rows: Pointer, stride: int, words: int, frame: Pointer, leaves: np.ndarray, sink: Pointer) -> bool:
    """Settle the frame if it is a leaf. If not, set its branches and return True."""
    candidates, needed, pivots = at(frame, _HEADER), frame[_NEEDED], frame[_PIVOTS]
    size = count_common(candidates, candidates, words)
    if size + pivots < needed:
        return False
    ends, most = 0, -1
    for word in range(words):
        waiting = candidates[word]
        while waiting:
            vertex = 64 * word + lowest_bit(waiting)
            degree = count_common(at(rows, vertex * stride), candidates, words)
            ends, most = ends + degree, max(most, degree << 32 | vertex)
            waiting = drop_lowest(waiting)
    sink[NODES] += 1
    sink[WORD_OPS] += size * words
    if ends == size * (size - 1):
        _record(leaves, needed, pivots + size, 1, sink)
        return False
    if needed == 2 or most >> 32 < 2:  # at most two vertices come from the candidates
        _record(leaves, needed, pivots, 1, sink)
        _record(leaves, needed - 1, pivots, size, sink)
        _record(leaves, needed - 2, pivots, ends // 2, sink)
        return False
    frame[_PIVOT] = most & 0xFFFFFFFF
    for word in range(words):
        candidates[words + word] = candidates[word] & ~rows[frame[_PIVOT] * stride + word]
    return True


@routine
def count_by_pivots(rows: Pointer, size: int, k: int, stack: Pointer, leaves: np.ndarray, sink: Pointer) -> None:
    """Record the k-cliques, k >= 2, of an ordered matrix, which this makes symmetric."""
    stride, words = row_stride(size), word_count(size)
    _add_earlier_neighbours(rows, size)
    stack[_NEEDED], stack[_PIVOTS] = k, 0
    fill_ones(at(stack, _HEADER), size)
    depth, fresh = 0, True
    while depth >= 0 and not stopped(sink):
        frame = at(stack, depth * (_HEADER + 2 * words))
        candidates, branches, child = at(frame, _HEADER), at(frame, _HEADER + words), at(frame, _HEADER + 2 * words)
        is_leaf = fresh and not _choose_pivot(rows, stride, words, frame, leaves, sink)
        vertex = -1 if is_leaf else next_member(branches, 0, words)
        fresh = vertex >= 0
        if not fresh:
            depth -= 1
            continue
        branches[vertex >> 6] = drop_lowest(branches[vertex >> 6])
        candidates[vertex >> 6] &= ~(1 << (vertex & 63))
        for word in range(words):
            child[_HEADER + word] = candidates[word] & rows[vertex * stride + word]
        optional = int(vertex == frame[_PIVOT])
        child[_NEEDED], child[_PIVOTS] = frame[_NEEDED] - 1 + optional, frame[_PIVOTS] + optional
        depth += 1
