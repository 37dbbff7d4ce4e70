"""Cells of tables: in a CSV file, where a user's text stays text, and in a terminal."""

import re
from collections.abc import Sequence

_FORMULA = re.compile(r"(?!-\d+(\.\d+)?( \[[-\d., ]+\])?\Z)[-+=@\t\r]")  # but -1 and -1.50 [-1.62, -1.38] are numbers


def formula_safe(cell: object) -> object:
    """Text that a spreadsheet would run as a formula gets a leading apostrophe."""
    return f"'{cell}" if isinstance(cell, str) and _FORMULA.match(cell) else cell


def aligned(rows: Sequence[Sequence[str]]) -> list[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return ["  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]


def shortened(name: str, width: int) -> str:
    return name if len(name) <= width else f"{name[: width // 2]}…{name[width // 2 + 1 - width :]}"
