"""How one series changed between two sets of runs, on the instances that both have."""

import math
from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from scipy.special import stdtrit

from kclique.experiments.analysis.measured import Measured
from kclique.experiments.analysis.points import MIN_SIZES, numbers
from kclique.experiments.analysis.regression import Floats, log_regressor, regress
from kclique.experiments.analysis.verdicts import COUNTED_TOLERANCE
from kclique.experiments.store.validation import WRONG

MORE_WORK = 1.01
# Few runs can agree by luck, so a time's scatter starts from a usual one, which weighs as much as this many runs.
_USUAL_SCATTER, _USUAL_WEIGHT = 0.07, 4

Logs = dict[tuple[Any, Any], list[float]]  # by the value along the axis, and the seed


@dataclass(frozen=True)
class Ratio:
    """After over before: the geometric mean of several such ratios."""

    logs: Floats
    timed: bool

    @property
    def value(self) -> float:
        return math.exp(self.logs.mean()) if len(self.logs) else math.nan

    def bounds(self, risk: float) -> tuple[float, float]:
        """Student's; the truth lies beyond each with this probability."""
        weight = _USUAL_WEIGHT if self.timed else 0
        freedom = len(self.logs) - 1 + weight
        if not len(self.logs) or not freedom:
            return math.nan, math.nan
        variance = (len(self.logs) * self.logs.var() + weight * _USUAL_SCATTER**2) / freedom
        half = min(100, stdtrit(freedom, 1 - risk) * math.sqrt(variance / len(self.logs)))
        return self.value / math.exp(half), self.value * math.exp(half)


def _logs(series: Measured, y: str, drift_corrected: bool = False) -> Logs:
    """`drift_corrected`: in units of the yardstick that was timed beside each run."""
    rows, runs = series.ok, defaultdict(list)
    if y in rows:
        seeds = rows["seed"].tolist() if "seed" in rows else [0] * len(rows)
        values = numbers(rows, y) / (numbers(rows, "yardstick") if drift_corrected else 1)
        for at, seed, value in zip(rows[series.axis].tolist(), seeds, values, strict=True):
            if 0 < value < math.inf:
                runs[at, seed].append(math.log(value))
    return runs


class Paired:
    """One quantity of both series, as logarithms."""

    def __init__(self, before: Measured, after: Measured, y: str) -> None:
        self.timed = y == "seconds"
        # Between machines, the yardstick and an algorithm need not change alike.
        is_measured = before.has("yardstick") and after.has("yardstick") and before.get("cpu") == after.get("cpu")
        self.drift_corrected = self.timed and is_measured
        self.before, self.after = _logs(before, y, self.drift_corrected), _logs(after, y, self.drift_corrected)
        shared = [instance for instance in self.before if instance in self.after]
        by_point = defaultdict(list)
        for instance in shared:
            by_point[instance[0]].append((np.median(self.before[instance]), np.median(self.after[instance])))
        self.points = list(by_point)
        self.curves = np.array([np.mean(pairs, axis=0) for pairs in by_point.values()]).reshape(-1, 2).T
        self.overall = Ratio(self.curves[1] - self.curves[0], self.timed)
        # Fixed costs hide a slower kernel at the small sizes, so the costliest point is also judged alone.
        costliest = [self.points[self.curves.sum(axis=0).argmax()]] if shared else []
        runs = [zip(self.before[one], self.after[one], strict=False) for one in shared if one[0] in costliest]
        self.at_costliest = Ratio(np.array([new - old for pairs in runs for old, new in pairs]), self.timed)

    def surely_above(self, ratio: float, risk: float) -> bool:
        return any(found.bounds(risk / 2)[0] > ratio for found in (self.overall, self.at_costliest))


class Change:
    def __init__(self, before: Measured, after: Measured) -> None:
        self.before, self.after = before, after
        self.time, self.work = Paired(before, after, "seconds"), Paired(before, after, "work")

    @cached_property
    def answer_changed(self) -> bool:
        """On the same instance. It is no change for the worse where the earlier answer was known to be wrong."""
        old, new = (side.by_instance("answer") for side in (self.before, self.after))
        mended = {key for key, status in self.before.by_instance("status").items() if status == "wrong"}
        return any(old[key] != new[key] for key in old.keys() & new.keys() - mended)

    def exponents(self, paired: Paired) -> tuple[float, float]:
        """a in n^degree / (log n)^a, before and after, over the shared sizes."""
        if self.after.axis != "n" or len(paired.points) < MIN_SIZES or min(paired.points) <= 1:
            return math.nan, math.nan
        n, degree = np.array(paired.points, float), self.after.degree
        old, new = (regress(curve - degree * np.log(n), log_regressor(n)).coefficients[1] for curve in paired.curves)
        return float(old), float(new)

    @cached_property
    def _work_is_exact(self) -> bool:
        """Not where threads race to a first clique, or where one code gives one instance two counts."""
        repeatable = all(len(set(runs)) == 1 for side in (self.work.before, self.work.after) for runs in side.values())
        same_code = self.before.get("code") == self.after.get("code") is not None
        return repeatable and not same_code and self.after.get("threads", 1) == 1

    def does_more_work(self, risk: float) -> bool:
        if self._work_is_exact:
            return self.work.overall.value > MORE_WORK or self.work.at_costliest.value > MORE_WORK
        return len(self.work.points) > 1 and self.work.overall.bounds(risk)[0] > MORE_WORK

    def lost_exponent(self, risk: float) -> bool:
        """Not where the work only fell at the small sizes, which lowers the exponent too."""
        old, new = self.exponents(self.work)
        if not (new < old - COUNTED_TOLERANCE and self.work.at_costliest.value > MORE_WORK):
            return False
        fitted = regress(self.work.overall.logs, log_regressor(np.array(self.work.points, float)))
        doubt = stdtrit(len(self.work.points) - 2, 1 - risk) * math.sqrt(fitted.covariance[1, 1])
        return self._work_is_exact or new + doubt < old - COUNTED_TOLERANCE

    def new_failure(self, noise: float) -> str:
        """The status of a run that now fails where none did."""
        old, new = (_failures(side) for side in (self.before, self.after))
        earlier, later = _logs(self.before, "seconds"), _logs(self.after, "seconds")
        seconds = {at: max(runs) for (at, _), runs in earlier.items()}
        longest = max(map(max, [*earlier.values(), *later.values()]), default=0)
        limits = self.after.rows.reindex(columns=["timeout"])["timeout"].groupby(self.after.rows[self.after.axis]).min()
        allowed = {at: math.log(limit) for at, limit in limits.dropna().items()}  # a frame may lack the column
        for status in (*WRONG, "error", "memory", "timeout"):
            points = new[status] - old[status]
            if status not in WRONG:
                points &= set(seconds)
            if status == "timeout" and later:  # near the limit, noise alone cuts a run off
                points = {at for at in points if seconds[at] + math.log(noise) < allowed.get(at, longest)}
            if points:
                return status
        return ""


def _failures(series: Measured) -> dict[str, set[Any]]:
    points = defaultdict(set)
    for status, at in zip(series.rows.get("status", ()), series.rows[series.axis], strict=False):
        points[status].add(at)
    return points
