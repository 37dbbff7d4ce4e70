"""Every fit of a frame of measurements: which model suits each series, and what is expected of it."""

import contextlib
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from kclique.algos.core.registry import Role
from kclique.experiments.analysis import verdicts
from kclique.experiments.analysis.fitting import STOPS_EARLY, Fit, fit, interval
from kclique.experiments.analysis.measured import Measured, split
from kclique.experiments.analysis.points import complete_points, numbers, require_columns
from kclique.experiments.analysis.regression import two_places
from kclique.experiments.store.frames import without_tests
from kclique.support.errors import InputError

_NAMING = ["series", "experiment", "algo", "generator", "task", "k", "r", "threads", "setting", "machine", "code"]
_RESULTS = [
    *("x", "y", "model", "degree", "a_theory", "a_expected", "a", "a_low", "a_high", "verdict"),
    *("expected_from", "sizes", "x_min", "x_max", "c", "c_low", "c_high", "power"),
    *("free_degree", "free_degree_low", "free_degree_high", "free_a", "free_a_low", "free_a_high"),
    *("a_leading", "a_control", "explanation", "notes"),
]
_OUTPUT_AXES = ("generator.noise", "generator.t")


@dataclass(frozen=True)
class Fitted:
    """One row of fits.csv. Without a fit, `failure` says why."""

    series: Measured
    x: str
    y: str
    model: str | None
    a_theory: float | None = None
    expected_from: str | None = None
    fit: Fit | None = None
    failure: str = ""
    a_control: float | None = None

    @property
    def verdict(self) -> str | None:
        if self.fit:
            return self.fit.verdict
        return "inconclusive" if self.expected_from else None


def constant_block(series: Measured) -> str | None:
    """A warning, where the parameter that brings the log factor never grows along the curve."""
    entry = series.algorithm
    name = entry.saving.parameter if entry and entry.saving else "block"
    if f"algo.{name}" not in series.ok or series.ok[f"algo.{name}"].nunique() != 1:
        return None
    stays = f"The {name} stays at {series.get(f'algo.{name}')}"
    return f"{stays}, so the tables' log factor cannot show at these sizes: any exponent comes from other terms."


def density_drift(series: Measured) -> str | None:
    density = list(series.curve("density").values()) if series.has("density") else []
    if density and min(density) < 0.75 * max(density):
        return f"The density goes from {density[0]:.2g} to {density[-1]:.2g} along the curve."
    return None


def whole_bound(series: Measured, n: np.ndarray) -> np.ndarray | None:
    """The algorithm's bound at each n, with its log log factors and without a constant."""
    if None in (series.get("a_theory"), series.get("degree")):
        return None
    log = np.log2(np.maximum(n, 4))
    return n ** series.get("degree") * np.log2(log) ** series.get("loglog_power", 0) / log ** series.get("a_theory")


def block_power(series: Measured, x: str) -> float | None:
    """The power of x by which the theorem says that the look-ups go, if x is the size of the algorithm's blocks."""
    saving = series.algorithm and series.algorithm.saving
    return saving.power(series.get("k", 3)) if saving and saving.power and x == f"algo.{saving.parameter}" else None


def why_no_fit(series: Measured, x: str) -> str | None:
    if x in ("k", "r"):
        return f"The cost is no power of {x}, which stands in its exponent."
    return STOPS_EARLY if series.stops_early and x != "limit" and not x.startswith("algo.") else None


def _expected_cost(series: Measured) -> tuple[str | None, np.ndarray | None]:
    """Where the expectation comes from, and the cost of each run by it, with the "+ t" of listing."""
    listed = series.task and series.task.takes_limit and "answer" in series.rows
    output = np.nan_to_num(numbers(series.rows, "answer")) if listed else 0
    if series.has("model_work") and series.ok["model_work"].notna().all():
        return "cost model", numbers(series.rows, "model_work") + output
    if "n" in series.rows and (bound := whole_bound(series, numbers(series.rows, "n"))) is not None:
        return "bound", bound + output
    return None, None


def _attempt(plan: Fitted, rows: pd.DataFrame, expected: float | str | None) -> Fitted:
    if reason := why_no_fit(plan.series, plan.x):
        return replace(plan, model=None, failure=reason)
    try:
        return replace(plan, fit=fit(rows, plan.x, plan.y, model=str(plan.model), expected=expected))
    except InputError as error:
        return replace(plan, failure=f"No fit: {error}.")


def _control(series: Measured, all_series: Sequence[Measured]) -> float | None:
    """The exponent of the control on counted work, on the same instances: what they give away for free."""
    for other in all_series:
        same = all(other.fixed.get(name) == series.fixed.get(name) for name in ("k", "r"))
        if same and (other.role, other.axis, other.family) == (Role.CONTROL, "n", series.family):
            with contextlib.suppress(InputError):
                if not (other.stops_early or series.stops_early):
                    return fit(other.ok[other.ok["n"].isin(series.ok["n"])], y="work").a
    return None


