"""Least squares with Student intervals, on one point a size."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.special import fdtrc, stdtrit

Floats = NDArray[np.float64]
_FAINTEST_BEND = 0.01  # a log log factor bends an exact curve by less, and must not pass for a lower-order term


class Estimate(NamedTuple):
    """A value and its 95% interval."""

    value: float
    low: float
    high: float

    def __str__(self) -> str:
        return "{} [{}, {}]".format(*map(two_places, self))

    def shifted(self, by: float) -> "Estimate":
        return Estimate(self.value + by, self.low + by, self.high + by)


def two_places(value: float) -> str:
    return f"{round(value, 2) + 0.0:.2f}"  # adding 0.0 turns -0.0 into 0.0


@dataclass(frozen=True)
class Regression:
    """The intercept comes first among the coefficients."""

    coefficients: Floats
    covariance: Floats
    residuals: Floats
    quantile: float

    def combination(self, *weights: float) -> Estimate:
        """The estimate of a weighted sum of the coefficients, such as a prediction."""
        row = np.array(weights, dtype=float)
        value = float(row @ self.coefficients)
        half = self.quantile * float(np.sqrt(max(row @ self.covariance @ row, 0.0)))
        return Estimate(value, value - half, value + half)

    def coefficient(self, index: int) -> Estimate:
        return self.combination(*np.eye(len(self.coefficients))[index])


def regress(y: Floats, *columns: Floats, weights: Floats | None = None) -> Regression:
    """Regress y on a constant and the columns. A weight is the inverse of that point's noise."""
    weights = np.ones(len(y)) if weights is None else weights
    design = np.column_stack([np.ones(len(y)), *columns]) * weights[:, None]
    lengths = np.linalg.norm(design, axis=0)
    inverse = np.linalg.pinv(design / lengths) / lengths[:, None]
    coefficients = inverse @ (y * weights)
    residuals = y * weights - design @ coefficients
    freedom = len(y) - design.shape[1]
    covariance = inverse @ inverse.T * (residuals @ residuals) / freedom
    return Regression(coefficients, covariance, residuals, float(stdtrit(freedom, 0.975)))


def log_regressor(n: Floats) -> Floats:
    """The column whose coefficient is a in log(c / (log₂ n)^a)."""
    return -np.log(np.log2(n))


def slope_without_lower_order(n: Floats, log_ratio: Floats, degree: float) -> float | None:
    """The log exponent once a lower-order term is taken out, or None where the data show no such term.

    Tries a term of one degree less and a constant one, each of every size up to the main term's at the
    largest n. A best term larger than that is the cost itself, not a lower-order part of it.
    """
    if len(n) < 5:
        return None
    shares = np.geomspace(1e-7, 100, 181)
    terms = [np.log1p(np.outer((n.max() / n) ** drop, shares)) for drop in (1, max(degree, 1))]
    targets = np.column_stack([log_ratio, log_ratio[:, None] - np.hstack(terms)])
    design = np.column_stack([np.ones(len(n)), log_regressor(n)])
    coefficients = np.linalg.lstsq(design, targets)[0]
    errors = ((targets - design @ coefficients) ** 2).sum(axis=0)
    best = int(errors.argmin())
    if best == 0 or errors[0] < len(n) * _FAINTEST_BEND**2 or shares[(best - 1) % len(shares)] > 1:
        return None
    freedom = len(n) - 3
    gain = (errors[0] - errors[best]) / max(errors[best] / freedom, 1e-300)
    return float(coefficients[1, best]) if fdtrc(1, freedom, gain) < 0.01 else None
