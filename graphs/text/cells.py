"""What one field of a table holds."""

import re

MISSING = {"", "na", "n/a", "nan", "null", "none"}
_NUMBER = re.compile(r"[-+]?(\d+[.,]?\d*|[.,]\d+)([eE][-+]?\d+)?")
_INFINITY = re.compile(r"[-+]?(inf(inity)?|∞)", re.IGNORECASE)


def is_number(cell: str) -> bool:
    return len(cell) < 1000 and _NUMBER.fullmatch(cell) is not None


def is_integer(cell: str) -> bool:
    return is_number(cell) and float(cell.replace(",", ".")).is_integer()


def is_word(cell: str) -> bool:
    """Whether it is text: no number, date or time, and no mark for a missing or infinite one."""
    return cell.lower() not in MISSING and not re.match(r"[-+.]?\d", cell) and not _INFINITY.fullmatch(cell)


def entry_value(cell: str) -> float | None:
    """A weight or a matrix's entry, if it is one. It is 0 for every way to say "no edge"."""
    if is_number(cell):
        return float(cell.replace(",", "."))
    return 0 if _INFINITY.fullmatch(cell) else {"true": 1, "yes": 1, "false": 0, "no": 0, "": 0}.get(cell.lower())


def weight_value(cell: str) -> float | None:
    """The same for a row's weight, which may also be missing where there is no edge."""
    return 0 if cell.lower() in MISSING else entry_value(cell)
