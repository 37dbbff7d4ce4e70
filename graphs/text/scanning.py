"""Kernels that cut text into fields and number the distinct ones, without a Python object for each.

The text ends in a line feed, which stops every inner loop. Both kernels work a batch at a time and keep
their progress in `state`.
"""

# ruff: noqa: SIM109  (Numba makes a loop of `in`)

import numpy as np

from kclique.simd.jit import bare_kernel, step
from kclique.support.errors import InputError

POSITION, LINE, COLUMN, ROWS, FAULT = range(5)  # the state of cut_fields
WORDS, STORED = range(2)  # the state of number_fields
UNCLOSED_QUOTE = 1
TEXT_AFTER_QUOTE = 2
_FAULTS = {
    UNCLOSED_QUOTE: "a quote is never closed",
    TEXT_AFTER_QUOTE: "text follows a closing quote; inside quotes, write a quote twice",
}
_BATCH = 2**15
SPACE = 32  # as a separator: any run of spaces and tabs
_TAB, _NEWLINE, _QUOTE, _HASH, _PERCENT, _ZERO = 9, 10, 34, 35, 37, 48


@step
def _is_padding(byte: int, separator: int) -> bool:
    return byte == SPACE or (byte == _TAB and separator != _TAB)


@bare_kernel
def cut_fields(
    text: np.ndarray,
    separator: int,
    comment: int,
    first: int,
    second: int,
    state: np.ndarray,
    rows: np.ndarray,
    spans: np.ndarray,
) -> int:
    """Fill `spans` (fields, 2) with the next fields' starts and ends, and return how many there are.

    Only columns `first` and `second` are kept, or all if `first` is negative. `rows` (3, rows) gets each
    row's line, its number of kept fields, and its width up to the last field that is not empty. Lines
    that start with #, % or `comment` are no rows, nor are blank ones. Quoted fields are unescaped in place.
    """
    position, line, column, row = state[POSITION], state[LINE], state[COLUMN], state[ROWS]
    spaced = separator == SPACE
    also = _TAB if spaced else separator
    found = 0
    while position < len(text) and found < len(spans):
        while _is_padding(text[position], separator):
            position += 1
        byte = text[position]
        if column == 0:
            over = byte == _NEWLINE or byte == _HASH or byte == _PERCENT or byte == comment
        else:
            over = spaced and (byte == _NEWLINE or byte == _HASH)
        if over:
            while text[position] != _NEWLINE:
                position += 1
            position, line, column = position + 1, line + 1, 0
            continue
        if column == 0:
            if row == rows.shape[1]:
                position = len(text)
                break
            rows[0, row] = line
            row += 1

        kept = first < 0 or column == first or column == second
        start = end = position
        if byte == _QUOTE and (kept or not spaced):
            position += 1
            while position < len(text) and (text[position] != _QUOTE or text[position + 1] == _QUOTE):
                line += text[position] == _NEWLINE
                text[end] = text[position]
                end += 1
                position += 2 if text[position] == _QUOTE else 1
            if position >= len(text):
                state[FAULT] = UNCLOSED_QUOTE
                break
            position += 1
            while not spaced and _is_padding(text[position], separator):
                position += 1
            byte = text[position]
            if byte != separator and byte != also and byte != _NEWLINE:
                state[FAULT] = TEXT_AFTER_QUOTE
                break
        else:
            while byte != separator and byte != also and byte != _NEWLINE:
                position += 1
                byte = text[position]
            end = position
            while end > start and _is_padding(text[end - 1], separator):
                end -= 1

        column += 1
        if end > start:
            rows[2, row - 1] = column
        if kept:
            spans[found, 0], spans[found, 1] = start, end
            found += 1
            rows[1, row - 1] += 1
        position += 1
        if byte == _NEWLINE:
            line, column = line + 1, 0
    state[POSITION], state[LINE], state[COLUMN], state[ROWS] = position, line, column, row
    return found


@step
def _key(text: np.ndarray, start: int, end: int) -> int:
    """A plain decimal's value, which identifies it; for any other text a negative hash, which may not."""
    if 0 < end - start <= 18 and (text[start] != _ZERO or end - start == 1):
        value, position = 0, start
        while position < end and _ZERO <= text[position] <= _ZERO + 9:
            value = value * 10 + (text[position] - _ZERO)
            position += 1
        if position == end:
            return value
    mixed = np.uint64(0xCBF29CE484222325)  # FNV-1a
    for position in range(start, end):
        mixed = (mixed ^ np.uint64(text[position])) * np.uint64(0x100000001B3)
    return -1 - int(np.int64(mixed >> np.uint64(1)))


