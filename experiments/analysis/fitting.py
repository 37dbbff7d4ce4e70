"""The fit of one series: a log factor, a power or a straight line, with a 95% interval."""

import math
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from kclique.experiments.analysis import verdicts
from kclique.experiments.analysis.points import Points, collect, require_columns, stopped_early
from kclique.experiments.analysis.regression import (
    Estimate,
    Floats,
    log_regressor,
    regress,
    slope_without_lower_order,
    two_places,
)
from kclique.experiments.choices import MODELS
from kclique.experiments.spreadsheet import html_table
from kclique.experiments.store.validation import WRONG
from kclique.support.errors import InputError, real_number, unknown_name

_DEGREE_GAP = 0.5  # a saving of this much in the plain power of n is structure, not a log factor
_PLAUSIBLE_EXPONENT = 2.0  # for an algorithm that claims none
STOPS_EARLY = (
    "The search stops early, at a clique or at its limit, so it has no exponent; a clique-free family has one."
)


@dataclass(frozen=True, repr=False)
class Fit:
    """What `kclique.fit` returns; docs/fitting.md describes each field.

    >>> Fit("power", None, a=-2.0, a_low=-2.1, a_high=-1.9, c=1.0)
    Fit(power: a = -2.00 [-2.10, -1.90])
    """

    model: str
    degree: float | None
    a: float
    a_low: float
    a_high: float
    c: float
    a_expected: float | None = None
    verdict: str | None = None
    explanation: str = ""
    notes: tuple[str, ...] = ()
    residuals: dict[float, float] = field(default_factory=dict)
    c_interval: tuple[float, float] | None = None
    power: float | None = None
    free_degree: Estimate | None = None
    free_a: Estimate | None = None
    a_leading: float | None = None

    def __repr__(self) -> str:
        model = self.model + (f", degree {self.degree:g}" if self.degree is not None else "")
        return (
            f"Fit({model}: a = {interval_text(self)}{f', {verdicts.IN_WORDS[self.verdict]}' if self.verdict else ''})"
        )

    def _repr_html_(self) -> str:
        sizes = ", ".join(f"{size:g}" for size in self.residuals)
        rows = {"c": f"{self.c:.3g}", "fitted at": sizes, "verdict": self.explanation, "notes": " ".join(self.notes)}
        return html_table(repr(self), {name: text for name, text in rows.items() if text})

    def predict(self, x: ArrayLike) -> Floats:
        """The fitted curve at x."""
        x = np.asarray(x, dtype=float)
        if self.model == "linear":
            return self.c + self.a * x
        if self.model == "power":
            return self.c * x**self.a
        return self.c * x ** (self.degree or 0) / np.log2(x) ** self.a


def interval(result: Fit) -> Estimate:
    return Estimate(result.a, result.a_low, result.a_high)


def interval_text(result: Fit) -> str:
    """A line's slope has a unit, so it keeps three digits rather than two places."""
    a = interval(result)
    return "{:.3g} [{:.3g}, {:.3g}]".format(*a) if result.model == "linear" else str(a)


def is_structural(result: Fit, claimed: float | None = None) -> bool:
    """Whether the cost is so far under what was expected, or else `claimed`, that a lower degree describes it."""
    if result.model != "log" or result.verdict not in ("below", None):
        return False
    expected = next(a for a in (result.a_expected, claimed, _PLAUSIBLE_EXPONENT) if a is not None)
    log_n = float(np.log(list(result.residuals)).mean())
    # A bound of many logs lowers the degree by itself, so less of a gap to it is enough.
    is_beyond = result.a > expected + verdicts.TIMED_TOLERANCE and result.a / log_n >= 2 * _DEGREE_GAP
    return is_beyond or (result.a - expected) / log_n >= _DEGREE_GAP


def _pinned_degree(frame: pd.DataFrame, degree: float | None) -> float:
    if degree is not None:
        return real_number("degree", degree, 0, 64)
    for name in ("degree", "k"):
        if name in frame and frame[name].nunique() == 1:
            return real_number(name, frame[name].dropna().iloc[0], 0, 64)
    return 3.0


def _line(points: Points) -> Fit:
    # Noise is a share of the time, so large values must not drown the fixed cost.
    line = regress(points.y, points.x, weights=1 / points.y)
    constant = line.coefficient(0)
    return Fit("linear", None, *line.coefficient(1), constant.value, c_interval=constant[1:])


