"""The fitted curve and the bound's, to draw beside a series' points."""

from collections.abc import Callable
from typing import NamedTuple

from kclique.experiments.analysis import style
from kclique.experiments.analysis.fitting import Fit, fit, interval, is_structural
from kclique.experiments.analysis.measured import Measured
from kclique.experiments.analysis.regression import Floats
from kclique.experiments.analysis.table import block_power, constant_block, whole_bound, why_no_fit
from kclique.support.errors import InputError


class Trend(NamedTuple):
    label: str
    at: Callable[[Floats], Floats]


def plain_fit(series: Measured, x: str, y: str) -> Fit:
    """Of the points alone. No cost model narrows its interval, so that it can be quoted by itself."""
    if reason := why_no_fit(series, x):
        raise InputError(reason)
    return fit(series.rows, x, y, model={"n": "log", "answer": "linear"}.get(x, "power"))


def lower_degree(series: Measured, y: str, result: Fit) -> str:
    """What to say in place of a log exponent, where the cost is too far under the bound to have one.

    A bound explains a large exponent only if the parameter that brings it grows along the curve.
    """
    if not is_structural(result, None if constant_block(series) else series.get("a_theory")):
        return ""
    return "easy instances, " * (y != "seconds") + f"degree about {result.power:.1f}"


def fitted(series: Measured, x: str, y: str) -> Trend:
    result = plain_fit(series, x, y)
    if result.model == "linear":
        label = f"{result.c:.2g} + {result.a:.2g} t"
    elif words := lower_degree(series, y, result):
        label = words
    else:
        label = f"{'a =' if result.model == 'log' else 'power'} {interval(result)}"
    return Trend(label, result.predict)


def bound(series: Measured, x: str, y: str, start: Floats) -> Trend:
    """A bound has no constant, so it is drawn through the first point, `start`."""
    if y == "lookups" and (power := block_power(series, x)) is not None:
        return Trend(f"theorem: power {power:g}", lambda xs: start[1] * (xs / start[0]) ** power)
    if x != "n" or y == "speedup" or (first := whole_bound(series, start[:1])) is None:
        raise InputError(f"with these parameters it declares no bound on {y} over {x}")
    formula = style.bound_in_text(series.get("degree"), series.get("a_theory"), series.get("loglog_power", 0))
    return Trend(f"bound: {formula}", lambda xs: start[1] / first * whole_bound(series, xs))
