"""The k-cliques of any graph or hypergraph, by the definition. It imports nothing of the algorithms.

A face is the first r - 1 vertices of an edge, and its row the later vertices that complete it. A clique grows in
the order of the indices, by a vertex that lies in the rows of all its faces. Rows are held 64 vertices to a word,
without their empty words, so that one search serves dense and sparse graphs.
"""

import itertools
import math

import numpy as np

from kclique.graphs.graph import Graph
from kclique.graphs.packed import PackedGraph
from kclique.simd.jit import kernel, step
from kclique.simd.words import drop_lowest, lowest_bit, popcount
from kclique.support.memory import require_memory

Array = np.ndarray
_STEPS_TO_TABULATE = 32  # for each word or edge
_COPIES = 4  # of the table, while it is sorted


def _tabulate(g: Graph) -> Array:
    """(r + 1, words), sorted: each word's face, the vertex of its lowest bit, and its bits."""
    if isinstance(g, PackedGraph):
        pieces = [np.empty((g.r + 1, 0), np.int64)]
        for parts in g.offsets:
            *face, word = places = np.nonzero(block := g.block(*parts))
            pieces.append(np.vstack([np.add([*face, 64 * word], g.part_starts[list(parts), None]), block[places]]))
        table = np.hstack(pieces)
        return table.take(np.lexsort(table[-2::-1]), axis=1)
    *face, last = g.edge_indices().T.astype(np.int64)
    keys = np.array([*face, last & ~63])
    firsts = np.flatnonzero(np.diff(keys, prepend=-1).any(axis=0))
    return np.vstack([keys.take(firsts, axis=1), np.bitwise_or.reduceat(1 << (last & 63), firsts)])


@step
def _first_from(table: Array, row: int, low: int, high: int, value: int) -> int:
    while low < high:
        middle = (low + high) >> 1
        low, high = (middle + 1, high) if table[row, middle] < value else (low, middle)
    return low


@kernel
def _search(table: Array, starts: Array, subsets: Array, words: Array, most: int, steps: int, out: Array) -> int:
    """The number of cliques, up to `most`, or -1 once the `steps` are spent. `out`, (t, k), gets the first t.

    Words `taken[p]` to `size[p]` of `words`, rows 2p and 2p + 1, hold the vertices that place p has yet to try.
    """
    r, k, found, end = len(table) - 1, out.shape[1], 0, 0
    clique, taken, size = np.zeros(k, np.int64), np.zeros(k, np.int64), np.zeros(k, np.int64)
    while end < table.shape[1]:
        place, first, end = r - 1, end, table.shape[1]
        for column in range(r - 1):  # the next face
            clique[column] = table[column, first]
            end = _first_from(table, column, first, end, clique[column] + 1)
        taken[place], size[place] = 0, end - first
        for word in range(end - first):
            words[2 * place, word], words[2 * place + 1, word] = table[r - 1, first + word], table[r, first + word]
        while place >= r - 1:
            if found >= most or steps < 0:
                return most if found >= most else -1
            if place == k - 1 and found >= len(out):
                for word in range(taken[place], size[place]):
                    found += popcount(words[2 * place + 1, word])
                taken[place] = size[place]
            if taken[place] == size[place]:
                place -= 1
                continue
            word, bits = taken[place], words[2 * place + 1, taken[place]]
            clique[place], words[2 * place + 1, word] = words[2 * place, word] + lowest_bit(bits), drop_lowest(bits)
            taken[place] += drop_lowest(bits) == 0
            if place == k - 1:
                for column in range(k):
                    out[found, column] = clique[column]
                found += 1
                continue
            source, begin, stop = 2 * place, taken[place], size[place]
            for subset in range(len(subsets)):  # with the new vertex, each makes a face
                if r > 2 and subsets[subset, -1] >= place:
                    break
                vertex = clique[subsets[subset, 0] if r > 2 else place]
                low, high, kept = starts[vertex], starts[vertex + 1], 0
                for column in range(1, r - 1):
                    vertex = clique[subsets[subset, column] if column < r - 2 else place]
                    low = _first_from(table, column, low, high, vertex)
                    high = _first_from(table, column, low, high, vertex + 1)
                steps -= 8 * r
                while begin < stop and low < high:
                    ours, theirs, steps = words[source, begin], table[r - 1, low], steps - 1
                    if ours < theirs:
                        begin, steps = _first_from(words, source, begin, stop, theirs), steps - 8
                    elif theirs < ours:
                        low, steps = _first_from(table, r - 1, low, high, ours), steps - 8
                    else:
                        both = words[source + 1, begin] & table[r, low]
                        words[2 * place + 2, kept], words[2 * place + 3, kept] = ours, both
                        begin, low, kept = begin + 1, low + 1, kept + (both != 0)
                source, begin, stop = 2 * place + 2, 0, kept
            place += 1
            taken[place], size[place] = 0, stop
    return min(found, most)


def verify(g: Graph, out: Array, at_most: int | None, steps: int) -> int | None:
    """The number of k-cliques, or None if that takes more than `steps`. `out`, (t, k), gets the first t."""
    k, most = out.shape[1], min(2**62, 2**62 if at_most is None else at_most)
    if k == 1:
        out[:, 0] = range(len(out))
        return min(most, g.num_vertices)
    if k > min(g.num_vertices, len(g.part_sizes or ()) or k) or math.comb(k, g.r) > g.num_edges:
        return 0
    if _STEPS_TO_TABULATE * (words := g.words.size if isinstance(g, PackedGraph) else g.num_edges) > steps:
        return None
    require_memory(_COPIES * 8 * (g.r + 1) * words, "the verifier's table", "lower n")
    table = _tabulate(g)
    starts = np.searchsorted(table[0], np.arange(g.num_vertices + 1))
    subsets = sorted(itertools.combinations(range(k - 2), g.r - 2), key=lambda subset: subset[::-1])
    rows = np.empty((2 * k, np.diff(starts).max()), np.int64)
    found = _search(table, starts, np.array(subsets, np.int64), rows, most, steps, out)
    return None if found < 0 else found
