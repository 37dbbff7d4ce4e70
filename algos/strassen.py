"""Strassen's seven products (§1): O(n^2.81), exact over the integers, with BLAS at the leaves.

The product of the V₁–V₂ and V₂–V₃ matrices counts paths; summed over the V₁–V₃ edges, it counts triangles. Matrices
are halved while every side is longer than `cutoff`, and padded with zeros so that they can be.
"""

import math
from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np

from kclique.algos.core.job import Job
from kclique.algos.core.models import Model, Work
from kclique.algos.core.registry import TRIANGLES, Algorithm, Growth, Look, Role, register
from kclique.algos.core.schedules import Parameter, Shape, blocks_in, whole
from kclique.algos.products.blas import blas_threads
from kclique.graphs.blow_up import BlowUp
from kclique.graphs.packed import PackedGraph
from kclique.graphs.packing import pack, unpack
from kclique.support.memory import require_memory

_CUTOFF = Parameter(whole(1), practical=lambda _: 1024)
_FEWEST_ROWS = 2048  # of V₁ at a time


def _depth(sizes: Sequence[int], cutoff: int) -> int:
    return (blocks_in(min(sizes), cutoff) - 1).bit_length()


def largest_value(inner: int, depth: int) -> int:
    """A bound on every number on the way, for factors of zeros and ones whose padded inner side is `inner`.

    A level's operands are sums or differences of two of the last one's, so at level l they are at most 2^l in size,
    while the inner side is inner / 2^l. Any partial sum of a product there, in whatever order BLAS adds, is at most
    4^l inner / 2^l <= 2^depth inner. A quarter of the level above adds up at most four such products.
    """
    return 4 * inner << depth


def _exact_type(largest: int) -> type[np.floating]:
    """Floats hold the integers up to 2^24 and 2^53. Factors that passed the second would need petabytes."""
    return np.float32 if largest <= 2**24 else np.float64


def _plan(sizes: Sequence[int], cutoff: int) -> tuple[int, int, list[int]]:
    """The rows of V₁ at a time, the depth, and the padded sides. A far larger V₁ comes in even slabs."""
    n, inner, columns = sizes
    slab = blocks_in(n, max(1, n // max(inner, columns, _FEWEST_ROWS)))
    depth = _depth((slab, inner, columns), cutoff)
    return slab, depth, [blocks_in(size, 2**depth) << depth for size in (slab, inner, columns)]


def _work(g: BlowUp, shape: Shape) -> Work:
    slab, depth, sides = _plan(g.sizes, shape.chosen["cutoff"])
    x, y, z = (side >> depth for side in sides)
    additions = (7**depth - 4**depth) // 3 * (5 * x * y + 5 * y * z + 8 * x * z)
    return Work(word_ops=blocks_in(g.sizes[0], slab) * (7**depth * x * y * z + additions))


def _quarters(matrix: np.ndarray) -> tuple[np.ndarray, ...]:
    row, column = len(matrix) // 2, matrix.shape[1] // 2
    return matrix[:row, :column], matrix[:row, column:], matrix[row:, :column], matrix[row:, column:]


def _multiply(
    job: Job, a: np.ndarray, b: np.ndarray, c: np.ndarray, spares: list[list[np.ndarray]], share: float
) -> None:
    """c = ab, which is `share` of the job. Each level below has three spare matrices, shaped as the quarters."""
    if job.done:
        return
    if not spares:
        np.matmul(a, b, out=c)
        job.spend(word_ops=len(a) * b.size)
        job.ledger.share_done += share
        return
    (s, t, m), multiply = spares[0], partial(_multiply, job, spares=spares[1:], share=share / 7)
    (a11, a12, a21, a22), (b11, b12, b21, b22), (c11, c12, c21, c22) = map(_quarters, (a, b, c))
    multiply(np.add(a11, a22, out=s), np.add(b11, b22, out=t), c11)
    multiply(np.add(a21, a22, out=s), b11, c21)
    np.subtract(c11, c21, out=c22)
    multiply(a11, np.subtract(b12, b22, out=t), c12)
    c22 += c12
    multiply(a22, np.subtract(b21, b11, out=t), m)
    c11 += m
    c21 += m
    multiply(np.add(a11, a12, out=s), b22, m)
    c11 -= m
    c12 += m
    multiply(np.subtract(a21, a11, out=s), np.add(b11, b12, out=t), m)
    c22 += m
    multiply(np.subtract(a12, a22, out=s), np.add(b21, b22, out=t), m)
    c11 += m
    job.spend(word_ops=5 * s.size + 5 * t.size + 8 * m.size)


def _paths(job: Job, g: PackedGraph, cutoff: int) -> Iterator[tuple[slice, np.ndarray]]:
    """Rows of V₁, and the paths from them to V₃."""
    (n, inner, columns), (slab, depth, (x, y, z)) = g.sizes, _plan(g.sizes, cutoff)
    shapes, kind = ((x, y), (y, z), (x, z)), _exact_type(largest_value(y, depth))
    entry_bytes = 4 / 3 * np.dtype(kind).itemsize + 1  # with the spares, and as a boolean
    require_memory(entry_bytes * sum(map(math.prod, shapes)), "Strassen's matrices", "use algo='matmul', or lower n")
    a, b, c = (np.zeros(shape, kind) for shape in shapes)
    spares = [[np.zeros((p >> level, q >> level), kind) for p, q in shapes] for level in range(1, depth + 1)]
    b[:inner, :columns] = unpack(g.block(1, 2), columns)
    job.note(depth=depth)
    for first in range(0, n, slab):
        rows = g.block(0, 1)[first : first + slab]
        a[: len(rows), :inner] = unpack(rows, inner)
        job.ledger.share_done = first / n
        with blas_threads(job):
            _multiply(job, a, b, c, spares, len(rows) / n)
        if job.done:
            return
        yield slice(first, first + slab), c[: len(rows), :columns]


def strassen(job: Job, g: PackedGraph, *, cutoff: int) -> None:
    for rows, paths in _paths(job, g, cutoff):
        paths *= unpack(g.block(0, 2)[rows], g.sizes[2])
        job.tally(int(paths.sum(axis=1, dtype=np.float64).astype(np.int64).sum()))  # a row's are at most V₂ × V₃
        if job.done:
            return


def _product(job: Job, g: PackedGraph, _k: int, *, cutoff: int) -> np.ndarray:
    product = np.zeros_like(g.block(0, 2))
    for rows, paths in _paths(job, g, cutoff):
        product[rows] = pack(paths > 0)
    return product


register(
    Algorithm(
        name="strassen",
        summary="Seven products for eight, exact over the integers, with BLAS at the leaves.",
        source="§1",
        bound="n^2.81",
        domain=TRIANGLES,
        role=Role.FAITHFUL,
        look=Look("olive", "P"),
        native=("detect", "count"),
        partite=strassen,
        special={"product": _product},
        schedules={"cutoff": _CUTOFF},
        order=lambda _: Growth(math.log2(7)),
        model=Model(_work, oblivious=True),
    )
)
