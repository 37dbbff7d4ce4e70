"""Tables for spreadsheets and notebooks, in which a user's text stays text."""

import html
from collections.abc import Mapping

import pandas as pd

from kclique.support.cells import formula_safe


def _formula_safe(column: pd.Series) -> pd.Series:
    cells = [formula_safe(cell) for cell in column.tolist()]
    return pd.Series(cells, index=column.index, dtype=object)  # `map` would round a large count to a float


def as_csv(frame: pd.DataFrame) -> bytes:
    texts = {str(name): _formula_safe(column) for name, column in frame.items() if column.dtype.kind == "O"}
    return frame.assign(**texts).to_csv(index=False).encode(errors="replace")


def html_table(caption: str, values: Mapping[str, object]) -> str:
    table = pd.Series({name: str(value) for name, value in values.items()}, dtype=object).to_frame()
    return f"<b>{html.escape(caption)}</b>{table.to_html(header=False)}"
