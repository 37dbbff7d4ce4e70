"""Branch and bound in one neighbourhood: branch only on the vertices that colouring cannot rule out.

Every clique of the size needed has such a vertex, and is reached once, through the last of them. So the same
search detects, counts and lists; with a goal that rises after each clique, it finds a largest one.
"""

from typing import NamedTuple

import numpy as np

from kclique.algos.core.sink import FOUND, LIMIT, NODES, emit, listing, stopped, tally
from kclique.algos.sparse.colouring import NARROW, branching_set, colouring_words
from kclique.algos.sparse.focusing import focus, focusing_words, peel
from kclique.algos.sparse.ordered_search import matrix_words, row_stride, widest_stride
from kclique.graphs.packing import aligned_zeros
from kclique.simd.bitsets import highest_bit
from kclique.simd.jit import routine, step
from kclique.simd.words import Pointer, at, fill_ones, next_member, popcount, unvectorised

_MATRIX, _SIZE, CHOSEN, _HEADER = range(4)  # a frame; its candidates and its untried branches follow
_FEW = 8  # cliques, beside one for every eight nodes
_WORTH_FOCUSING = 4  # branches
MATRICES = 4  # of the widest neighbourhood's size, for those nested in the arena


class Bounding(NamedTuple):
    """One thread's working memory."""

    arena: np.ndarray  # nested matrices, each followed by its vertices' names
    frames: np.ndarray  # (depth, _HEADER + 2 * stride)
    clique: np.ndarray
    room: np.ndarray
    best: np.ndarray  # the size of the largest clique that this thread found, then its vertices


def bounding_for(widest: int, k: int) -> Bounding:
    stride = widest_stride(widest)
    arena = aligned_zeros(MATRICES * (matrix_words(widest) + widest))
    room = aligned_zeros(max(colouring_words(stride), focusing_words(widest)))
    frames = np.empty((k + 1, _HEADER + 2 * stride), np.int64)
    return Bounding(arena, frames, np.empty(k + 1, np.int64), room, np.zeros(k + 2, np.int64))


@step
def _take_last(branches: Pointer, stride: int) -> int:
    """Remove the last vertex, which has the fewest neighbours; -1 if there is none."""
    word = stride - 1
    while word >= 0:
        if branches[word]:
            place = highest_bit(branches[word])
            branches[word] ^= 1 << place
            return 64 * word + place
        word -= 1
    return -1


@step
def _count(row: Pointer, stride: int) -> int:
    total = 0
    for word in range(stride):
        total += popcount(unvectorised(row[word]))
    return total


@routine
def _narrow_down(
    rows: Pointer, size: int, names: Pointer, frame: Pointer, need: int, one: bool, own: Bounding, sink: Pointer
) -> None:
    """Peel the frame's candidates, and give them a new matrix, at the frame's place in the arena."""
    candidates, taken = at(frame, _HEADER), at(own.clique, frame[CHOSEN])
    count = peel(rows, row_stride(size), candidates, need, one, taken, sink)
    for place in range(count):
        taken[place] = names[taken[place]]
    frame[CHOSEN] += count
    frame[_SIZE] = 0
    if _count(candidates, row_stride(size)) >= need - count:
        frame[_SIZE] = focus(rows, size, names, candidates, at(own.arena, frame[_MATRIX]), at(own.room, 0), sink)
    for word in range(row_stride(size)):
        candidates[word] = 0
    fill_ones(candidates, frame[_SIZE])


@routine
def focus_root(rows: Pointer, size: int, names: Pointer, k: int, one: bool, own: Bounding, sink: Pointer) -> int:
    """Start on the symmetric matrix of the root `own.clique[0]`. Returns the size of the arena's first matrix."""
    frame = at(own.frames, 0)
    frame[_MATRIX], frame[CHOSEN] = 0, 1
    for word in range(row_stride(size)):
        frame[_HEADER + word] = 0
    fill_ones(at(frame, _HEADER), size)
    _narrow_down(rows, size, names, frame, k - 1, one, own, sink)
    return frame[_SIZE]


