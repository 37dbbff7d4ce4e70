"""Measuring one series: climb the axis to learn what fits the budget, then repeat in shuffled rounds."""

import dataclasses
import math
import os
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import joblib

from kclique.algos.core.registry import lookup
from kclique.experiments.store.latest import ALONE, SIDE_BY_SIDE, current
from kclique.experiments.store.machine import describe_machine
from kclique.experiments.store.private_paths import shareable
from kclique.experiments.store.records import Record, RunKey, SeriesLog, Stored, read_file
from kclique.experiments.sweeps.one_run import run_once
from kclique.experiments.sweeps.planned import Planned, as_cell
from kclique.experiments.worker.supervisor import RunFailedError, Worker
from kclique.support.memory import GIB, available_memory

_FATAL = ("timeout", "memory", "error")
_PLANNED_SHARE = 0.9  # of the budget; the rest absorbs a slow round
_SECONDS_TO_WARM = 2.0
_SECONDS_OF_SLACK = 7.0  # for warming up, and for each phase's grace after compiling
_SHORTEST_CHECKED = 0.05  # seconds; a quicker run is checked as if it took this long
_EXPONENT_MARGIN = 0.5  # growth steepens as fixed costs fade


@dataclasses.dataclass(frozen=True)
class SweepContext:
    """What all series of one sweep share."""

    out: Path
    folder: str  # the working folder, against which users' relative paths count
    plugins: tuple[str | bytes, ...]
    command: str
    commit: str
    placement: str
    software: str  # a hash of the libraries and settings with which the sweep was started
    private_paths: dict[str, str]

    def takes(self, stored: Stored, series: Planned, machine: str | None) -> bool:
        """Whether a current run will do for this sweep, on that machine or, for None, on any of the cluster's."""
        columns = stored.head["columns"]
        is_placed = columns.get("placement") in (self.placement, ALONE if self.placement == SIDE_BY_SIDE else "")
        is_here = columns["machine"] == machine if machine else stored.head.get("software") == self.software
        return columns["code"] == series.code and is_placed and is_here


def allowances(timeout: float) -> dict[str, float]:
    """The seconds that each phase of a run may take. Checking limits its own time."""
    return {"generating": max(timeout, 2.0), "converting": max(10 * timeout, 30.0), "running": timeout}


def most_seconds(series: Planned) -> float:
    """No run starts once the budget is spent, and each phase of the last one has its allowance."""
    if not series.cases():
        return 0.0
    phases = allowances(series.timeout)
    algorithm = lookup(series.fixed["algo"])
    if algorithm.convert is None and getattr(algorithm, "prepare", None) is None:
        del phases["converting"]
    return series.budget + sum(phases.values()) + _SECONDS_OF_SLACK


def _heading(series: Planned, context: SweepContext, machine: Record) -> Record:
    columns = {
        "series": series.name,
        **{key: as_cell(value) for key, value in series.fixed.items()},
        **({"test.runs": series.test_runs} if series.test_runs else {}),
        "experiment": series.experiment,
        "axis": series.axis,
        "setting": series.setting,
        "machine": machine["id"],
        "cpu": machine["cpu"],
        "code": series.code,
        "commit": context.commit,
        "placement": context.placement,
        "cores": joblib.cpu_count(),  # that this job may use
    }
    limits = {"budget": series.budget, "timeout": series.timeout, "checking": series.checking, "memory": series.memory}
    texts = {"command": context.command, "title": series.title, "description": series.description}
    return {"columns": columns, "machine": machine, "software": context.software, "limits": limits, **texts}


