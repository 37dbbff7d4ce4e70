"""What searching a box of the packed recursion would take, in cycles.

The constants were fitted on one machine. They are the same on every CPU, so that counted work is too; they decide
only time, never an answer. A recursion asks at each of its nodes, so the sums are compiled.
"""

import math
from functools import cache

import numpy as np

from kclique.algos.core.schedules import blocks_in
from kclique.algos.tables.packed_tables import practical_block
from kclique.simd.jit import bare_kernel, routine, step

_MOST_FOR_TABLES = 6  # past this k, blocks are too small to help


_blocks_in = step(blocks_in)


@routine
def _by_words(sizes: np.ndarray, density: float) -> float:
    k, prefixes = len(sizes), 1.0
    for part in range(k - 2):
        prefixes *= sizes[part] * density ** float(part)
    kept = density ** float(k - 3)
    rows = sizes[-2] * kept * density * (1 + 0.4 * min(4, _blocks_in(sizes[-1], 256)))
    # Tiles are copied once for all the vertices of the part before them, which counts where those are few.
    copied = sizes[-2] * kept / max(1.0, sizes[-3] * kept)
    return prefixes * _blocks_in(sizes[-1], 1024) * (30 * _blocks_in(sizes[-2], 64) + rows + 12 * copied)


@routine
def _by_tables(sizes: np.ndarray, block: np.ndarray) -> float:
    if len(sizes) > _MOST_FOR_TABLES:
        return math.inf
    tables, entries = 1.0, 1
    for place in range(len(block)):
        tables, entries = tables * _blocks_in(sizes[place + 1], block[place]), entries << block[place]
    return (
        tables
        * (0.6 if sizes[-1] <= 256 else _blocks_in(sizes[-1], 512))
        * ((1.0 if len(sizes) == 3 else 2.2) * sizes[0] + entries)
    )


@bare_kernel
def _whole(sizes: np.ndarray, block: np.ndarray, density: float) -> tuple[float, float]:
    return _by_words(sizes, density), _by_tables(sizes, block)


@bare_kernel
def _pieces(
    box: np.ndarray, degrees: np.ndarray, order: np.ndarray, block: np.ndarray, density: float, pruned: float
) -> float:
    total = 0.0
    for part in order:
        box[part] -= degrees[part]
        if box[part]:
            total += min(pruned * _by_words(box, density), _by_tables(box, block))
        box[part] = degrees[part]
    return total


@cache
def _block(n: int, k: int) -> np.ndarray:
    return np.array(practical_block(n, k) if k <= _MOST_FOR_TABLES else (), np.int64)


class BoxCosts:
    """`pruned` scales the search by words, where that was seen to end early, after at most `words_seen` cycles."""

    def __init__(self, sizes: list[int], density: float, words_seen: float = math.inf) -> None:
        self._sizes, self._block, self._density = np.array(sizes), _block(sizes[0], len(sizes)), float(density)
        by_words, by_tables = _whole(self._sizes, self._block, self._density)
        self.pruned = min(1.0, words_seen / max(1.0, by_words))
        self.tables_win = by_tables < self.pruned * by_words
        self.leaf = min(by_tables, self.pruned * by_words)

    def pieces(self, degrees: np.ndarray, order: list[int]) -> float:
        """The boxes that `remainder` leaves, each searched as a leaf."""
        return _pieces(self._sizes.copy(), degrees, np.array(order), self._block, self._density, self.pruned)
