"""Dense partite graphs and hypergraphs: one bit for each possible edge."""

import math
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from itertools import combinations
from typing import Any

import numpy as np

from kclique.graphs.graph import Graph
from kclique.graphs.packing import aligned_zeros, count_bits, transpose, unpack
from kclique.simd.words import words_for
from kclique.support.memory import require_memory

Parts = tuple[int, ...]
_BITS_AT_ONCE = 2**24


def block_shape(sizes: Sequence[int], parts: Parts) -> tuple[int, ...]:
    return (*(sizes[part] for part in parts[:-1]), words_for(sizes[parts[-1]]))


class PackedGraph(Graph):
    """For each r parts in ascending order, a block of packed rows over the last of them.

    All blocks lie in the one array `words`, at `offsets`, so that a kernel can take k at run time. Blocks may
    share their words. Bits past the end of a row are zero.
    """

    blow_up: Callable[[], Any] | None = None  # gives its classes, where its generator knows them

    def __init__(self, sizes: Sequence[int], r: int, words: np.ndarray, offsets: dict[Parts, int]) -> None:
        self.sizes = tuple(sizes)
        super().__init__(sum(self.sizes), r, self.sizes, None)
        self.k = len(self.sizes)
        self.words = words
        self.offsets = offsets

    @classmethod
    def empty(cls, sizes: Sequence[int], r: int = 2) -> "PackedGraph":
        """A graph without edges, for its maker to fill through `block`."""
        offsets, total = {}, 0
        require_memory(200 * math.comb(len(sizes), r), f"the blocks of {len(sizes)} parts", "lower k")
        for parts in combinations(range(len(sizes)), r):
            offsets[parts] = total
            total += (math.prod(block_shape(sizes, parts)) + 7) & ~7  # whole cache lines
        require_memory(8 * total, f"{len(sizes)} packed parts of up to {max(sizes, default=0)} vertices", "lower n")
        return cls(sizes, r, aligned_zeros(total), offsets)

    @property
    def volume(self) -> int:
        """The number of ways to take one vertex from every part."""
        return math.prod(self.sizes)

    def block(self, *parts: int) -> np.ndarray:
        """The int64 rows of the edges between r parts, given in ascending order."""
        shape, start = block_shape(self.sizes, parts), self.offsets[parts]
        return self.words[start : start + math.prod(shape)].reshape(shape)

    @cached_property
    def layout(self) -> np.ndarray:
        """For r = 2, as kernels take it: (k, k), with each part's size on the diagonal and offsets above."""
        layout = np.zeros((self.k, self.k), np.int64)
        layout.flat[:: self.k + 1] = self.sizes
        for parts, offset in self.offsets.items():
            layout[parts] = offset
        return layout

    def select(self, parts: Sequence[int]) -> "PackedGraph":
        """The graph on some of the parts, in the given order. Only r = 2 allows one that is not ascending."""
        sizes = [self.sizes[part] for part in parts]
        places = list(combinations(range(len(parts)), self.r))
        if list(parts) == sorted(parts):
            offsets = {place: self.offsets[tuple(parts[i] for i in place)] for place in places}
            return PackedGraph(sizes, self.r, self.words, offsets)
        selected = PackedGraph.empty(sizes)
        for i, j in places:
            selected.block(i, j)[:] = self.rows_between(parts[i], parts[j])
        return selected

    def rows_between(self, i: int, j: int) -> np.ndarray:
        return self.block(i, j) if i < j else transpose(self.block(j, i), self.sizes[i])

    @cached_property
    def num_edges(self) -> int:
        return sum(int(count_bits(self.block(*parts)).sum()) for parts in self.offsets)

    def edge_batches(self) -> Iterator[np.ndarray]:
        """`edge_indices`, a bounded piece at a time."""
        for parts in self.offsets:
            block, starts = self.block(*parts), self.part_starts[list(parts)]
            stride = max(1, _BITS_AT_ONCE // max(1, 64 * math.prod(block.shape[1:])))
            for first in range(0, len(block) if block.size else 0, stride):
                edges = np.argwhere(unpack(block[first : first + stride], self.sizes[parts[-1]])) + starts
                edges[:, 0] += first
                yield edges

    def edge_indices(self) -> np.ndarray:
        require_memory(16 * self.r * self.num_edges, f"a list of {self.num_edges} edges", "lower n")
        return np.concatenate([np.empty((0, self.r), np.int64), *self.edge_batches()])

    def has_edges(self, indices: np.ndarray) -> np.ndarray:
        indices = np.sort(indices, axis=1)
        owners = np.searchsorted(self.part_starts, indices, side="right") - 1
        local = indices - self.part_starts[owners]
        present = np.zeros(len(indices), bool)
        for parts in self.offsets:
            chosen = np.flatnonzero((owners == parts).all(axis=1))
            *leading, last = local[chosen].T
            present[chosen] = (self.block(*parts)[(*leading, last >> 6)] >> (last & 63)) & 1
        return present
