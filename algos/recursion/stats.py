"""What a recursion did with the volume of its input, for the measurement."""

from collections import Counter
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from kclique.algos.core.job import Job

_LARGEST_VOLUME = 1e300  # that a float can note
_VOLUMES = ("exhaustive_share", "small_share", "deepest_share", "light_share")  # kept whole until they are reported
_COUNTS = ("heavy_nodes", "light_nodes", "small_nodes", "step_1_work", "step_2_work", "step_3_work")
_TOTALS = np.dtype([*((name, float) for name in _VOLUMES), *((name, np.int64) for name in _COUNTS)])


class Tallies(NamedTuple):
    """`RecursionStats` as kernels keep them."""

    totals: np.ndarray  # (1,), with a field for each volume and each count
    ruled_out: np.ndarray  # (depths,): the volume of the heavy vertices' corners


def new_tallies(depths: int) -> Tallies:
    return Tallies(np.zeros(1, _TOTALS), np.zeros(depths))


class RecursionStats:
    def __init__(self, volume: int) -> None:
        self._volume = volume
        self._volumes: Counter[str] = Counter(exhaustive_share=0, ruled_out_0=0)
        self._nodes: Counter[str] = Counter(heavy_nodes=0, light_nodes=0)

    def heavy(self, depth: int, ruled_out: int) -> None:
        self._nodes["heavy_nodes"] += 1
        self._volumes[f"ruled_out_{depth}"] += ruled_out

    def light(self) -> None:
        self._nodes["light_nodes"] += 1

    def add(self, tallies: Tallies, *names: str) -> None:
        """Take in what a kernel ruled out, the totals that every recursion has, and the totals of these names."""
        totals = dict(zip((*_VOLUMES, *_COUNTS), tallies.totals[0].item(), strict=True))
        for name in ("heavy_nodes", "light_nodes", "exhaustive_share", *names):
            (self._volumes if name in _VOLUMES else self._nodes)[name] += totals[name]
        for depth in np.flatnonzero(tallies.ruled_out).tolist():
            self._volumes[f"ruled_out_{depth}"] += tallies.ruled_out[depth].item()

    def report(self, job: Job) -> None:
        """A general graph is many instances, so shares are averaged with those so far, by volume."""
        details = job.ledger.details
        before = details.get("volume", 0.0)
        details["volume"] = before + min(self._volume, _LARGEST_VOLUME)
        kept = before / details["volume"]
        for name in {*self._volumes, *(name for name in details if name.startswith("ruled_out_"))}:
            share = float(Fraction(self._volumes[name]) / self._volume)
            details[name] = details.get(name, 0.0) * kept + share * (1 - kept)
        job.accumulate(**self._nodes)
