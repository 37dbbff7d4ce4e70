"""Density ½ without a clique, for any r < k.

Among r + 1 vertices every (r-1)-set lies in two r-sets, so the sums of all the r-sets add up to an even number.
On the last r + 1 parts, the edges of a clique would make it odd.
"""

from functools import reduce
from itertools import combinations

import numpy as np

from kclique.generators.core.clique_free import register_clique_free
from kclique.generators.core.dense import Rule, equal_shares
from kclique.graphs.packed import Parts


@register_clique_free("parity")
def parity(n: int, k: int, r: int, rng: np.random.Generator) -> Rule:
    """A random bit on each (r-1)-set; an edge's bits have an even sum, but an odd one on the last r parts."""
    shape = [n] * (r - 1)
    bits = {face: equal_shares(rng, n ** (r - 1), 2).reshape(shape) for face in combinations(range(k), r - 1)}

    def sum_is_right(parts: Parts, rows: slice) -> np.ndarray:
        faces = [np.expand_dims(bits[parts[:axis] + parts[axis + 1 :]], axis) for axis in range(r)]
        odd = reduce(np.bitwise_xor, (face[rows] for face in faces[1:]), faces[0])
        return odd == (parts[0] == k - r)

    return sum_is_right
