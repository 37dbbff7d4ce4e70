"""The moves of KCliqueRec (§3) on boxes. A box is (k, words): for each part, a mask of its vertices in the input.

A call for k - i cliques uses the parts from `first` = i on, so that `first` is its V₁.
"""

import numpy as np

from kclique.algos.core.sink import WORD_OPS
from kclique.algos.recursion.probing import Prober
from kclique.graphs.subgraphs import mask_of, row_of
from kclique.simd.jit import routine, step
from kclique.simd.words import Pointer, count_common, drop_lowest, lowest_bit, word_count


@step
def size_of(box: np.ndarray, part: int) -> int:
    return count_common(mask_of(box, part), mask_of(box, part), box.shape[1])


@step
def degree(g: Prober, box: np.ndarray, first: int, vertex: int, part: int) -> int:
    row = row_of(g.words, g.layout, first, vertex, part)
    return count_common(row, mask_of(box, part), word_count(g.layout[part, part]))


@routine
def measure(box: np.ndarray, first: int) -> tuple[float, int, int]:
    """The volume of the parts from `first` on, and the smallest and largest of their sizes."""
    volume, smallest, largest = 1.0, 1 << 62, 0
    for part in range(first, len(box)):
        size = size_of(box, part)
        volume, smallest, largest = volume * size, min(smallest, size), max(largest, size)
    return volume, smallest, largest


@routine
def scan(g: Prober, box: np.ndarray, first: int, sink: Pointer) -> tuple[int, float, float]:
    """Step 2: the vertex with the largest d₂(v) ⋯ d_k(v), that product, and its sum over V₁.

    Vertices whose product is zero are in no clique here, and leave the box.
    """
    heaviest, most, total, words = -1, 0.0, 0.0, 0
    for word in range(box.shape[1]):
        rest = box[first, word]
        while rest:
            vertex, product = 64 * word + lowest_bit(rest), 1.0
            for part in range(first + 1, len(box)):
                product *= degree(g, box, first, vertex, part)
                words += word_count(g.layout[part, part])
            box[first, word] ^= np.int64(product == 0) << (vertex & 63)
            if product > most:
                heaviest, most = vertex, product
            total, rest = total + product, drop_lowest(rest)
    sink[WORD_OPS] += words
    return heaviest, most, total


@routine
def cut_corner(
    g: Prober, box: np.ndarray, first: int, vertex: int, corner: int, out: np.ndarray, sink: Pointer
) -> bool:
    """Step 2b: a corner of the box, by its number. Returns whether there is one, as no empty corner has a number.

    Each part in which the vertex has a non-neighbour takes one bit of the number, and a 1 chooses the non-neighbours.
    So corner 0 is the vertex's neighbourhood.
    """
    for word in range(box.shape[1]):
        out[first, word] = box[first, word]
    for part in range(first + 1, len(box)):
        row, width, flip = row_of(g.words, g.layout, first, vertex, part), word_count(g.layout[part, part]), 0
        if corner and degree(g, box, first, vertex, part) < size_of(box, part):
            flip, corner = -(corner & 1), corner >> 1
        for word in range(width):
            out[part, word] = box[part, word] & (row[word] ^ flip)
        sink[WORD_OPS] += width
    return corner == 0


@routine
def count_corners(g: Prober, box: np.ndarray, first: int, vertex: int) -> float:
    """Those that are left without the neighbourhood: at most 2^(k-1) - 1."""
    corners = 1.0
    for part in range(first + 1, len(box)):
        corners *= 1 + (degree(g, box, first, vertex, part) < size_of(box, part))
    return corners - 1


@routine
def cut_slab(box: np.ndarray, first: int, out: np.ndarray, sink: Pointer) -> bool:
    """Observation 1: move to `out` one block of a part at least twice the smallest, with the other parts whole.

    Returns whether there was such a part. Remainders are spread over the blocks, and not left as slivers.
    """
    side, found = measure(box, first)[1], False
    for part in range(first, len(box)):
        size = size_of(box, part)
        wanted = 0 if found or size < 2 * side else -(-size // (size // side))
        found |= wanted > 0
        splits = wanted > 0
        for word in range(box.shape[1]):
            rest = box[part, word]
            while wanted and rest:
                wanted, rest = wanted - 1, drop_lowest(rest)
            out[part, word] = box[part, word] ^ rest if splits else rest
            box[part, word] = rest
        sink[WORD_OPS] += box.shape[1]
    return found
