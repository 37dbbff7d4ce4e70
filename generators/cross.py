"""A blow-up that is just light on every level of the recursions, so that all of its work falls to their leaves.

Call the last three parts A, B and C. Each vertex before them sees a leading stretch of A, just under `share` of what
the level above saw. A vertex of A sees all of B, and evenly spread vertices of C, which fill few subsets of a block.
One has its two degrees the other way round, so that every table is built. B and C share no edge.
"""

import math
from fractions import Fraction
from itertools import pairwise

import numpy as np

from kclique.generators.core.clique_free import register_blow_up
from kclique.graphs.blow_up import BlowUp, all_but_the_last_pair
from kclique.graphs.class_words import Part, Stretch
from kclique.support.errors import InputError

_FEW_TILES = 8  # along a part
_SPREAD, _BETWEEN, _UNSEEN = range(3)  # the classes of B and of C


def _validate(k: int, r: int, *, inner: float, **_: float) -> None:
    if k == 3 and inner != 1:
        raise InputError("inner is a second level, which needs k ≥ 4; for k = 3, give share alone")


@register_blow_up("cross", only_r=2, validate=_validate)
def cross(n: int, k: int, r: int, rng: np.random.Generator, *, share: float = 0.25, inner: float = 1.0) -> BlowUp:
    """Each vertex of the first k - 3 parts (at least one) sees `share` of the later volume, and the next `inner`."""
    levels, thin = k - 3, Fraction(inner if k > 3 else share)
    gap, seen, stops = math.ceil(1 / thin) if thin else n + 1, n, [n]
    if levels and 0 < share < 1 / _FEW_TILES and (side := n // (tiles := int(1 / Fraction(share)) + 1) ** levels):
        # Many tiles must be alike, or there would be too many to predict. So B and C end in a few unseen vertices.
        gap = side // max(1, side // gap)
        stops += [(side - side % gap) * tiles**level for level in reversed(range(levels))]
        seen = stops[1] * tiles
    while len(stops) <= levels:
        stops.append(min(n, max(1, math.ceil(stops[-1] * Fraction(share)) - 1)))
    swapped = levels + 1  # the class of A's first vertex; class i is what the first i levels see, and no other
    lengths = [stop - start for stop, start in pairwise([*stops, min(1, n)])]
    a = Part.of_runs([(swapped, min(1, n)), *reversed(list(enumerate(lengths)))])
    b = Part([Stretch.of([(_BETWEEN, gap - 1), (_SPREAD, 1)], seen), Stretch.of([(_UNSEEN, 1)], n - seen)])
    edges = all_but_the_last_pair([1] * levels + [levels + 2, 3, 3])
    for level in range(levels):
        edges[level, levels][0, : level + 1] = False
    for part in range(k - 2):
        edges[part, k - 2][:, _UNSEEN] = edges[part, k - 1][:, _UNSEEN] = False
    edges[levels, k - 2][swapped, _BETWEEN] = edges[levels, k - 1][:swapped, _BETWEEN] = False
    return BlowUp([*[Part.of_runs([(0, n)])] * levels, a, b, b], edges)
