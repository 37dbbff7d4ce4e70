"""Graphs from edges that name their vertices by label."""

import operator
from collections.abc import Hashable, Iterable, Mapping, Sequence
from itertools import chain
from typing import Any

import numpy as np

from kclique.graphs.frames import Frame, as_frame, check_hyperedges, frame_edges
from kclique.graphs.graph import Graph
from kclique.graphs.numbering import as_text, label_array, number_labels
from kclique.graphs.sparse import SparseGraph
from kclique.support.errors import InputError, whole_number
from kclique.support.notices import notify


def _items(collection: Any, what: str) -> list[Any]:
    if hasattr(collection, "__array__") and (collection := np.asarray(collection)).ndim:
        return collection.tolist()
    if isinstance(collection, str | bytes | np.ndarray) or not isinstance(collection, Iterable):
        raise InputError(f"{what} must be a list or tuple, not {collection!r:.60}")
    return list(collection)


def _ends(edges: Any, r: int | None) -> tuple[Iterable[Any], int]:
    """The labels of each edge in turn, and how many an edge has."""
    if isinstance(edges, np.ndarray) and edges.ndim == 2 and edges.shape[1] == r:
        return np.asarray(edges).ravel().tolist(), edges.shape[1]
    rows = _items(edges, "edges")
    if not all(issubclass(kind, tuple | list | set | frozenset) for kind in set(map(type, rows))):
        if any(isinstance(edge, Mapping) for edge in rows):
            raise InputError("either every edge is a dict, or none is")
        rows = [_items(edge, "each edge") for edge in rows]
    widths = set(map(len, rows))
    if r == 2 and min(widths, default=2) >= 2 < max(widths, default=2) and all(map(_is_ordered, set(map(type, rows)))):
        return chain.from_iterable(map(operator.itemgetter(0, 1), rows)), 2
    size = r or max(2, len(rows[0]) if rows else 2)
    if widths - {size}:
        edge = next(edge for edge in rows if len(edge) != size)
        raise InputError(f"every edge must have {size} vertices, and {edge!r:.60} has {len(edge)}")
    return chain.from_iterable(rows), size


def _is_ordered(kind: type) -> bool:
    return issubclass(kind, tuple | list)


def _numbered(labels: Iterable[Any]) -> tuple[list[Hashable], np.ndarray]:
    try:
        names, ids = number_labels(labels)
        if any(hasattr(kind, "__array__") and not issubclass(kind, np.generic) for kind in set(map(type, names))):
            names, merged = number_labels(np.asarray(name).item() for name in names)  # a tensor hashes by identity
            ids = merged[ids]
        if any(map(operator.ne, names, names)):
            raise InputError("NaN cannot be a label, since it does not equal itself")
    except TypeError as error:
        raise InputError(f"a label must be hashable ({error}); to pass over attributes, state r=2") from None
    return names, ids


def _refuse_edges_inside_parts(g: SparseGraph) -> None:
    owners = np.searchsorted(g.part_starts, g.edge_array, side="right")
    inside = np.flatnonzero((owners[:, 1:] == owners[:, :-1]).any(axis=1))
    if len(inside):
        edge = tuple(g.labelled(g.edge_array[inside[0]]).tolist())
        raise InputError(f"edge {edge!r} has two vertices in one part")


