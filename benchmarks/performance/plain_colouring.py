"""The search for a largest clique by greedy colouring of bitsets (San Segundo et al.), as a baseline.

A smallest-last order, one matrix, and at each node a colouring that keeps only the vertices whose colour could
beat the best clique. It shares our ordering, and is compiled for the number of words in a row.
"""

from functools import cache
from typing import Any

import numba
import numpy as np

from kclique.algos.core.ordering import degeneracy_order, ranks_in
from kclique.graphs.packing import scatter
from kclique.graphs.sparse import SparseGraph
from kclique.simd.words import at, drop_lowest, fill_ones, lowest_bit, words_for


@cache
def _search_for(words: int) -> Any:
    @numba.njit(error_model="numpy")
    def search(matrix: np.ndarray, levels: np.ndarray, branches: np.ndarray, waiting: np.ndarray) -> int:
        n, rows, left, fitting = (
            len(matrix),
            at(matrix, 0),
            at(levels, len(levels) - 2 * words),
            at(levels, len(levels) - words),
        )
        fill_ones(at(levels, 0), n)
        best, depth, fresh = 0, 0, True
        while depth >= 0:
            candidates, own = at(levels, depth * words), at(branches, depth * n)
            if fresh:
                colour = kept = anyone = 0
                for word in range(words):
                    left[word] = candidates[word]
                    anyone |= left[word]
                best = max(best, depth)
                while anyone:
                    colour += 1
                    for word in range(words):
                        fitting[word] = left[word]
                    for word in range(words):
                        rest, done = fitting[word], 0
                        while rest:
                            vertex = 64 * word + lowest_bit(rest)
                            done |= rest ^ drop_lowest(rest)
                            rest = drop_lowest(rest) & ~rows[vertex * words + word]
                            for other in range(word + 1, words):
                                fitting[other] &= ~rows[vertex * words + other]
                            own[kept] = colour << 16 | vertex
                            kept += depth + colour > best
                        left[word] ^= done
                    anyone = 0
                    for word in range(words):
                        anyone |= left[word]
                waiting[depth] = kept
            fresh = waiting[depth] > 0 and depth + (own[waiting[depth] - 1] >> 16) > best
            if not fresh:
                depth -= 1
                continue
            waiting[depth] -= 1
            vertex = own[waiting[depth]] & 0xFFFF
            candidates[vertex >> 6] ^= 1 << (vertex & 63)
            for word in range(words):
                candidates[words + word] = candidates[word] & rows[vertex * words + word]
            depth += 1
        return best

    return search


def plain_clique_number(g: SparseGraph) -> int:
    n, words = g.num_vertices, words_for(g.num_vertices)
    edges, matrix = ranks_in(degeneracy_order(g)[::-1])[g.edge_array], np.zeros((n, words), np.int64)
    scatter(matrix, edges)
    scatter(matrix, edges[:, ::-1])
    levels, branches = np.zeros((n + 3) * words, np.int64), np.empty((n + 1, n), np.int32)
    return _search_for(words)(matrix, levels, branches, np.empty(n + 1, np.int64))
