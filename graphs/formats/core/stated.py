"""What the user says about a file. None of it is second-guessed."""

from collections.abc import Iterable
from dataclasses import dataclass

from kclique.support.errors import InputError, whole_number

_LARGEST_R = 64
Columns = tuple[int | str, ...]  # names, or positions from 1


@dataclass(frozen=True)
class Stated:
    format: str | None = None
    r: int | None = None
    columns: Columns | None = None
    header: bool | None = None
    skip: int = 0
    weight: int | str | None = None  # the column in which 0 means "no edge"; False if there is none

    def checked(self) -> "Stated":
        size = None if self.r is None else whole_number("r", self.r, 2, _LARGEST_R)
        chosen, header = None if self.columns is None else parse_columns(self.columns), self.header
        if header is not None and not isinstance(header, bool):
            raise InputError(f"header must be True, False or None, not {header!r}")
        if chosen and size in (None, 2) and len(chosen) > 2:
            raise InputError(f"an edge has 2 columns, not {len(chosen)}; for hyperedges, pass -r {len(chosen)}")
        if chosen and len(chosen) < (size or 2):
            raise InputError(f"a hyperedge of {size} vertices needs {size} columns, not {len(chosen)}")
        if chosen and header is False and any(isinstance(column, str) for column in chosen):
            raise InputError("without a header, columns are positions from 1, not names")
        return Stated(self.format, size, chosen, header, whole_number("skip", self.skip, 0), parse_weight(self.weight))


def parse_weight(weight: object) -> int | str | None:
    if isinstance(weight, str):
        return parse_weight(int(weight)) if weight.isdecimal() else weight
    return weight if weight is None or weight is False else whole_number("the weight's position", weight, 1, 10**9)


def parse_columns(columns: object) -> Columns:
    """A sequence of names and positions, or one text as on the command line, where digits are a position."""
    if isinstance(columns, str):
        columns = [int(part) if part.strip().isdecimal() else part.strip() for part in columns.split(",")]
    given = tuple(columns) if isinstance(columns, Iterable) else ()
    chosen = tuple(one if isinstance(one, str) else whole_number("a column's position", one, 1, 10**9) for one in given)
    if len(chosen) < 2 or len(set(chosen)) < len(chosen):
        raise InputError(f"columns must be two different names, or positions from 1, as in 2,3; not {columns!r:.60}")
    return chosen
