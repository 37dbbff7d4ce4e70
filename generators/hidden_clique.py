"""The planted-clique problem: a random graph that hides one large clique."""

import math

import numpy as np

from kclique.generators.core.registry import register
from kclique.generators.core.sampling import random_subsets
from kclique.graphs.sparse import SparseGraph
from kclique.support.errors import whole_number


@register("hidden_clique")
def hidden_clique(
    n: int, k: int | None, r: int, rng: np.random.Generator, *, p: float = 0.5, size: int | None = None
) -> SparseGraph:
    """G(n, p) with a clique on `size` random vertices, by default √n of them."""
    size = math.isqrt(n) if size is None else whole_number("size", size, 0, n)
    edges = random_subsets(n, r, p, rng)
    hidden = rng.choice(n, size, replace=False)
    return SparseGraph.build(n, np.concatenate([edges, hidden[random_subsets(size, r, 1.0, rng)]]))
