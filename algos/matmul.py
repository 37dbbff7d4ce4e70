"""The algebraic algorithm (§1): Nešetřil and Poljak's reduction over a matrix product. O(n^k) as run: BLAS is cubic.

The product of the V₁–V₂ and V₂–V₃ matrices counts paths; summed over the V₁–V₃ edges, it counts triangles.
"""

from collections.abc import Iterator
from itertools import product

import numpy as np

from kclique.algos.core.job import Job
from kclique.algos.core.registry import Algorithm, Growth, Look, Role, graphs_from, register
from kclique.algos.products.blas import blas_threads
from kclique.algos.products.grouping import as_triangles
from kclique.graphs.packed import PackedGraph
from kclique.graphs.packing import pack, unpack

_TILE = 2048  # a row of a tile's product sums to at most 2^22, which float32 holds exactly


def _tile(g: PackedGraph, parts: tuple[int, int], row: int, column: int) -> np.ndarray:
    rows = g.block(*parts)[row : row + _TILE, column // 64 : (column + _TILE) // 64]
    return unpack(rows, min(_TILE, g.sizes[parts[1]] - column)).astype(np.float32)


def _paths(job: Job, g: PackedGraph) -> Iterator[tuple[int, int, np.ndarray]]:
    """The first row and column of a tile, and its paths through one tile of V₂."""
    firsts, seconds, thirds = (range(0, size, _TILE) for size in g.sizes)
    with blas_threads(job):
        for done, (second, third) in enumerate(product(seconds, thirds)):
            job.ledger.share_done = done / (len(seconds) * len(thirds))
            right = _tile(g, (1, 2), second, third)
            for first in firsts:
                paths = _tile(g, (0, 1), first, second) @ right
                job.spend(word_ops=len(paths) * right.size)
                yield first, third, paths
                if job.done:
                    return


def matmul(job: Job, g: PackedGraph) -> None:
    g, _ = as_triangles(job, g)
    for first, third, paths in _paths(job, g):
        job.tally(int(np.vecdot(paths, _tile(g, (0, 2), first, third)).astype(np.int64).sum()))


def _product(job: Job, g: PackedGraph, _k: int) -> np.ndarray:
    rows = np.zeros_like(g.block(0, 2))
    for first, third, paths in _paths(job, g):
        rows[first : first + _TILE, third // 64 : (third + _TILE) // 64] |= pack(paths > 0)
    return rows


register(
    Algorithm(
        name="matmul",
        summary="Nešetřil and Poljak's reduction over a float32 BLAS product.",
        source="§1",
        bound="n^k, as BLAS is cubic",
        domain=graphs_from(3),
        role=Role.PRACTICAL,
        look=Look("olive", "X"),
        shares=("bitset",),
        native=("detect", "count"),
        partite=matmul,
        special={"product": _product},
        order=lambda shape: Growth(shape.k),
    )
)
