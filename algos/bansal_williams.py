"""Bansal and Williams's algorithm, as the paper makes it list triangles (§4.2, Theorem 2): Õ(n³ / log^2.25 n + t).

Partition the V₂–V₃ graph weakly regularly, and run sparse Four-Russians on each pair of pieces. A sparse pair is
cheap by the corollary. On the dense pairs, regularity turns a vertex's many neighbour pairs into many triangles,
so the output pays. A poor partition costs time, and never a triangle.
"""

import math
import time
from collections.abc import Iterator
from functools import partial
from itertools import product
from typing import Any

import numpy as np

from kclique.algos.core.job import Job
from kclique.algos.core.registry import TRIANGLES, Algorithm, Family, Growth, Look, Role, Saving, register
from kclique.algos.core.schedules import Parameter, Shape, one_of
from kclique.algos.recursion.boxes import take
from kclique.algos.regularity.frieze_kannan import PARTITION_SCHEDULES, Partition, frieze_kannan
from kclique.algos.sparse_four_russians import TABLE_SCHEDULES, sparse_cost, sparse_four_russians
from kclique.graphs.packed import PackedGraph
from kclique.graphs.subgraphs import masks_of, original_indices


def _cost(shape: Shape, density: float) -> float:
    """As if edges were independent, so that the partition finds nothing; its search is of a lower order."""
    return sparse_cost(shape, density)


def _each(job: Job, g: PackedGraph, *choices: list[Any]) -> Iterator[PackedGraph]:
    """The subgraph on each combination of a choice of vertices from every part, with the job inside it."""
    for chosen in product(*choices):
        if job.done:
            return
        masks = masks_of(g, chosen)
        with job.within(partial(original_indices, masks)):
            yield take(job, g, masks)


def list_by_pieces(job: Job, g: PackedGraph, found: Partition, subset: int, block: int) -> None:
    rows, columns = ([side == piece for piece in np.unique(side)] for side in (found.rows, found.columns))
    for pair in _each(job, g, [slice(None)], rows, columns):
        sparse_four_russians(job, pair, subset=subset, block=block, pivot="auto")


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
        family=Family.PARTITION,
        look=Look("pink", ">"),
        saving=Saving("subset"),
        partite=bansal_williams,
        schedules={
            **PARTITION_SCHEDULES,
            **TABLE_SCHEDULES,
            "split": Parameter(one_of(False, True), practical=lambda _: False),
        },
        order=lambda _: Growth(3, 2.25, 2),  # the paper hides the log log power; this is the lemma's
        cost=_cost,
    )
)
