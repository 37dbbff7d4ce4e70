"""The kernel of `lines.LineFormatter`."""

import numpy as np

from kclique.simd.jit import bare_kernel, step
from kclique.simd.vectors import load, store, zeros
from kclique.simd.words import Pointer, at

SLACK = 16  # bytes: pieces are copied two words at a time, so past their ends


@step
def _append(piece: int, text: Pointer, starts: Pointer, out: Pointer, end: int) -> int:
    start, length, zero = starts[piece], starts[piece + 1] - starts[piece], zeros(2)
    store(out, end, load(text, start, zero))
    for offset in range(SLACK, length, SLACK):
        store(out, end + offset, load(text, start + offset, zero))
    return end + length


@bare_kernel
def join_rows(rows: np.ndarray, text: np.ndarray, starts: np.ndarray, out: np.ndarray, enough: int) -> tuple[int, int]:
    """Write the lines of `rows` (t, k) until `out` has `enough` bytes. Returns how many rows and bytes that took.

    Piece i is `text[starts[i]:starts[i + 1]]`: each vertex's word with the separator after it, and then the opening,
    the separator and the closing.
    """
    opening, letters, places, lines = len(starts) - 4, at(text, 0), at(starts, 0), at(out, 0)
    separator_length, row, end = starts[opening + 2] - starts[opening + 1], 0, 0
    while row < len(rows) and end < enough:
        end = _append(opening, letters, places, lines, end)
        for column in range(rows.shape[1]):
            end = _append(at(rows, row * rows.shape[1])[column], letters, places, lines, end)
        row, end = row + 1, _append(opening + 2, letters, places, lines, end - separator_length)
    return row, end
