"""What the user says about a file. Each option settles what it names, and lifts no other check."""

from collections.abc import Iterable
from dataclasses import dataclass

from kclique.support.errors import InputError, whole_number

_LARGEST_R = 64
Columns = tuple[int | str, ...]  # names, or positions from 1


@dataclass
class Stated:
    """The options of `kclique.read`, checked and in one form."""

    format: str | None = None
    r: int | None = None
    columns: Columns | None = None
    header: bool | None = None
    skip: int = 0
    weight: int | str | None = None  # the column in which 0 means "no edge"; False if there is none

    def __post_init__(self) -> None:
        self.r = None if self.r is None else whole_number("r", self.r, 2, _LARGEST_R)
        self.columns = columns = None if self.columns is None else _columns(self.columns)
        self.skip, self.weight = whole_number("skip", self.skip, 0), _weight(self.weight)
        if not isinstance(self.header, bool | None):
            raise InputError(f"header must be True, False or None, not {self.header!r}")
        if columns and self.r in (None, 2) and len(columns) > 2:
            raise InputError(f"an edge has 2 columns, not {len(columns)}; for hyperedges, pass -r {len(columns)}")
        if columns and len(columns) < (self.r or 2):
            raise InputError(f"a hyperedge of {self.r} vertices needs {self.r} columns, not {len(columns)}")
        if self.header is False and self.names:
            raise InputError("without a header, columns are positions from 1, not names")

    @property
    def names(self) -> list[str]:
        """Of the columns that are stated by name."""
        return [name for name in (*(self.columns or ()), self.weight) if isinstance(name, str)]


def _weight(weight: object) -> int | str | None:
    if isinstance(weight, str):
        return _weight(int(weight)) if weight.isdecimal() else weight
    return weight if weight is None or weight is False else whole_number("the weight's position", weight, 1, 10**9)


def _columns(columns: object) -> Columns:
    """A sequence of names and positions, or one text as on the command line, where digits are a position."""
    if isinstance(columns, str):
        columns = [int(part) if part.strip().isdecimal() else part.strip() for part in columns.split(",")]
    given = tuple(columns) if isinstance(columns, Iterable) else ()
    chosen = tuple(one if isinstance(one, str) else whole_number("a column's position", one, 1, 10**9) for one in given)
    if len(chosen) < 2 or len(set(chosen)) < len(chosen):
        raise InputError(f"columns must be two different names, or positions from 1, as in 2,3; not {columns!r:.60}")
    return chosen
