"""Curves of predicted work against log n, their exponents, and where they cross. Work is held as its logarithm."""

import json
import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import permutations
from typing import NamedTuple

import numpy as np

from kclique.experiments.analysis.regression import Estimate, Floats, regress

FITTED_FROM = 2**12  # bits of n; the terms of a lower order have faded by then


@dataclass(frozen=True, eq=False)
class Computed:
    name: str
    algo: str
    log_n: Floats
    log_work: Floats
    families: Sequence[str]
    runs: dict[int, int] = field(default_factory=dict)  # n -> the work that was counted in a real run

    @classmethod
    def stored(cls, name: str, algo: str, text: str, runs: dict[int, int]) -> "Computed":
        log_n, log_work, families = zip(*json.loads(text), strict=True)
        return cls(name, algo, np.array(log_n, float), np.array(log_work), families, runs)

    def log_share(self, degree: float) -> Floats:
        """Of work / n^degree."""
        return self.log_work - degree * self.log_n

    def exponent(self, degree: float, loglog_power: float = 0) -> Estimate | None:
        """The a in n^degree (log log n)^loglog_power / log^a n, if the curve has three sizes far enough out."""
        far = self.log_n >= FITTED_FROM
        if far.sum() < 3:
            return None
        loglog = np.log2(self.log_n[far])
        return regress(self.log_share(degree)[far] - loglog_power * np.log2(loglog), -loglog).coefficient(1)


class Crossing(NamedTuple):
    """From here to the end of the curves, `winner` has less work."""

    winner: Computed
    loser: Computed
    log_n: float

    @property
    def rounded(self) -> int:
        """To the two digits that interpolation gets right."""
        return int(round(self.log_n, min(0, 1 - int(math.log10(max(1, self.log_n))))))

    def __str__(self) -> str:
        return f"{self.winner.name} overtakes {self.loser.name} at about n = 2^{self.rounded}"


def crossings(curves: Sequence[Computed]) -> list[Crossing]:
    """The last of each pair, by interpolation on log-log axes. The curves have the same sizes."""
    found = []
    for winner, loser in permutations(curves, 2):
        lead = loser.log_work - winner.log_work
        if lead[-1] > 0 and len(behind := np.flatnonzero(lead < 0)):
            around = slice(behind[-1], behind[-1] + 2)
            found.append(Crossing(winner, loser, 2 ** np.interp(0, lead[around], np.log2(winner.log_n[around]))))
    return sorted(found, key=lambda crossing: crossing.log_n)
