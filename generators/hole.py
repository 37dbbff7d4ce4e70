"""A worst case for the partition: a hole in the V₂–V₃ graph, whose cut is σ², and around which all of V₁ lies.

A partition that may leave a cut of σ² does not see the hole, and then either pivot makes σn³ look-ups. One that sees
it makes none.
"""

import numpy as np

from kclique.generators.core.clique_free import register_clique_free
from kclique.generators.core.dense import Rule, bernoulli
from kclique.graphs.packed import Parts
from kclique.support.errors import real_number


def _validate(k: int, r: int, *, share: float, **_: float) -> None:
    real_number("share", share, 0, 0.5)


@register_clique_free("hole", only_k=3, only_r=2, validate=_validate)
def hole(n: int, k: int, r: int, rng: np.random.Generator, *, share: float = 0.25) -> Rule:
    """V₁ sees all of V₂ and `share` of V₃; V₂ sees as much of V₃, but none of that."""
    inside = rng.permutation(n) < int(share * n + 1e-9)

    def joined(parts: Parts, rows: slice) -> np.ndarray:
        if parts == (1, 2):
            return ~inside & bernoulli(rng, (rows.stop - rows.start, n), share / (1 - share))
        return inside | (parts == (0, 1))

    return joined
