"""The end of an order, where it is nearly a clique.

Taking a root is the pivot tree's own branching, on the whole graph. Once the complement of the vertices left has fallen
into small pieces, one tree counts them all sooner than a tree for each root would.
"""

import numpy as np

from kclique.algos.core.sink import WORD_OPS
from kclique.algos.sparse.ordered_search import row_stride
from kclique.algos.sparse.roots import Neighbourhood, Roots, could_hold, fill_suffix, symmetrise
from kclique.simd.jit import bare_kernel, step
from kclique.simd.words import Pointer, at

_LARGEST_PIECE = 24  # vertices; the tree of more could be long enough to need the other threads
_SHORTEST = 64


@bare_kernel
def _first_of_suffix(starts: np.ndarray, later: np.ndarray, largest: int, marks: np.ndarray) -> int:
    """Going back from the end, each vertex unites the pieces in which it misses a vertex."""
    n, piece, joined, missed = len(starts) - 1, at(marks[0], 0), at(marks[1], 0), at(marks[2], 0)
    for first in range(n - 1, -1, -1):
        piece[first], joined[first], missed[first], size = first, -1, -1, 1
        for edge in range(starts[first], starts[first + 1]):
            joined[later[edge]] = first
        for vertex in range(first + 1, n):
            if joined[vertex] != first:
                missed[piece[vertex]] = first
        for vertex in range(first + 1, n):
            if missed[piece[vertex]] == first:
                piece[vertex], size = first, size + 1
        if size > largest:
            return first + 1
    return 0


def with_suffix(g: Roots) -> tuple[Roots, int]:
    """The roots, with room for the suffix's matrix, and the place where it begins: the end, if it is not worth it."""
    n = len(g.order)
    if len(g.later) and g.widest + _LARGEST_PIECE >= _SHORTEST:
        first = _first_of_suffix(g.starts, g.later, _LARGEST_PIECE, np.empty((3, n), np.int32))
        if n - first >= _SHORTEST:
            return g._replace(widest=max(g.widest, n - first)), first
    return g, n


@step
def pack_symmetric(g: Roots, root: int, suffix: int, k: int, near: Neighbourhood, sink: Pointer) -> int:
    """Fill `near` with a root's later neighbours, or with the suffix. Returns their number, or 0 for no k-clique."""
    size = g.starts[root + 1] - g.starts[root]
    if root == suffix:
        size = len(g.order) - suffix
        for place in range(size):
            near.members[place] = suffix + place
        for word in range(size * row_stride(size)):
            near.matrix[word] = 0
        fill_suffix(g.starts, g.later, size, at(near.matrix, 0))
        sink[WORD_OPS] += g.starts[-1] - g.starts[suffix]
    elif not could_hold(g, root, k, near, sink):
        return 0
    symmetrise(at(near.matrix, 0), size, at(near.square, 0), sink)
    return size
