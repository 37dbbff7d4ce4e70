"""How large blocks and their tables may be. A schedule grows with n until memory refuses the next table."""

import math
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from kclique.algos.core.job import Job
from kclique.algos.core.schedules import Check, Shape, block_sizes, largest_blocks
from kclique.support.memory import TooLargeError, available_memory, require_memory

TILE_KEY_BITS, TILE_ENTRY_BYTES = 30, 6  # a key is 32 bits wide; the bytes include those of building the table
# Subset tables have about n entries, and a graph with parts of 2^24 vertices would take 32 TiB for each pair of them.
SUBSET_KEY_BITS, LARGEST_SUBSET_BLOCK = 26, 13
_SMALL_KEY_BITS = 21  # asking the system for its memory would cost more than such a table


def _affordable(bits: float, most_bits: int, entry_bytes: int) -> float:
    if bits <= _SMALL_KEY_BITS:
        return bits
    return min(bits, most_bits, math.log2(max(1, available_memory() / entry_bytes)))


def tile_blocks(parts: int, key_bits: Callable[[Sequence[int]], int], bits: float) -> tuple[int, ...]:
    """For a table of all graphs on a tile."""
    return largest_blocks(parts, key_bits, _affordable(bits, TILE_KEY_BITS, 2 * TILE_ENTRY_BYTES))


def subset_blocks(parts: int, bits: int, more_in_last: int = 0) -> tuple[int, ...]:
    """For a table of all subsets of each block. The last block is the largest."""
    last, *front = largest_blocks(parts, sum, _affordable(bits, SUBSET_KEY_BITS, 16) - more_in_last)
    return *reversed(front), min(LARGEST_SUBSET_BLOCK, last + more_in_last)


def subset_block_check(parts: Callable[[Shape], int]) -> Check:
    """It also takes "proportional": blocks that sum to log n, with no offset to bend the curve of the work."""
    sizes = block_sizes(parts, LARGEST_SUBSET_BLOCK)

    def check(name: str, value: Any, shape: Shape) -> Any:
        proportional = isinstance(value, str) and value == "proportional"
        return sizes(name, subset_blocks(parts(shape), round(shape.log)) if proportional else value, shape)

    return check


def require_table(block: Sequence[int], bits: int, entry_bytes: int, most_bits: int = TILE_KEY_BITS) -> None:
    what = f"the tables for block = {'x'.join(map(str, block))}, with keys of {bits} bits,"
    require_memory(entry_bytes * 2**bits, what, "lower block")
    if bits > most_bits:
        raise TooLargeError(f"{what} are past the {most_bits} bits that a key can have; lower block or k")


def subset_entries(job: Job, block: Sequence[int]) -> type:
    """The type of a table's counts, once the table is known to fit. They are added in words, so none may carry."""
    dtype = np.int8 if math.prod(block) < 2**7 else np.int16
    *front, last = block
    require_table(block, max(sum(front), last) + max(3, last), job.threads * np.dtype(dtype).itemsize, SUBSET_KEY_BITS)
    job.note(key_bits=sum(block))
    return dtype
