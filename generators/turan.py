"""Dense, full of (k-1)-cliques, and without a k-clique: among k vertices, two share one of k - 1 colours."""

from collections.abc import Iterable
from functools import reduce
from itertools import combinations

import numpy as np

from kclique.generators.core.clique_free import register_clique_free
from kclique.generators.core.dense import Rule, along_axes, equal_shares
from kclique.generators.core.registry import MOST_SHUFFLED
from kclique.graphs.blow_up import BlowUp, UnpredictableError
from kclique.graphs.class_words import Part, Stretch
from kclique.support.errors import InputError


def _colours(n: int, k: int, rng: np.random.Generator, shuffled: bool) -> list[np.ndarray]:
    return [equal_shares(rng, n, k - 1) if shuffled else np.arange(n) % (k - 1) for _ in range(k)]


def _differ(colours: Iterable[np.ndarray]) -> np.ndarray:
    return reduce(np.logical_and, (one != other for one, other in combinations(colours, 2)))


def _classes(n: int, k: int, r: int, rng: np.random.Generator, *, shuffled: bool) -> BlowUp:
    if not shuffled:
        parts = [Part([Stretch.of(((colour, 1) for colour in range(k - 1)), n)])] * k
    elif n <= MOST_SHUFFLED:
        parts = [Part.of_runs((colour, 1) for colour in own.tolist()) for own in _colours(n, k, rng, shuffled)]
    else:
        raise UnpredictableError(f"past n = {MOST_SHUFFLED}, work on turan can be predicted only with shuffled=False")
    return BlowUp(parts, dict.fromkeys(combinations(range(k), r), _differ(np.indices([k - 1] * r))), r)


def _validate(k: int, r: int, *, shuffled: object, **_: float) -> None:
    if shuffled not in (False, True):
        raise InputError(f"shuffled must be True or False, not {shuffled!r}")


@register_clique_free("turan", validate=_validate, classes=_classes)
def turan(n: int, k: int, r: int, rng: np.random.Generator, *, shuffled: bool = True) -> Rule:
    """k - 1 colours, at random or in turn; an r-set is an edge when its colours all differ."""
    colours = _colours(n, k, rng, shuffled)
    return lambda parts, rows: _differ(along_axes(colours, parts, rows))
