"""The tables of who is fastest where, of the best parameters, of searches, and of overtaking the baseline."""

import itertools
from collections.abc import Sequence

import numpy as np

from kclique.experiments.analysis.contests import Contest, Ranking, Tuning, is_tie, paired, rival
from kclique.experiments.analysis.crossover import REACH, Crossover, crossover
from kclique.experiments.analysis.points import cut_short, numbers
from kclique.experiments.analysis.series import Measured, grouped, in_order, labels
from kclique.experiments.report import cells
from kclique.experiments.report.tables import Table
from kclique.experiments.store.standing import SIDE_BY_SIDE

_MOST_WINNERS = 20


def against(everyone: Sequence[Measured], over: str, y: str) -> dict[Measured, Crossover]:
    """Where the costs' ratio can go as a power of log n: not for a search that stops early, or another degree."""
    found = {}
    for series in everyone:
        if series.axis == "n" and series.trusted and not series.stops_early and series.has(y):
            baseline = rival(series, everyone, over)
            if not baseline or baseline is series or series.get("degree", baseline.degree) != baseline.degree:
                continue
            own, theirs = series.runs(y), baseline.runs(y)
            ratios = {n: a / b for n, (a, b) in paired(own, theirs).items() if b}
            ties = {n: is_tie(own[n], theirs[n]) if y == "seconds" else ratios[n] == 1 for n in ratios}
            if result := crossover(ratios, ties):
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
        for winner, stretch in itertools.groupby(contest.rankings, key=contest.winner):
            points = list(stretch)
            where, last = cells.where(contest.first, points[0], points[-1]), contest.rankings[points[-1]]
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
            table.rows.append((place, cells.where(contest.first, at), contest.winner(at), _behind(ranking, 1)))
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
    if result.is_tie:
        return "measured: a tie"
    if result.beyond is None:
        return "too few sizes to extrapolate"
    middle, low, high = result.beyond
    outcome = "still behind" if low > 1 else "ahead" if high < 1 else "may be ahead"
    ratio = f"{middle:.2g}× [{low:.2g}, {high:.2g}]" if high < 99 else f"{middle:,.0f}× [{low:,.0f}, {high:,.0f}]"
    return f"extrapolation: {outcome} at n = {cells.point(REACH * result.size)}, {ratio}"


def overtaking(crossovers: dict[Measured, Crossover], everyone: Sequence[Measured], over: str, y: str) -> Table:
    heading = f"against {over}" if y == "seconds" else f"{y} against {over}"
    table = Table("overtaking", ("instances", "algorithm", "largest shared n", heading, "overtakes"))
    for arena in grouped(crossovers, lambda one: one.arena):
        for series, name in zip(arena, labels(arena), strict=True):
            result = crossovers[series]
            ratio = cells.against(result.ratio) if y == "seconds" else cells.factor(result.ratio)
            outcome = cells.point(result.size), ratio, _overtaking(result)
            table.rows.append((series.instances + machine(series, everyone), name, *outcome))
    return table
