"""Dense, full of (k-1)-cliques, and without a k-clique: among k vertices, two share one of k - 1 colours."""

from functools import reduce
from itertools import combinations

import numpy as np

from kclique.generators.core.dense import along_axes, dealt, empty_graph, fill_clique_free
from kclique.generators.core.registry import register
from kclique.graphs.packed import PackedGraph, Parts


@register("turan", partite=True, clique_free=True)
def turan(
    n: int, k: int, r: int, rng: np.random.Generator, *, p: float = 1.0, noise: float = 0.0
) -> tuple[PackedGraph, int | None]:
    """k - 1 random colours; an r-set is an edge when its colours all differ."""
    g = empty_graph(n, k, r)
    colours = [dealt(rng, n, k - 1) for _ in range(k)]

    def colours_differ(parts: Parts, rows: slice) -> np.ndarray:
        pairs = combinations(along_axes(colours, parts, rows), 2)
        return reduce(np.logical_and, (one != other for one, other in pairs))

    return fill_clique_free(g, colours_differ, rng, p, noise)
