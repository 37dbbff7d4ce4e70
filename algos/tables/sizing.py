"""How large blocks and their tables may be. A schedule grows with n until memory refuses the next table."""

import math
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from kclique.algos.core.job import Job
from kclique.algos.core.schedules import SCHEDULES, Parameter, Shape, at_least, block_sizes, largest_blocks
from kclique.support.memory import TooLargeError, available_memory, require_memory

TILE_KEY_BITS, TILE_ENTRY_BYTES = 30, 6  # a key is 32 bits wide; the bytes include those of building the table
# Subset tables have about n entries, and a graph with parts of 2^24 vertices would take 32 TiB for each pair of them.
SUBSET_KEY_BITS, LARGEST_SUBSET_BLOCK = 26, 13
_SMALL_KEY_BITS = 21  # asking the system for its memory would cost more than such a table


def _affordable(shape: Shape, bits: float, most_bits: int, entry_bytes: int) -> float:
    if bits <= _SMALL_KEY_BITS or shape.word_ram:
        return bits
    return min(bits, most_bits, math.log2(max(1, available_memory() / entry_bytes)))


def tile_blocks(shape: Shape, parts: int, key_bits: Callable[[Sequence[int]], int], bits: float) -> tuple[int, ...]:
    """For a table of all graphs on a tile."""
    return largest_blocks(parts, key_bits, _affordable(shape, bits, TILE_KEY_BITS, 2 * TILE_ENTRY_BYTES))


def subset_blocks(shape: Shape, parts: int, bits: int, more_in_last: int = 0) -> tuple[int, ...]:
    """For a table of all subsets of each block. The last block is the largest."""
    last, *front = largest_blocks(parts, sum, _affordable(shape, bits, SUBSET_KEY_BITS, 16) - more_in_last)
    return *reversed(front), shape.capped(last + more_in_last, LARGEST_SUBSET_BLOCK)


def subset_block(parts: Callable[[Shape], int], more_bits: int, more_in_last: int = 0) -> Parameter:
    """Blocks that sum to log n + `more_bits`. In theory, and as "proportional", they sum to log n."""
    sizes = block_sizes(parts, LARGEST_SUBSET_BLOCK)

    def check(name: str, value: Any, shape: Shape) -> Any:
        proportional = isinstance(value, str) and value == "proportional"
        return sizes(name, subset_blocks(shape, parts(shape), round(shape.log)) if proportional else value, shape)

    return Parameter(
        check,
        practical=lambda shape: subset_blocks(shape, parts(shape), round(shape.log) + more_bits, more_in_last),
        theory=lambda _: "proportional",
        # The paper says "ε log n"; this is the constant of its first form.
        paper=lambda shape: at_least(shape.capped(0.01 * shape.log, LARGEST_SUBSET_BLOCK), useful=2),
        keeps_bound=(*SCHEDULES, "proportional"),
    )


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
