"""Graphs from edges that name their vertices by label."""

import numbers
from collections.abc import Hashable, Iterable, Sequence
from typing import Any

import numpy as np

from kclique.graphs.graph import Graph
from kclique.graphs.sparse import SparseGraph
from kclique.support.errors import InputError, whole_number


def _fits_int64(label: object) -> bool:
    return isinstance(label, numbers.Integral) and not isinstance(label, bool) and -(2**63) <= int(label) < 2**63


def label_array(labels: Sequence[Hashable]) -> np.ndarray:
    """int64 where every label is an integer that fits, and objects otherwise."""
    if all(map(_fits_int64, labels)):
        return np.array(labels, np.int64)
    return np.fromiter(labels, object, len(labels))  # np.array would open tuples up


def _items(collection: Any, what: str) -> list[Any]:
    if isinstance(collection, np.ndarray) and collection.ndim:
        return collection.tolist()
    if isinstance(collection, str | bytes | np.ndarray) or not isinstance(collection, Iterable):
        raise InputError(f"{what} must be a list or tuple, not {collection!r:.60}")
    return list(collection)


def _number(numbers_by_label: dict[Hashable, int], label: Any) -> int:
    try:
        number = numbers_by_label.setdefault(label, len(numbers_by_label))
    except TypeError:
        raise InputError(f"a label must be hashable, and {label!r:.60} is not") from None
    if label != label:
        raise InputError("NaN cannot be a label, since it does not equal itself")
    return number


def _number_parts(parts: Any, numbers_by_label: dict[Hashable, int]) -> list[int]:
    sizes = []
    for part in _items(parts, "parts"):
        labels = _items(part, "each part")
        for label in labels:
            known = len(numbers_by_label)
            if _number(numbers_by_label, label) < known:
                raise InputError(f"vertex {label!r} is listed twice in parts")
        sizes.append(len(labels))
    return sizes


def _number_edges(edges: Any, r: int | None, numbers_by_label: dict[Hashable, int]) -> np.ndarray:
    rows = []
    for edge in _items(edges, "edges"):
        labels = _items(edge, "each edge")
        r = r or max(2, len(labels))
        if len(labels) != r:
            raise InputError(f"every edge must have {r} vertices, and {edge!r:.60} has {len(labels)}")
        rows.append([_number(numbers_by_label, label) for label in labels])
    return np.array(rows, np.int64).reshape(-1, r or 2)


def _refuse_edges_inside_parts(g: SparseGraph) -> None:
    owners = np.searchsorted(g.part_starts, g.edge_array, side="right")
    inside = np.flatnonzero((owners[:, 1:] == owners[:, :-1]).any(axis=1))
    if len(inside):
        edge = tuple(g.labelled(g.edge_array[inside[0]]).tolist())
        raise InputError(f"edge {edge!r} has two vertices in one part")


def from_edges(
    edges: Iterable[Iterable[Hashable]] | np.ndarray,
    *,
    parts: Iterable[Iterable[Hashable]] | None = None,
    r: int | None = None,
) -> Graph:
    """A graph from tuples of r labels. Repeats merge; an edge that repeats a vertex goes, and its vertices stay.

    `parts` lists the labels of each part, vertices without edges included. `r` is needed only when
    there are no edges to tell it from.

    >>> from_edges([(0, 1), (1, 2), (2, 1)]).edges().tolist()
    [[0, 1], [1, 2]]
    """
    r = None if r is None else whole_number("r", r, 2)
    if isinstance(edges, np.ndarray) and edges.ndim == 2 and edges.shape[1] >= 2:
        r = r or edges.shape[1]
        if parts is None and edges.shape[1] == r and edges.dtype.kind in "iu" and edges.max(initial=0) < 2**63:
            labels, indices = np.unique(edges, return_inverse=True)
            return SparseGraph.build(len(labels), indices.reshape(-1, r), labels.astype(np.int64))
    numbers_by_label: dict[Hashable, int] = {}
    sizes = None if parts is None else _number_parts(parts, numbers_by_label)
    indices = _number_edges(edges, r, numbers_by_label)
    names = list(numbers_by_label)
    if sizes is not None and len(names) > sum(sizes):
        raise InputError(f"vertex {names[sum(sizes)]!r} is in an edge but in none of the parts")
    g = SparseGraph.build(len(names), indices, label_array(names), sizes)
    if sizes is not None:
        _refuse_edges_inside_parts(g)
    return g
