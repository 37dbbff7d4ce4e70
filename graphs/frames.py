"""The edges in a data frame or an array, by the rule for tables."""

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from kclique.graphs.numbering import number_labels
from kclique.graphs.tables.column_choice import hyperedge_columns, named_ends
from kclique.graphs.tables.contradictions import check_reading, is_transposed
from kclique.graphs.tables.table import SAMPLE_ROWS, Table
from kclique.graphs.tables.weights import check_weights, lists_all_pairs, rows_with_edges
from kclique.graphs.text.fields import Fields
from kclique.support.errors import InputError, unknown_name, whole_number
from kclique.support.notices import notify

_ROWS_FOR_TYPES = 1000
_unpadded = np.frompyfunc(lambda cell: cell.strip(" \t") if isinstance(cell, str) else cell, 1, 1)


@dataclass
class Frame:
    names: list[Hashable]  # none for an array
    columns: list[np.ndarray]  # each of its own type, so that a weight makes no float of a label; None if missing
    in_memory: bool = True  # or else read from a file

    @cached_property
    def table(self) -> Table:
        """The first rows, as a file would hold them."""
        width, size = len(self.columns), len(self.columns[0])
        count = min(size, 1 + 12 * SAMPLE_ROWS // max(width, 12))
        rows = zip(*(column[:count].tolist() for column in self.columns), strict=True)
        words, ids = number_labels(_text(cell) for row in rows for cell in row)
        widths = np.full(count, width)
        names = [] if self.names == list(range(width)) else list(map(str, self.names))
        return Table(names, Fields(words, ids, np.arange(count) + 1, widths, widths), size, in_memory=self.in_memory)


def as_frame(value: Any) -> Frame | None:
    """A data frame of any library that narwhals knows, a structured array, or a list of dicts."""
    if isinstance(value, np.ndarray):
        return Frame(list(names), [value[name] for name in names]) if (names := value.dtype.names) else None
    if isinstance(value, list | tuple):
        if not value or not isinstance(value[0], Mapping) or not all(isinstance(row, Mapping) for row in value):
            return None
        return Frame(list(value[0]), [np.fromiter((row.get(name) for row in value), object) for name in value[0]])
    if not hasattr(type(value), "columns"):
        return None
    import narwhals

    names = list(value.columns) if narwhals.dependencies.is_pandas_like_dataframe(value) else None
    value = value.set_axis(range(len(names)), axis=1) if names else value  # pandas lets columns share a name
    frame = narwhals.from_native(value, pass_through=True)
    frame = frame.collect() if isinstance(frame, narwhals.LazyFrame) else frame
    if not isinstance(frame, narwhals.DataFrame):
        return None
    return Frame(names or list(frame.columns), list(map(_cells, frame.iter_columns())))


def _cells(series: Any) -> np.ndarray:
    if not series.null_count():
        return np.asarray(series.to_numpy())
    cells = np.fromiter(series.to_list(), object)
    cells[series.is_null().to_numpy()] = None
    return cells


def _text(cell: Any) -> str:
    return "" if cell is None else str(cell).strip().removesuffix(".0")


def frame_edges(
    frame: Frame, r: int | None, columns: Iterable[Hashable] | None, weight: Hashable
) -> tuple[np.ndarray, np.ndarray | slice]:
    """(rows, r) labels, and the rows that are edges."""
    if isinstance(columns, str) or not isinstance(columns, Iterable | None):
        raise InputError(f"columns must be a list of names or positions, not {columns!r:.60}")
    places = _chosen(frame, r or 2) if columns is None else _places(frame, list(columns))
    if len(set(places)) != len(places) or len(places) != (r or max(len(places), 2)):
        raise InputError(f"an edge needs {r or 2} different columns, not {len(set(places))}")
    labels = _labels(frame, places)
    if weight is None and len(labels) and len(places) == 2 < len(frame.columns):
        is_full = lists_all_pairs(_numbered(labels))
        if is_full or frame.names:  # or else the table need not be sampled
            check_weights(frame.table, places, is_full)
    if weight is None or weight is False:
        return labels, slice(None)
    (place,) = _places(frame, [weight])
    words, ids = number_labels(map(_text, frame.columns[place].tolist()))
    return labels, rows_with_edges(words, ids, place, places, "row {}".format)


def check_hyperedges(rows: np.ndarray) -> None:
    """Refuse to take whole rows for hyperedges, unasked, where they are edges with weights, or transposed."""
    table = Frame([], list(rows[:_ROWS_FOR_TYPES].T)).table
    if is_transposed(table.rows) and table.size < 3:
        raise table.refusal("it has two long rows; transpose it, to an edge a row", {})
    if table.columns[-1].is_measure and table.columns[0].holds_labels:
        readings = {"edges with weights": {"r": 2}, "hyperedges": {"r": rows.shape[1]}}
        raise table.refusal("its last column holds weights or dates", readings)


def _numbered(labels: np.ndarray) -> np.ndarray:
    if labels.dtype == object:
        return number_labels(labels.ravel().tolist())[1].reshape(labels.shape)
    return labels if 0 <= labels.min() <= labels.max() < 8 * labels.size else np.unique(labels, return_inverse=True)[1]


def _chosen(frame: Frame, r: int) -> list[int]:
    width = len(frame.columns)
    if width < r or not len(frame.columns[0]) or (width == 2 and not frame.names):
        return list(range(min(width, r)))
    table = frame.table
    if r > 2:
        return list(((width > r or table.names) and hyperedge_columns(table, r)) or range(r))
    check_reading(table, named := named_ends(table), is_a_list=width == 2)
    if named and named != (0, 1):
        notify(f"by their names, took the edges from columns {named[0] + 1} and {named[1] + 1}")
    return list(named or (0, 1))


def _labels(frame: Frame, places: list[int]) -> np.ndarray:
    parts = [frame.columns[place] for place in places]
    parts = [part.astype(np.int64) if _are_whole(part) else part for part in parts]
    if all(part.dtype.kind == "i" for part in parts):
        return np.column_stack(parts)
    labels = np.column_stack([part.astype(object) for part in parts])
    labels = _unpadded(labels) if frame.names else labels
    for row, column in np.argwhere(np.equal(labels, None) | (labels == ""))[:1]:  # type: ignore[call-overload]
        name = frame.names[places[column]] if frame.names else places[column] + 1
        raise InputError(f"row {row}, column {name!r} is empty")
    return labels


def _are_whole(part: np.ndarray) -> bool:
    return part.dtype.kind in "fu" and bool(((part == np.floor(part)) & (np.abs(part) < 2**53)).all())


def _places(frame: Frame, columns: list[Hashable]) -> list[int]:
    """Where the columns are themselves named by numbers, (1, 2) could mean either."""
    names, width = frame.names, len(frame.columns)
    if all(column in names for column in columns):
        places = [names.index(column) for column in columns]
        are_positions = all(isinstance(column, int) and 1 <= column <= width for column in columns)
        if are_positions and columns != [place + 1 for place in places]:
            raise InputError(f"{tuple(columns)} may be names or positions from 1; pass frame.to_numpy() for positions")
        return places
    for column in columns:
        if column not in names and not isinstance(column, int):
            raise unknown_name("column", column, map(str, names))
    return [
        whole_number("a column's position", c, 1, width) - 1 if isinstance(c, int) else names.index(c) for c in columns
    ]
