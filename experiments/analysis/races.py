"""Who is fastest, and which value of a parameter is best. Times are compared only on the very same instances."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from kclique.experiments.analysis.changes import Ratio
from kclique.experiments.analysis.measured import Measured, Runs, grouped, in_order, labels, on_newest_graphs
from kclique.experiments.analysis.points import typical

_DRIFT = 1.05  # of the machine, between two series
Ranking = list[tuple[str, float]]  # names and their seconds, the fastest first


class Race(NamedTuple):
    """The series on one set of instances, and their ranking at each point that has a winner."""

    series: dict[str, Measured]
    rankings: dict[Any, Ranking]
    ties: set[Any]  # the points at which the first two are within the noise

    def winner(self, at: Any) -> str:
        (first, _), (second, _), *_ = self.rankings[at]
        return f"tie: {' and '.join(sorted([first, second]))}" if at in self.ties else first

    @property
    def first(self) -> Measured:
        return next(iter(self.series.values()))


class Tuning(NamedTuple):
    """One algorithm's times with each value of a parameter, at the point `where`, if that is not the axis."""

    series: Measured
    parameter: str
    where: str
    ranking: Ranking


def ranked(entrants: Mapping[str, Mapping[Any, list[float]]]) -> Ranking:
    """By the typical time on the seeds that all entrants ran; empty if there are none."""
    seeds = set.intersection(*map(set, entrants.values())) if entrants else set()
    times = {name: [time for seed in seeds for time in runs[seed]] for name, runs in entrants.items()}
    return sorted(((name, typical(own, "seconds")) for name, own in times.items() if own), key=lambda pair: pair[1])


def is_tie(one: Mapping[Any, list[float]], other: Mapping[Any, list[float]]) -> bool:
    """Whether two algorithms' times at one point, by seed, differ by no more than their scatter and some drift."""
    runs = (zip(one[seed], other[seed], strict=False) for seed in one.keys() & other.keys())
    low, high = Ratio(np.log([a / b for own in runs for a, b in own if a * b > 0]), timed=True).bounds(0.025)
    return not (low > _DRIFT or high < 1 / _DRIFT)


def paired(one: Runs, other: Runs) -> dict[Any, tuple[float, float]]:
    """The two times at each point where both ran the same instances."""
    times = {at: dict(ranked({"one": one[at], "other": other[at]})) for at in in_order(one.keys() & other.keys())}
    return {at: (both["one"], both["other"]) for at, both in times.items() if both}


def _is_tuning(series: Measured) -> bool:
    return series.axis == "threads" or series.axis.startswith("algo.")


def _contenders(all_series: Sequence[Measured]) -> dict[Measured, Runs]:
    """Of the same thing measured by several experiments, the longest series, its gaps filled from the others."""
    contenders = {}
    for same in grouped(
        (one for one in all_series if one.trusted), lambda one: (one.conditions, one.method, one.get("code"))
    ):
        same.sort(key=lambda one: len(one.runs("seconds")))
        contenders[same[-1]] = {at: runs for one in same for at, runs in one.runs("seconds").items()}
    return contenders


def _would_lose(series: Measured, absent: Runs, winner: Runs, at: Any) -> bool:
    """Whether an algorithm without a time at this point timed out there, or lost at the points on either side."""
    rows = series.rows
    if "status" in rows and rows["status"][rows[series.axis] == at].isin(["timeout", "memory"]).any():
        return True
    shared = paired(absent, winner)
    points = in_order([*shared, at])
    place = points.index(at)
    if nearest := points[max(place - 1, 0) : place] + points[place + 1 : place + 2]:
        return all(shared[point][0] > shared[point][1] for point in nearest)
    slowest = max(map(max, winner[at].values()))
    return series.axis == "n" and any(n < at and time > slowest for n, time in series.curve("seconds").items())


def races_among(all_series: Sequence[Measured]) -> list[Race]:
    """An algorithm that timed out counts as slower. One that was not run may leave the point undecided."""
    contenders, found = _contenders([one for one in on_newest_graphs(all_series) if not _is_tuning(one)]), []
    for group in grouped(contenders, lambda one: one.conditions):
        series = dict(zip(labels(group), group, strict=True))
        runs, rankings = {name: contenders[one] for name, one in series.items()}, {}
        for at in in_order(at for own in runs.values() for at in own):
            ranking = ranked({name: own[at] for name, own in runs.items() if at in own})
            absent = (name for name in runs if at not in runs[name])
            if len(ranking) > 1 and all(_would_lose(series[x], runs[x], runs[ranking[0][0]], at) for x in absent):
                rankings[at] = ranking
        ties = {at for at, ((a, _), (b, _), *_) in rankings.items() if is_tie(runs[a][at], runs[b][at])}
        found.append(Race(series, rankings, ties))
    return found


def _among_settings(variants: Sequence[Measured]) -> Tuning:
    """Series of one algorithm that differ in its parameters, at the last point that all of them reached."""
    chosen = [one.chosen("algo") for one in variants]
    names = [name for name in sorted(set().union(*chosen)) if len({str(own.get(name)) for own in chosen}) > 1]
    runs = {
        ", ".join(str(own.get(name, "default")) for name in names): one.runs("seconds")
        for own, one in zip(chosen, variants, strict=True)
    }
    *_, at = None, *in_order(set.intersection(*map(set, runs.values())))
    ranking = ranked({value: own[at] for value, own in runs.items() if at in own})
    return Tuning(variants[0], ", ".join(names), f"{variants[0].axis} = {at}", ranking)


def tunings(all_series: Sequence[Measured]) -> list[Tuning]:
    """For each parameter that was swept, along the axis or by commas."""
    trusted, found = [one for one in on_newest_graphs(all_series) if one.trusted], []
    for one in filter(_is_tuning, trusted):
        ranking = ranked({str(value): runs for value, runs in one.runs("seconds").items()})
        found.append(Tuning(one, one.axis.removeprefix("algo."), "", ranking))
    variants = grouped((one for one in trusted if not _is_tuning(one)), lambda one: (one.conditions, one.algo))
    return [tuning for tuning in (*found, *map(_among_settings, variants)) if len(tuning.ranking) > 1]


def counterpart(series: Measured, all_series: Sequence[Measured], algo: str) -> Measured | None:
    """That algorithm's series on the same instances and machine: the same experiment's, by default, and newest."""
    candidates = [one for one in all_series if one.algo == algo and one.conditions == series.conditions and one.trusted]
    return max(
        filter(series.ran_same_graphs_as, reversed(candidates)),
        key=lambda one: (one.experiment == series.experiment, not one.chosen("algo"), one.ended),
        default=None,
    )
