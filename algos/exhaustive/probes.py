"""Probing edges one at a time, as the paper's exhaustive search does."""

from kclique.simd.jit import step
from kclique.simd.words import Pointer, bit


@step
def keep_neighbours(row: Pointer, vertices: Pointer, size: int, survivors: Pointer) -> int:
    """Write those of the vertices that `row` holds to `survivors`, which may be the same list. Returns how many."""
    kept = 0
    for place in range(size):
        vertex = vertices[place]
        survivors[kept] = vertex
        kept += bit(row, vertex)
    return kept
