"""The cliques among six vertices or fewer, as one word: bit s says whether the subset s is a clique.

Most nodes of a pivot tree are so small, and this takes them with next to no branches.
"""

import numpy as np

from kclique.algos.sparse.polynomials import COEFFICIENTS, DIGITS, LENGTH
from kclique.simd.jit import step
from kclique.simd.words import Pointer, at, bit, drop_lowest, lowest_bit, popcount

SMALL = 6
_SUBSETS = np.arange(2**SMALL)[:, None] >> np.arange(SMALL) & 1
_BITS = np.int64(1) << np.arange(2**SMALL)
_HOLDING = _BITS @ _SUBSETS  # [i]: the subsets with the vertex i
_OF_SIZE = _BITS @ (_SUBSETS.sum(axis=1)[:, None] == np.arange(SMALL + 1))


@step
def cliques_among(rows: Pointer, stride: int, candidates: Pointer, members: Pointer) -> int:
    """`members` gets the candidates. Each doubles the subsets, and extends the cliques whose vertices it all joins."""
    cliques, count = 1, 0
    for place in range(SMALL):
        members[place] = 0
    for word in range(stride):
        waiting = candidates[word]
        while waiting:
            vertex, extended = 64 * word + lowest_bit(waiting), cliques
            for place in range(SMALL - 1):
                earlier = members[place] & 63 if stride == 1 else members[place]
                extended &= ~_HOLDING[place] | -bit(at(rows, vertex * stride), earlier)
            cliques, members[count] = cliques | extended << (1 << count), vertex
            count, waiting = count + 1, drop_lowest(waiting)
    return cliques


@step
def holding(cliques: int, place: int) -> int:
    return cliques & _HOLDING[place]


@step
def write_sizes(cliques: int, polynomial: Pointer) -> None:
    length = 0
    for size in range(SMALL + 1):
        polynomial[COEFFICIENTS + size] = popcount(cliques & _OF_SIZE[size])
        length = size + 1 if cliques & _OF_SIZE[size] else length
    polynomial[LENGTH], polynomial[DIGITS] = length, 1