@step
def _first_slot(key: int, slots: int) -> int:
    return int(np.int64((np.uint64(key) * np.uint64(0x9E3779B97F4A7C15)) >> np.uint64(32))) & (slots - 1)


@step
def _is_stored_at(text: np.ndarray, start: int, end: int, store: np.ndarray, place: int) -> bool:
    while start < end and text[start] == store[place]:
        start += 1
        place += 1
    return start == end and store[place] == 0


@bare_kernel
def number_fields(
    text: np.ndarray,
    spans: np.ndarray,
    small: np.ndarray,
    table: np.ndarray,
    store: np.ndarray,
    state: np.ndarray,
    keys: np.ndarray,
    ids: np.ndarray,
) -> None:
    """Fill `ids` with each field's word, numbered from 0 by first appearance.

    `small[v]` is 1 + the word of the decimal v. Other words are in the hash table, whose slots hold a key,
    1 + the word, and its place in `store`, where each new word is appended with a NUL.
    """
    # Keys first: the look-ups that follow are then close enough together for their cache misses to overlap.
    for field in range(len(spans)):
        keys[field] = _key(text, spans[field, 0], spans[field, 1])
    words, stored = state[WORDS], state[STORED]
    for field in range(len(spans)):
        key, start, end = keys[field], spans[field, 0], spans[field, 1]
        if 0 <= key < len(small):
            word = np.int64(small[key])
            if word == 0:
                small[key] = words + 1
        else:
            slot = _first_slot(key, len(table))
            while table[slot, 1] != 0:
                if table[slot, 0] == key and (key >= 0 or _is_stored_at(text, start, end, store, table[slot, 2])):
                    break
                slot = (slot + 1) & (len(table) - 1)
            word = table[slot, 1]
            if word == 0:
                table[slot, 0], table[slot, 1], table[slot, 2] = key, words + 1, stored
        if word == 0:
            for position in range(start, end):
                store[stored] = text[position]
                stored += 1
            stored += 1
            words += 1
            word = words
        ids[field] = word - 1
    state[WORDS], state[STORED] = words, stored


@bare_kernel
def rehash(table: np.ndarray, larger: np.ndarray) -> None:
    for old in range(len(table)):
        if table[old, 1] != 0:
            slot = _first_slot(table[old, 0], len(larger))
            while larger[slot, 1] != 0:
                slot = (slot + 1) & (len(larger) - 1)
            for part in range(3):
                larger[slot, part] = table[old, part]


def split(
    text: bytes, separator: str, columns: tuple[int, int], comment: str, max_rows: int | None
) -> tuple[list[str], np.ndarray, np.ndarray]:
    """The distinct words, the word of each kept field, and the `rows` of `cut_fields`."""
    buffer = np.empty(len(text) + 1, dtype=np.uint8)
    buffer[:-1] = np.frombuffer(text, dtype=np.uint8)
    buffer[-1] = ord("\n")
    rows = np.zeros((3, max_rows or text.count(b"\n") + 1), dtype=np.int32)
    spans, keys = np.empty((_BATCH, 2), dtype=np.int64), np.empty(_BATCH, dtype=np.int64)
    cutting, numbering = np.zeros(5, dtype=np.int64), np.zeros(2, dtype=np.int64)
    cutting[LINE] = 1
    # Untouched pages of these take no memory.
    small, store = np.zeros(min(len(buffer), 2**26), dtype=np.int32), np.zeros(len(buffer) + 1, dtype=np.uint8)
    table = np.zeros((2 * _BATCH, 3), dtype=np.int64)
    ids, filled = np.empty(len(buffer) if columns[0] < 0 else 2 * rows.shape[1], dtype=np.int32), 0
    while cutting[POSITION] < len(buffer):
        found = cut_fields(buffer, ord(separator), ord(comment), *columns, cutting, rows, spans)
        if fault := int(cutting[FAULT]):
            raise InputError(f"line {rows[0, cutting[ROWS] - 1]}: {_FAULTS[fault]}")
        if 2 * (numbering[WORDS] + found) > len(table):
            full, table = table, np.zeros((2 * len(table), 3), dtype=np.int64)
            rehash(full, table)
        number_fields(buffer, spans[:found], small, table, store, numbering, keys, ids[filled:])
        filled += found
    words = store[: numbering[STORED]].tobytes().decode().split("\0")[:-1]
    ids.resize(filled, refcheck=False)
    return words, ids, rows[:, : cutting[ROWS]]
