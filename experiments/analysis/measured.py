"""Splitting a frame of measurements into series, naming them, and grouping those that compete."""

import json
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from kclique.algos.core.registry import Algorithm, Role, algorithms
from kclique.algos.core.task import Task, tasks
from kclique.experiments.analysis.points import (
    complete_points,
    identity,
    numbers,
    require_columns,
    stopped_early,
    typical,
)
from kclique.experiments.series import Series
from kclique.experiments.store.frames import current_runs
from kclique.experiments.store.latest import SIDE_BY_SIDE
from kclique.experiments.store.validation import WRONG

Runs = dict[Any, dict[Any, list[float]]]  # a point of the axis -> a seed -> what each repeat measured
_FIXED = ("algo", "generator", "task", "k", "r", "n", "limit", "threads")


def _first(rows: pd.DataFrame, column: str, default: Any = None) -> Any:
    value = next((value for value in rows.get(column, ()) if not pd.isna(value)), "")
    return default if value == "" else int(value) if isinstance(value, float) and value.is_integer() else value


@dataclass(frozen=True, eq=False, kw_only=True)
class Measured(Series):
    """A series with its runs. Its algorithm and its task need not be registered here."""

    rows: pd.DataFrame
    _runs: dict[str, Runs] = field(default_factory=dict)

    @classmethod
    def of(cls, rows: pd.DataFrame) -> "Measured":
        axis = _first(rows, "axis", "n")
        varying = {axis, "n"} if axis == "generator.path" else {axis}
        fixed = json.loads(_first(rows, "fixed", "{}"))
        fixed |= {name: _first(rows, name) for name in _FIXED if name not in varying}
        return cls(fixed, axis, _first(rows, "experiment", ""), rows=rows)

    def get(self, column: str, default: Any = None) -> Any:
        """The first value that the series has in a column."""
        return _first(self.rows, column, default)

    @cached_property
    def ok(self) -> pd.DataFrame:
        return self.rows[self.rows["status"] == "ok"] if "status" in self.rows else self.rows

    @property
    def algo(self) -> str:
        return str(self.fixed["algo"] or "")

    @cached_property
    def algorithm(self) -> Algorithm | None:
        return algorithms().get(self.algo)

    @property
    def degree(self) -> float:
        return self.get("degree", self.get("k", 3))

    @property
    def role(self) -> Role:
        return self.algorithm.role if self.algorithm else Role.PLUG_IN

    @cached_property
    def task(self) -> Task | None:
        return tasks().get(self.fixed["task"])

    @cached_property
    def machine(self) -> str:
        return str(self.get("machine", ""))

    @cached_property
    def conditions(self) -> Hashable:
        """Equal for series whose times can be compared."""
        return self.instances, self.axis, self.machine, self.side_by_side

    @cached_property
    def side_by_side(self) -> bool:
        return SIDE_BY_SIDE in set(self.rows.get("placement", ()))

    @cached_property
    def ended(self) -> int:
        """When its last run did; 0 if that is not known."""
        times = pd.to_datetime(self.rows.reindex(columns=["time"])["time"], utc=True, errors="coerce").dropna()
        return times.max().value if len(times) else 0

    def by_instance(self, column: str) -> dict[tuple[Any, Any], Any]:
        """Its values in the runs that finished, by their point and seed."""
        rows = self.rows.reindex(columns=[self.axis, "seed", column]).fillna({"seed": 0}).dropna()
        return {(at, seed): value for at, seed, value in rows.itertuples(index=False) if value != ""}

    @cached_property
    def _graphs(self) -> dict[tuple[Any, ...], Any]:
        """Results of format 1 have no hash of an instance, but its density."""
        return {(name, *key): own for name in ("instance", "density") for key, own in self.by_instance(name).items()}

    def ran_same_graphs_as(self, other: "Measured") -> bool:
        """Not if an instance of one name is another graph, as after an edit to its file or generator."""
        return all(other._graphs.get(key, value) == value for key, value in self._graphs.items())

    def has(self, column: str) -> bool:
        return column in self.ok and bool((numbers(self.ok, column) > 0).any())

    @cached_property
    def stops_early(self) -> bool:
        return bool(stopped_early(self.ok).any())

    @cached_property
    def trusted(self) -> bool:
        """An algorithm that was wrong once wins nothing."""
        return self.has("seconds") and set(self.rows.get("status", ())).isdisjoint(WRONG)

    def runs(self, y: str) -> Runs:
        """Without the points at which a run was cut off."""
        if y not in self._runs:
            rows, found = complete_points(self.rows, self.axis), self._runs.setdefault(y, {})
            seeds = rows["seed"].tolist() if "seed" in rows else [0] * len(rows)
            for at, seed, value in zip(rows[self.axis].tolist(), seeds, numbers(rows, y).tolist(), strict=True):
                if not np.isnan(value):
                    found.setdefault(at, {}).setdefault(seed, []).append(value)
        return self._runs[y]

    def curve(self, y: str) -> dict[Any, float]:
        """The typical y at each point of the axis, in their order."""
        runs = self.runs(y)
        return {at: typical([value for own in runs[at].values() for value in own], y) for at in in_order(runs)}


def in_order(points: Iterable[Any]) -> list[Any]:
    return sorted(set(points), key=lambda at: (isinstance(at, str), at))


def split(frame: pd.DataFrame, x: str | None = None, *, one_machine: bool = False) -> list[Measured]:
    """The series of the runs that count."""
    require_columns(frame)
    frame = current_runs(frame, one_machine=one_machine)
    keys = identity(frame, x, "setting")
    groups = frame.groupby(keys, dropna=False, sort=False) if keys else [((), frame)]
    return [Measured.of(rows) for _, rows in groups if len(rows)]


def grouped(series: Iterable[Measured], key: Callable[[Measured], Hashable]) -> list[list[Measured]]:
    groups = defaultdict(list)
    for one in series:
        groups[key(one)].append(one)
    return list(groups.values())


def on_newest_graphs(all_series: Sequence[Measured]) -> list[Measured]:
    """Without the series whose graphs have changed since they ran."""
    last = {one.conditions: one for one in sorted(all_series, key=lambda one: one.ended) if one.trusted}
    return [one for one in all_series if one.ran_same_graphs_as(last.get(one.conditions, one))]


def labels(series: Sequence[Measured]) -> list[str]:
    """Each series' algorithm, and as much more as it takes to tell them apart."""
    # A plug-in may report its own seconds, and then they cover whatever it chose.
    names = [one.method + (" (own clock)" if one.get("detail.timed_by") else "") for one in series]
    for detail in ("family", "problem", "machine", "experiment", "code", "series"):
        values = [str(getattr(one, detail, None) or one.get(detail, "")) for one in series]
        differs = len(set(values)) > 1
        splits = len(set(zip(names, values, strict=True))) > len(set(names))
        if splits or (differs and detail in ("family", "problem", "machine")) or not any(names):
            names = [", ".join(filter(None, pair)) for pair in zip(names, values, strict=True)]
    return names
