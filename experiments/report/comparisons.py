"""Who is fastest where, and when each algorithm would overtake the baseline."""

import itertools
import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from kclique.algos.core.registry import Role
from kclique.experiments.analysis.crossover import Crossover, crossover
from kclique.experiments.analysis.series import Measured, grouped, labels, playing
from kclique.experiments.report import cells
from kclique.experiments.report.tables import Table

BASELINE = playing(Role.BASELINE)


def is_trusted(series: Measured) -> bool:
    """An algorithm that was wrong once wins nothing."""
    return series.has("seconds") and not (series.rows["status"] == "wrong").any()


def _contenders(everyone: Sequence[Measured]) -> dict[Measured, dict[Any, float]]:
    """Of the same thing measured by several experiments, the longest series, its gaps filled from the others."""
    contenders = {}
    for same in grouped(filter(is_trusted, everyone), lambda one: (one.arena, one.method, one.get("code"))):
        curves = {one: one.curve("seconds") for one in same}
        longest = max(same, key=lambda one: len(curves[one]))
        contenders[longest] = {at: time for curve in curves.values() for at, time in curve.items()} | curves[longest]
    return contenders


def _passes_below(curve: dict[Any, float], n: float, seconds: float) -> bool:
    """Whether a curve that skips this size would be the faster there, going by its sizes on either side."""
    if n in curve or not curve or not min(curve) < n < max(curve):
        return False
    sizes, times = np.log(sorted(curve.items())).T
    return bool(np.interp(math.log(n), sizes, times) < math.log(seconds))


def rival(series: Measured, everyone: Sequence[Measured], algo: str = BASELINE) -> Measured | None:
    """That algorithm's series on the same instances and machine."""
    rivals = [one for one in everyone if one.algo == algo and one.arena == series.arena and is_trusted(one)]
    return max(rivals, key=lambda one: (one.experiment == series.experiment, not one.chosen("algo")), default=None)


def against_baseline(everyone: Sequence[Measured]) -> dict[Measured, Crossover]:
    found = {}
    for series in everyone:
        if series.axis == "n" and series.algo != BASELINE and is_trusted(series):
            baseline = rival(series, everyone)
            if baseline and (result := crossover(series.curve("seconds"), baseline.curve("seconds"))):
                found[series] = result
    return found


def machine(series: Measured, everyone: Sequence[Measured]) -> str:
    """What to add to a name, where there are several."""
    return f", on {series.get('machine')}" if len({one.get("machine") for one in everyone}) > 1 else ""


def _value(at: Any) -> str:
    return f"{at:.10g}" if isinstance(at, float) else str(at)


def fastest(everyone: Sequence[Measured]) -> tuple[Table, list[str]]:
    """Also gives the winner at the far end of each comparison."""
    winners = {}
    table = Table("fastest", ("instances", "where", "fastest", "its time at the last", "next fastest there"))
    contenders = _contenders(everyone)
    for arena in grouped(contenders, lambda one: one.arena):
        curves = dict(zip(labels(arena), (contenders[one] for one in arena), strict=True))
        place = arena[0].instances + machine(arena[0], everyone)
        values = dict.fromkeys(at for curve in curves.values() for at in curve)
        ranks = {
            at: sorted((curve[at], name) for name, curve in curves.items() if at in curve)
            for at in sorted(values, key=lambda at: (isinstance(at, str), at))
        }
        contested = [(at, rank) for at, rank in ranks.items() if len(rank) > 1]
        if arena[0].axis == "n":
            contested = [
                (n, rank)
                for n, rank in contested
                if not any(_passes_below(curve, n, rank[0][0]) for curve in curves.values())
            ]
        for winner, stretch in itertools.groupby(contested, key=lambda entry: entry[1][0][1]):
            entries = list(stretch)
            span = " to ".join(dict.fromkeys(_value(at) for at, _ in (entries[0], entries[-1])))
            (best, _), (second, runner_up) = entries[-1][1][:2]
            where = f"{arena[0].axis.rpartition('.')[2]} = {span}"
            margin = f"{runner_up}, {cells.against(second / best)}"
            table.rows.append((place, where, winner, cells.duration(best), margin))
            winners[arena[0]] = winner
    return table, list(winners.values())


def _overtaking(result: Crossover) -> str:
    if result.ahead_from is not None:
        return f"measured: ahead from n = {_value(result.ahead_from)}"
    if result.log_n is None:
        return "too few sizes to extrapolate"
    middle, earliest, latest = ("never" if math.isinf(end) else f"2^{end:.0f}" for end in result.log_n)
    if earliest == "never":
        return "extrapolation: never in range"
    return f"extrapolation: {'never in range' if middle == 'never' else f'n = {middle}'} [{earliest}, {latest}]"


def overtaking(crossovers: dict[Measured, Crossover], everyone: Sequence[Measured]) -> Table:
    table = Table("overtaking", ("instances", "algorithm", "largest shared n", f"against {BASELINE}", "overtakes"))
    for arena in grouped(crossovers, lambda one: one.arena):
        for series, name in zip(arena, labels(arena), strict=True):
            result = crossovers[series]
            outcome = _value(result.size), cells.against(result.ratio), _overtaking(result)
            table.rows.append((series.instances + machine(series, everyone), name, *outcome))
    return table
