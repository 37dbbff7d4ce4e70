"""Keys for look-up tables: the edges inside each small tile of a block, as the bits of one integer."""

import math
from collections.abc import Sequence
from functools import cache, reduce

import numpy as np

from kclique.algos.core.job import Job
from kclique.algos.core.schedules import blocks_in
from kclique.algos.tables.sizing import TILE_ENTRY_BYTES, require_table
from kclique.graphs.packed import PackedGraph, Parts
from kclique.simd.jit import bare_kernel, step
from kclique.simd.words import Pointer, as_words, at, field, shift_down, unvectorised
from kclique.support.memory import require_memory


def unions(codes: np.ndarray) -> np.ndarray:
    """(..., s) -> (..., 2^s): for each subset of the codes, their OR."""
    table = np.zeros((*codes.shape[:-1], 1), codes.dtype)
    for place in range(codes.shape[-1]):
        table = np.concatenate([table, table | codes[..., place, None]], axis=-1)
    return table


def one_bit_each(tile: Sequence[int], first_bit: int = 0) -> np.ndarray:
    """Codes that give each cell of a tile its own bit."""
    return (1 << np.arange(first_bit, first_bit + math.prod(tile))).astype(np.uint32).reshape(tile)


@bare_kernel
def _gather(
    rows: np.ndarray, columns: int, size: int, tiles: np.ndarray, kinds: np.ndarray, codes: np.ndarray, keys: np.ndarray
) -> None:
    at_once = 63 // size
    for row in range(len(rows)):
        source, code = at(rows, row * rows.shape[1]), at(codes, kinds[row] * codes.shape[1])
        out = at(keys, tiles[row] * keys.shape[1])
        for first in range(0, keys.shape[1], at_once):
            bits = field(source, first * size, min(at_once * size, columns - first * size))
            for block in range(first, min(first + at_once, keys.shape[1])):
                out[block] |= code[bits & ~(-1 << size)]
                bits >>= size


def tile_keys(job: Job, g: PackedGraph, parts: Parts, codes: np.ndarray) -> np.ndarray:
    """For each tile of the shape of `codes`, the OR of the codes of its edges, with an axis a part."""
    counts = [blocks_in(g.sizes[part], size) for part, size in zip(parts, codes.shape, strict=True)]
    require_memory(16 * math.prod(counts), "the keys of the look-up tables", "raise block or lower n")
    tiles = kinds = np.zeros(1, np.int64)
    for part, size, count in zip(parts[:-1], codes.shape, counts, strict=False):
        tile, kind = np.divmod(np.arange(g.sizes[part]), size)
        tiles, kinds = np.add.outer(tiles * count, tile).ravel(), np.add.outer(kinds * size, kind).ravel()
    rows, size = g.block(*parts).reshape(len(tiles), -1), codes.shape[-1]
    # Where it pays for their larger table of codes, several neighbouring tiles are keyed at once, in one word.
    lanes = max(1, min(8 // codes.itemsize, 12 // size)) if rows.size > 2**12 else 1
    places = 8 * codes.itemsize * np.arange(lanes)[:, None]
    wide_codes = (codes.reshape(-1, 1, size).astype(np.int64) << places).reshape(-1, lanes * size)
    wide = np.zeros((math.prod(counts[:-1]), blocks_in(counts[-1], lanes)), np.int64)
    _gather(rows, g.sizes[parts[-1]], lanes * size, tiles, kinds, unions(wide_codes), wide)
    job.spend(word_ops=len(tiles) * counts[-1])
    keys = wide.view(codes.dtype).reshape(*wide.shape, -1)[..., :lanes].reshape(len(wide), -1)[:, : counts[-1]]
    return np.ascontiguousarray(keys).reshape(counts)


@bare_kernel
def _transpose(keys: np.ndarray, out: np.ndarray) -> None:
    rows, columns = keys.shape
    for first in range(0, rows, 8):
        for column in range(columns):
            source, target = at(keys, column), at(out, column * rows)
            for row in range(first, min(first + 8, rows)):
                target[row] = source[unvectorised(row * columns)]


def first_axis_last(keys: np.ndarray, out: np.ndarray | None = None) -> np.ndarray:
    """A few rows at a time: NumPy's own copy is several times slower where rows are a power of two long."""
    out = np.empty((*keys.shape[1:], len(keys)), keys.dtype) if out is None else out
    _transpose(keys.reshape(len(keys), -1), out.reshape(-1))
    return out


def subset_keys(job: Job, g: PackedGraph, part: int, later: int, size: int) -> np.ndarray:
    """(blocks of `later`, vertices of `part`) int16: the vertex's neighbours in the block."""
    return first_axis_last(tile_keys(job, g, (part, later), one_bit_each((1, size)).astype(np.uint16))).view(np.int16)


def row_keys(n: int, table_entries: int) -> np.ndarray:
    """Room for where each vertex's row of a table begins, as narrow as `sum_entries` can use."""
    return np.empty(n, np.uint16 if table_entries <= 2**16 else np.int32)


@step
def sum_entries(entries: Pointer, rows: np.ndarray, columns: Pointer) -> int:
    """One look-up for each vertex, at its row plus its column. Narrow keys are put together four at a time."""
    row, total, fours = at(rows, 0), 0, len(rows) >> 2 if rows.itemsize == 2 else 0
    for four in range(fours):
        keys = unvectorised(as_words(row)[four] | as_words(columns)[four])
        total += entries[keys & 0xFFFF] + entries[(keys >> 16) & 0xFFFF]
        total += entries[(keys >> 32) & 0xFFFF] + entries[shift_down(keys, 48)]
    for vertex in range(4 * fours, len(rows)):
        total += entries[unvectorised(row[vertex] + columns[vertex])]
    return total


@cache
def overlaps(size: int, dtype: type) -> np.ndarray:
    """[A, B] = |A ∩ B| for the subsets of a block, with rows padded to whole words."""
    subsets = np.arange(1 << size, dtype=np.int16)
    table: np.ndarray = np.zeros((1 << size, max(1 << size, 8 // np.dtype(dtype).itemsize)), dtype)
    table[:, : 1 << size] = np.bitwise_count(subsets[:, None] & subsets)
    return table


def tuples_through(block: Sequence[int], face: Parts) -> np.ndarray:
    """Number the tuples of a tile by bits. For each cell on the axes `face`: the tuples that pass through it."""
    others = tuple(axis for axis in range(len(block)) if axis not in face)
    return np.bitwise_or.reduce(one_bit_each(block), axis=others)


def key_bits(block: Sequence[int], faces: Sequence[Parts]) -> int:
    return sum(math.prod(block[axis] for axis in face) for face in faces)


def clique_table(job: Job, block: Sequence[int], faces: Sequence[Parts]) -> tuple[np.ndarray, list[np.ndarray]]:
    """For every graph on a tile, its cliques as a mask of tuples; and the codes that key each face's edges."""
    bits = key_bits(block, faces)
    require_table(block, bits, TILE_ENTRY_BYTES)
    job.note(key_bits=bits)
    codes = []
    for face in faces:
        bits -= key_bits(block, [face])
        codes.append(one_bit_each([block[axis] for axis in face], bits))
    table = reduce(np.bitwise_and.outer, (unions(tuples_through(block, face).ravel()) for face in faces)).ravel()
    job.spend(table_entries=len(table))
    return table, codes
