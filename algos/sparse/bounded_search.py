"""Branch and bound in one neighbourhood: branch only on the vertices that colouring cannot rule out.

Every clique of the size needed has such a vertex, and is reached once, through the last of them. So the same
search detects, counts and lists; with a goal that rises after each clique, it finds a largest one.

Where the complement of the candidates is disconnected, the clique numbers of its components add. The smaller side is
then searched alone for a largest clique, a level deeper on the same stack, and the node goes on with that one chosen.
"""

from typing import NamedTuple

import numpy as np

from kclique.algos.core.sink import FOUND, LIMIT, NODES, WORD_OPS, emit, listing, stopped, tally
from kclique.algos.sparse.colouring import NARROW, branching_set, colour_plainly, colouring_words
from kclique.algos.sparse.ordered_search import matrix_words, row_stride, widest_stride
from kclique.algos.sparse.reindexing import complement_component, peel, reindex, reindexing_words
from kclique.graphs.packing import aligned_zeros
from kclique.simd.bitsets import highest_bit
from kclique.simd.jit import routine, step
from kclique.simd.words import Pointer, at, fill_ones, next_member, popcount, unvectorised

# A frame; its candidates and its untried branches follow. _COLOURED_FOR is the goal that gave those branches, and
# _BEGUN is the count of nodes when the last branch was taken.
_MATRIX, _SIZE, CHOSEN, _LEVEL, _COLOURED_FOR, _BEGUN, _HEADER = range(7)
# A level: the size that it seeks, one that ends it, and its largest clique.
_GOAL, ENOUGH, LARGEST, VERTICES = range(4)
_FEW = 8  # cliques, beside one for every eight nodes
_MANY_BRANCHES = 4  # which repay re-indexing the candidates, or trying to split them
_WORTH_SPLITTING = 16  # nodes below one branch
_SMALL = 64  # vertices, among which a largest clique is soon found
MATRICES = 4  # of the widest neighbourhood's size, for those nested in the workspace
NO_COLOURS, NO_BUDGET = np.empty(0, np.int64), 2**63 - 1


class Bounding(NamedTuple):
    """One thread's working memory."""

    workspace: np.ndarray  # nested matrices, each followed by its vertices' names
    frames: np.ndarray  # (depth, _HEADER + 2 * stride)
    clique: np.ndarray
    room: np.ndarray
    levels: np.ndarray  # (levels, VERTICES + k)
    colours: np.ndarray  # by name, if candidates are to be kept in the order of a colouring
    budget: int  # the count of word operations at which to give up


def bounding_for(widest: int, k: int, colours: np.ndarray = NO_COLOURS, budget: int = NO_BUDGET) -> Bounding:
    """For cliques of up to k vertices."""
    stride, depth = widest_stride(widest), int(widest).bit_length() + 2  # each split halves the candidates
    workspace = aligned_zeros(MATRICES * (matrix_words(widest) + widest))
    room = aligned_zeros(max(colouring_words(stride), reindexing_words(widest, int(colours.max(initial=0)))))
    frames, levels = np.empty((k + depth, _HEADER + 2 * stride), np.int64), np.zeros((depth, VERTICES + k), np.int64)
    levels[0, ENOUGH] = k
    return Bounding(workspace, frames, np.empty(k + 1, np.int64), room, levels, colours, budget)


def largest_found(own: Bounding) -> np.ndarray:
    return own.levels[0, VERTICES : VERTICES + own.levels[0, LARGEST]]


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
    """Peel the frame's candidates, and give them a new matrix, at the frame's place in the workspace."""
    candidates, taken = at(frame, _HEADER), at(own.clique, frame[CHOSEN])
    count = peel(rows, row_stride(size), names, candidates, need, one, taken, sink)
    frame[CHOSEN] += count
    frame[_SIZE] = 0
    if _count(candidates, row_stride(size)) >= need - count:
        out = at(own.workspace, frame[_MATRIX])
        frame[_SIZE] = reindex(rows, size, names, candidates, own.colours, out, at(own.room, 0), sink)
    for word in range(row_stride(size)):
        candidates[word] = 0
    fill_ones(candidates, frame[_SIZE])