class _SeriesRunner:
    def __init__(
        self, series: Planned, folder: str, worker: Worker, done: dict[RunKey, Record], save: Callable[[Record], None]
    ) -> None:
        self.series, self.folder, self.worker, self.done, self.save = series, folder, worker, done, save
        self.memory = series.memory * GIB if series.memory else available_memory() + worker.resident_bytes()
        self.skipped = dict(series.unsupported)  # point -> why no more of its runs are made
        self.costs: dict[Any, float] = {}  # point -> the seconds that all its runs should take
        self.growing: dict[Any, float] = {}  # the part of those that grows with n, unlike looping a short call
        self.warm = False
        self.started = self._clock()

    def _clock(self) -> float:
        return time.monotonic() - self.worker.overhead

    def _skip(self, point: Any, reason: str, *, and_larger: bool) -> None:
        # Along any other axis the cost may fall as well as rise.
        points = self.series.points
        for other in points[points.index(point) :] if and_larger and self.series.axis == "n" else [point]:
            self.skipped.setdefault(other, reason)

    def _measure(self, key: RunKey) -> Record:
        point, seed, _ = key
        series = self.series
        if self.worker.resident_bytes() > self.memory / 2 and not self.warm:
            self.worker.stop()  # what earlier series left behind must not count against this one
        least = max(series.checking * _SHORTEST_CHECKED, series.timeout * (key in series.disputed))
        arguments = (
            series.case(point),
            seed,
            series.codes,
            self.folder,
            self.memory,
            self.warm,
            (series.checking, least),
        )
        began = self._clock()
        try:
            record = self.worker.call(run_once, *arguments, seconds=allowances(series.timeout), memory=self.memory)
            if record["status"] == "ok" and record["seconds"] > series.timeout:  # between two looks
                raise RunFailedError("timeout", f"still running after {series.timeout:g} s")
        except RunFailedError as failure:
            if failure.status == "stopped":
                raise
            self.warm = False
            self.worker.stop_leftovers()
            where = "" if point is None else f" at {series.axis}={point}"
            fatal = failure.status in _FATAL
            self._skip(point, f"after {failure.status}{where}" if fatal else failure.reason, and_larger=fatal)
            return {"status": failure.status, "reason": failure.reason}
        if not self.warm:
            # A first run also pays for imports, which neither recur nor grow, so the budget forgives them.
            per_instance, per_run = record["cost"]
            record["cost"] = [round(max(0.0, per_instance - _SECONDS_TO_WARM), 3), per_run]
            self.started += min(_SECONDS_TO_WARM, self._clock() - began - per_run)
        self.warm = not self.worker.stop_leftovers()
        return {**record, "load": round(os.getloadavg()[0], 2)}

    def _take(self, key: RunKey) -> None:
        point, seed, repeat = key
        if self.series.is_settled(key, self.done.get(key)):
            return
        if point in self.skipped:
            record = {"status": "skipped", "reason": self.skipped[point]}
        elif self._clock() - self.started > self.series.budget:
            record = {"status": "skipped", "reason": self.series.over_budget}
        else:
            record = self._measure(key)
        place = {"at": point, "seed": seed, "repeat": repeat, **self.series.computed(point)}
        self.done[key] = {**place, **record, "time": round(time.time(), 3)}
        self.save(self.done[key])

    def _note_cost(self, point: Any) -> None:
        for key, record in self.done.items():
            if key[0] == point and "cost" in record:
                per_instance, per_run = record["cost"]
                seeds, repeats = len(self.series.seeds), self.series.repeats
                self.costs[point] = seeds * (per_instance + repeats * per_run)
                self.growing[point] = max(1e-6, seeds * (per_instance + repeats * record["seconds"]))
                return

    def _fits(self, size: int) -> bool:
        """Whether all the runs at this size fit beside those at the smaller ones, at the growth seen so far."""
        smaller = [n for n in self.costs if n < size]
        if not smaller:
            return True
        last = smaller[-1]
        exponent = float(self.series.fixed["k"])
        if len(smaller) > 1:
            seen = math.log(self.growing[last] / self.growing[smaller[-2]]) / math.log(last / smaller[-2])
            exponent = min(max(seen, 1.0) + _EXPONENT_MARGIN, exponent)
        room = _PLANNED_SHARE * self.series.budget - sum(self.costs.values())
        return room > 0 and exponent * math.log(size / last) <= math.log(room / self.growing[last])

    def run(self) -> None:
        climb, *shuffled = self.series.rounds()
        for key in climb:
            point = key[0]
            self._note_cost(point)
            if self.series.axis == "n" and point not in self.costs and not self._fits(point):
                self._skip(point, self.series.over_budget, and_larger=True)
            self._take(key)
            self._note_cost(point)
        for runs in shuffled:
            for key in runs:
                self._take(key)


def measure_series(series: Planned, context: SweepContext, worker: Worker) -> None:
    """Make and store every run of the series that this machine has not settled yet.

    Raises RunFailedError if the worker is stopped from outside, which is no fault of the algorithm's.
    """
    machine = describe_machine()
    path = series.path(context.out)
    head = shareable(_heading(series, context, machine), context.private_paths)
    with SeriesLog(path) as log:
        stored, plan = read_file(path)
        done = {one.key: one.run for one in current(stored) if context.takes(one, series, machine["id"])}
        for key in plan.pending(machine["id"]):
            done.pop(key, None)
        _SeriesRunner(
            series, context.folder, worker, done, lambda run: log.append(head, shareable(run, context.private_paths))
        ).run()
