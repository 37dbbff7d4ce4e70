"""The arrays and the loop around the kernels of `scanning`."""

import numpy as np

from kclique.graphs.formats.core import scanning
from kclique.support.errors import InputError

_BATCH = 2**15
_FAULTS = {
    scanning.UNCLOSED_QUOTE: "a quote is never closed",
    scanning.TEXT_AFTER_QUOTE: "text follows a closing quote; inside quotes, write a quote twice",
}


def split(
    text: bytes, separator: str, columns: tuple[int, int], comment: str, max_rows: int | None
) -> tuple[list[str], np.ndarray, np.ndarray]:
    """The distinct words, the word of each kept field, and the `rows` of `cut_fields`."""
    buffer = np.empty(len(text) + 1, dtype=np.uint8)
    buffer[:-1] = np.frombuffer(text, dtype=np.uint8)
    buffer[-1] = ord("\n")
    rows = np.zeros((3, max_rows or text.count(b"\n") + 1), dtype=np.int32)
    spans, keys = np.empty((_BATCH, 2), dtype=np.int64), np.empty(_BATCH, dtype=np.int64)
    place, tally = np.zeros(5, dtype=np.int64), np.zeros(2, dtype=np.int64)
    place[scanning.LINE] = 1
    # Untouched pages of these take no memory.
    small, spellings = np.zeros(min(len(buffer), 2**26), dtype=np.int32), np.zeros(len(buffer) + 1, dtype=np.uint8)
    table = np.zeros((2 * _BATCH, 3), dtype=np.int64)
    ids, filled = np.empty(len(buffer) if columns[0] < 0 else 2 * rows.shape[1], dtype=np.int32), 0
    while place[scanning.POSITION] < len(buffer):
        found = scanning.cut_fields(buffer, ord(separator), ord(comment), *columns, place, rows, spans)
        if fault := int(place[scanning.FAULT]):
            raise InputError(f"line {rows[0, place[scanning.ROWS] - 1]}: {_FAULTS[fault]}")
        if 2 * (tally[scanning.WORDS] + found) > len(table):
            full, table = table, np.zeros((2 * len(table), 3), dtype=np.int64)
            scanning.rehash(full, table)
        scanning.number_fields(buffer, spans[:found], small, table, spellings, tally, keys, ids[filled:])
        filled += found
    words = spellings[: tally[scanning.SPELLED]].tobytes().decode().split("\0")[:-1]
    ids.resize(filled, refcheck=False)
    return words, ids, rows[:, : place[scanning.ROWS]]