def _curve(points: Points, model: str, degree: float) -> Fit:
    log_x = np.log(points.x)
    regressor = log_regressor(points.x) if model == "log" else log_x
    scaled = np.log(points.y) - degree * log_x
    # A cost model's staircase is known exactly, so only the scatter around it is uncertainty.
    known = np.zeros(len(log_x)) if points.model is None else np.log(points.model) - degree * log_x
    a_known = regress(known, regressor).coefficient(1).value
    a = regress(scaled - known, regressor).coefficient(1).shifted(a_known)
    log_c = float(np.mean(scaled - a.value * regressor))
    if abs(log_c) > 600:
        raise InputError("the sizes lie too close together for a fit: spread them over a factor of 4 or more")
    result = Fit(model, None, *a, math.exp(log_c), a_expected=None if points.model is None else a_known)
    if model == "power":
        return result
    free = regress(np.log(points.y), log_x, regressor)
    leading = slope_without_lower_order(points.x, scaled - known, degree)
    return replace(
        result,
        degree=degree,
        power=regress(np.log(points.y), log_x).coefficient(1).value,
        free_degree=free.coefficient(1),
        free_a=free.coefficient(2),
        a_leading=None if leading is None else leading + a_known,
    )


def _judged(result: Fit, y: str, expected: float) -> Fit:
    within = verdicts.tolerance(result.model, y, expected)
    verdict = verdicts.judge(interval(result), expected, within, result.model)
    reason = verdicts.explain(verdict, interval(result), expected, within, len(result.residuals), result.model)
    result = replace(result, a_expected=expected, verdict=verdict, explanation=reason)
    leading = result.a_leading
    if leading is not None and verdicts.judge(Estimate(*[leading] * 3), expected, within, "log") != verdict:
        reason = "Lower-order terms are large enough to change the verdict; larger sizes would settle it."
        return replace(result, verdict="inconclusive", explanation=reason)
    if is_structural(result):
        reason = f"Faster than the bound, degree about {result.power:.1f}: so wide a gap is no log factor."
        return replace(result, explanation=reason)
    return result


def fit(
    frame: pd.DataFrame,
    x: str = "n",
    y: str = "seconds",
    *,
    degree: float | None = None,
    model: str = "log",
    expected: float | str | None = None,
) -> Fit:
    """Fit the runs of one series, and judge the exponent `a` against what was expected.

    `frame` has a row a run, with the sizes in the column `x` and the cost in `y`.
    `model` is "log" (y = c · x^degree / (log₂ x)^a), "power" (y = c · x^a) or "linear" (y = c + a · x).
    `degree` defaults to the frame's `degree` or `k` column, and to 3 without them. `expected` is a value
    of a, or the name of a column that holds the expected cost of each run, such as "model_work".

    >>> import numpy as np, pandas as pd, kclique
    >>> n = 2.0 ** np.arange(8, 13)
    >>> f = kclique.fit(pd.DataFrame({"n": n, "seconds": n**3 / np.log2(n) ** 2}), degree=3, expected=2)
    >>> round(f.a, 2), f.verdict
    (2.0, 'consistent')
    """
    if model not in MODELS:
        raise unknown_name("model", model, MODELS)
    cost = expected if isinstance(expected, str) else None
    if cost and model == "linear":
        raise InputError("the linear model takes a number as expected, not a column")
    if expected is not None and not cost:
        expected = real_number("expected", expected, -1e300, 1e300)
    require_columns(frame, x, y)
    points = collect(frame, x, y, model, cost)
    if model == "linear":
        result = _line(points)
    else:
        result = _curve(points, model, _pinned_degree(frame, degree) if model == "log" else 0)
    early = model == "log" and stopped_early(frame).any()
    notes = [*points.notes, *([STOPS_EARLY] if early else [])]
    if result.a_leading is not None and abs(result.a_leading - result.a) > verdicts.COUNTED_TOLERANCE:
        notes.append(f"Lower-order terms show: without them a would be about {two_places(result.a_leading)}.")
    residuals = dict(zip(points.x.tolist(), (1 - result.predict(points.x) / points.y).tolist(), strict=True))
    result = replace(result, notes=tuple(notes), residuals=residuals)
    target = result.a_expected if isinstance(expected, str) else expected
    if target is None:
        return result
    result = _judged(result, y, target)
    if "status" in frame and frame["status"].isin(WRONG).any():
        reason = "The series gave a wrong answer; only a correct algorithm can settle it."
        return replace(result, verdict="inconclusive", explanation=reason)
    return replace(result, verdict="inconclusive", explanation=STOPS_EARLY) if early else result
