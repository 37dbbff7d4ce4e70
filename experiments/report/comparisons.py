"""The tables of who is fastest where, of the best parameters, of searches, and of overtaking the baseline."""

import itertools
import math
from collections.abc import Sequence

import numpy as np

from kclique.experiments.analysis.contests import Contest, Ranking, Tuning, paired, rival
from kclique.experiments.analysis.crossover import Crossover, crossover
from kclique.experiments.analysis.points import cut_short, numbers
from kclique.experiments.analysis.series import Measured, grouped, in_order, labels
from kclique.experiments.analysis.speedups import BASELINE
from kclique.experiments.report import cells
from kclique.experiments.report.tables import Formula, Table
from kclique.experiments.store.standing import SIDE_BY_SIDE

_MOST_WINNERS = 20


def against_baseline(everyone: Sequence[Measured]) -> dict[Measured, Crossover]:
    """Where the times' ratio can go as a power of log n: not for a search that stops early, or another degree."""
    found = {}
    for series in everyone:
        if series.axis == "n" and series.algo != BASELINE and series.trusted and not series.stops_early:
            baseline = rival(series, everyone, BASELINE)
            if not baseline or series.get("degree", baseline.get("degree")) != baseline.get("degree"):
                continue
            times = paired(series.runs("seconds"), baseline.runs("seconds"))
            if result := crossover(*({n: both[side] for n, both in times.items()} for side in (0, 1))):
                found[series] = result
    return found


def machine(series: Measured, everyone: Sequence[Measured]) -> str:
    """What to add to a name, where there are several."""
    several = len({one.machine for one in everyone}) > 1
    return f", on {series.machine}" * several + f", {SIDE_BY_SIDE}" * series.side_by_side


def _behind(ranking: Ranking, place: int) -> str:
    return f"{ranking[place][0]}, {cells.against(ranking[place][1] / ranking[0][1])}"


def fastest(contests: Sequence[Contest]) -> Table:
    """A row for each stretch of the axis with one winner."""
    table = Table("fastest", ("instances", "where", "fastest", "its time at the last", "next fastest there", "among"))
    for contest in contests:
        place = contest.first.instances + machine(contest.first, [other.first for other in contests])
        for winner, stretch in itertools.groupby(contest.rankings.items(), key=lambda entry: entry[1][0][0]):
            points, rankings = zip(*stretch, strict=True)
            where, last = cells.where(contest.first, points[0], points[-1]), rankings[-1]
            among = ", ".join(name for name, _ in last)
            table.rows.append((place, where, winner, cells.duration(last[0][1]), _behind(last, 1), among))
    return table


def winners(contests: Sequence[Contest]) -> Table:
    """Each contest at its far end alone. Of too many to take in, only those over n."""
    table = Table("winners", ("instances", "at", "fastest", "next fastest"))
    over_n = [contest for contest in contests if contest.first.axis == "n"]
    for contest in over_n if over_n and len(contests) > _MOST_WINNERS else contests:
        for at, ranking in list(contest.rankings.items())[-1:]:
            place = contest.first.instances + machine(contest.first, [other.first for other in contests])
            table.rows.append((place, cells.where(contest.first, at), ranking[0][0], _behind(ranking, 1)))
    return table


def best_values(tunings: Sequence[Tuning]) -> Table:
    table = Table("best", ("instances", "algorithm", "parameter", "best", "its time", "next best", "worst"))
    for series, parameter, where, ranking in tunings:
        place = series.instances + (where and f", {where}") + machine(series, [one.series for one in tunings])
        best = ranking[0][0], cells.duration(ranking[0][1])
        table.rows.append((place, series.algo, parameter, *best, _behind(ranking, 1), _behind(ranking, -1)))
    return table


def searches(everyone: Sequence[Measured]) -> Table:
    """For searches that stop at a clique. A run that timed out counts as one that found none."""
    times = ("least time", "lower quartile", "median", "upper quartile", "most")
    table = Table("searches", ("instances", "algorithm", "at", "runs", "found", *times))
    for one in (one for one in everyone if one.stops_early):
        tried = one.rows[one.axis][one.rows["status"] != "skipped"].tolist()
        points, seconds, found = (
            np.array(one.ok[one.axis].tolist(), object),
            numbers(one.ok, "seconds"),
            cut_short(one.ok),
        )
        for at in in_order(points):
            spread = map(cells.duration, np.quantile(seconds[points == at], [0, 0.25, 0.5, 0.75, 1]))
            tally = str(tried.count(at)), f"{found[points == at].sum() / tried.count(at):.0%}"
            table.rows.append(
                (one.instances + machine(one, everyone), one.method, cells.where(one, at), *tally, *spread)
            )
    return table


def _overtaking(result: Crossover) -> str:
    if result.ahead_from is not None:
        return f"measured: ahead from n = {cells.point(result.ahead_from)}"
    if result.log_n is None:
        return "too few sizes to extrapolate"
    middle, earliest, latest = ("never" if math.isinf(end) else f"2^{end:.0f}" for end in result.log_n)
    if earliest == "never":
        return "extrapolation: never in range"
    return Formula(
        f"extrapolation: {'never in range' if middle == 'never' else f'n = {middle}'} [{earliest}, {latest}]"
    )


def overtaking(crossovers: dict[Measured, Crossover], everyone: Sequence[Measured]) -> Table:
    table = Table("overtaking", ("instances", "algorithm", "largest shared n", f"against {BASELINE}", "overtakes"))
    for arena in grouped(crossovers, lambda one: one.arena):
        for series, name in zip(arena, labels(arena), strict=True):
            result = crossovers[series]
            outcome = cells.point(result.size), cells.against(result.ratio), _overtaking(result)
            table.rows.append((series.instances + machine(series, everyone), name, *outcome))
    return table
