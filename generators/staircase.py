"""The family on which the recursions branch the longest. `graphs/staircase.py` has its construction."""

import numpy as np

from kclique.generators.core.clique_free import register_blow_up
from kclique.graphs.staircase import Staircase
from kclique.support.errors import InputError, whole_number


def _validate(k: int, r: int, *, share: float, pieces: int, levels: int | None, **_: float) -> None:
    if not 0 < share < 1:
        raise InputError(f"a staircase's share must be above 0 and below 1, not {share!r}")
    if whole_number("pieces", pieces, 1, 2**16).bit_count() != 1:
        raise InputError(f"pieces must be a power of two, not {pieces}")
    if levels is not None:
        whole_number("levels", levels, 0)


@register_blow_up("staircase", only_r=2, validate=_validate)
def staircase(
    n: int,
    k: int,
    r: int,
    rng: np.random.Generator,
    *,
    share: float = 0.25,
    pieces: int = 4,
    levels: int | None = None,
    inner: float = 0.02,
) -> Staircase:
    """Just-heavy vertices cut V₂ into ever smaller pieces, each for `share` of the last part."""
    return Staircase(n, k, share, pieces, levels, inner)
