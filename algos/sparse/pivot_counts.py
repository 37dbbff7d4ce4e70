"""Counts from the pivot tree. Kernels only count its leaves; the binomials are Python's integers, and so exact."""

import math
from typing import Any

import numpy as np

from kclique.algos.core.job import Job
from kclique.algos.core.sink import LIMIT, stopped, tally
from kclique.algos.sparse.ordered_search import row_stride
from kclique.algos.sparse.pivoting import (
    EDGES,
    NEEDED,
    OPTIONAL,
    SIZE,
    PivotTree,
    next_node,
    open_node,
    pivot_tree_for,
    plant,
)
from kclique.algos.sparse.roots import Neighbourhood, Roots, could_hold, effort_of, neighbourhood_for, symmetrise
from kclique.simd.jit import bare_kernel, step
from kclique.simd.words import Pointer, at
from kclique.support.memory import require_memory


def leaves_for(job: Job, g: Roots, k: int) -> np.ndarray:
    """[j, p]: how many leaves have p optional vertices, and need j."""
    require_memory(8 * job.threads * k * (g.widest + 1), f"the table of leaves for k = {k}", "lower k or threads")
    return np.zeros((k, g.widest + 1), np.int64)


@step
def record_leaf(frame: Pointer, leaves: np.ndarray, times: int, sink: Pointer) -> None:
    """None, one or two of the vertices needed come from the candidates that are left."""
    needed, optional = frame[NEEDED], frame[OPTIONAL]
    if sink[LIMIT] == 1:
        tally(sink, int(optional + (frame[SIZE] > 0) + (frame[EDGES] > 0) >= needed))
        return
    leaves[needed, optional] += times
    leaves[needed - 1, optional] += times * frame[SIZE]
    leaves[needed - 2, optional] += times * frame[EDGES]


def cliques_at(leaves: np.ndarray) -> int:
    return sum(int(leaves[j, p]) * math.comb(p, j) for j, p in np.argwhere(leaves).tolist())


@bare_kernel
def _search(
    g: Roots,
    k: int,
    exact: bool,
    near: Neighbourhood,
    tree: PivotTree,
    leaves: np.ndarray,
    start: int,
    stop: int,
    sinks: np.ndarray,
) -> None:
    """A unit is a root. Unless `exact`, the leaves stand for the smaller cliques too, from triangles on."""
    sink, rows = at(sinks, 0), at(near.matrix, 0)
    for root in range(start, stop):
        if not could_hold(g, root, k if exact else 3, near, sink):
            continue
        size, depth = g.starts[root + 1] - g.starts[root], 0
        symmetrise(rows, size, at(tree.square, 0), sink)
        plant(at(tree.frames, 0), size, k - 1)
        while depth >= 0 and not stopped(sink):
            frame = at(tree.frames, depth * tree.frames.shape[1])
            if open_node(rows, row_stride(size), frame, exact, 2, at(tree.optional, 0), sink):
                record_leaf(frame, leaves, 1, sink)
            depth = next_node(rows, row_stride(size), tree, depth)


def _leaves(job: Job, g: Roots, k: int, exact: bool) -> np.ndarray:
    tables = []

    def scratch() -> tuple[Any, ...]:
        tables.append(leaves_for(job, g, k))
        return neighbourhood_for(g), pivot_tree_for(g.widest, k), tables[-1]

    job.search(_search, g, k, exact, units=len(g.order), k=k, effort=effort_of(g, k), scratch=scratch)
    return sum(tables, np.zeros((k, g.widest + 1), np.int64))


def count_one_size(job: Job, g: Roots, k: int) -> None:
    if g.widest >= k - 1:
        job.tally(cliques_at(_leaves(job, g, k, exact=True)))


def count_each_size(job: Job, g: Roots, max_k: int) -> list[int]:
    """The numbers of cliques of 3, 4, ... vertices, up to `max_k` or to a size that none can pass.

    They are the coefficients of Σ x^held (1 + x)^optional, by Horner's rule on one integer with a digit for each.
    """
    if (k := min(max_k, g.widest + 1)) < 3:
        return []
    leaves = _leaves(job, g, k, exact=False)
    columns = np.flatnonzero(leaves.any(axis=0))
    most = int(columns.max(initial=0))
    digit = 8 * (most // 8 + 16)
    total, kept = 0, (1 << digit * (k + 1)) - 1
    for column in leaves.T[most::-1]:
        total = (total + (total << digit)) & kept
        total += sum(int(column[needed]) << digit * (k - needed) for needed in np.flatnonzero(column).tolist())
    digits, size = total.to_bytes(digit // 8 * (k + 1), "little"), digit // 8
    return [int.from_bytes(digits[size * held : size * (held + 1)], "little") for held in range(3, k + 1)]