@step
def _worth_focusing(size: int, candidates: int, branches: int) -> bool:
    narrower = row_stride(candidates) < row_stride(size) and row_stride(candidates) <= NARROW
    return branches >= _WORTH_FOCUSING and (narrower or 4 * candidates <= 3 * size)


@step
def _report(
    lasts: Pointer, stride: int, names: Pointer, chosen: int, goal: Pointer, rising: bool, own: Bounding, sink: Pointer
) -> None:
    """Each of `lasts` completes the clique."""
    clique, last = at(own.clique, 0), next_member(lasts, 0, stride)
    if rising:
        clique[chosen] = names[last]
        for place in range(chosen + 1 if chosen >= own.best[0] else 0):
            own.best[0], own.best[place + 1] = chosen + 1, clique[place]
        goal[0] = max(goal[0], chosen + 2)  # threads may race, which can only leave it too low
    elif not listing(sink):
        tally(sink, _count(lasts, stride))
    while listing(sink) and last >= 0 and not stopped(sink):
        clique[chosen], last = names[last], next_member(lasts, last + 1, stride)
        emit(sink, clique, chosen + 1)


@routine
def search_focused(goal: Pointer, rising: bool, only_few: bool, own: Bounding, sink: Pointer) -> bool:
    """Report the cliques of `goal[0]` vertices; or, if it is `rising`, keep each in `own.best` and raise the goal.

    A count that is for `only_few` gives up once cliques are plenty. It then takes them back, and returns False.
    """
    clique, spacing, one = at(own.clique, 0), own.frames.shape[1], rising or sink[LIMIT] == 1
    depth, fresh, found, nodes = 0, True, sink[FOUND], sink[NODES]
    while depth >= 0 and not stopped(sink):
        frame = at(own.frames, depth * spacing)
        size, chosen, rows = frame[_SIZE], frame[CHOSEN], at(own.arena, frame[_MATRIX])
        stride = row_stride(size)
        candidates, branches, names = at(frame, _HEADER), at(frame, _HEADER + stride), at(rows, size * stride)
        if fresh:
            need, count = goal[0] - chosen, _count(candidates, stride)
            if count < max(1, need):
                depth, fresh = depth - 1, False
                continue
            sink[NODES] += 1
            if need > 1:
                branching_set(rows, stride, candidates, need, branches, at(own.room, 0), sink)
                if count == need and _count(branches, stride):  # each needed a colour of its own: they are a clique
                    for place in range(chosen, chosen + need - 1):
                        clique[place] = names[_take_last(candidates, stride)]
                    chosen, need = chosen + need - 1, 1
            if need <= 1:
                _report(candidates, stride, names, chosen, goal, rising, own, sink)
                if only_few and not stopped(sink) and sink[FOUND] - found > _FEW + (sink[NODES] - nodes) // 8:
                    sink[FOUND] = found
                    return False
                fresh = rising and chosen == frame[CHOSEN]  # with the higher goal, it may have more to give
                depth -= not fresh
                continue
            end = frame[_MATRIX] + size * (stride + 1)
            fits = end + count * (row_stride(count) + 1) <= len(own.arena)
            if fits and _worth_focusing(size, count, _count(branches, stride)):
                frame[_MATRIX] = end
                _narrow_down(rows, size, names, frame, need, one, own, sink)
                continue
        vertex = _take_last(branches, stride)
        fresh = vertex >= 0
        if not fresh:
            depth -= 1
            continue
        child, clique[chosen] = at(frame, spacing), names[vertex]
        child[_MATRIX], child[_SIZE], child[CHOSEN] = frame[_MATRIX], size, chosen + 1
        candidates[vertex >> 6] ^= 1 << (vertex & 63)
        for word in range(stride):
            child[_HEADER + word] = unvectorised(candidates[word] & rows[vertex * stride + word])
        depth += 1
    return True
