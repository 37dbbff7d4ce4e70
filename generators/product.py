"""Triangle-free graphs from Boolean matrix products: a triangle would be a wrong entry of the product."""

import math

import numpy as np

from kclique.generators.core.dense import empty_graph, fill, thin
from kclique.generators.core.registry import register
from kclique.graphs.packed import PackedGraph
from kclique.graphs.packing import members


@register("product", partite=True, clique_free=True, only_k=3, only_r=2)
def product(
    n: int, k: int, r: int, rng: np.random.Generator, *, p: float = 1.0, noise: float = 0.0
) -> tuple[PackedGraph, int | None]:
    """Two random matrices of density √(ln 2 / n), and the complement of their product, which is half full."""
    g = fill(empty_graph(n, k, r), lambda _parts, _rows: np.array(True), rng, math.sqrt(math.log(2) / max(1, n)))
    right = g.block(1, 2)
    for row, left in zip(g.block(0, 2), g.block(0, 1), strict=True):
        row[:] = ~np.bitwise_or.reduce(right[members(left)], axis=0)
    return thin(g, rng, p, noise), None if noise else 0  # which also clears the bits past each row's end
