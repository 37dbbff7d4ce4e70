"""Frieze and Kannan's weakly regular partition (§4.1) of a bipartite graph.

The residual is the adjacency matrix less the density of each pair of pieces. While some cut (S, T) has a large
residual, the pieces are refined by S and T. The largest cut is hard to find, so it is sought by alternating
maximisation from random starts: what that finds is a lower bound on the cut norm.
"""

import math
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from kclique.algos.core.schedules import SCHEDULES, Parameter, Shape, at_most_one, choose, share, whole
from kclique.graphs.conversion import as_graph
from kclique.graphs.packing import count_bits, pack, scatter, transpose
from kclique.simd.words import words_for
from kclique.support.errors import InputError
from kclique.support.memory import require_memory

_MOST_ROUNDS = 12

PARTITION_SCHEDULES = {
    "epsilon": Parameter(
        share,
        # Every random graph has cuts of about 0.3 / √n, which no partition into few pieces removes.
        practical=lambda shape: max(0.07 / math.sqrt(shape.log), 0.5 / math.sqrt(max(1, shape.n))),
        paper=lambda shape: at_most_one(1 / math.sqrt(shape.log)),
        keeps_bound=SCHEDULES,
    ),
    "max_pieces": Parameter(
        whole(1), practical=lambda shape: max(2, round(4 * math.sqrt(shape.n))), keeps_bound=SCHEDULES
    ),
    "restarts": Parameter(whole(1), practical=lambda _: 3),
    "seed": Parameter(whole(0), practical=lambda _: 0),
}


@dataclass(frozen=True)
class Partition:
    """`rows` and `columns` give each vertex's piece, numbered from 0 on each side.

    `best_cut` is the largest residual found that is left, as a share of all pairs. It is above `epsilon` only where
    `max_pieces` ended the refinement.
    """

    rows: np.ndarray
    columns: np.ndarray
    best_cut: float
    epsilon: float

    @property
    def pieces(self) -> int:
        """On both sides together."""
        return int(self.rows.max(initial=-1) + self.columns.max(initial=-1) + 2)


class Cut(NamedTuple):
    residual: float
    rows: np.ndarray
    columns: np.ndarray


class Residual:
    """Applied to sets of vertices, and never stored."""

    def __init__(self, matrices: tuple[np.ndarray, np.ndarray], pieces: tuple[np.ndarray, np.ndarray]) -> None:
        """Each argument is a pair: for the rows, and for the columns."""
        self._matrices, self._pieces, self.words_read = matrices, pieces, 0
        rows, columns = pieces
        edges = [np.bincount(rows, self._degrees(0, columns == piece)) for piece in range(columns.max() + 1)]
        densities = np.array(edges).T / np.outer(np.bincount(rows), np.bincount(columns))
        self._densities = densities, densities.T

    def _degrees(self, side: int, others: np.ndarray) -> np.ndarray:
        self.words_read += self._matrices[side].size
        return count_bits(self._matrices[side] & pack(others))

    def towards(self, side: int, others: np.ndarray) -> np.ndarray:
        """For each vertex of one side, its residual summed over the chosen vertices of the other."""
        expected = (self._densities[side] * np.bincount(self._pieces[1 - side], others)).sum(axis=1)
        return self._degrees(side, others) - expected[self._pieces[side]]

    def _climb(self, columns: np.ndarray, sign: int) -> Cut:
        best = Cut(0.0, np.zeros(len(self._pieces[0]), bool), columns)
        for _ in range(_MOST_ROUNDS):
            rows = sign * self.towards(0, columns) > 1e-9
            gains = sign * self.towards(1, rows)
            columns = gains > 1e-9
            if gains[columns].sum() <= best.residual + 1e-9:
                break
            best = Cut(float(gains[columns].sum()), rows, columns)
        return best

    def large_cut(self, restarts: int, rng: np.random.Generator) -> Cut:
        starts = rng.random((restarts, len(self._pieces[1]))) < 0.5
        return max((self._climb(start, sign) for start in starts for sign in (1, -1)), key=lambda cut: cut.residual)


def frieze_kannan(
    rows: np.ndarray, width: int, *, epsilon: float, max_pieces: int, restarts: int, seed: int
) -> tuple[Partition, int]:
    """Partition packed rows of `width` columns. Also returns the words read.

    Where `max_pieces` ends the refinement, the round with the smallest cut is taken. A cut c raises the pieces' mean
    square density by c², and that rises by at most 1/4. So R rounds leave a cut of at most 1 / 2√R, which for √n
    pieces is still the proof's O(1 / √log n).
    """
    pieces = np.zeros(len(rows), np.int64), np.zeros(width, np.int64)
    if not rows.size:
        return Partition(*pieces, 0.0, epsilon), 0
    matrices, rng, words_read = (rows, transpose(rows, width)), np.random.default_rng(seed), 0
    rounds = []
    while True:
        residual = Residual(matrices, pieces)
        cut = residual.large_cut(restarts, rng)
        words_read += residual.words_read
        found = Partition(*pieces, cut.residual / (len(rows) * width), epsilon)
        rounds.append(found)
        pieces = _refined(found.rows, cut.rows), _refined(found.columns, cut.columns)
        counts = [int(side.max()) + 1 for side in pieces]
        if found.best_cut <= epsilon or max(counts) > max_pieces or sum(counts) == found.pieces:
            return min(rounds, key=lambda each: each.best_cut), words_read


def _refined(pieces: np.ndarray, chosen: np.ndarray) -> np.ndarray:
    return np.unique(2 * pieces + chosen, return_inverse=True)[1]


def partition(
    g: Any,
    *,
    epsilon: float | None = None,
    max_pieces: int | None = None,
    restarts: int | None = None,
    seed: int = 0,
) -> Partition:
    """A Frieze–Kannan partition of the graph between the last two parts, or of a general graph's adjacency matrix.

    It refines until no cut with a residual above `epsilon` times the number of pairs is found, or until a side
    would pass `max_pieces`. Each cut of `g` is sought from `restarts` random starts, which `seed` fixes. None
    stands for the practical schedule.

    >>> import kclique
    >>> found = partition(kclique.generate("parity", n=64, k=3), epsilon=0.01)
    >>> found.pieces, found.best_cut
    (4, 0.0)
    """
    g = as_graph(g)
    if g.r != 2 or len(g.part_sizes or (0, 0)) < 2:
        raise InputError("a partition needs a graph with r = 2, and with two or more parts or none")
    if g.part_sizes:
        rows, width = g.rows_between(len(g.part_sizes) - 2, len(g.part_sizes) - 1), g.part_sizes[-1]
    else:
        width = g.num_vertices
        require_memory(32 * width * words_for(width), f"the matrix of {width} vertices", "use a smaller graph")
        rows = np.zeros((width, words_for(width)), np.int64)
        scatter(rows, g.edge_indices())
        scatter(rows, g.edge_indices()[:, ::-1])
    given = {"epsilon": epsilon, "max_pieces": max_pieces, "restarts": restarts, "seed": seed}
    chosen = choose(PARTITION_SCHEDULES, given, Shape(max(len(rows), width), 3))
    return frieze_kannan(rows, width, **{name: chosen[name] for name in given})[0]
