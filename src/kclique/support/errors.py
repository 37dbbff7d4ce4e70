"""The error for what a caller got wrong, and the checks that raise it. Imports nothing heavy."""

import difflib
import numbers
from collections.abc import Iterable


class InputError(ValueError):
    """An argument, a name or a file is wrong. The message is one line that names the cause."""

    __module__ = "kclique"


def unknown_name(kind: str, name: object, known: Iterable[str]) -> InputError:
    """The error for a misspelt name, with the nearest known ones."""
    names = sorted(known)
    nearest = difflib.get_close_matches(str(name), names, n=3)
    if nearest:
        return InputError(f"unknown {kind} {name!r}; did you mean {' or '.join(nearest)}?")
    return InputError(f"unknown {kind} {name!r}; " + (f"known: {', '.join(names)}" if names else "there are none"))


def _span(low: float, high: float | None) -> str:
    return f"of at least {low}" if high is None else f"from {low} to {high}"


def whole_number(name: str, value: object, low: int, high: int | None = None) -> int:
    if isinstance(value, numbers.Integral) and not isinstance(value, bool):
        number = int(value)
        if number >= low and (high is None or number <= high):
            return number
    raise InputError(f"{name} must be a whole number {_span(low, high)}, not {value!r}")


def real_number(name: str, value: object, low: float, high: float | None = None) -> float:
    if isinstance(value, numbers.Real) and not isinstance(value, bool):
        number = float(value)
        if low <= number < float("inf") and (high is None or number <= high):
            return number
    raise InputError(f"{name} must be a number {_span(low, high)}, not {value!r}")
