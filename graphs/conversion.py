"""Other libraries' graphs as ours.

A value can only be a library's if that library is loaded, so none is ever imported here.
"""

import os
import sys
from collections.abc import Iterator
from itertools import chain, count, islice
from operator import itemgetter
from typing import Any

import numpy as np

from kclique.graphs.graph import Graph
from kclique.graphs.numbering import label_array
from kclique.graphs.sparse import SparseGraph
from kclique.support.errors import InputError


def as_graph(value: Any) -> Graph:
    """`value` as a simple undirected graph: directions, repeats and self-loops are dropped.

    NetworkX nodes and igraph's `name` attribute become the labels. A matrix has an edge wherever either
    of the two entries is neither zero nor infinite.

    >>> as_graph(np.ones((3, 3))).num_edges
    3
    """
    if isinstance(value, Graph):
        return value
    if isinstance(value, np.ndarray):
        edges = dense_edges(value)
        return SparseGraph.build(len(value), edges)
    if (networkx := sys.modules.get("networkx")) and isinstance(value, networkx.Graph):
        return _from_networkx(value)
    if (igraph := sys.modules.get("igraph")) and isinstance(value, igraph.Graph):
        return _from_igraph(value)
    if (sparse := sys.modules.get("scipy.sparse")) and sparse.issparse(value):
        return SparseGraph.build(value.shape[0], sparse_edges(value))
    if isinstance(value, str | os.PathLike):
        raise InputError(f"expected a graph, not the path {str(value)!r}; load it with kclique.read")
    raise InputError(
        "expected a graph of kclique, NetworkX or igraph, or a SciPy or NumPy adjacency matrix, "
        f"not {type(value).__name__}; kclique.from_edges builds a graph from edges"
    )


def listed_edges(value: Any) -> np.ndarray | None:
    """(m, 2) vertices of `as_graph(value)`, in the order in which a graph of NetworkX or igraph lists its edges."""
    if (networkx := sys.modules.get("networkx")) and isinstance(value, networkx.Graph):
        nodes = list(value)
        return _places(chain.from_iterable(value.edges()), nodes, label_array(nodes)).reshape(-1, 2)
    if (igraph := sys.modules.get("igraph")) and isinstance(value, igraph.Graph):
        return np.array(value.get_edgelist(), dtype=np.int64).reshape(-1, 2)
    return None


def _from_networkx(graph: Any) -> Graph:
    nodes, neighbours = (list(map(itemgetter(part), graph.adjacency())) for part in (0, 1))
    labels, degrees = label_array(nodes), list(map(len, neighbours))
    tails, heads = np.repeat(np.arange(len(nodes)), degrees), _places(chain.from_iterable(neighbours), nodes, labels)
    kept = slice(None) if graph.is_directed() else tails < heads
    return SparseGraph.build(len(nodes), np.column_stack((tails[kept], heads[kept])), labels)


def _places(ends: Iterator[Any], nodes: list[Any], labels: np.ndarray) -> np.ndarray:
    """Where each end is among the nodes. The ends lie all over memory, so their cache misses are the cost."""
    if labels.dtype != object and len(labels) and 0 <= labels.min() <= labels.max() < 16 * len(labels):
        places = np.zeros(labels.max() + 1, np.int64)
        places[labels] = np.arange(len(labels))
        return places[np.fromiter(ends, np.int64)]
    index = dict(zip(nodes, count()))
    batches = iter(lambda: list(islice(ends, 1024)), [])  # in a tight loop, the misses overlap
    found = (itemgetter(*batch)(index) if len(batch) > 1 else [index[batch[0]]] for batch in batches)
    return np.fromiter(chain.from_iterable(found), np.int64)


def _from_igraph(graph: Any) -> Graph:
    labels = label_array(graph.vs["name"]) if "name" in graph.vs.attributes() else None
    edges = listed_edges(graph)
    assert edges is not None
    return SparseGraph.build(graph.vcount(), edges, labels)


def sparse_edges(matrix: Any) -> np.ndarray:
    """The places of a SciPy matrix that hold edges."""
    _check_square(matrix.shape)
    entries = matrix.tocoo(copy=True)
    entries.sum_duplicates()  # SciPy defines an entry as the sum of its copies, which may be zero
    _check_entries(entries.data)
    return np.column_stack((entries.row, entries.col))[are_edges(entries.data)]


def dense_edges(matrix: np.ndarray) -> np.ndarray:
    _check_square(matrix.shape)
    entries = np.asarray(np.ma.filled(matrix, 0))
    _check_entries(entries)
    linked = are_edges(entries)
    return np.argwhere(np.triu(linked | linked.T, 1))


def are_edges(entries: np.ndarray) -> np.ndarray:
    """Zero is no edge, and nor is an infinite distance."""
    return (entries != 0) & ~np.isinf(entries)


def _check_square(shape: tuple[int, ...]) -> None:
    if len(shape) != 2 or shape[0] != shape[1]:
        raise InputError(
            f"an adjacency matrix must be square, not of shape {shape}; "
            "kclique.from_edges builds a graph from an array of edges"
        )


def _check_entries(entries: np.ndarray) -> None:
    if entries.dtype.kind not in "biufc":
        raise InputError(f"an adjacency matrix must hold numbers or booleans, not {entries.dtype}")
    if entries.dtype.kind in "fc" and np.isnan(entries).any():
        raise InputError("the adjacency matrix holds NaN; write 0 where there is no edge")
