"""The refusal of a table that could mean another graph."""

from collections.abc import Mapping, Sequence
from typing import Any

from kclique.graphs.text.fields import excerpt
from kclique.support.errors import InputError

Options = Mapping[str, Any]  # of `kclique.read`
Readings = Mapping[str, Options]


def ambiguous(cause: str, readings: Readings, rows: Sequence[Sequence[str]], *, in_memory: bool = False) -> InputError:
    """`readings` maps each thing that the table may be to the options that select it. `rows` are its first."""
    shown = " ".join(f"[{', '.join(map(excerpt, row[:6]))}{', ...' * (len(row) > 6)}]" for row in rows[:2])
    written = {reading: (_keywords if in_memory else _flags)(options) for reading, options in readings.items()}
    advice = "; ".join(f"for {reading}, pass {options}" for reading, options in written.items() if options)
    return InputError(f"{cause}. Its first rows are {shown}. {advice[:1].upper()}{advice[1:]}".strip())


def positions(*places: int) -> dict[str, Any]:
    return {"columns": tuple(place + 1 for place in places)}


def _flags(options: Options) -> str:
    def flag(name: str, value: Any) -> str:
        if isinstance(value, bool):
            return f"--{'' if value else 'no-'}{name}"
        text = ",".join(map(str, value)) if isinstance(value, tuple) else value
        return f"-r {text}" if name == "r" else f"--{name} {text}"

    return " ".join(map(flag, options, options.values()))


def _keywords(options: Options) -> str:
    """Nothing for a reading that only a file can have."""
    is_for_files = "format" in options or "R" in options.values()
    return "" if is_for_files else ", ".join(f"{name}={value!r}" for name, value in options.items())
