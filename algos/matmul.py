"""The algebraic algorithm (§1): Nešetřil and Poljak's reduction over a matrix product. O(n^k) as run: BLAS is cubic.

The product of the V₁–V₂ and V₂–V₃ matrices counts paths; summed over the V₁–V₃ edges, it counts triangles.
"""

import math
from functools import cache
from itertools import product
from typing import Any

import numpy as np

from kclique.algos.core.grouping import as_triangles, group_sizes
from kclique.algos.core.job import Job
from kclique.algos.core.registry import Algorithm, Family, Growth, Look, Role, graphs_from, register
from kclique.algos.core.schedules import Shape
from kclique.graphs.packed import PackedGraph
from kclique.graphs.packing import unpack

_TILE = 2048  # a row of a tile's product sums to at most 2^22, which float32 holds exactly


def _cost(shape: Shape, density: float) -> float:
    return shape.n**shape.k * density ** sum(math.comb(size, 2) for size in group_sizes(shape.k))


@cache
def _blas() -> Any:
    from threadpoolctl import ThreadpoolController

    return ThreadpoolController()


def _tile(g: PackedGraph, parts: tuple[int, int], row: int, column: int) -> np.ndarray:
    rows = g.block(*parts)[row : row + _TILE, column // 64 : (column + _TILE) // 64]
    return unpack(rows, min(_TILE, g.sizes[parts[1]] - column)).astype(np.float32)


def matmul(job: Job, g: PackedGraph) -> None:
    g, _ = as_triangles(job, g)
    firsts, seconds, thirds = (range(0, size, _TILE) for size in g.sizes)
    with _blas().limit(limits=job.threads, user_api="blas"):
        for second, third in product(seconds, thirds):
            right = _tile(g, (1, 2), second, third)
            for first in firsts:
                paths = _tile(g, (0, 1), first, second) @ right
                job.spend(word_ops=len(paths) * right.size)
                job.tally(int(np.vecdot(paths, _tile(g, (0, 2), first, third)).astype(np.int64).sum()))
                if job.done:
                    return


register(
    Algorithm(
        name="matmul",
        summary="Nešetřil and Poljak's reduction over a float32 BLAS product.",
        source="§1",
        bound="n^k, as BLAS is cubic",
        domain=graphs_from(3),
        role=Role.PRACTICAL,
        family=Family.ALGEBRAIC,
        look=Look("olive", "X"),
        native=("detect", "count"),
        partite=matmul,
        order=lambda shape: Growth(shape.k),
        cost=_cost,
    )
)
