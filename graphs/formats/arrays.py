"""Tables in binary files: NumPy's .npy and Parquet. Nothing is unpickled."""

import io
from dataclasses import replace
from importlib.util import find_spec

import numpy as np

from kclique.graphs.conversion import dense_edges
from kclique.graphs.formats.core.parsed import Parsed, hypergraph, numbered_labels
from kclique.graphs.formats.core.registry import register
from kclique.graphs.formats.core.source import Source, failing_as, limit_expansion
from kclique.graphs.frames import Frame, as_frame, frame_edges
from kclique.graphs.numbering import number_labels
from kclique.graphs.tables.contradictions import is_adjacency_matrix
from kclique.support.errors import InputError


def _parsed(frame: Frame, source: Source) -> Parsed:
    stated = source.stated
    rows, kept = frame_edges(replace(frame, in_memory=False), stated.r or 2, stated.columns, stated.weight)
    if rows.dtype == object:
        labels, ids = number_labels(map(str, rows.ravel().tolist()))
    else:
        numbers, ids = np.unique(rows, return_inverse=True)
        labels = list(map(str, numbers.tolist()))
    edges = ids.reshape(rows.shape)[kept]
    if edges.shape[1] == 2:
        return Parsed(labels, edges)
    return hypergraph(labels, edges.ravel(), np.arange(edges.size) // edges.shape[1], stated.r)


_TABLE = {"hypergraphs": True, "takes": ("columns", "weight")}


@register("npy", magic=lambda source: source.raw[:6] == b"\x93NUMPY", extensions=(".npy",), **_TABLE)
def read_npy(source: Source) -> Parsed:
    with failing_as("it is not a whole array from numpy.save"):
        array = np.lib.format.read_array(io.BytesIO(source.raw), allow_pickle=False)
    if array.ndim != (1 if array.dtype.names else 2):
        raise InputError(f"an array of edges has a row an edge, not the shape {array.shape}")
    is_square = array.ndim == 2 and array.shape[0] == array.shape[1] and array.dtype.kind in "biuf"
    is_table = source.stated.r not in (None, 2) or source.stated.columns or source.stated.weight
    if is_square and not is_table and is_adjacency_matrix(array):
        return Parsed(numbered_labels(len(array), first=0), dense_edges(array))
    return _parsed(as_frame(array) or Frame([], list(array.T)), source)


@register("parquet", magic=lambda source: source.raw[:5] == b"PAR1\x15", extensions=(".parquet",), **_TABLE)
def read_parquet(source: Source) -> Parsed:
    if not find_spec("pyarrow"):
        raise InputError("reading Parquet needs pyarrow: pip install 'kclique[parquet]'")
    import pyarrow.parquet

    with failing_as("it is not a whole Parquet file"):
        file = pyarrow.parquet.ParquetFile(io.BytesIO(source.raw))
        limit_expansion(file.metadata.num_rows * file.metadata.num_columns, len(source.raw))
        frame = as_frame(file.read())
    assert frame
    return _parsed(frame, source)