@routine
def start_root(rows: Pointer, size: int, names: Pointer, k: int, one: bool, own: Bounding, sink: Pointer) -> int:
    """Start on the symmetric matrix of the root `own.clique[0]`. Returns the size of the workspace's first matrix."""
    frame = at(own.frames, 0)
    frame[_MATRIX], frame[CHOSEN], frame[_LEVEL] = 0, 1, 0
    for word in range(row_stride(size)):
        frame[_HEADER + word] = 0
    fill_ones(at(frame, _HEADER), size)
    _narrow_down(rows, size, names, frame, k - 1, one, own, sink)
    return frame[_SIZE]


@step
def _worth_reindexing(size: int, candidates: int) -> bool:
    narrower = row_stride(candidates) < row_stride(size) and row_stride(candidates) <= NARROW
    return narrower or 4 * candidates <= 3 * size


@routine
def _split(frame: Pointer, goal: int, one: bool, most: int, own: Bounding, sink: Pointer) -> bool:
    """If the complement is disconnected, and a side has at most `most` vertices, make the next frame a new level.

    Where `one` clique is enough, that side moves there. Otherwise it only asks whether the candidates hold any.
    """
    child, rows, stride = at(frame, own.frames.shape[1]), at(own.workspace, frame[_MATRIX]), row_stride(frame[_SIZE])
    candidates, part, rest, room = at(frame, _HEADER), at(child, _HEADER), at(child, _HEADER + stride), at(own.room, 0)
    for word in range(stride):
        rest[word] = unvectorised(candidates[word])
    staying = complement_component(rows, stride, rest, part, room, sink)
    moved = _count(part, stride)
    if not 0 < min(staying, moved) <= most:
        return False
    for word in range(stride):
        if one:
            part[word] = unvectorised(rest[word] if staying < moved else part[word])
            candidates[word] ^= part[word]
        else:
            part[word] = candidates[word]
    least, level = goal, frame[_LEVEL] + 1
    if one and min(staying, moved) > _SMALL:  # the other side gives a vertex for each colour at most
        least -= colour_plainly(rows, stride, candidates, goal, room, at(room, stride), sink)
    elif one:
        least -= max(staying, moved)
    own.levels[level, _GOAL], own.levels[level, LARGEST] = max(least, frame[CHOSEN] + 1), 0
    own.levels[level, ENOUGH] = own.levels[level - 1, ENOUGH] - one
    child[_MATRIX], child[_SIZE], child[CHOSEN], child[_LEVEL] = frame[_MATRIX], frame[_SIZE], frame[CHOSEN], level
    return True


@step
def _report(lasts: Pointer, stride: int, names: Pointer, chosen: int, clique: Pointer, sink: Pointer) -> None:
    """Each of `lasts` completes the clique."""
    last = next_member(lasts, 0, stride)
    if not listing(sink):
        tally(sink, _count(lasts, stride))
    while listing(sink) and last >= 0 and not stopped(sink):
        clique[chosen], last = names[last], next_member(lasts, last + 1, stride)
        emit(sink, clique, chosen + 1)


@step
def _keep(clique: Pointer, size: int, level: Pointer, goal: Pointer) -> None:
    for place in range(size if size > level[LARGEST] else 0):
        level[LARGEST], level[VERTICES + place] = size, unvectorised(clique[place])
    goal[0] = max(goal[0], size + 1)  # threads may race, which can only leave it too low


