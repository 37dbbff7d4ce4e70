"""The k-clique count that a practitioner writes in an afternoon, as a baseline.

A degeneracy order, a bit matrix for each root, and a popcount at the last level. It shares our ordering, and skips
the words before a vertex, which are zero.
"""

import numba
import numpy as np

from kclique.algos.core.ordering import degeneracy_order, ranks_in
from kclique.graphs.sparse import SparseGraph, sorted_edges
from kclique.simd.words import at, drop_lowest, fill_ones, lowest_bit, next_member, popcount, word_count, words_for


@numba.njit(error_model="numpy")
def _count(starts: np.ndarray, later: np.ndarray, k: int, matrix: np.ndarray, levels: np.ndarray) -> int:
    places, cursors = np.full(len(starts), -1, np.int64), np.empty(k, np.int64)
    rows, total = at(matrix, 0), 0
    for root in range(len(starts) - 1):
        own, size = at(later, starts[root]), starts[root + 1] - starts[root]
        words = word_count(size)
        if size < k - 1:
            continue
        for place in range(size):
            places[own[place]] = place
        for word in range(size * words):
            rows[word] = 0
        for place in range(size):
            for edge in range(starts[own[place]], starts[own[place] + 1]):
                other = places[later[edge]]
                if other >= 0:
                    rows[place * words + (other >> 6)] |= 1 << (other & 63)
        fill_ones(at(levels, 0), size)
        depth, cursors[0] = 0, -1
        while depth >= 0:
            mask = at(levels, depth * words)
            if depth == k - 3:
                for first in range(words):
                    waiting = mask[first]
                    while waiting:
                        row, word = at(rows, (64 * first + lowest_bit(waiting)) * words), first
                        while word < words:
                            total += popcount(row[word] & mask[word])
                            word += 1
                        waiting = drop_lowest(waiting)
                depth -= 1
                continue
            cursors[depth] = next_member(mask, cursors[depth] + 1, words)
            if cursors[depth] < 0:
                depth -= 1
                continue
            for word in range(words):
                mask[words + word] = mask[word] & rows[cursors[depth] * words + word]
            depth += 1
            cursors[depth] = -1
        for place in range(size):
            places[own[place]] = -1
    return total


def plain_count(g: SparseGraph, k: int) -> int:
    edges = sorted_edges(ranks_in(degeneracy_order(g))[g.edge_array], g.num_vertices)
    starts = np.searchsorted(edges[:, 0], np.arange(g.num_vertices + 1, dtype=np.int32))
    widest = int(np.diff(starts).max())
    matrix, levels = (np.empty(rows * words_for(widest), np.int64) for rows in (widest, k))
    return _count(starts, edges[:, 1].copy(), k, matrix, levels)
