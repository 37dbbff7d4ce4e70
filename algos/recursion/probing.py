"""Exhaustive search of a box from inside a kernel. It makes the probes that `naive` makes on that subgraph."""

from typing import NamedTuple

import numpy as np

from kclique.algos.core.sink import PROBES, WORD_OPS, stopped, tally
from kclique.algos.exhaustive.probes import keep_neighbours
from kclique.graphs.packed import PackedGraph
from kclique.graphs.subgraphs import row_of
from kclique.simd.jit import routine, step
from kclique.simd.words import Pointer, at, drop_lowest, lowest_bit, word_count


class Prober(NamedTuple):
    """A packed graph, and room to search its boxes."""

    words: np.ndarray
    layout: np.ndarray  # (k, k), as in PackedGraph
    members: np.ndarray  # (k, n): the box's vertices
    sizes: np.ndarray  # (k,): their number
    survivors: np.ndarray  # (k, n): those joined to all that are chosen in earlier parts
    waiting: np.ndarray  # (k,): how many of these are still to be tried; the next is the one chosen
    places: np.ndarray  # (k,): where in `words` each chosen vertex's row in the last part begins


def new_prober(g: PackedGraph) -> Prober:
    members, survivors = np.empty((2, g.k, max(g.sizes)), np.int32)
    sizes, waiting, places = np.empty((3, g.k), np.int64)
    return Prober(g.words, g.layout, members, sizes, survivors, waiting, places)


@step
def _probe_last_part(g: Prober, first: int, sink: Pointer) -> int:
    """For each survivor of the part before it. Most probes are made here, in loops of a few vertices each."""
    last, n, words = len(g.sizes) - 1, g.members.shape[1], at(g.words, 0)
    members, size, alive = at(g.members, last * n), g.sizes[last], at(g.survivors, last * n)
    places, width, vertices = at(g.places, 0), word_count(g.layout[last, last]), at(g.survivors, (last - 1) * n)
    for earlier in range(first, last - 1):
        places[earlier] = g.layout[earlier, last] + g.survivors[earlier, g.waiting[earlier]] * width
    rows, probes = g.layout[last - 1, last], 0
    for place in range(g.waiting[last - 1] - 1, -1, -1):
        places[last - 1] = rows + vertices[place] * width
        probes, left = probes + size, keep_neighbours(at(words, places[first]), members, size, alive)
        for earlier in range(first + 1, last):
            probes, left = probes + left, keep_neighbours(at(words, places[earlier]), alive, left, alive)
        if left and tally(sink, 1):
            break
    return probes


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
        if part == k - 2:
            probes += _probe_last_part(g, first, sink)
        if part == k - 2 or g.waiting[part] == 0:
            part -= 1
            continue
        g.waiting[part] -= 1
        later = part + 1
        vertices, left, alive = at(g.members, later * n), g.sizes[later], at(g.survivors, later * n)
        for earlier in range(first, later):
            probes += left
            row = row_of(g.words, g.layout, earlier, g.survivors[earlier, g.waiting[earlier]], later)
            vertices, left = alive, keep_neighbours(row, vertices, left, alive)
        part, g.waiting[later] = later, left
    sink[PROBES] += probes
