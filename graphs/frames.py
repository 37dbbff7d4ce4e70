"""The edges in a pandas DataFrame, by the rules of a CSV file with a header."""

from collections.abc import Hashable, Iterable
from typing import Any

import numpy as np

from kclique.graphs.formats.core.fields import Fields
from kclique.graphs.formats.core.headers import HEAD_ROWS, named_columns, spans_time
from kclique.graphs.formats.core.shape import shape_doubt
from kclique.graphs.formats.core.table import Table
from kclique.graphs.numbering import number_labels
from kclique.support.errors import InputError, unknown_name, whole_number
from kclique.support.notices import notify

_ROWS_CHECKED = 20_000
_unpadded = np.frompyfunc(lambda cell: cell.strip(" \t") if isinstance(cell, str) else cell, 1, 1)


def frame_edges(frame: Any, columns: Iterable[Hashable] | None, r: int | None) -> np.ndarray:
    """(edges, r) labels. Columns keep their own types, so a weight makes no float of a label."""
    if isinstance(columns, str) or not isinstance(columns, Iterable | None):
        raise InputError(f"columns must be a list of names or positions, not {columns!r:.60}")
    places = _guessed(frame, r or 2) if columns is None else _places(list(frame.columns), list(columns))
    if len(set(places)) != len(places) or len(places) != (r or max(len(places), 2)):
        raise InputError(f"an edge needs {r or 2} different columns, not {[frame.columns[i] for i in places]}")
    chosen = frame.iloc[:, places]
    _refuse_empty(chosen, chosen.isna().to_numpy())
    parts = [chosen.iloc[:, place].to_numpy() for place in range(len(places))]
    parts = [part.astype(np.int64) if _are_whole_floats(part) else part for part in parts]
    if all(part.dtype.kind == "i" for part in parts):
        return np.column_stack(parts)
    labels = _unpadded(np.column_stack([part.astype(object) for part in parts]))
    _refuse_empty(chosen, labels == "")
    return labels


def _refuse_empty(frame: Any, is_empty: np.ndarray) -> None:
    for row, column in np.argwhere(is_empty)[:1]:
        raise InputError(f"row {frame.index[row]!r}, column {frame.columns[column]!r} is empty")


def _are_whole_floats(part: np.ndarray) -> bool:
    return part.dtype.kind == "f" and bool(((part == np.floor(part)) & (np.abs(part) < 2**53)).all())


def _places(names: list[Hashable], columns: list[Hashable]) -> list[int]:
    """Where the columns are themselves named by numbers, (1, 2) could mean either."""
    if all(column in names for column in columns):
        places = [names.index(column) for column in columns]
        are_positions = all(isinstance(column, int) and 1 <= column <= len(names) for column in columns)
        if are_positions and columns != [place + 1 for place in places]:
            raise InputError(
                f"columns={tuple(columns)} may be names or positions from 1; pass frame[{columns}] instead"
            )
        return places
    for column in columns:
        if column not in names and not isinstance(column, int):
            raise unknown_name("column", column, map(str, names))
    return [
        whole_number("a column's position", c, 1, len(names)) - 1 if isinstance(c, int) else names.index(c)
        for c in columns
    ]


def _first_rows(frame: Any, count: int) -> Fields:
    """As a file would hold them."""
    cells = frame.iloc[:count].to_numpy(object, na_value="")
    widths = np.full(len(cells), frame.shape[1])
    words, ids = number_labels(str(cell).removesuffix(".0") for cell in cells.ravel())
    return Fields(words, ids, np.arange(len(cells)) + 1, widths, widths)


def _guessed(frame: Any, r: int) -> list[int]:
    width, named = frame.shape[1], named_columns(list(map(str, frame.columns))) if r == 2 else None
    if named and not spans_time(_first_rows(frame, HEAD_ROWS - 1), 0, named):
        if named != (0, 1):
            notify(f"by their names, took the edges from columns {named[0] + 1} and {named[1] + 1}")
        return list(named)
    if width > r > 2:
        raise InputError(f"the frame has {width} columns; name the {r} that hold the vertices with columns=")
    if width > r and len(frame):
        sample = _first_rows(frame, 1 + 12 * _ROWS_CHECKED // max(width, 12))
        if doubt := shape_doubt(Table(sample, len(frame))):
            raise InputError(
                f"{doubt.cause}; name the columns of the edges with columns=, or pass a matrix as an array"
            )
    return list(range(min(width, r)))
