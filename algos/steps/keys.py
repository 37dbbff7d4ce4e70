"""Keys for look-up tables: the edges inside each small tile of a block, as the bits of one integer."""

import math
from collections.abc import Sequence
from functools import cache, reduce

import numpy as np

from kclique.algos.core.job import Job
from kclique.algos.core.schedules import blocks_in
from kclique.graphs.jit import bare_kernel
from kclique.graphs.memory import TooLargeError, require_memory
from kclique.graphs.packed import PackedGraph, Parts
from kclique.graphs.words import at, field

_MOST_KEY_BITS = 30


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
    for row in range(len(rows)):
        source, code = at(rows, row * rows.shape[1]), at(codes, kinds[row] * codes.shape[1])
        out = at(keys, tiles[row] * keys.shape[1])
        for block in range(keys.shape[1]):
            out[block] |= code[field(source, block * size, min(size, columns - block * size))]


def tile_keys(job: Job, g: PackedGraph, parts: Parts, codes: np.ndarray) -> np.ndarray:
    """For each tile of the shape of `codes`, the OR of the codes of its edges. uint32, with an axis a part."""
    counts = [blocks_in(g.sizes[part], size) for part, size in zip(parts, codes.shape, strict=True)]
    require_memory(8 * math.prod(counts), "the keys of the look-up tables", "raise block or lower n")
    tiles = kinds = np.zeros(1, np.int64)
    for part, size, count in zip(parts[:-1], codes.shape, counts, strict=False):
        tile, kind = np.divmod(np.arange(g.sizes[part]), size)
        tiles, kinds = np.add.outer(tiles * count, tile).ravel(), np.add.outer(kinds * size, kind).ravel()
    keys = np.zeros((math.prod(counts[:-1]), counts[-1]), np.uint32)
    rows, size = g.block(*parts).reshape(len(tiles), -1), codes.shape[-1]
    _gather(rows, g.sizes[parts[-1]], size, tiles, kinds, unions(codes.reshape(-1, size)), keys)
    job.spend(word_ops=len(tiles) * counts[-1])
    return keys.reshape(counts)


def subset_keys(job: Job, g: PackedGraph, part: int, later: int, size: int) -> np.ndarray:
    """(blocks of `later`, vertices of `part`) int16: the vertex's neighbours in the block."""
    return np.ascontiguousarray(tile_keys(job, g, (part, later), one_bit_each((1, size))).T, np.int16)


@cache
def overlaps(size: int, dtype: type) -> np.ndarray:
    """[A, B] = |A ∩ B| for the subsets of a block, with rows padded to whole words."""
    subsets = np.arange(1 << size)
    table: np.ndarray = np.zeros((1 << size, max(1 << size, 8 // np.dtype(dtype).itemsize)), dtype)
    table[:, : 1 << size] = np.bitwise_count(subsets[:, None] & subsets)
    return table


def tuples_through(block: Sequence[int], face: Parts) -> np.ndarray:
    """Number the tuples of a tile by bits. For each cell on the axes `face`: the tuples that pass through it."""
    others = tuple(axis for axis in range(len(block)) if axis not in face)
    return np.bitwise_or.reduce(one_bit_each(block), axis=others)


def key_bits(block: Sequence[int], faces: Sequence[Parts]) -> int:
    return sum(math.prod(block[axis] for axis in face) for face in faces)


def require_table(block: Sequence[int], bits: int, entry_bytes: int, most_bits: int = _MOST_KEY_BITS) -> None:
    what = f"the tables for block = {'x'.join(map(str, block))}, with keys of {bits} bits,"
    require_memory(entry_bytes * 2**bits, what, "lower block")
    if bits > most_bits:
        raise TooLargeError(f"{what} are past the {most_bits} bits that a key can have; lower block or k")


def clique_table(job: Job, block: Sequence[int], faces: Sequence[Parts]) -> tuple[np.ndarray, list[np.ndarray]]:
    """For every graph on a tile, its cliques as a mask of tuples; and the codes that key each face's edges."""
    bits = key_bits(block, faces)
    require_table(block, bits, entry_bytes=6)
    codes = []
    for face in faces:
        bits -= key_bits(block, [face])
        codes.append(one_bit_each([block[axis] for axis in face], bits))
    table = reduce(np.bitwise_and.outer, (unions(tuples_through(block, face).ravel()) for face in faces)).ravel()
    job.spend(table_entries=len(table))
    return table, codes
