"""KCliqueRec (§3) for every k down to 4, as one loop over a stack. The steps are numbered as in the paper."""

from typing import Any, NamedTuple

import numpy as np

from kclique.algos.core.sink import LOOKUPS, NODES, PROBES, TABLE_ENTRIES, WORD_OPS, stopped
from kclique.algos.recursion.corners import count_corners, cut_corner, cut_slab, measure, scan, size_of
from kclique.algos.recursion.probing import Prober, probe_box
from kclique.algos.recursion.stats import Tallies
from kclique.graphs.packed import PackedGraph
from kclique.graphs.subgraphs import all_vertices, mask_of
from kclique.simd.jit import bare_kernel, routine, step
from kclique.simd.words import Pointer, at, next_member, words_for

# What is next in a frame: the call itself, its other corners, its vertices (two ways), or the tiles of one.
_CALL, _HEAVY, _LIGHT, _SMALL, _TILES = range(5)
# `n` is the largest part at depth 0. `vertex` is the heavy one or the last one searched, and `corner` the last one cut.
_FRAME = np.dtype([(name, np.int64) for name in ("next", "first", "depth", "n", "vertex", "corner")])
_POP, _STAY, _PUSH = -1, 0, 1
_SMALLEST_TILE = 40  # on smaller ones, tables take longer to build than exhaustive search takes
CORNER_SCANS = 8  # what a corner costs beside its probes: three passes over V₁'s rows, and shorter loops


class Recursion(NamedTuple):
    """A search in progress, which can be left and taken up again."""

    alpha: float
    deepest: int  # the paper's D
    frames: np.ndarray  # (height,)
    boxes: np.ndarray  # (height, k, words)
    top: np.ndarray  # (1,): the frame at hand, or -1 at the end
    tallies: Tallies  # of the calls for the input's own k


def new_recursion(g: PackedGraph, alpha: float, deepest: int, tallies: Tallies) -> Recursion:
    """A corner lacks a vertex of its parent, which limits the depth too."""
    height, words = min(deepest * g.k, sum(g.sizes)) + g.k * (g.k + 2), words_for(max(g.sizes))
    frames, boxes = np.zeros(height, _FRAME), np.zeros((height, g.k, words), np.int64)
    boxes[0] = all_vertices(g)[:, :words]
    return Recursion(float(alpha), min(deepest, sum(g.sizes)), frames, boxes, np.zeros(1, np.int64), tallies)


def is_relevant(least_degree: int, n: int) -> bool:
    """Whether a neighbourhood goes to the smaller algorithm. The proof counts on no saving below √n."""
    return least_degree * least_degree >= n and (least_degree >= _SMALLEST_TILE or 6 * least_degree >= n)


_is_relevant = step(is_relevant)


@step
def _work(sink: Pointer) -> int:
    return sink[LOOKUPS] + sink[TABLE_ENTRIES] + sink[PROBES] + sink[WORD_OPS] + sink[NODES]


@step
def _push(child: Any, what: int, first: int, depth: int, n: int) -> int:
    child.next, child.first, child.depth, child.n = what, first, depth, n
    return _PUSH


