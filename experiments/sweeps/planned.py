"""A series as it is planned, and its cases."""

import dataclasses
import inspect
import numbers
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np

from kclique.experiments import series
from kclique.experiments.evidence.declaration import CURVE_ARMS
from kclique.experiments.formulas import evaluate
from kclique.experiments.store.records import SERIES_FOLDER, Record, RunKey
from kclique.experiments.sweeps.order import rounds
from kclique.generators.core import registry as families
from kclique.support.errors import InputError


def as_cell(value: Any) -> Any:
    """A parameter's value as one cell of a table; block sizes become text like 3x2x2."""
    value = value.item() if isinstance(value, np.generic) else value
    if value is None or isinstance(value, bool | int | float | str):
        return value
    if isinstance(value, list | tuple) and value and all(isinstance(size, numbers.Integral) for size in value):
        return int(value[0]) if len(value) == 1 else "x".join(map(str, value))
    return getattr(value, "__name__", None) or str(value)


def _computed(columns: Mapping[str, Any]) -> dict[str, int | float]:
    given = series.under("generator.", columns)
    texts = {name: value for name, value in given.items() if isinstance(value, str)}
    if not texts or not (family := families.lookup(columns["generator"])).needs_n:
        return {}
    known = {**family.parameters, **given, **{key: columns.get(key) for key in ("n", "k", "r")}}
    known = {name: value for name, value in known.items() if isinstance(value, numbers.Real)}
    values: dict[str, int | float] = {}
    for name, text in texts.items():
        is_text = isinstance(family.parameters.get(name, ""), str)
        # A plug-in may take a word, such as "auto", in place of a number.
        if is_text or not (family.built_in or re.search(r"(?<![\w.])[nkr](?![\w.])", text)):
            continue
        try:
            value = evaluate(text, known)
        except InputError as error:
            raise InputError(f"generator.{name}={text} at n={columns['n']}: {error}") from None
        parameter = inspect.signature(family.make).parameters[name]
        is_whole = parameter.annotation in (int, int | None, "int", "int | None")
        values[f"generator.{name}"] = round(value) if is_whole else value
    return values


@dataclasses.dataclass(frozen=True)
class Case:
    """One point of a series. It holds names and numbers only, so that it can be sent to a worker."""

    algo: str
    generator: str
    task: str
    k: int
    r: int
    n: int | None
    limit: int | None
    threads: int
    algo_params: dict[str, Any]
    generator_params: dict[str, Any]
    twin: "Case | None" = None  # timed in turns with this one, on the same instance
    timed: bool = True  # a test on counted work needs no warm call and no loop
    is_predicted: bool = False  # an exact test holds its counters to their prediction
    curve: dict[str, Any] | None = None  # the arguments of `along_n`, where that test needs its work along n

    @classmethod
    def of(cls, columns: Mapping[str, Any]) -> "Case":
        plain = {key: columns.get(key) for key in ("algo", "generator", "task", "k", "r", "n", "limit", "threads")}
        shared = {key: value for key, value in columns.items() if not key.startswith(("algo.", "twin."))}
        twin = cls.of(shared | series.under("twin.", columns)) if "twin.algo" in columns else None
        plain["timed"] = columns.get("test.timed", True)
        plain["is_predicted"] = columns.get("test.kind") == "exact" and columns["test.arm"] != "planted"
        of_algo, of_generator = series.under("algo.", columns), series.under("generator.", columns)
        return cls(**plain, algo_params=of_algo, generator_params=of_generator, twin=twin)  # type: ignore[arg-type]


@dataclasses.dataclass(frozen=True, eq=False, kw_only=True)
class Planned(series.Series):
    points: tuple[Any, ...]
    seeds: tuple[int, ...]
    repeats: int
    budget: float
    timeout: float
    checking: float
    memory: float | None
    test_runs: int = 0  # of the whole test that it serves, if any
    title: str = ""
    description: str = ""
    code: str = ""  # the fingerprint stored with its runs
    codes: tuple[str, ...] = ()  # those of its cases, by which a worker knows that it has the same source
    unsupported: dict[Any, str] = dataclasses.field(default_factory=dict)  # point -> why it cannot run
    paths: dict[Any, Any] = dataclasses.field(default_factory=dict)  # a point as it is stored -> as it was given
    disputed: frozenset[RunKey] = frozenset()  # runs whose answers are to be checked at greater length

    def path(self, out: Path) -> Path:
        words, _, suffix = self.name.rpartition("-")
        return out / SERIES_FOLDER / f"{re.sub(r'[^A-Za-z0-9_-]', '_', words)[:100]}-{suffix}.jsonl"

    def computed(self, point: Any) -> dict[str, int | float]:
        """The numbers, at this point, of the generator's parameters that were given as formulas."""
        return _computed({**self.fixed, self.axis: point})

    def case(self, point: Any) -> Case:
        case = Case.of({**self.fixed, self.axis: self.paths.get(point, point), **self.computed(point)})
        if not (case.is_predicted and self.fixed["test.arm"] in CURVE_ARMS):
            return case
        curve = {key: self.fixed[key] for key in ("algo", "k", "r", "generator")}
        curve |= {"params": self.chosen("algo"), "generator_params": self.chosen("generator")}
        return dataclasses.replace(case, curve=curve)

    def cases(self) -> list[Case]:
        """Those that can run."""
        return [self.case(point) for point in self.points if point not in self.unsupported]

    def rounds(self) -> list[list[RunKey]]:
        return rounds(self.points, self.seeds, self.repeats, self.name)

    @property
    def over_budget(self) -> str:
        """The reason stored with a run that did not fit. It stands until the budget or the plan changes."""
        return f"over the budget of {self.budget:g} s at {len(self.seeds) * self.repeats} run(s) a point"

    def is_settled(self, key: RunKey, record: Record | None) -> bool:
        """Whether another attempt at this run would add nothing."""
        if record is None:
            return False
        return record["status"] == "ok" or record.get("reason", "") in (self.over_budget, self.unsupported.get(key[0]))
