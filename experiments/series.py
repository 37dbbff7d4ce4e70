"""What a series is: the runs that differ only along one axis, and in seed and repeat."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from kclique.support.sources import digest

_USUAL = {"k": None, "r": 2, "n": None, "limit": None, "threads": 1}


def is_parameter(key: str) -> bool:
    return key.startswith(("algo.", "generator."))


def under(prefix: str, config: Mapping[str, Any]) -> dict[str, Any]:
    """The keys that start with the prefix, without it."""
    return {key.removeprefix(prefix): value for key, value in config.items() if key.startswith(prefix)}


def set_under(prefix: str, config: Mapping[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in under(prefix, config).items() if value is not None}


def is_setting(column: str) -> bool:
    return is_parameter(column) or column == "n"


@dataclass(frozen=True, eq=False)
class Series:
    fixed: dict[str, Any]  # column -> value, for everything that says what is measured, bar the axis
    axis: str
    experiment: str = ""

    @cached_property
    def name(self) -> str:
        """Leaves out the points, seeds and limits, so that a sweep with more of them extends the series."""
        words = [self.experiment, self.fixed["algo"], self.fixed["generator"], self.fixed["task"]]
        words += [f"k{self.fixed['k']}"] if "k" in self.fixed else []
        return "-".join([*filter(None, words), digest([self.experiment, self.axis, self.fixed], 8)])

    @property
    def setting(self) -> str:
        shown = [key for key in self.fixed if is_setting(key)]
        return " ".join(f"{key}={self.fixed[key]}" for key in sorted(shown) if self.fixed[key] is not None)

    def chosen(self, owner: str) -> dict[str, Any]:
        """The parameters of "algo" or of "generator" that the user chose."""
        return dict(sorted(set_under(f"{owner}.", self.fixed).items()))

    def _described(self, owner: str) -> str:
        pairs = (f"{name}={value}" for name, value in self.chosen(owner).items())
        return " ".join([str(self.fixed.get(owner) or ""), *pairs]).strip()

    @cached_property
    def method(self) -> str:
        return self._described("algo")

    @cached_property
    def family(self) -> str:
        return self._described("generator")

    @cached_property
    def problem(self) -> str:
        """Such as "detect, k=4, r=3, n=128": everything fixed but the algorithm and the family."""
        shown = (name for name, usual in _USUAL.items() if self.fixed.get(name) not in (None, usual))
        return ", ".join(filter(None, [self.fixed.get("task"), *(f"{name}={self.fixed[name]}" for name in shown)]))

    @property
    def instances(self) -> str:
        return ", ".join(filter(None, [self.family, self.problem]))
