"""Parameters, and the schedules that choose them from the size of the input.

The `paper`'s literal constants first become useful at sizes like n = 2^40000. `theory` has the smallest constants that
keep the theorem. `practical` is fast where graphs fit, and need not keep it, since a constant can sit in the exponent.
"""

import math
import re
from bisect import bisect_right
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from kclique.support.errors import InputError, real_number, unknown_name, whole_number

SCHEDULES = ("practical", "theory", "paper")


@dataclass(frozen=True)
class Shape:
    """What a schedule may depend on: n is the largest part, and `chosen` holds the earlier parameters."""

    n: int
    k: int
    r: int = 2
    chosen: dict[str, Any] = field(default_factory=dict)
    given: Mapping[str, Any] = field(default_factory=dict)  # by the caller, and not yet checked
    word_ram: int = 0  # in a prediction: words have log n bits and at least so many, and the kernels' caps are lifted

    @property
    def log(self) -> float:
        """log2 n, and at least 2, so that log log n is at least 1."""
        return math.log2(max(4, self.n))

    @property
    def loglog(self) -> float:
        return math.log2(self.log)

    @property
    def word(self) -> int:
        return max(self.word_ram, round(self.log)) if self.word_ram else 64

    def words(self, size: int) -> int:
        return blocks_in(size, self.word)

    def capped(self, value: Any, cap: float) -> Any:
        return value if self.word_ram else min(value, cap)


class Clamped(NamedTuple):
    """The paper's value, forced into the range that can run."""

    value: float
    degenerate: bool


def at_least(formula: float, useful: int) -> Clamped:
    """A whole number of at least 1, which is degenerate below `useful`."""
    return Clamped(max(1, int(formula)), formula < useful)


def at_most_one(formula: float) -> Clamped:
    return Clamped(min(1.0, formula), formula >= 1)


Check = Callable[[str, Any, Shape], Any]


@dataclass(frozen=True)
class Parameter:
    check: Check  # returns the value as the algorithm takes it, or raises InputError
    practical: Callable[[Shape], Any] | None  # None: it has a value only where the caller gives one
    paper: Callable[[Shape], Clamped] | None = None  # without one of these two, the practical value serves
    theory: Callable[[Shape], Any] | None = None
    keeps_bound: tuple[str, ...] | None = None  # the schedules under which the algorithm's bound holds; None: any value

    @property
    def is_scheduled(self) -> bool:
        return self.paper is not None or self.theory is not None


def choose(parameters: Mapping[str, Parameter], given: Mapping[str, Any], shape: Shape) -> dict[str, Any]:
    """The value of every parameter; then `schedule` and, under the paper's, `degenerate`."""
    chosen, notes = shape.chosen, {}
    schedule = given.get("schedule") or "practical"
    if schedule not in SCHEDULES:
        raise unknown_name("schedule", schedule, SCHEDULES)
    for name, parameter in parameters.items():
        value = given.get(name)
        if parameter.is_scheduled:
            notes["schedule"] = schedule
            wanted = schedule if value is None else value
            if isinstance(wanted, str) and wanted in SCHEDULES:
                value = parameter.theory(shape) if wanted == "theory" and parameter.theory else None
                if wanted == "paper" and parameter.paper:
                    value, degenerate = parameter.paper(shape)
                    notes["degenerate"] = notes.get("degenerate", False) or degenerate
        if value is not None:
            chosen[name] = parameter.check(name, value, shape)
        elif parameter.practical is not None:
            chosen[name] = parameter.check(name, parameter.practical(shape), shape)
    return chosen | notes


def keep_the_bound(parameters: Mapping[str, Parameter], given: Mapping[str, Any]) -> bool:
    """Whether the caller's choices do. The paper's constants fit only each other."""
    schedule = given.get("schedule") or "practical"
    used = [
        (schedule if given.get(name) is None else given[name], parameter.keeps_bound)
        for name, parameter in parameters.items()
        if parameter.keeps_bound is not None
    ]
    are_kept = all(isinstance(value, str) and value in keeping for value, keeping in used)
    return are_kept and len({value == "paper" for value, _ in used}) <= 1


def whole(low: int, cap: int | None = None) -> Check:
    return lambda name, value, shape: whole_number(name, value, low, None if shape.word_ram else cap)


def share(name: str, value: Any, _: Shape) -> float:
    return real_number(name, value, 0, 1)


def _repeated(size: Any, parts: int) -> list[Any]:
    if parts > 10**6:
        raise InputError(f"no table has blocks in {parts} parts; lower k")
    return [size] * parts


def block_sizes(parts: Callable[[Shape], int], largest: int) -> Check:
    """One size for all blocked parts, or one each: 3, (3, 2, 2) or "3x2x2". Gives a tuple."""

    def check(name: str, value: Any, shape: Shape) -> tuple[int, ...]:
        if isinstance(value, str) and re.fullmatch(r"[0-9]{1,9}(x[0-9]{1,9})*", value):
            value = [int(size) for size in value.split("x")] if "x" in value else int(value)
        if isinstance(value, str) or not isinstance(value, Sequence):
            value = _repeated(value, parts(shape))
        if len(value) != parts(shape):
            raise InputError(f"{name} takes one size or {parts(shape)} of them for k = {shape.k}, not {value!r}")
        return tuple(whole(1, largest)(name, size, shape) for size in value)

    return check


def largest_blocks(parts: int, key_bits: Callable[[Sequence[int]], int], most_bits: float) -> tuple[int, ...]:
    """Block sizes, as even and as large as a key of `most_bits` allows."""

    def grown(by: int) -> list[int]:
        each, larger = divmod(by, parts)
        return [each + 2] * larger + _repeated(each + 1, parts - larger)

    return tuple(grown(bisect_right(range(1, int(most_bits) + 1), most_bits, key=lambda by: key_bits(grown(by)))))


def blocks_in(n: int, size: int) -> int:
    return -(-n // size)


def one_of(*choices: Any) -> Check:
    def check(name: str, value: Any, _: Shape) -> Any:
        if not isinstance(value, str | int | np.integer) or value not in choices:
            raise InputError(f"{name} must be {' or '.join(map(repr, choices))}, not {value!r}")
        return choices[choices.index(value)]

    return check