def _with_caveats(found: Fitted, control: float | None) -> Fitted:
    series, result = found.series, found.fit
    if result is None:
        return found
    notes, doubt = list(result.notes), None
    if series.get("a_theory") and (constant := constant_block(series)):
        notes.append(constant)
    if drift := density_drift(series):
        notes.append(drift)
    if control is None and found.expected_from == "bound" and found.a_theory:
        notes.append("No control: exhaustive search did not run on four of these sizes.")
    if control is not None and abs(control) > verdicts.COUNTED_TOLERANCE and series.role is not Role.CONTROL:
        notes.append(f"The control, exhaustive search, fits a = {two_places(control)} on these instances instead of 0.")
        if result.a_expected is not None and found.expected_from == "bound":
            within = verdicts.tolerance("log", found.y, result.a_expected)
            earned = interval(result).shifted(-control)
            if verdicts.judge(earned, result.a_expected, within, "log") != result.verdict:
                doubt = "The verdict changes once the control's exponent is taken off; denser or larger instances"
    if doubt and result.verdict:
        result = replace(result, verdict="inconclusive", explanation=f"{doubt} would settle it.")
    return replace(found, fit=replace(result, notes=tuple(notes)), a_control=control)


def _held_to_work(timed: Fitted, work: Fit | None) -> Fitted:
    """Time gets no credit for a saving that the counted work does not show."""
    if not (timed.fit and work and timed.verdict == "below" and timed.fit.a > work.a + verdicts.TIMED_TOLERANCE):
        return timed
    reason = "Each counted step takes less time along the curve, which is no log factor; larger sizes would settle it."
    return replace(timed, fit=replace(timed.fit, verdict="inconclusive", explanation=reason))


def _log_fits(series: Measured, quantities: list[str], all_series: Sequence[Measured]) -> list[Fitted]:
    source, cost = _expected_cost(series)
    rows, column = series.rows.assign(expected_cost=cost), "expected_cost" if source else None
    control = _control(series, all_series)
    plans = (Fitted(series, "n", y, "log", series.get("a_theory"), source) for y in quantities)
    *counted, timed = (_with_caveats(_attempt(plan, rows, column), control) for plan in plans)
    return [*counted, _held_to_work(timed, counted[0].fit) if counted else timed]


def _fit_series(series: Measured, all_series: Sequence[Measured]) -> list[Fitted]:
    quantities = ["work", "seconds"] if series.has("work") else ["seconds"]
    if series.axis == "n":
        return _log_fits(series, quantities, all_series)
    if series.axis in _OUTPUT_AXES and series.task and not series.task.stops_at_first:
        rows = complete_points(series.rows, series.axis)
        return [_attempt(Fitted(series, "answer", y, "linear"), rows, None) for y in quantities]
    if (power := block_power(series, series.axis)) is not None:
        plan = Fitted(series, series.axis, "lookups", "power", power, "theorem")
        return [_attempt(plan, series.rows, power)]
    return [_attempt(Fitted(series, series.axis, y, "power"), series.rows, None) for y in quantities]


def fit_all(all_series: Sequence[Measured]) -> list[Fitted]:
    return [found for series in all_series if len(series.ok) for found in _fit_series(series, all_series)]


def _row(found: Fitted) -> dict[str, Any]:
    row = {name: found.series.get(name) for name in _NAMING}
    row |= {name: getattr(found, name) for name in _RESULTS if hasattr(found, name)}
    result = found.fit
    if result is None:
        return row | {"explanation": found.failure, "notes": ""}
    row |= {name: getattr(result, name) for name in _RESULTS if hasattr(result, name)}
    for name in ("free_degree", "free_a"):
        row |= zip((name, f"{name}_low", f"{name}_high"), row[name] or (), strict=False)
    row |= zip(("c_low", "c_high"), result.c_interval or (), strict=False)
    sizes = list(result.residuals)
    return row | {"sizes": len(sizes), "x_min": sizes[0], "x_max": sizes[-1], "notes": " ".join(result.notes)}


def as_frame(fitted: Sequence[Fitted]) -> pd.DataFrame:
    frame = pd.DataFrame(map(_row, fitted), columns=_NAMING + _RESULTS)
    text = ("x", "y", "model", "verdict", "expected_from", "explanation", "notes")
    return frame.astype({name: float for name in _RESULTS if name not in text}).astype({"sizes": "Int64"})


def fits(frame: pd.DataFrame) -> pd.DataFrame:
    """Fit every series of `kclique.load`'s frame: a row a series and measured quantity, as in fits.csv.

    `frame` needs the columns `n` and `seconds`. The runs of the theorems' tests are left out.

    >>> import pandas as pd, kclique
    >>> sizes = [64, 128, 256, 512]
    >>> runs = [{"algo": "mine", "k": 3, "n": n, "seconds": 1e-9 * n**3} for n in sizes]
    >>> kclique.fits(pd.DataFrame(runs))[["algo", "y", "model", "degree"]].values.tolist()
    [['mine', 'seconds', 'log', 3.0]]
    """
    require_columns(frame, "seconds")
    return as_frame(fit_all(split(without_tests(frame))))
