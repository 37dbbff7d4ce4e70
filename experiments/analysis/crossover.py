"""From which size one algorithm is ahead of another: as measured, or a short way beyond."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from kclique.experiments.analysis.points import MIN_SIZES
from kclique.experiments.analysis.regression import Estimate, regress

# Both were set by hiding the largest sizes of real curves; see benchmarks/crossover_coverage.py.
REACH = 2  # how many times the largest size a ratio is extrapolated to
_BEND = 0.4  # by how much the logarithm of a ratio may leave its trend, for each doubling of n
_LAST_SIZES = 4  # the small ones mostly show the fixed cost of a call


@dataclass(frozen=True)
class Crossover:
    """`ratio` is the challenger's cost over the baseline's at `size`, the largest that both reached."""

    size: float
    ratio: float
    is_tie: bool = False  # at that size
    ahead_from: float | None = None  # measured
    beyond: Estimate | None = None  # the ratio at REACH times that size, if the sizes are enough to extrapolate it


def _ahead_from(ratios: Mapping[float, float]) -> float | None:
    """The measured size from which the challenger stays ahead, given its cost over the other's at each."""
    behind = max((n for n, ratio in ratios.items() if ratio >= 1), default=0)
    return min((n for n in ratios if n > behind), default=None)


def extrapolated(ratios: Mapping[float, float], n: float) -> Estimate:
    """The ratio at n, if it goes on as a power of log n. The interval allows for scatter, and for a bend."""
    sizes = sorted(ratios)[-_LAST_SIZES:]
    line = regress(np.log([ratios[size] for size in sizes]), np.log(np.log2(sizes)))
    middle, _, high = line.combination(1, math.log(math.log2(n)))
    half = math.hypot(high - middle, _BEND * math.log2(n / sizes[-1]))
    return Estimate(*np.exp(np.clip([middle, middle - half, middle + half], -100, 100)))


def crossover(ratios: Mapping[float, float], ties: Mapping[float, bool]) -> Crossover | None:
    """From the challenger's cost over the baseline's at each n, and whether that is within the noise."""
    ratios = {n: ratio for n, ratio in ratios.items() if n > 1 and ratio > 0}
    if not ratios:
        return None
    size = max(ratios)
    ahead = _ahead_from({n: 1 if ties[n] else ratio for n, ratio in ratios.items()})
    beyond = extrapolated(ratios, REACH * size) if len(ratios) >= MIN_SIZES and ahead is None else None
    return Crossover(size, ratios[size], ties[size], ahead, beyond)
