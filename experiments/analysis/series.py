"""Splitting a frame of measurements into series, naming them, and grouping those that compete."""

import json
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from kclique.algos.core.registry import Algorithm, Role, algorithms
from kclique.algos.core.task import Task, tasks
from kclique.experiments.analysis.points import identity, numbers, require_columns, typical, whole
from kclique.experiments.series import Series

_FIXED = ("algo", "generator", "task", "k", "r", "n", "limit", "threads")


def _first(rows: pd.DataFrame, column: str, default: Any = None) -> Any:
    value = next((value for value in rows.get(column, ()) if not pd.isna(value)), "")
    return default if value == "" else int(value) if isinstance(value, float) and value.is_integer() else value


@dataclass(frozen=True, eq=False, kw_only=True)
class Measured(Series):
    """A series with its runs. Its algorithm and its task need not be registered here."""

    rows: pd.DataFrame

    @classmethod
    def of(cls, rows: pd.DataFrame) -> "Measured":
        axis = _first(rows, "axis", "n")
        fixed = json.loads(_first(rows, "fixed", "{}")) | {name: _first(rows, name) for name in _FIXED if name != axis}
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
    def role(self) -> Role:
        return self.algorithm.role if self.algorithm else Role.PLUG_IN

    @cached_property
    def task(self) -> Task | None:
        return tasks().get(self.fixed["task"])

    @cached_property
    def arena(self) -> Hashable:
        """Equal for series whose times can be compared."""
        return self.instances, self.axis, self.get("machine")

    def has(self, column: str) -> bool:
        return column in self.ok and bool((numbers(self.ok, column) > 0).any())

    def curve(self, y: str) -> dict[Any, float]:
        """The typical y at each value along the axis, without those where a run was cut off."""
        rows = whole(self.rows, self.axis)
        values = pd.Series(numbers(rows, y), index=rows[self.axis].to_numpy()).dropna()
        return {at: typical(np.asarray(runs), y) for at, runs in values.groupby(level=0)}


def playing(role: Role) -> str:
    """The name of the one control, or the one baseline."""
    return next(name for name, entry in algorithms().items() if entry.role is role)


def split(frame: pd.DataFrame, x: str | None = None) -> list[Measured]:
    require_columns(frame)
    keys = identity(frame, x, "setting")
    groups = frame.groupby(keys, dropna=False, sort=False) if keys else [((), frame)]
    return [Measured.of(rows) for _, rows in groups if len(rows)]


def grouped(series: Iterable[Measured], key: Callable[[Measured], Hashable]) -> list[list[Measured]]:
    groups = defaultdict(list)
    for one in series:
        groups[key(one)].append(one)
    return list(groups.values())


def labels(series: Sequence[Measured]) -> list[str]:
    """Each series' algorithm, and as much more as it takes to tell them apart."""
    names = [one.method for one in series]
    for detail in ("family", "problem", "machine", "code", "series"):
        values = [str(getattr(one, detail, None) or one.get(detail, "")) for one in series]
        differs = len(set(values)) > 1
        splits = len(set(zip(names, values, strict=True))) > len(set(names))
        if splits or (differs and detail in ("family", "problem", "machine")) or not any(names):
            names = [", ".join(filter(None, pair)) for pair in zip(names, values, strict=True)]
    return names
