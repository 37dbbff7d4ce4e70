"""One clique, in a chosen corner of a heavy vertex's neighbourhood. A recursion that skips that corner misses it.

The last two parts share one edge, and in each other part only the clique's vertex is joined to both of its ends.
"""

import numpy as np

from kclique.generators.core.dense import bernoulli, empty_graph
from kclique.generators.core.registry import register
from kclique.graphs.packed import PackedGraph
from kclique.graphs.packing import pack
from kclique.support.errors import whole_number

_HEAVY_VERTICES, _THEIR_DEGREE = 0.25, 0.7  # shares; they are alike, and many, so that every tile has one


def _validate(k: int, r: int, *, level: int, corner: int, **_: float) -> None:
    whole_number(f"level, for k = {k},", level, 0, k - 3)
    whole_number(f"corner, for k = {k} and level {level},", corner, 0, 2 ** (k - 1 - level) - 1)


@register("corner", partite=True, only_r=2, validate=_validate)
def corner(
    n: int, k: int, r: int, rng: np.random.Generator, *, level: int = 0, corner: int = 0, p: float = 0.4
) -> tuple[PackedGraph, int]:
    """Part `level` has heavy vertices. Bit i of `corner` keeps the clique's i-th later vertex from their neighbours."""
    g = empty_graph(n, k, r)
    if not n:
        return g, 0
    clique, heavy = rng.integers(n, size=k), bernoulli(rng, [n], _HEAVY_VERTICES)
    heavy[clique[level]] = not corner  # a clique among their neighbours goes through one of them
    for i, j in g.offsets:
        edges = bernoulli(rng, (n, n), p if i < k - 2 else 0)
        if i == level:
            edges[heavy] = bernoulli(rng, [n], _THEIR_DEGREE)
            edges[heavy, clique[j]] = not corner >> j - level - 1 & 1
        if j == k - 1 and i < k - 2:
            through = edges[:, clique[j]] & g.matrix(i, k - 2)[:, clique[k - 2]]
            edges[through & ~(heavy & (i == level and corner > 0)), clique[j]] = False
        edges[clique[i], clique[j]] = True
        g.block(i, j)[:] = pack(edges)
    return g, 1
