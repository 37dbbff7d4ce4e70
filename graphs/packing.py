"""Between booleans and packed rows: 64 bits a word, lowest bit first."""

import numpy as np

from kclique.simd.jit import bare_kernel
from kclique.simd.squares import transpose_square
from kclique.simd.words import at, word_count, words_for

SLACK = 32  # words after every buffer, so that a vector may be loaded from its last word


def aligned_zeros(words: int) -> np.ndarray:
    """Zeroed int64 words that start on a cache line, with SLACK more behind them."""
    raw = np.zeros(words + SLACK + 8, np.int64)
    skip = -raw.__array_interface__["data"][0] % 64 // 8
    return raw[skip : skip + words + SLACK]


def pack(booleans: np.ndarray) -> np.ndarray:
    """(..., n) booleans -> (..., ceil(n / 64)) int64."""
    *leading, columns = booleans.shape
    packed = np.zeros((*leading, 8 * words_for(columns)), np.uint8)
    packed[..., : (columns + 7) // 8] = np.packbits(booleans, axis=-1, bitorder="little")
    return packed.view(np.int64)


def unpack(rows: np.ndarray, columns: int) -> np.ndarray:
    """(..., words) -> (..., columns) booleans."""
    as_bytes = np.ascontiguousarray(rows).view(np.uint8)
    return np.unpackbits(as_bytes, axis=-1, count=columns, bitorder="little").view(bool)


def members(mask: np.ndarray) -> np.ndarray:
    """The set positions of one packed row."""
    return np.flatnonzero(unpack(mask, 64 * len(mask)))


def count_bits(rows: np.ndarray) -> np.ndarray:
    """(..., words) -> (...) set bits of each row."""
    return np.bitwise_count(rows.view(np.uint64)).sum(axis=-1, dtype=np.int64)


@bare_kernel
def _transpose(rows: np.ndarray, out: np.ndarray, scratch: np.ndarray) -> None:
    square = at(scratch, 0)
    for row_word in range(word_count(rows.shape[0])):
        for column_word in range(rows.shape[1]):
            for i in range(64):
                row = 64 * row_word + i
                square[i] = rows[row, column_word] if row < rows.shape[0] else 0
            transpose_square(square)
            for i in range(min(64, out.shape[0] - 64 * column_word)):
                out[64 * column_word + i, row_word] = square[i]


def transpose(rows: np.ndarray, columns: int) -> np.ndarray:
    """The packed (columns, words) transpose of packed rows."""
    out = np.zeros((columns, words_for(len(rows))), np.int64)
    _transpose(np.ascontiguousarray(rows), out, np.empty(64, np.int64))
    return out


@bare_kernel
def set_bits(rows: np.ndarray, row_numbers: np.ndarray, columns: np.ndarray) -> None:
    for i in range(len(columns)):
        rows[row_numbers[i], columns[i] >> 6] |= 1 << (columns[i] & 63)


def scatter(block: np.ndarray, positions: np.ndarray) -> None:
    """In a packed block of d dimensions, set the bits at the (m, d) positions."""
    if len(positions):
        row_numbers = np.zeros(len(positions), np.int64)
        for axis, size in enumerate(block.shape[:-1]):
            row_numbers = row_numbers * size + positions[:, axis]
        set_bits(block.reshape(-1, block.shape[-1]), row_numbers, positions[:, -1].astype(np.int64))
