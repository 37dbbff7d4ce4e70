"""Parameters, and the schedules that choose them from the size of the input.

The paper's constants first become useful at sizes like n = 2^40000. So each parameter has a `practical`
schedule, which grows with n in the same way, beside the `paper`'s literal one; or the caller fixes it.
"""

import math
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from kclique.support.errors import InputError, real_number, unknown_name, whole_number

SCHEDULES = ("practical", "paper")


@dataclass(frozen=True)
class Shape:
    """What a schedule may depend on: n is the largest part, and `chosen` holds the earlier parameters."""

    n: int
    k: int
    r: int = 2
    chosen: dict[str, Any] = field(default_factory=dict)
    given: Mapping[str, Any] = field(default_factory=dict)  # by the caller, and not yet checked

    @property
    def log(self) -> float:
        """log2 n, and at least 2, so that log log n is at least 1."""
        return math.log2(max(4, self.n))

    @property
    def loglog(self) -> float:
        return math.log2(self.log)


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
    paper: Callable[[Shape], Clamped] | None = None


def choose(parameters: Mapping[str, Parameter], given: Mapping[str, Any], shape: Shape) -> dict[str, Any]:
    """The value of every parameter; then `schedule` and, under the paper's, `degenerate`."""
    chosen, notes = shape.chosen, {}
    schedule = given.get("schedule") or "practical"
    if schedule not in SCHEDULES:
        raise unknown_name("schedule", schedule, SCHEDULES)
    for name, parameter in parameters.items():
        value = given.get(name)
        if parameter.paper is not None:
            notes["schedule"] = schedule
            wanted = schedule if value is None else value
            if isinstance(wanted, str) and wanted in SCHEDULES:
                value = None
                if wanted == "paper":
                    value, degenerate = parameter.paper(shape)
                    notes["degenerate"] = notes.get("degenerate", False) or degenerate
        if value is not None:
            chosen[name] = parameter.check(name, value, shape)
        elif parameter.practical is not None:
            chosen[name] = parameter.check(name, parameter.practical(shape), shape)
    return chosen | notes


def whole(low: int, high: int | None = None) -> Check:
    return lambda name, value, _: whole_number(name, value, low, high)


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
        return tuple(whole_number(name, size, 1, largest) for size in value)

    return check


def largest_blocks(parts: int, key_bits: Callable[[Sequence[int]], int], most_bits: float) -> tuple[int, ...]:
    """Block sizes, as even and as large as a key of `most_bits` allows."""
    sizes = _repeated(1, parts)
    while True:
        grown = sizes.copy()
        grown[sizes.index(min(sizes))] += 1
        if key_bits(grown) > most_bits:
            return tuple(sizes)
        sizes = grown


def blocks_in(n: int, size: int) -> int:
    return -(-n // size)


def one_of(*choices: Any) -> Check:
    def check(name: str, value: Any, _: Shape) -> Any:
        if not isinstance(value, str | int | np.integer) or value not in choices:
            raise InputError(f"{name} must be {' or '.join(map(repr, choices))}, not {value!r}")
        return choices[choices.index(value)]

    return check
