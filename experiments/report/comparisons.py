"""The tables of who is fastest where, of the best parameters, of searches, and of overtaking the baseline."""

import itertools
from collections.abc import Sequence

import numpy as np

from kclique.experiments.analysis.crossover import REACH, Crossover, crossover
from kclique.experiments.analysis.measured import Measured, grouped, in_order, labels
from kclique.experiments.analysis.points import numbers, stopped_early
from kclique.experiments.analysis.races import Race, Ranking, Tuning, counterpart, is_tie, paired
from kclique.experiments.report import cells
from kclique.experiments.report.tables import Table
from kclique.experiments.store.latest import SIDE_BY_SIDE

_MOST_WINNERS = 20


def against(all_series: Sequence[Measured], over: str, y: str) -> dict[Measured, Crossover]:
    """Each curve over n against the baseline's. A search that stops early times luck, and is left out."""
    found = {}
    for series in all_series:
        if series.axis == "n" and series.trusted and not series.stops_early and series.has(y):
            baseline = counterpart(series, all_series, over)
            if not baseline or baseline is series:
                continue
            own, theirs = series.runs(y), baseline.runs(y)
            ratios = {n: a / b for n, (a, b) in paired(own, theirs).items() if b}
            ties = {n: is_tie(own[n], theirs[n]) if y == "seconds" else ratios[n] == 1 for n in ratios}
            if result := crossover(ratios, ties):
                found[series] = result
    return found


def machine(series: Measured, all_series: Sequence[Measured]) -> str:
    """What to add to a name, where there are several."""
    several = len({one.machine for one in all_series}) > 1
    return f", on {series.machine}" * several + f", {SIDE_BY_SIDE}" * series.side_by_side


def _behind(ranking: Ranking, place: int) -> str:
    return f"{ranking[place][0]}, {cells.against(ranking[place][1] / ranking[0][1])}"


def fastest(races: Sequence[Race]) -> Table:
    """A row for each stretch of the axis with one winner."""
    table = Table("fastest", ("instances", "where", "fastest", "its time at the last", "next fastest there", "among"))
    for race in races:
        place = race.first.instances + machine(race.first, [other.first for other in races])
        for winner, stretch in itertools.groupby(race.rankings, key=race.winner):
            points = list(stretch)
            where, last = cells.where(race.first, points[0], points[-1]), race.rankings[points[-1]]
            among = ", ".join(name for name, _ in last)
            table.rows.append((place, where, winner, cells.duration(last[0][1]), _behind(last, 1), among))
    return table


def winners(races: Sequence[Race]) -> Table:
    """Each race at its far end alone. Of too many to take in, only those over n."""
    table = Table("winners", ("instances", "at", "fastest", "next fastest"))
    over_n = [race for race in races if race.first.axis == "n"]
    for race in over_n if over_n and len(races) > _MOST_WINNERS else races:
        for at, ranking in list(race.rankings.items())[-1:]:
            place = race.first.instances + machine(race.first, [other.first for other in races])
            table.rows.append((place, cells.where(race.first, at), race.winner(at), _behind(ranking, 1)))
    return table


def best_values(tunings: Sequence[Tuning]) -> Table:
    table = Table("best", ("instances", "algorithm", "parameter", "best", "its time", "next best", "worst"))
    for series, parameter, where, ranking in tunings:
        place = series.instances + (where and f", {where}") + machine(series, [one.series for one in tunings])
        best = ranking[0][0], cells.duration(ranking[0][1])
        table.rows.append((place, series.algo, parameter, *best, _behind(ranking, 1), _behind(ranking, -1)))
    return table


def searches(all_series: Sequence[Measured]) -> Table:
    """For searches that stop at a clique. A run that timed out counts as one that found none."""
    times = ("least time", "lower quartile", "median", "upper quartile", "most")
    table = Table("searches", ("instances", "algorithm", "at", "runs", "found", *times))
    for one in (one for one in all_series if one.stops_early):
        tried = one.rows[one.axis][one.rows["status"] != "skipped"].tolist()
        points, seconds, found = (
            np.array(one.ok[one.axis].tolist(), object),
            numbers(one.ok, "seconds"),
            stopped_early(one.ok),
        )
        for at in in_order(points):
            spread = map(cells.duration, np.quantile(seconds[points == at], [0, 0.25, 0.5, 0.75, 1]))
            tally = str(tried.count(at)), f"{found[points == at].sum() / tried.count(at):.0%}"
            table.rows.append(
                (one.instances + machine(one, all_series), one.method, cells.where(one, at), *tally, *spread)
            )
    return table


def _overtaking(result: Crossover) -> str:
    if result.ahead_from is not None:
        return f"measured: ahead from n = {cells.point(result.ahead_from)}"
    if result.is_tie:
        return "measured: a tie"
    if result.beyond is None:
        return "too few sizes to extrapolate"
    middle, low, high = result.beyond
    outcome = "still behind" if low > 1 else "ahead" if high < 1 else "may be ahead"
    ratio = f"{middle:.2g}× [{low:.2g}, {high:.2g}]" if high < 99 else f"{middle:,.0f}× [{low:,.0f}, {high:,.0f}]"
    return f"extrapolation: {outcome} at n = {cells.point(REACH * result.size)}, {ratio}"


def overtaking(crossovers: dict[Measured, Crossover], all_series: Sequence[Measured], over: str, y: str) -> Table:
    heading = f"against {over}" if y == "seconds" else f"{y} against {over}"
    table = Table("overtaking", ("instances", "algorithm", "largest shared n", heading, "overtakes"))
    for group in grouped(crossovers, lambda one: one.conditions):
        for series, name in zip(group, labels(group), strict=True):
            result = crossovers[series]
            ratio = cells.against(result.ratio) if y == "seconds" else cells.factor(result.ratio)
            outcome = cells.point(result.size), ratio, _overtaking(result)
            table.rows.append((series.instances + machine(series, all_series), name, *outcome))
    return table