def _build(edges: Any, parts: Any, r: int | None, kept: np.ndarray | slice = slice(None)) -> Graph:
    if isinstance(edges, np.ndarray) and edges.ndim == 2 and edges.shape[1] >= 2:
        r = r or edges.shape[1]
        edges = edges[:, :2] if r == 2 else edges
        if parts is None and edges.shape[1] == r and edges.dtype.kind in "iu" and edges.max(initial=0) < 2**63:
            labels, indices = np.unique(edges, return_inverse=True)
            return SparseGraph.build(len(labels), indices.reshape(-1, r)[kept], labels.astype(np.int64))
    groups = [] if parts is None else [_items(part, "each part") for part in _items(parts, "parts")]
    listed = sum(map(len, groups))
    ends, r = _ends(edges, r)
    names, ids = _numbered(chain(*groups, ends))
    if (twice := ids[:listed] != np.arange(listed)).any():
        raise InputError(f"vertex {names[ids[twice.argmax()]]!r} is listed twice in parts")
    if parts is not None and len(names) > listed:
        raise InputError(f"vertex {names[listed]!r} is in an edge but in none of the parts")
    sizes = None if parts is None else list(map(len, groups))
    g = SparseGraph.build(len(names), ids[listed:].reshape(-1, r)[kept], label_array(names), sizes)
    if parts is not None:
        _refuse_edges_inside_parts(g)
    return g


def from_edges(
    edges: Any,
    *,
    parts: Iterable[Iterable[Hashable]] | None = None,
    r: int | None = None,
    columns: Sequence[Hashable] | None = None,
    weight: Hashable = None,
) -> Graph:
    """A graph from rows of r labels. Repeats merge; an edge that repeats a vertex goes, and its vertices stay.

    Args:
        edges: tuples of labels, a NetworkX view of edges, an array or tensor with a row an edge, a list of dicts, or
            a data frame of pandas, Polars or Arrow.
        parts: the labels of each part, vertices without edges included.
        r: the vertices of an edge. With 2, wider rows give their first two fields. If it is not stated, wider rows
            without names are hyperedges, with a notice.
        columns: those that hold the vertices: names, or positions from 1. Without them, a table is read as a CSV
            file is, and refused where it could mean another graph.
        weight: the column in which 0 means that a row is no edge; False if every row is one.

    >>> from_edges([(0, 1), (1, 2), (2, 1)]).edges().tolist()
    [[0, 1], [1, 2]]
    >>> from_edges([("a", "b", 0.5), ("b", "c", 2.0)], r=2).num_edges
    2
    """
    r = None if r is None else whole_number("r", r, 2)
    if type(edges).__module__ == "networkx.classes.reportviews" and "Edge" in type(edges).__name__ and not weight:
        return _build(edges, parts, r or 2)  # further fields are keys and attributes
    if (frame := as_frame(edges)) is None:
        edges = np.asarray(edges) if hasattr(edges, "__array__") else _items(edges, "edges")
        frame = as_frame(edges)
    if frame is None:
        grid, picks_columns = _as_grid(edges), columns is not None or weight is not None
        if grid is None and (columns is not None or weight) and len(edges):
            raise InputError("columns and weight pick from a table, whose rows are equally long")
        if grid is None or (not picks_columns and (r is None or grid.shape[1] in (2, r))):
            if grid is not None and r is None and grid.shape[1] > 2:
                check_hyperedges(grid)
            g = _build(edges, parts, r)
            if r is None and g.r > 2:
                advice = f"state r={g.r}, or r=2 if the first two fields are the edge"
                notify(f"took rows of {g.r} fields for hyperedges; {advice}")
            return g
        frame = Frame([], list(grid.T))
        if columns is None and r == 2 and not isinstance(edges, np.ndarray) and len(grid) > 3:
            columns = (1, 2)
    rows, kept = frame_edges(frame, r, columns, weight)
    g = _build(rows, parts, rows.shape[1], kept)
    if frame.names and g.labels.dtype == object:
        as_text(g.labels.tolist())  # refuses 2 beside "2", which the same table as a file has as one vertex
    return g


def _as_grid(rows: Any) -> np.ndarray | None:
    """The rows as a table, if they are ordered and equally long, and longer than a pair."""
    if isinstance(rows, np.ndarray):
        return rows if rows.ndim == 2 and len(rows) else None
    if not all(map(_is_ordered, set(map(type, rows)))) or len(widths := set(map(len, rows))) != 1 or min(widths) < 3:
        return None
    return np.fromiter(chain.from_iterable(rows), object).reshape(len(rows), -1)