@routine
def search_bounded(first_goal: Pointer, rising: bool, only_few: bool, own: Bounding, sink: Pointer) -> bool:
    """Report the cliques of `first_goal[0]` vertices; or, if it is `rising`, keep each in level 0 and raise the goal.

    Returns False if it gave up: past its budget, or in a count for `only_few` cliques, which it then takes back.
    """
    clique, spacing = at(own.clique, 0), own.frames.shape[1]
    depth, fresh, found, nodes, reported = 0, True, sink[FOUND], sink[NODES], 0
    peels = own.frames[0, CHOSEN] - 1  # each vertex that peeling takes pays for one more try
    while depth >= 0 and not stopped(sink):
        frame = at(own.frames, depth * spacing)
        child, level = at(frame, spacing), at(own.levels, frame[_LEVEL] * own.levels.shape[1])
        goal, keeping = (at(level, _GOAL), True) if frame[_LEVEL] else (first_goal, rising)
        size, chosen, rows, sought = frame[_SIZE], frame[CHOSEN], at(own.workspace, frame[_MATRIX]), goal[0]
        stride, one, splits_up_to = row_stride(size), keeping or sink[LIMIT] == 1, 0
        candidates, branches, names = at(frame, _HEADER), at(frame, _HEADER + stride), at(rows, size * stride)
        if sought > level[ENOUGH]:
            depth, fresh = depth - 1, False
            continue
        if fresh:
            need, count = sought - chosen, _count(candidates, stride)
            if peels > 0 and 1 < need <= count:
                frame[CHOSEN] += peel(rows, stride, names, candidates, need, one, at(clique, chosen), sink)
                peels += frame[CHOSEN] - chosen - 1
                chosen, need, count = frame[CHOSEN], sought - frame[CHOSEN], _count(candidates, stride)
            if count < max(1, need):
                depth, fresh = depth - 1, False
                continue
            if sink[WORD_OPS] > own.budget:
                return False
            sink[NODES] += 1
            if need > 1:
                branching_set(rows, stride, candidates, need, branches, at(own.room, 0), sink)
                if count == need and _count(branches, stride):  # each needed a colour of its own: they are a clique
                    for place in range(chosen, chosen + need - 1):
                        clique[place] = names[_take_last(candidates, stride)]
                    chosen, need = chosen + need - 1, 1
            if need <= 1:
                if keeping:
                    clique[chosen] = names[next_member(candidates, 0, stride)]
                    _keep(clique, chosen + 1, level, goal)
                else:
                    _report(candidates, stride, names, chosen, clique, sink)
                    reported = sink[NODES]
                if only_few and not stopped(sink) and sink[FOUND] - found > _FEW + (sink[NODES] - nodes) // 8:
                    sink[FOUND] = found
                    return False
                fresh = keeping and chosen == frame[CHOSEN]  # with the higher goal, it may have more to give
                depth -= not fresh
                continue
            end, frame[_COLOURED_FOR] = frame[_MATRIX] + size * (stride + 1), sought
            fits = end + count * (row_stride(count) + 1) <= len(own.workspace)
            untried = _count(branches, stride)
            if fits and untried >= (1 if len(own.colours) else _MANY_BRANCHES) and _worth_reindexing(size, count):
                frame[_MATRIX] = end
                _narrow_down(rows, size, names, frame, need, one, own, sink)
                peels += frame[CHOSEN] - chosen
                continue
            if one and untried >= _MANY_BRANCHES:
                splits_up_to = _SMALL  # a larger side might be far harder than the question
        elif child[_LEVEL] > frame[_LEVEL]:  # back from a split
            side = at(level, own.levels.shape[1])
            if not side[LARGEST]:
                depth -= 1
                continue
            if one:
                for place in range(chosen, side[LARGEST]):
                    clique[place] = unvectorised(side[VERTICES + place])
                frame[CHOSEN], fresh = side[LARGEST], True
                depth += _split(frame, sought, one, _SMALL, own, sink) if side[LARGEST] + 1 < sought else 0
                continue
        elif sought > frame[_COLOURED_FOR]:
            fresh = True
            continue
        elif sink[NODES] - frame[_BEGUN] >= _WORTH_SPLITTING and reported <= frame[_BEGUN] and _count(branches, stride):
            splits_up_to = size  # the last branch was long, and gave nothing
        if splits_up_to and _split(frame, sought, one, splits_up_to, own, sink):
            depth, fresh = depth + 1, True
            continue
        vertex = _take_last(branches, stride)
        fresh = vertex >= 0
        if not fresh:
            depth -= 1
            continue
        clique[chosen], frame[_BEGUN] = names[vertex], sink[NODES]
        child[_MATRIX], child[_SIZE], child[CHOSEN], child[_LEVEL] = frame[_MATRIX], size, chosen + 1, frame[_LEVEL]
        candidates[vertex >> 6] ^= 1 << (vertex & 63)
        for word in range(stride):
            child[_HEADER + word] = unvectorised(candidates[word] & rows[vertex * stride + word])
        depth += 1
    return True
