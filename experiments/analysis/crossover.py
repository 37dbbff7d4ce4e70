"""The size at which one algorithm would overtake another."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from kclique.experiments.analysis.points import MIN_SIZES
from kclique.experiments.analysis.regression import regress

HORIZON = 40  # log₂ of the largest n considered; no dense graph of that size can be stored
_LAST_SIZES = 5  # the small ones mostly show the fixed cost of a call


@dataclass(frozen=True)
class Crossover:
    """`ratio` is the challenger's time over the baseline's at `size`, the largest that both reached.

    `ahead_from` is measured. `log_n` is extrapolated: log₂ of the crossing and of the two ends of its 95%
    interval, each infinite if beyond the horizon. With neither, the sizes were too few to tell.
    """

    size: float
    ratio: float
    ahead_from: float | None = None
    log_n: tuple[float, float, float] | None = None


def ahead_from(ratios: Mapping[float, float]) -> float | None:
    """The measured size from which the challenger stays ahead, given its time over the other's at each."""
    behind = max((n for n, ratio in ratios.items() if ratio >= 1), default=0)
    return min((n for n in ratios if n > behind), default=None)


def crossover(challenger: Mapping[float, float], baseline: Mapping[float, float]) -> Crossover | None:
    """From the times at each n, taking their ratio to go on as a power of log n."""
    sizes = sorted(n for n in challenger.keys() & baseline.keys() if n > 1 and challenger[n] * baseline[n] > 0)
    if not sizes:
        return None
    ratios = np.array([challenger[n] / baseline[n] for n in sizes])
    size, ratio = sizes[-1], float(ratios[-1])
    if ratio < 1:
        return Crossover(size, ratio, ahead_from(dict(zip(sizes, ratios, strict=True))))
    if len(sizes) < MIN_SIZES:
        return Crossover(size, ratio)
    line = regress(np.log(ratios[-_LAST_SIZES:]), np.log(np.log2(sizes[-_LAST_SIZES:])))
    ahead = np.arange(math.floor(math.log2(size)) + 1, HORIZON + 1)
    band = np.array([line.combination(1, math.log(log_n)) for log_n in ahead]).reshape(-1, 3)
    middle, earliest, latest = (float(min(ahead[edge < 0], default=math.inf)) for edge in band.T)
    return Crossover(size, ratio, log_n=(middle, earliest, latest))
