"""What each way of searching a neighbourhood would take, in cycles, from random paths down its tree (Knuth).

A branch is drawn with a chance that goes with the cube of its candidates, so that a clique hidden among sparse
vertices is not missed. The constants were fitted on one machine. They decide only time, never an answer.
"""

from typing import NamedTuple

import numpy as np

from kclique.algos.core.sink import WORD_OPS
from kclique.algos.sparse.colouring import branching_set, colouring_words
from kclique.algos.sparse.local_search import next_random
from kclique.algos.sparse.ordered_search import row_stride, widest_stride
from kclique.algos.sparse.pivoting import (
    BOUNDED,
    BRANCHING,
    HEADER,
    KIND,
    LEAF,
    LEAST,
    MISSED,
    NEEDED,
    SIZE,
    SLACK,
    SMALLER,
    SPLIT,
    open_node,
    plant,
)
from kclique.graphs.packing import aligned_zeros
from kclique.simd.jit import routine, step
from kclique.simd.words import Pointer, at, count_common, drop_lowest, low_bits, lowest_bit, next_member, word_count

ENUMERATE, BY_PIVOTS, BY_BOUNDS, BY_BOTH = range(4)
_WORTH_COLOURING = 5  # vertices that must still come from the candidates
_NODE = 140  # cycles for a node of the pivot tree, beside those for its candidates
_STEEPEST = 8  # power of its candidates with which a pivot tree is taken to grow


class Sampling(NamedTuple):
    """One thread's working memory."""

    frame: np.ndarray  # as the pivot tree's
    chances: np.ndarray  # (size,) running sums
    room: np.ndarray
    state: np.ndarray  # (1,) of the random numbers


def sampling_for(widest: int) -> Sampling:
    stride = widest_stride(widest)
    frame, room = np.empty(HEADER + 4 * stride, np.int64), aligned_zeros(stride + colouring_words(stride))
    return Sampling(frame, np.empty(widest), room, np.array([0x2545F4914F6CDD1D]))


@routine
def branch_by_colours(rows: Pointer, stride: int, frame: Pointer, room: Pointer, sink: Pointer) -> None:
    """Where a node of the pivot tree needs many candidates, colouring may leave few branches and no rest."""
    if frame[KIND] != BRANCHING or frame[LEAST] < _WORTH_COLOURING:
        return
    branches = at(frame, HEADER + stride)
    if frame[SLACK] <= 0:
        branching_set(rows, stride, at(frame, HEADER), frame[LEAST], room, at(room, stride), sink)
        frame[SLACK] = count_common(room, room, stride) - frame[MISSED] - 1
        if frame[SLACK] <= 0:
            frame[KIND] = BOUNDED
            for word in range(stride):
                branches[word] = room[word]
    frame[SLACK] -= count_common(branches, branches, stride)


@step
def _weigh_branches(rows: Pointer, stride: int, least: int, own: Sampling) -> tuple[int, float, float, float]:
    """Of the branches: their number; and over those with `least` candidates, the sums of their first three powers."""
    branches, left = at(own.frame, HEADER + stride), at(own.frame, HEADER + 3 * stride)
    for word in range(stride):
        left[word] = own.frame[HEADER + word]
    count, sizes, squares, cubes = 0, 0.0, 0.0, 0.0
    for word in range(stride):
        waiting = branches[word]
        while waiting:
            left[word] ^= 1 << lowest_bit(waiting)
            degree = count_common(at(rows, (64 * word + lowest_bit(waiting)) * stride), left, stride)
            size = float(degree * (degree >= least))
            sizes, squares, cubes = sizes + size, squares + size * size, cubes + size * size * size
            own.chances[count], count, waiting = cubes, count + 1, drop_lowest(waiting)
    return count, sizes, squares, cubes


