"""Dense and clique-free, without blocks: of k points on a circle, two are at most 1/k of it apart."""

import numpy as np

from kclique.generators.core.clique_free import register_clique_free
from kclique.generators.core.dense import Rule, along_axes
from kclique.graphs.packed import Parts

_TURN = 2**32  # positions are uint32, so that differences wrap around exactly


@register_clique_free("circle", only_r=2)
def circle(n: int, k: int, r: int, rng: np.random.Generator) -> Rule:
    """Points on a circle, joined when they are more than 1/k of it apart."""
    # One point in each of n equal arcs, so that seeds differ little.
    turns = [(rng.permutation(n) + rng.random(n)) / max(1, n) for _ in range(k)]
    positions = [(turn * (_TURN - 1)).astype(np.uint32) for turn in turns]

    def far_apart(parts: Parts, rows: slice) -> np.ndarray:
        one, other = along_axes(positions, parts, rows)
        arc = one - other
        return (arc > _TURN // k) & (arc < _TURN - _TURN // k)

    return far_apart
