"""General graphs and hypergraphs, and sparse partite ones: a sorted list of edges."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from kclique.graphs.graph import Graph, read_only
from kclique.support.errors import InputError
from kclique.support.memory import require_memory

MOST_VERTICES = 2**31 - 1


def _keys(edges: np.ndarray, num_vertices: int) -> np.ndarray:
    """One value a row, which sorts as the rows do."""
    r, width = edges.shape[1], max(1, num_vertices).bit_length()
    if r * width > 63:
        return np.ascontiguousarray(edges, ">i4").view(f"V{4 * r}").ravel()
    keys = edges[:, 0].astype(np.int64)
    for column in range(1, r):
        keys <<= width
        keys |= edges[:, column]
    return keys


def _rows(keys: np.ndarray, num_vertices: int, r: int) -> np.ndarray:
    if keys.dtype != np.int64:
        return keys.view(">i4").reshape(-1, r).astype(np.int32)
    width = max(1, num_vertices).bit_length()
    edges = np.empty((len(keys), r), np.int32)
    for column in range(r):
        np.right_shift(keys, width * (r - 1 - column), out=edges[:, column], casting="unsafe")
    edges &= (1 << width) - 1  # in place, since fresh pages cost more than the arithmetic
    return edges


def _ascending(edges: np.ndarray) -> np.ndarray:
    if edges.shape[1] != 2:
        return np.sort(edges, axis=1)
    ordered = np.empty_like(edges)  # many times faster than sorting rows of two
    np.minimum(edges[:, 0], edges[:, 1], out=ordered[:, 0])
    np.maximum(edges[:, 0], edges[:, 1], out=ordered[:, 1])
    return ordered


def sorted_edges(edges: np.ndarray, num_vertices: int) -> np.ndarray:
    """(m, r) int32: each row ascending, the rows in order, without repeats or rows that repeat a vertex."""
    edges = _ascending(edges.astype(np.int32, copy=False))
    keys = _keys(edges, num_vertices)
    proper = (edges[:, 1:] != edges[:, :-1]).all(axis=1)
    if not proper.all():
        keys = keys[proper]
    keys.sort()
    fresh = np.ones(len(keys), bool)
    fresh[1:] = keys[1:] != keys[:-1]
    return _rows(keys if fresh.all() else keys[fresh], num_vertices, edges.shape[1])


class SparseGraph(Graph):
    """`edge_array` is as `sorted_edges` makes it."""

    def __init__(
        self,
        num_vertices: int,
        edge_array: np.ndarray,
        labels: np.ndarray | None = None,
        sizes: tuple[int, ...] | None = None,
    ) -> None:
        super().__init__(num_vertices, edge_array.shape[1], sizes, labels)
        self.edge_array = edge_array

    @classmethod
    def build(
        cls,
        num_vertices: int,
        edges: np.ndarray,
        labels: np.ndarray | None = None,
        sizes: Sequence[int] | None = None,
    ) -> "SparseGraph":
        """From (m, r) indices in any order. Repeats merge, and rows that repeat a vertex go."""
        if num_vertices > MOST_VERTICES:
            raise InputError(f"a graph has at most {MOST_VERTICES} vertices, not {num_vertices}")
        if edges.size and (edges.min() < 0 or edges.max() >= num_vertices):
            raise InputError(f"an edge names a vertex outside 0 to {num_vertices - 1}")
        edge_array = sorted_edges(edges, num_vertices)
        return cls(int(num_vertices), edge_array, labels, None if sizes is None else tuple(sizes))

    @property
    def num_edges(self) -> int:
        return len(self.edge_array)

    def edge_indices(self) -> np.ndarray:
        return read_only(self.edge_array)

    def has_edges(self, indices: np.ndarray) -> np.ndarray:
        if not self.num_edges:
            return np.zeros(len(indices), bool)
        nearest = np.minimum(self.places_of(indices), self.num_edges - 1)
        return (self.edge_array[nearest] == _ascending(indices)).all(axis=1)

    def places_of(self, edges: np.ndarray) -> np.ndarray:
        """The rows of `edge_array` that hold these (t, r) edges, whose vertices may come in any order."""
        return np.searchsorted(self._edge_keys, _keys(_ascending(edges), self.num_vertices))

    @cached_property
    def _edge_keys(self) -> np.ndarray:
        return _keys(self.edge_array, self.num_vertices)

    def edges_between(self, parts: Sequence[int]) -> np.ndarray:
        """The edges on r parts, given in ascending order, in indices within each part."""
        starts, ends = self.part_starts[list(parts)], self.part_starts[1:][list(parts)]
        return self.edge_array[((self.edge_array >= starts) & (self.edge_array < ends)).all(axis=1)] - starts

    def rows_between(self, i: int, j: int) -> np.ndarray:
        from kclique.graphs.packing import scatter, words_for

        sizes = np.diff(self.part_starts).tolist()
        require_memory(8 * sizes[i] * words_for(sizes[j]), f"the rows between parts {i} and {j}", "use edges()")
        rows = np.zeros((sizes[i], words_for(sizes[j])), np.int64)
        scatter(rows, self.edges_between((i, j)) if i < j else self.edges_between((j, i))[:, ::-1])
        return rows