@routine
def _call(g: Prober, run: Recursion, top: int, sink: Pointer) -> int:
    """Steps 1, 2 and 2a. A corner too small to repay a split has all its neighbourhoods searched instead."""
    frame, box, spare, totals = run.frames[top], run.boxes[top], run.boxes[top + 1], run.tallies.totals[0]
    first, own = frame.first, frame.first == 0
    volume, _, largest = measure(box, first)
    frame.n, frame.vertex, frame.corner = frame.n if frame.depth else largest, -1, 0
    sink[NODES] += 1
    if frame.depth == run.deepest:
        probes = sink[PROBES]
        probe_box(g, box, first, sink)
        totals.step_1_work += own * (sink[PROBES] - probes)
        totals.deepest_share += own * volume
        totals.exhaustive_share += own * volume
        return _POP
    words, others = sink[WORD_OPS], volume / size_of(box, first)
    vertex, most, total = scan(g, box, first, sink)
    share, words, probes = most / others, sink[WORD_OPS] - words, sink[PROBES]
    if share < run.alpha or vertex < 0:
        frame.next = _LIGHT
        totals.light_nodes += own
        totals.light_share += own * volume
        return _STAY
    cut_corner(g, box, first, vertex, frame.corner, spare, sink)
    probe_box(g, spare, first + 1, sink)
    # A split saves about the probes of this search, for each vertex that sees the corner as it sees the box.
    saved, spent = (
        (sink[PROBES] - probes) * total / others,
        CORNER_SCANS * words * count_corners(g, box, first, vertex),
    )
    if frame.depth and saved < spent and total <= frame.n ** (len(box) - first - 1.0):  # what the proof allows a node
        frame.next = _SMALL
        totals.small_nodes += own
        totals.small_share += own * volume
    else:
        frame.next, frame.vertex = _HEAVY, vertex
        totals.heavy_nodes += own
        run.tallies.ruled_out[frame.depth] += own * share * volume
    return _STAY


@routine
def _next_vertex(g: Prober, run: Recursion, top: int, sink: Pointer) -> int:
    """Step 3, by Observation 1. An irrelevant vertex has its neighbourhood, and no more, searched exhaustively."""
    frame, box, spare, totals = run.frames[top], run.boxes[top], run.boxes[top + 1], run.tallies.totals[0]
    frame.vertex = next_member(mask_of(box, frame.first), frame.vertex + 1, box.shape[1])
    if frame.vertex < 0:
        return _POP
    cut_corner(g, box, frame.first, frame.vertex, frame.corner, spare, sink)
    volume, smallest, _ = measure(spare, frame.first + 1)
    if frame.next == _LIGHT and _is_relevant(smallest, frame.n):
        return _push(run.frames[top + 1], _TILES, frame.first + 1, 0, 0)
    probes, own = sink[PROBES], frame.first == 0
    probe_box(g, spare, frame.first + 1, sink)
    totals.step_3_work += (own and frame.next == _LIGHT) * (sink[PROBES] - probes)
    totals.exhaustive_share += own * volume
    return _STAY


@bare_kernel
def advance(g: Prober, run: Recursion, probe_tiles: bool, tiles: np.ndarray, sinks: np.ndarray) -> int:
    """Go on until `tiles`, (room, 3, words), is full of triangle problems for the base. Returns their number.

    With `probe_tiles`, the base is exhaustive search, and is run here.
    """
    sink, totals, top, filled, k = at(sinks, 0), run.tallies.totals[0], run.top[0], 0, len(g.layout)
    while top >= 0 and filled < len(tiles) and not stopped(sink):
        frame, box, spare = run.frames[top], run.boxes[top], run.boxes[top + 1]
        others = _work(sink) - totals.step_1_work - totals.step_3_work
        if frame.next == _HEAVY:
            frame.corner += 1
            move = _POP
            if cut_corner(g, box, frame.first, frame.vertex, frame.corner, spare, sink):
                move = _push(run.frames[top + 1], _CALL, frame.first, frame.depth + 1, frame.n)
        elif frame.next in (_LIGHT, _SMALL):
            move = _next_vertex(g, run, top, sink)
        elif frame.next == _TILES and cut_slab(box, frame.first, spare, sink):
            move = _push(run.frames[top + 1], _TILES, frame.first, 0, 0)
        elif frame.first < k - 3:
            move = _call(g, run, top, sink)
        elif probe_tiles:
            probe_box(g, box, frame.first, sink)
            move = _POP
        else:
            for word in range(3 * box.shape[1]):
                at(tiles, 3 * box.shape[1] * filled)[word] = mask_of(box, frame.first)[word]
            move, filled = _POP, filled + 1
        others = _work(sink) - totals.step_1_work - totals.step_3_work - others
        totals.step_3_work += others * (frame.first > 0)  # all that the calls for smaller k do
        totals.step_2_work += others * (frame.first == 0)
        top += move
    run.top[0] = top
    return filled
