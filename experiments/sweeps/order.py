"""The order in which a series takes its runs."""

import hashlib
from collections.abc import Sequence
from typing import TypeVar

Point = TypeVar("Point")


def rounds(
    points: Sequence[Point], seeds: Sequence[int], repeats: int, key: object = ""
) -> list[list[tuple[Point, int, int]]]:
    """The runs of a series as (point, seed, repeat), in rounds that each visit every point once.

    The first round climbs the points as given, to learn what fits the budget. Every other round has
    its own random order, fixed by `key`, so that a drifting machine slows no size more than another.

    >>> rounds([64, 128], seeds=[0, 1], repeats=1)[0]
    [(64, 0, 0), (128, 0, 0)]
    """

    def rank(run: tuple[Point, int, int]) -> bytes:
        # A hash gives the same order on every platform and version, which no random generator promises.
        return hashlib.sha256(f"{key} {run[0]} {run[1]} {run[2]}".encode()).digest()

    ordered = [[(point, seed, repeat) for point in points] for repeat in range(repeats) for seed in seeds]
    return ordered[:1] + [sorted(runs, key=rank) for runs in ordered[1:]]
