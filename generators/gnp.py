"""The Erdős–Rényi graph or hypergraph."""

import numpy as np

from kclique.generators.core.registry import register
from kclique.generators.core.sampling import random_subsets
from kclique.graphs.sparse import SparseGraph


@register("gnp")
def gnp(n: int, k: int | None, r: int, rng: np.random.Generator, *, p: float = 0.5) -> SparseGraph:
    """Each r-set of n vertices is an edge with probability p."""
    return SparseGraph.build(n, random_subsets(n, r, p, rng))
