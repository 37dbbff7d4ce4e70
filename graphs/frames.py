"""The edges in a data frame or an array, by the rule for tables."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from kclique.graphs.formats.core.cells import weight_value
from kclique.graphs.formats.core.fields import Fields
from kclique.graphs.numbering import number_labels
from kclique.graphs.tables.column_choice import hyperedge_columns, named_ends
from kclique.graphs.tables.contradictions import check_reading, check_weights, is_transposed
from kclique.graphs.tables.doubt import Doubt
from kclique.graphs.tables.table import SAMPLE_ROWS, Table
from kclique.support.errors import InputError, unknown_name, whole_number
from kclique.support.notices import notify

_unpadded = np.frompyfunc(lambda cell: cell.strip(" \t") if isinstance(cell, str) else cell, 1, 1)


class Frame(NamedTuple):
    names: list[Hashable]  # none for an array
    columns: Sequence[np.ndarray]  # each of its own type, so that a weight makes no float of a label; None if missing


def as_frame(value: Any) -> Frame | None:
    """A data frame of any library that narwhals knows, a structured array, or a list of dicts."""
    if isinstance(value, np.ndarray):
        return Frame(list(names), [value[name] for name in names]) if (names := value.dtype.names) else None
    if isinstance(value, list | tuple):
        if not value or not isinstance(value[0], Mapping) or not all(isinstance(row, Mapping) for row in value):
            return None
        return Frame(list(value[0]), [np.fromiter((row.get(name) for row in value), object) for name in value[0]])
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


def _table(frame: Frame) -> Table:
    """As a file would hold it."""
    width, size = len(frame.columns), len(frame.columns[0])
    count = min(size, 1 + 12 * SAMPLE_ROWS // max(width, 12))
    rows = zip(*(column[:count].tolist() for column in frame.columns), strict=True)
    words, ids = number_labels(_text(cell) for row in rows for cell in row)
    widths = np.full(count, width)
    names = [] if frame.names == list(range(width)) else list(map(str, frame.names))
    return Table(names, Fields(words, ids, np.arange(count) + 1, widths, widths), size)


def frame_edges(
    frame: Frame, r: int | None, columns: Iterable[Hashable] | None, weight: Hashable, *, in_memory: bool = True
) -> tuple[np.ndarray, np.ndarray | slice]:
    """(rows, r) labels, and the rows that are edges."""
    if isinstance(columns, str) or not isinstance(columns, Iterable | None):
        raise InputError(f"columns must be a list of names or positions, not {columns!r:.60}")
    is_wide = len(frame.columns) > 2 and len(frame.columns[0]) > 0
    table = _table(frame) if is_wide or (len(frame.columns) == 2 and frame.names and len(frame.columns[0])) else None
    try:
        places = _chosen(table, r or 2, len(frame.columns)) if columns is None else _places(frame, list(columns))
        if len(set(places)) != len(places) or len(places) != (r or max(len(places), 2)):
            raise InputError(f"an edge needs {r or 2} different columns, not {len(set(places))}")
        labels = _labels(frame, places)
        if weight is None and table and is_wide and len(places) == 2:
            check_weights(table, tuple(places), _numbered(labels))
    except Doubt as doubt:
        raise doubt.refusal(table.rows if table else [], in_memory=in_memory) from None
    return labels, slice(None) if weight is None or weight is False else _are_edges(frame, weight)


def check_hyperedges(frame: Frame) -> None:
    """Refuse to take whole rows for hyperedges, unasked, where they are edges with weights or on their side."""
    table = _table(frame)
    if is_transposed(table.rows) and table.size < 3:
        raise Doubt("it has two long rows; transpose it, to an edge a row", {}).refusal(table.rows)
    if table.columns[-1].is_measure and table.columns[0].holds_labels:
        readings = {"edges with weights": {"r": 2}, "hyperedges": {"r": len(frame.columns)}}
        raise Doubt("its last column holds weights or dates", readings).refusal(table.rows, in_memory=True)


def _numbered(labels: np.ndarray) -> np.ndarray:
    if labels.dtype == object:
        return number_labels(labels.ravel().tolist())[1].reshape(labels.shape)
    return labels if 0 <= labels.min() <= labels.max() < 8 * labels.size else np.unique(labels, return_inverse=True)[1]


def _chosen(table: Table | None, r: int, width: int) -> list[int]:
    if table is None or width < r:
        return list(range(min(width, r)))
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


def _are_edges(frame: Frame, weight: Hashable) -> np.ndarray:
    (place,) = _places(frame, [weight])
    words, ids = number_labels(map(_text, frame.columns[place].tolist()))
    values = np.array(list(map(weight_value, words)), dtype=float)
    if np.isnan(values).any():
        raise InputError(f"{words[np.isnan(values).argmax()]!r:.60} is no weight")
    return (values != 0)[ids]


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
