"""Bansal and Williams's algorithm, as the paper makes it list triangles (§4.2, Theorem 2): Õ(n³ / log^2.25 n + t).

Partition the V₂–V₃ graph weakly regularly, and run sparse Four-Russians on each pair of pieces. A sparse pair is
cheap by the corollary. On the dense pairs, regularity turns a vertex's many neighbour pairs into many triangles,
so the output pays. A poor partition costs time, and never a triangle.

Two slips of the paper are read as meant: there are 2^O(1/ε²) pieces, and N₂,ᵢ(v) is N₂(v) ∩ Uᵢ.
"""

import math
import time
from collections.abc import Iterator
from functools import partial
from itertools import product
from typing import Any

import numpy as np

from kclique.algos.core.job import Job
from kclique.algos.core.registry import TRIANGLES, Algorithm, Growth, Look, Role, Saving, register
from kclique.algos.core.schedules import Parameter, one_of
from kclique.algos.recursion.boxes import take
from kclique.algos.regularity.frieze_kannan import PARTITION_SCHEDULES, Partition, frieze_kannan
from kclique.algos.sparse_four_russians import TABLE_SCHEDULES, sparse_four_russians
from kclique.graphs.packed import PackedGraph
from kclique.graphs.packing import count_bits, pack
from kclique.graphs.subgraphs import masks_of, original_indices


def _each(job: Job, g: PackedGraph, *choices: list[Any]) -> Iterator[PackedGraph]:
    """The subgraph on each combination of a choice of vertices from every part, with the job inside it."""
    for chosen in product(*choices):
        if job.done:
            return
        masks = masks_of(g, chosen)
        with job.within(partial(original_indices, masks)):
            yield take(job, g, masks)


def _degrees_by_piece(job: Job, rows: np.ndarray, pieces: np.ndarray) -> np.ndarray:
    """(rows, pieces) float: each row's neighbours in each piece of the columns."""
    degrees = [count_bits(rows & pack(pieces == piece)) for piece in range(pieces.max() + 1)]
    job.spend(word_ops=len(degrees) * rows.size)
    return np.array(degrees, float).T


def _lookups_by_pivot(job: Job, g: PackedGraph, found: Partition) -> np.ndarray:
    """(2, pieces of V₂, pieces of V₃): the two terms of the proof's Tᵢⱼ, as sums of products of degrees."""
    into_second = _degrees_by_piece(job, g.block(0, 1), found.rows)
    by_lemma = into_second.T @ _degrees_by_piece(job, g.block(0, 2), found.columns)
    into_first, by_corollary = count_bits(g.rows_between(1, 0)), np.zeros_like(by_lemma)
    np.add.at(by_corollary, found.rows, into_first[:, None] * _degrees_by_piece(job, g.block(1, 2), found.columns))
    job.spend(word_ops=g.block(0, 1).size + g.sizes[0] * by_lemma.size + g.sizes[1] * by_lemma.shape[1])
    return np.array([by_lemma, by_corollary])


def list_by_pieces(job: Job, g: PackedGraph, found: Partition, subset: int, block: int) -> None:
    """Each pair of pieces takes the cheaper pivot, and one that would ask nothing holds no triangle.

    The pairs that share their pivot and their piece of V₃ go together, so that no table is built twice.
    """
    lookups = _lookups_by_pivot(job, g, found)
    pivots = np.where(lookups.all(axis=0), 1 + lookups.argmin(axis=0), 0)
    job.accumulate(by_lemma=int((pivots == 1).sum()), by_corollary=int((pivots == 2).sum()))
    for piece, pivot in product(range(pivots.shape[1]), (1, 2)):
        rows = pivots[found.rows, piece] == pivot
        for pairs in _each(job, g, [slice(None)], [rows] if rows.any() else [], [found.columns == piece]):
            sparse_four_russians(job, pairs, subset=subset, block=block, pivot=pivot)


def bansal_williams(job: Job, g: PackedGraph, *, split: bool, subset: int, block: int, **partitioning: Any) -> None:
    """With `split`, it runs on each triple of √n-blocks, as the proof does to stop at t."""
    side = math.isqrt(max(g.sizes) - 1) + 1
    blocks = ([slice(start, start + side) for start in range(0, size, side)] for size in g.sizes)
    details = job.ledger.details
    for instance in _each(job, g, *blocks) if split else [g]:
        start = time.perf_counter()
        found, words_read = frieze_kannan(instance.block(1, 2), instance.sizes[2], **partitioning)
        partitioned = time.perf_counter()
        job.spend(word_ops=words_read)
        job.accumulate(partition_work=words_read)
        list_by_pieces(job, instance, found, subset, block)
        job.accumulate(partition_seconds=partitioned - start, search_seconds=time.perf_counter() - partitioned)
        job.note(
            pieces=max(found.pieces, details.get("pieces", 0)),
            best_cut=max(found.best_cut, details.get("best_cut", 0.0)),
            partition_share=details["partition_seconds"] / (details["partition_seconds"] + details["search_seconds"]),
        )


register(
    Algorithm(
        name="bansal_williams",
        summary="Sparse Four-Russians on each pair of pieces of a weakly regular partition.",
        source="§4.2",
        bound="n³ (log log n)² / log^2.25 n + t",
        domain=TRIANGLES,
        role=Role.FAITHFUL,
        look=Look("pink", ">"),
        saving=Saving("subset"),
        partite=bansal_williams,
        schedules={
            **PARTITION_SCHEDULES,
            **TABLE_SCHEDULES,
            "split": Parameter(one_of(False, True), practical=lambda _: False),
        },
        order=lambda _: Growth(3, 2.25, 2),  # the paper hides the log log power; this is the lemma's
    )
)
