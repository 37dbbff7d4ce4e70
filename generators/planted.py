"""A clique-free graph with exactly t cliques added.

Any other clique would need one of the added edges, and so would join some outsider to two vertices of one planted
clique. Those edges are removed. In a graph, each outsider keeps its edge to one random member, so members keep
1/(k - 1) of their edges. In a hypergraph, only the edges that hold two members go.
"""

from itertools import combinations

import numpy as np

from kclique.generators.core.clique_free import check_family
from kclique.generators.core.registry import lookup, register
from kclique.graphs.packed import PackedGraph
from kclique.graphs.packing import pack, scatter
from kclique.support.errors import whole_number


def _keep_one_member(g: PackedGraph, cliques: np.ndarray, rng: np.random.Generator) -> None:
    t, n = len(cliques), g.sizes[0]
    # kept[part][c, v]: the part of the one member of clique c that vertex v of `part` may stay joined to.
    kept = [(rng.integers(1, g.k, (t, n), dtype=np.int16) + part) % g.k for part in range(g.k)]
    for i, j in g.offsets:
        block = g.block(i, j)
        block[cliques[:, i]] &= pack(kept[j] == i)
        for clique, column in enumerate(cliques[:, j]):
            block[kept[i][clique] != j, column >> 6] &= ~(np.int64(1) << (column & 63))


def _drop_edges_with_two_members(g: PackedGraph, cliques: np.ndarray) -> None:
    for parts in g.offsets:
        block = g.block(*parts)
        for clique in cliques[:, parts]:
            for pair in combinations(range(g.r), 2):
                rows = tuple(clique[axis] if axis in pair else slice(None) for axis in range(g.r - 1))
                if pair[1] == g.r - 1:
                    block[(*rows, clique[-1] >> 6)] &= ~(np.int64(1) << (clique[-1] & 63))
                else:
                    block[rows] = 0


def _validate(k: int, r: int, *, family: str, t: int, p: float) -> None:
    check_family(family, k, r, "planted")
    whole_number("t", t, 0)


@register("planted", partite=True, validate=_validate)
def planted(
    n: int, k: int, r: int, rng: np.random.Generator, *, family: str = "turan", t: int = 1, p: float = 1.0
) -> tuple[PackedGraph, int]:
    """A clique-free family and exactly t ≤ n/8 disjoint cliques."""
    whole_number(f"t, for n = {n},", t, 0, min(n, max(1, n // 8)))
    g = lookup(family).make(n, k, r, rng, p=p)[0]
    cliques = np.stack([rng.permutation(n)[:t] for _ in range(k)], axis=1)
    if r == 2:
        _keep_one_member(g, cliques, rng)
    else:
        _drop_edges_with_two_members(g, cliques)
    for parts in g.offsets:
        scatter(g.block(*parts), cliques[:, parts])
    return g, t
