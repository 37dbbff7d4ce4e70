"""Two matrices of NumPy or SciPy, as the first two of a tripartite graph."""

import sys
from typing import Any

import numpy as np

from kclique.graphs.packed import PackedGraph
from kclique.graphs.packing import pack, scatter, transpose
from kclique.simd.words import words_for
from kclique.support.errors import InputError
from kclique.support.memory import require_memory

_ENTRIES_AT_ONCE = 2**20


def _is_sparse(matrix: Any) -> bool:
    return (sparse := sys.modules.get("scipy.sparse")) is not None and sparse.issparse(matrix)


def _as_matrix(name: str, value: Any) -> Any:
    try:
        matrix = value if _is_sparse(value) else np.asarray(np.ma.filled(value, 0))
    except ValueError:
        raise InputError(f"{name} must be a matrix, with rows of one length") from None
    if matrix.ndim != 2:
        given = f"of shape {matrix.shape}" if matrix.ndim else type(value).__name__
        raise InputError(f"{name} must be a matrix with two dimensions, not {given}")
    if matrix.dtype.kind not in "biufc":
        raise InputError(f"{name} must hold numbers or booleans, not {matrix.dtype}")
    return matrix


def _nonzero(name: str, entries: np.ndarray) -> np.ndarray:
    if entries.dtype.kind in "fc" and np.isnan(entries).any():
        raise InputError(f"{name} holds NaN, which is neither true nor false; write 0 or 1 there")
    return entries.astype(bool, copy=False)


def _pack_into(block: np.ndarray, name: str, matrix: Any) -> None:
    if _is_sparse(matrix):
        entries = matrix.tocoo(copy=True)
        entries.sum_duplicates()  # SciPy defines an entry as the sum of its copies, which may be zero
        scatter(block, np.column_stack((entries.row, entries.col))[_nonzero(name, entries.data)])
    elif matrix.flags.f_contiguous and not matrix.flags.c_contiguous:  # packing across memory is many times slower
        columns = np.empty((matrix.shape[1], words_for(len(matrix))), np.int64)
        _pack_into(columns, name, matrix.T)
        block[:] = transpose(columns, len(matrix))
    else:
        stride = max(1, _ENTRIES_AT_ONCE // max(1, matrix.shape[1]))
        for first in range(0, len(matrix) if matrix.size else 0, stride):
            block[first : first + stride] = pack(_nonzero(name, matrix[first : first + stride]))


def require_product(rows: int, columns: int) -> None:
    """A byte for each entry, and the packed copies on the way."""
    require_memory(1.5 * rows * columns, f"a product of {rows} × {columns} booleans", "multiply fewer rows at a time")


def as_factors(a: Any, b: Any) -> PackedGraph:
    a, b = _as_matrix("a", a), _as_matrix("b", b)
    (rows, inner), (given, columns) = a.shape, b.shape
    if inner != given:
        raise InputError(f"the shapes {a.shape} and {b.shape} do not fit: a has {inner} columns, and b {given} rows")
    require_product(rows, columns)
    g = PackedGraph.empty([int(rows), int(inner), int(columns)])
    _pack_into(g.block(0, 1), "a", a)
    _pack_into(g.block(1, 2), "b", b)
    return g
