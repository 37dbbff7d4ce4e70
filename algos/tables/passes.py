"""The order of work that both kernels of the packed Four-Russians method keep, so that they count the same.

A unit is a tile of V₁ and a strip of V₃, whose edges stay in the second-level cache. A pass builds a few tables on the
next rows of V₂, one strip wide, and every vertex of the tile asks them all.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from kclique.algos.core.sink import LOOKUPS, TABLE_ENTRIES, WORD_OPS
from kclique.graphs.packed import PackedGraph
from kclique.simd.jit import Kernel, step
from kclique.simd.words import Pointer

STRIP = 8  # words
REGISTER_BLOCK = 6  # a table's 64 entries, a byte wide, fill one vector
_ASKERS_AN_ENTRY = 32


class Tables(NamedTuple):
    """One way to keep the tables. The functions take the block size."""

    place: str
    write_keys: Callable[[PackedGraph, int], np.ndarray]
    scratch: Callable[[int, int], tuple[np.ndarray, ...]]  # and the vertices of a tile
    search: Kernel


def tables_a_pass(size: int) -> int:
    """Eight, as long as they fit in the first-level cache."""
    return 8 if size <= REGISTER_BLOCK else 4


def tile_size(size: int) -> int:
    """Tables are built again for each tile, so it has many more vertices than they have entries."""
    return _ASKERS_AN_ENTRY << max(size, REGISTER_BLOCK)


@step
def count_pass(sink: Pointer, tables: int, size: int, vertices: int, words: int) -> None:
    sink[TABLE_ENTRIES] += tables * ((1 << size) - 1) * words
    sink[LOOKUPS] += tables * vertices * words
    sink[WORD_OPS] += vertices * words
