"""Graphs without a heavy vertex, on which the recursions are all leaf.

A vertex's neighbour volume is the product, over the other parts, of the share of each that it is joined to.
"""

import numpy as np

from kclique.generators.core.clique_free import check_family
from kclique.generators.core.dense import bernoulli, thin
from kclique.generators.core.registry import lookup, register
from kclique.graphs.packed import PackedGraph
from kclique.graphs.packing import count_bits, pack, transpose


def neighbour_volumes(g: PackedGraph, part: int) -> np.ndarray:
    shares = [count_bits(g.rows_between(part, other)) / g.sizes[other] for other in range(g.k) if other != part]
    return np.prod(shares, axis=0)


def _trim(g: PackedGraph, part: int, threshold: float, rng: np.random.Generator) -> None:
    """Drop random edges of the part's heavy vertices until it has none."""
    n = g.sizes[part]
    while len(heavy := np.flatnonzero((volumes := neighbour_volumes(g, part)) >= max(threshold, 1e-300))):
        keep = 0.99 * (threshold / volumes[heavy, None]) ** (1 / (g.k - 1))
        for other in set(range(g.k)) - {part}:
            rows = g.rows_between(part, other)
            rows[heavy] &= pack(bernoulli(rng, (len(heavy), n), keep))
            if other < part:
                g.block(other, part)[:] = transpose(rows, n)


def _validate(k: int, r: int, *, family: str, **_: float) -> None:
    check_family(family, k, r, "light")


@register("light", partite=True, clique_free=True, only_r=2, validate=_validate)
def light(
    n: int,
    k: int,
    r: int,
    rng: np.random.Generator,
    *,
    family: str = "turan",
    threshold: float = 0.025,
    p: float = 1.0,
    noise: float = 0.0,
) -> tuple[PackedGraph, int | None]:
    """A clique-free family, thinned until every vertex's neighbour volume is just under `threshold`."""
    g = lookup(family).make(n, k, r, rng)[0]
    if n and (typical := float(neighbour_volumes(g, 0).mean())) > threshold:
        thin(g, rng, (threshold / typical) ** (1 / (k - 1)))
    for part in range(k if n else 0):
        _trim(g, part, threshold, rng)
    if p < 1 or noise:
        thin(g, rng, p, noise)
    return g, None if noise else 0
