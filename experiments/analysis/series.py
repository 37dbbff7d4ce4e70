"""Splitting a frame of measurements into series, naming them, and grouping those that compete."""

import re
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from kclique.experiments.analysis.points import IDENTITY, finished, numbers, require_columns, typical
from kclique.experiments.analysis.verdicts import COUNTED


@dataclass(eq=False)
class Series:
    """Runs that differ only along one axis, and in seed and repeat."""

    rows: pd.DataFrame

    @cached_property
    def _first(self) -> dict[Hashable, Any]:
        return self.rows.groupby(np.zeros(len(self.rows))).first().iloc[0].to_dict()

    def get(self, column: str, default: Any = None) -> Any:
        """The first value that the series has in a column."""
        value = self._first.get(column)
        if pd.isna(value) or value == "":
            return default
        return int(value) if isinstance(value, float) and value.is_integer() else value

    @cached_property
    def ok(self) -> pd.DataFrame:
        return finished(self.rows)

    @property
    def algo(self) -> str:
        return str(self.get("algo", ""))

    @property
    def axis(self) -> str:
        return str(self.get("axis", "n"))

    def fixed(self, owner: str) -> dict[str, str]:
        """The parameters of "algo" or of "generator" that the user chose."""
        pairs = re.split(r" (?=[\w.]+=)", str(self.get("setting", "")))
        named = (pair.removeprefix(f"{owner}.").partition("=") for pair in pairs if pair.startswith(owner))
        return {name: value for name, _, value in named}

    def _described(self, owner: str) -> str:
        pairs = (f"{name}={value}" for name, value in self.fixed(owner).items())
        return " ".join([str(self.get(owner, "")), *pairs]).strip()

    @property
    def method(self) -> str:
        return self._described("algo")

    @property
    def family(self) -> str:
        return self._described("generator")

    @property
    def problem(self) -> str:
        """Such as "detect, k=4, r=3, n=128": everything fixed but the algorithm and the family."""
        usual = {"k": None, "r": 2, "n": None, "limit": None, "threads": 1}
        shown = (name for name in usual if name != self.axis and self.get(name) not in (None, usual[name]))
        return ", ".join(filter(None, [self.get("task"), *(f"{name}={self.get(name)}" for name in shown)]))

    @property
    def instances(self) -> str:
        return ", ".join(filter(None, [self.family, self.problem]))

    @property
    def arena(self) -> Hashable:
        """Equal for series whose times can be compared."""
        return self.instances, self.axis, self.get("machine")

    def has(self, column: str) -> bool:
        return column in self.ok and bool((numbers(self.ok, column) > 0).any())

    def curve(self, y: str, x: str | None = None) -> dict[Any, float]:
        """The typical y at each value along the axis, without those where a run was cut off."""
        rows = self.whole(x or self.axis)
        values = pd.Series(numbers(rows, y), index=rows[x or self.axis].to_numpy()).dropna()
        middle = np.median if y in COUNTED else typical
        return {at: float(middle(np.asarray(runs))) for at, runs in values.groupby(level=0)}

    def whole(self, x: str) -> pd.DataFrame:
        """The finished runs at those values of x where none ran out of time or memory."""
        if len(self.ok) == len(self.rows):
            return self.ok
        cut_off = self.rows.loc[self.rows["status"].isin(["timeout", "memory"]), x]
        return self.ok[~self.ok[x].isin(cut_off)]


def split(frame: pd.DataFrame, x: str | None = None) -> list[Series]:
    require_columns(frame)
    varying = {x, *(frame["axis"].unique() if "axis" in frame else ())}
    # With a `series` column, what varies along one series' axis is fixed by that column for the others.
    keys = [name for name in (*IDENTITY, "setting") if name in frame and name not in varying]
    if not keys or frame.empty:
        return [Series(frame)] if len(frame) else []
    return [Series(rows) for _, rows in frame.groupby(keys, dropna=False, sort=False)]


def grouped(series: Iterable[Series], key: Callable[[Series], Hashable]) -> list[list[Series]]:
    groups = defaultdict(list)
    for one in series:
        groups[key(one)].append(one)
    return list(groups.values())


def labels(series: Sequence[Series]) -> list[str]:
    """Each series' algorithm, and as much more as it takes to tell them apart."""
    names = [one.method for one in series]
    for detail in ("family", "problem", "machine", "code", "series"):
        values = [str(getattr(one, detail, None) or one.get(detail, "")) for one in series]
        differs = len(set(values)) > 1
        splits = len(set(zip(names, values, strict=True))) > len(set(names))
        if splits or (differs and detail in ("family", "problem", "machine")) or not any(names):
            names = [", ".join(filter(None, pair)) for pair in zip(names, values, strict=True)]
    return names
