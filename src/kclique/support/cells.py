"""Cells of a CSV file in which a user's text stays text."""

import re

_FORMULA = re.compile(r"(?!-\d+\.\d+( \[[-\d., ]+\])?\Z)[-+=@\t\r]")  # but -1.50 and -1.50 [-1.62, -1.38] are numbers


def inert(cell: object) -> object:
    """Text that a spreadsheet would run as a formula gets a leading apostrophe."""
    return f"'{cell}" if isinstance(cell, str) and _FORMULA.match(cell) else cell
