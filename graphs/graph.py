"""What every graph offers, whether it is stored packed or sparse."""

import math
from abc import ABC, abstractmethod
from functools import cached_property
from itertools import accumulate

import numpy as np

from kclique.support.errors import InputError, whole_number
from kclique.support.memory import require_memory


def read_only(array: np.ndarray) -> np.ndarray:
    view = array.view()
    view.flags.writeable = False
    return view


def count_tuples(sizes: tuple[int, ...], r: int) -> int:
    """The ways to take one vertex from each of r different parts."""
    ways = [1] + [0] * r
    for size in sizes:
        for taken in range(r, 0, -1):
            ways[taken] += ways[taken - 1] * size
    return ways[r]


class Graph(ABC):
    """A simple undirected graph or r-uniform hypergraph, perhaps with parts. It never changes.

    Make one with `from_edges`, `read` or `generate`. Vertices have the indices 0, 1, ..., part after part,
    and `labels[i]` is the name of vertex i.

    >>> import kclique
    >>> g = kclique.from_edges([("a", "x"), ("b", "x")], parts=[["a", "b"], ["x", "y"]])
    >>> g.num_vertices, g.num_edges, g.r
    (4, 2, 2)
    >>> g.matrix(0, 1).tolist()
    [[True, False], [True, False]]
    """

    def __init__(self, num_vertices: int, r: int, sizes: tuple[int, ...] | None, names: np.ndarray | None):
        self.num_vertices = num_vertices
        self.r = r
        self.part_sizes = sizes
        self.names = names  # None where every label is its index

    @property
    @abstractmethod
    def num_edges(self) -> int: ...

    @abstractmethod
    def edge_indices(self) -> np.ndarray:
        """(m, r) vertex indices, ascending along each row."""

    @abstractmethod
    def has_edges(self, indices: np.ndarray) -> np.ndarray:
        """For (t, r) vertex indices in any order, whether each row is an edge."""

    @abstractmethod
    def rows_between(self, i: int, j: int) -> np.ndarray:
        """`bits`, unchecked and as int64."""

    @cached_property
    def labels(self) -> np.ndarray:
        return read_only(np.arange(self.num_vertices) if self.names is None else self.names)

    @cached_property
    def part_starts(self) -> np.ndarray:
        """The index of each part's first vertex, then the number of vertices."""
        return np.array([0, *accumulate(self.part_sizes or ())], np.int64)

    @property
    def parts(self) -> list[np.ndarray] | None:
        """The labels of each part, or None for a general graph."""
        if self.part_sizes is None:
            return None
        return np.split(self.labels, self.part_starts[1:-1]) if self.part_sizes else []

    @property
    def density(self) -> float:
        """Edges, as a share of those that the vertices and parts allow."""
        if self.part_sizes is None:
            return self.num_edges / max(1, math.comb(self.num_vertices, self.r))
        return self.num_edges / max(1, count_tuples(self.part_sizes, self.r))

    def labelled(self, indices: np.ndarray) -> np.ndarray:
        return indices.astype(np.int64, copy=False) if self.names is None else self.names[indices]

    def edges(self) -> np.ndarray:
        """(m, r) labels, each edge once."""
        return self.labelled(self.edge_indices())

    def bits(self, i: int, j: int) -> np.ndarray:
        """Read-only uint64 rows, one for each vertex of part i, over part j, lowest bit first."""
        if self.part_sizes is None or self.r != 2:
            raise InputError("bits and matrix need a graph with parts and r = 2; use edges() for this one")
        i, j = (whole_number("a part", part, 0, len(self.part_sizes) - 1) for part in (i, j))
        if i == j:
            raise InputError(f"bits and matrix need two different parts, not {i} twice")
        return read_only(self.rows_between(i, j).view(np.uint64))

    def matrix(self, i: int, j: int) -> np.ndarray:
        """The boolean adjacency matrix between parts i and j."""
        from kclique.graphs.packing import unpack

        rows = self.bits(i, j)
        require_memory(8 * rows.nbytes, "the boolean matrix", "use bits()")
        return unpack(rows, int(self.part_starts[j + 1] - self.part_starts[j]))

    def __repr__(self) -> str:
        parts = "" if self.part_sizes is None else f" in {len(self.part_sizes)} parts"
        return f"<Graph: {self.num_vertices} vertices{parts}, {self.num_edges} edges, r = {self.r}>"
