"""Tables over a subset of each of several blocks, where an entry is the sum or union over the subsets' tuples.

Only the entries of single tuples come from the graph. Every other is made from two smaller ones, in one step.
"""

from collections.abc import Sequence
from functools import cache
from itertools import product

import numpy as np

from kclique.graphs.subgraphs import row_of
from kclique.simd.jit import step
from kclique.simd.words import Pointer, bit

MOVE = np.dtype([(name, np.int64) for name in ("target", "one", "other", "length")])


def shifts_of(block: Sequence[int]) -> list[int]:
    """Where each block's subset lies in a key; the last block has the lowest bits."""
    return [sum(block[place + 1 :]) for place in range(len(block))]


def _single(vertices: Sequence[int], shifts: Sequence[int]) -> int:
    return sum(1 << (vertex + shift) for vertex, shift in zip(vertices, shifts, strict=False))


@cache
def single_tuples(block: tuple[int, ...]) -> np.ndarray:
    """A row a tuple: its place in each block, then its key."""
    shifts = shifts_of(block)
    return np.array([(*vertices, _single(vertices, shifts)) for vertices in product(*map(range, block))], np.int64)


@cache
def doubling_plan(block: tuple[int, ...]) -> np.ndarray:
    """Rows (target, one, other, length): that many entries from `target` on are made from those at the other two."""
    shifts, plan = shifts_of(block), []
    for place in reversed(range(len(block))):
        length = 1 << shifts[place]
        for front in product(*map(range, block[:place])):
            base = _single(front, shifts)
            for subset in range(3, 1 << block[place]):
                if rest := subset & (subset - 1):
                    plan.append((base + subset * length, base + rest * length, base + (subset ^ rest) * length, length))
    return np.array(plan, np.int64).reshape(-1, 4)


@cache
def places_and_keys(block: tuple[int, ...]) -> tuple[np.ndarray, np.ndarray]:
    return single_tuples(block)[:, :-1].copy(), single_tuples(block)[:, -1].copy()


def doubling_moves(block: tuple[int, ...]) -> np.ndarray:
    return doubling_plan(block).ravel().view(MOVE)


@step
def is_clique(words: np.ndarray, layout: np.ndarray, vertices: Pointer, count: int) -> bool:
    """Whether `vertices`, from the parts after the first, all exist and are all joined."""
    joined = True
    for place in range(count):
        if vertices[place] >= layout[place + 1, place + 1]:
            return False
        for earlier in range(place):
            joined &= bit(row_of(words, layout, earlier + 1, vertices[earlier], place + 1), vertices[place]) == 1
    return joined
