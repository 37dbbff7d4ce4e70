"""Two sets of results, series by series: what changed, and whether it is a regression. See docs/comparing.md."""

import os
from collections.abc import Hashable
from typing import Any

import numpy as np
import pandas as pd

from kclique.experiments.analysis.changes import MORE_WORK, Change
from kclique.experiments.analysis.measured import Measured, split
from kclique.experiments.analysis.points import require_columns
from kclique.experiments.choices import NOISE, SLOWDOWN
from kclique.experiments.store.frames import current_runs, load
from kclique.support.errors import InputError, real_number
from kclique.support.notices import notify

_MOST_DRIFT = 1.25
_RISK = 0.05  # of any false alarm in a whole comparison
_WORTH_A_LOOK = 1.1

Results = str | os.PathLike[str] | pd.DataFrame


def _key(series: Measured) -> Hashable:
    return series.get("series") or (series.experiment, series.method, series.instances, series.axis)


def _newest(results: Results, side: str) -> dict[Hashable, Measured]:
    frame = load(results) if isinstance(results, str | os.PathLike) else results
    require_columns(frame, "seconds")
    require_columns(frame, *(frame["axis"].dropna().unique() if "axis" in frame else ["n"]))
    if len(current_runs(frame, one_machine=True)) < len(frame):
        notify(f"{side} holds series from more than one code or machine; the newest of each is compared")
    return {_key(one): one for one in sorted(split(frame, one_machine=True), key=lambda one: one.ended)}


def _drift(changes: list[Change], noise: float) -> float:
    """By how much the machine was slower throughout: what two series in three share, unless it is beyond the noise."""
    ratios = [change.time.overall.value for change in changes if change.time.points]
    shared = float(np.quantile(ratios, 1 / 3)) if len(ratios) >= 3 else 1.0
    return float(np.clip(shared, 1, _MOST_DRIFT)) if shared <= noise else 1.0


def _regression(change: Change, limit: float, risk: float) -> str:
    if failure := change.new_failure(max(limit, NOISE) if change.time.drift_corrected else limit):
        return f"now fails: {failure}"
    if change.answer_changed:
        return "answer changed"
    if change.does_more_work(risk / 4):
        return "more work"
    if change.lost_exponent(risk / 4):
        return "lower exponent"
    return "slower" if change.time.surely_above(limit, risk / 2) else ""


def _lesser_verdict(change: Change, noise: float) -> str:
    low, high = change.time.overall.bounds(0.025)
    if high < 1 / noise:
        return "faster"
    if low > _WORTH_A_LOOK or change.time.at_costliest.bounds(0.025)[0] > noise:
        return "perhaps slower"
    if change.work.overall.value < 1 / MORE_WORK:
        return "less work"
    return "perhaps faster" if high < 1 / _WORTH_A_LOOK else "no change found"


def _row(change: Change, noise: float | None, drift: float, risk: float) -> dict[str, Any]:
    series, time = change.after, change.time
    noise = noise or (SLOWDOWN if time.drift_corrected else NOISE)
    limit = noise * (1 if time.drift_corrected else drift)
    regression = _regression(change, limit, risk)
    low, high = time.overall.bounds(0.025)
    on_work, on_time = change.exponents(change.work), change.exponents(time)
    return {
        "series": series.get("series", ""),
        "method": series.method,
        "instances": series.instances,
        "axis": series.axis,
        "points": len(time.points),
        "time_ratio": time.overall.value,
        "time_low": low,
        "time_high": high,
        "time_ratio_costliest": time.at_costliest.value,
        "time_limit": limit,
        "work_ratio": change.work.overall.value,
        "a_before": on_work[0],
        "a_after": on_work[1],
        "a_change": on_work[1] - on_work[0],
        "a_time_change": on_time[1] - on_time[0],
        "verdict": regression or _lesser_verdict(change, noise),
        "regression": bool(regression),
    }


def _warn_of_machines(changes: list[Change]) -> None:
    if crowded := sum(change.before.side_by_side or change.after.side_by_side for change in changes):
        notify(f"{crowded} series ran side by side with others, so a change in time need not come from the code")
    sides = ((change.before, change.after) for change in changes)
    if moved := [pair for pair in sides if len({side.get("machine") for side in pair}) > 1]:
        old, new = (" ".join(str(side.get(name, "")) for name in ("cpu", "machine")).strip() for side in moved[0])
        notify(
            f"the machines or their libraries differ for {len(moved)} series ({old}, then {new}), "
            "so a change in time need not come from the code"
        )


def compare(before: Results, after: Results, *, noise: float | None = None) -> pd.DataFrame:
    """Compare two sets of results: a row for each series that both have, with the regressions first.

    `before` and `after` are result folders, or frames as `load` gives them. Runs are paired by their point and
    seed. A time is a regression only if it surely rose by more than the factor `noise`. By default that is 1.2,
    once the machine's drift is taken out, or 1.8 for runs that have no `yardstick` to measure the drift by.

    >>> import pandas as pd, kclique
    >>> before = pd.DataFrame({"algo": "mine", "n": [64, 128, 256], "seconds": [0.1, 0.8, 6.4]})
    >>> after = before.assign(seconds=3 * before["seconds"])
    >>> kclique.compare(before, after)[["method", "time_ratio", "verdict", "regression"]].round(2).values.tolist()
    [['mine', 3.0, 'slower', True]]
    """
    noise = None if noise is None else real_number("noise", noise, 1)
    old, new = _newest(before, "before"), _newest(after, "after")
    shared = [Change(old[key], new[key]) for key in old if key in new]
    if not shared:
        raise InputError("nothing to compare: the two share no series; run the same sweep into both folders")
    if not (shared := [change for change in shared if change.after.ran_same_graphs_as(change.before)]):
        raise InputError("nothing to compare: the graphs have changed")
    changes = [change for change in shared if change.time.points or change.new_failure(NOISE) or change.answer_changed]
    if not changes:
        raise InputError("nothing to compare: no instance (series, point and seed) has a finished run on both sides")
    if left_out := len(old.keys() | new.keys()) - len(changes):
        notify(f"{left_out} series not compared, for want of the same instances on both sides")
    _warn_of_machines(changes)
    drift = _drift([change for change in changes if not change.time.drift_corrected], noise or NOISE)
    rows = pd.DataFrame(_row(change, noise, drift, _RISK / len(changes)) for change in changes)
    return rows.sort_values(["regression", "time_ratio"], ascending=False, kind="stable", ignore_index=True)
