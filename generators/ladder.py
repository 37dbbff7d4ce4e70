"""Worst cases for the recursions: every vertex is exactly as heavy as one asks, on each level of the reduction.

Degrees are whole, so the share seen is at most the one asked for. With random rows, a part's degrees are still equal.
The last two parts share no edge. So these are not hard problems, and `bitset` sees that at once.
"""

import numpy as np

from kclique.generators.core.clique_free import register_clique_free
from kclique.generators.core.dense import Rule
from kclique.graphs.packed import Parts
from kclique.support.errors import InputError, unknown_name

_ROWS = ("identical", "random")


def _degrees(sizes: list[int], share: float, skewed: bool) -> list[int]:
    """Whole degrees into parts of these sizes, which span nearly `share` of their volume, and no more."""
    degrees = []
    for place, size in enumerate(sizes[:-1]):
        degrees.append(size if skewed else min(size, max(1, round(size * share ** (1 / (len(sizes) - place))))))
        share *= size / max(1, degrees[-1])
    return [*degrees, min(sizes[-1], int(sizes[-1] * share + 1e-9))]


def _validate(k: int, r: int, *, skewed: object, rows: object, inner: float, **_: float) -> None:
    if skewed not in (False, True):
        raise InputError(f"skewed must be True or False, not {skewed!r}")
    if rows not in _ROWS:
        raise unknown_name("kind of rows", rows, _ROWS)
    if k == 3 and inner != 1:
        raise InputError("inner is a second level, which needs k ≥ 4; for k = 3, give share alone")


@register_clique_free("ladder", only_r=2, validate=_validate)
def ladder(
    n: int,
    k: int,
    r: int,
    rng: np.random.Generator,
    *,
    share: float = 0.25,
    skewed: bool = False,
    rows: str = "identical",
    inner: float = 1.0,
) -> Rule:
    """Each vertex of the first k - 3 parts (at least one) sees `share` of the later parts' volume."""
    sizes = [n] * k
    degrees: dict[Parts, int] = {(k - 2, k - 1): 0}
    for part, own in enumerate([share] * max(1, k - 3) + [inner] * (k > 3)):
        seen = _degrees(sizes[part + 1 :], own, skewed) if own < 1 else [n] * (k - 1 - part)
        degrees |= {(part, later): degree for later, degree in enumerate(seen, part + 1)}
        if rows == "identical":  # nested, so that the next level sees its share of this one's neighbourhood
            sizes[part + 1 :] = seen
    ranks = [rng.permutation(n) for _ in range(k)]

    def joined(parts: Parts, chosen: slice) -> np.ndarray:
        own = ranks[parts[1]] < degrees[parts]
        if rows == "identical" or degrees[parts] in (0, n):
            return own
        return rng.permuted(np.broadcast_to(own, (chosen.stop - chosen.start, n)), axis=1)

    return joined