@step
def _take_a_child(rows: Pointer, stride: int, total: float, favour: float, own: Sampling) -> float:
    """Returns the chance that it had. The candidates that are no branches have the chance `favour`."""
    frame, candidates, branches = at(own.frame, 0), at(own.frame, HEADER), at(own.frame, HEADER + stride)
    own.state[0] = next_random(own.state[0])
    drawn = (own.state[0] & low_bits(40)) / 2.0**40 - favour
    if drawn < 0:
        for word in range(stride):
            candidates[word] ^= branches[word]
        return favour
    place, vertex = 0, next_member(branches, 0, stride)
    while own.chances[place] <= min(drawn / (1 - favour), 1 - 1e-12) * total:
        candidates[vertex >> 6] ^= 1 << (vertex & 63)
        place, vertex = place + 1, next_member(branches, vertex + 1, stride)
    for word in range(stride):
        candidates[word] &= rows[vertex * stride + word]
    frame[NEEDED], frame[LEAST], frame[SLACK] = frame[NEEDED] - 1, frame[LEAST] - 1, 0
    return (1 - favour) * (own.chances[place] - (own.chances[place - 1] if place else 0.0)) / total


@step
def triangle_cycles(sizes: float, squares: float) -> float:
    """To count the triangles of matrices whose sizes, and squared sizes, have these sums."""
    return 9 * sizes + squares * (1.5 + squares / max(1.0, sizes) / 64) / 24


@step
def last_level(way: int, listing: bool) -> int:
    """A path ends where so few vertices are needed."""
    return 4 if way == ENUMERATE and not listing else 2


@routine
def sample_cycles(way: int, rows: Pointer, size: int, need: int, listing: bool, own: Sampling, sink: Pointer) -> float:
    """One path's estimate. The matrix is ordered for ENUMERATE, and symmetric for the others."""
    frame, stride, nodes, cycles = at(own.frame, 0), row_stride(size), 1.0, 0.0
    candidates, branches = at(frame, HEADER), at(frame, HEADER + stride)
    plant(frame, size, need, need)
    while True:
        need, before, count = frame[NEEDED], sink[WORD_OPS], count_common(candidates, candidates, stride)
        frame[KIND] = BOUNDED
        if way == ENUMERATE:
            for word in range(stride):
                branches[word] = candidates[word]
        elif way == BY_BOUNDS:
            branching_set(rows, stride, candidates, need, branches, at(own.room, 0), sink)
            cycles += nodes * (6 * count + 1.5 * (sink[WORD_OPS] - before) / stride)
        else:
            open_node(rows, stride, frame, sink)
            if way == BY_BOTH:
                branch_by_colours(rows, stride, frame, at(own.room, 0), sink)
            cycles += nodes * (_NODE + (4 + stride) * count + 2.5 * (sink[WORD_OPS] - before) / stride)
            if frame[KIND] <= LEAF:
                return cycles
            if frame[KIND] == SPLIT:  # on into the larger side; the smaller is mostly a few nodes
                cycles += nodes * (_NODE + 40 * frame[SMALLER])
                frame[LEAST] -= frame[SMALLER] // 2
                continue
        children, sizes, squares, cubes = _weigh_branches(rows, stride, max(1, frame[LEAST] - 1), own)
        sink[WORD_OPS] += children * stride
        if way != ENUMERATE:
            cycles += nodes * children * 100
        elif listing:
            cycles += nodes * children * (20 + 4 * stride)
        else:
            packing = 50 * children + sizes * (2 + 1.5 * word_count(count))
            cycles += nodes * (packing + (triangle_cycles(sizes, squares) if need == 4 else 0.0))
        favour = 0.0
        if frame[KIND] == BRANCHING:  # the rest need no vertex fewer, so they hold far more than a branch
            favour = (1 - children / frame[SIZE]) ** min(need - 2, _STEEPEST) if cubes else 1.0
        elif not cubes or (way == BY_BOUNDS and count == need) or need <= last_level(way, listing):
            return cycles
        nodes /= _take_a_child(rows, stride, cubes, favour, own)
