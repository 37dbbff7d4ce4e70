"""Exhaustive search of a box from inside a kernel. It makes the probes that `naive` makes on that subgraph."""

from typing import NamedTuple

import numpy as np

from kclique.algos.core.sink import PROBES, WORD_OPS, stopped, tally
from kclique.algos.exhaustive.probes import keep_neighbours
from kclique.graphs.packed import PackedGraph
from kclique.graphs.subgraphs import row_of
from kclique.simd.jit import routine
from kclique.simd.words import Pointer, at, drop_lowest, lowest_bit, word_count


class Prober(NamedTuple):
    """A packed graph, and room to search its boxes."""

    words: np.ndarray
    layout: np.ndarray  # (k, k), as in PackedGraph
    members: np.ndarray  # (k, n): the box's vertices
    sizes: np.ndarray  # (k,): their number
    survivors: np.ndarray  # (k, n): those joined to all that are chosen in earlier parts
    waiting: np.ndarray  # (k,): how many of these are still to be tried; the next is the one chosen


def new_prober(g: PackedGraph) -> Prober:
    (members, survivors), (sizes, waiting) = np.empty((2, g.k, max(g.sizes)), np.int32), np.empty((2, g.k), np.int64)
    return Prober(g.words, g.layout, members, sizes, survivors, waiting)


@routine
def probe_box(g: Prober, box: np.ndarray, first: int, sink: Pointer) -> None:
    """Detect a clique on the parts from `first` on, of which there are at least two. `box` is (k, words)."""
    k, n = g.members.shape
    for part in range(first, k):
        size, width = 0, word_count(g.layout[part, part])
        for word in range(width):
            rest = box[part, word]
            while rest:
                g.members[part, size] = g.survivors[part, size] = 64 * word + lowest_bit(rest)
                size, rest = size + 1, drop_lowest(rest)
        g.sizes[part] = g.waiting[part] = size
        sink[WORD_OPS] += width
    part, probes = first, 0
    while part >= first and not stopped(sink):
        if g.waiting[part] == 0:
            part -= 1
            continue
        g.waiting[part] -= 1
        later = part + 1
        vertices, left, alive = at(g.members, later * n), g.sizes[later], at(g.survivors, later * n)
        for earlier in range(first, later):
            probes += left
            row = row_of(g.words, g.layout, earlier, g.survivors[earlier, g.waiting[earlier]], later)
            vertices, left = alive, keep_neighbours(row, vertices, left, alive)
        if later < k - 1:
            part, g.waiting[later] = later, left
        elif left:
            tally(sink, 1)
    sink[PROBES] += probes
