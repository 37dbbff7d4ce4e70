"""Finding a clique with any detector, by halving (§2 of the paper)."""

from collections.abc import Callable

import numpy as np

from kclique.graphs.packed import PackedGraph
from kclique.graphs.subgraphs import induced, masks_of


def find_by_halving(g: PackedGraph, detects: Callable[[PackedGraph], bool]) -> np.ndarray | None:
    """A clique's index within each part, or None.

    The paper halves every part at once and asks up to 2^k times. Halving the largest part alone takes one
    question, since a "no" puts the clique in the other half, and the volumes asked about sum to the graph's.
    """
    if not detects(g):
        return None
    clique = np.zeros(g.k, np.int64)
    while max(g.sizes) > 1:
        part = int(np.argmax(g.sizes))
        middle = g.sizes[part] // 2
        half = _keep(g, part, slice(middle))
        if not detects(half):
            half = _keep(g, part, slice(middle, None))
            clique[part] += middle
        g = half
    if g.num_edges != len(g.offsets):
        raise RuntimeError("the detector contradicted itself: halving ended on vertices that are no clique")
    return clique


def _keep(g: PackedGraph, part: int, vertices: slice) -> PackedGraph:
    return induced(g, masks_of(g, [vertices if other == part else slice(None) for other in range(g.k)]))
