"""What `chan` and `yu` share outside their kernel: the leaves' parameters, the model and the call."""

from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from kclique.algos.core.job import Job
from kclique.algos.core.models import Model
from kclique.algos.core.schedules import Parameter, whole
from kclique.algos.recursion.rectangle_model import rectangles_aims, rectangles_work
from kclique.algos.recursion.rectangle_search import RULE, Rectangle, rule_out
from kclique.algos.recursion.stats import RecursionStats, new_tallies
from kclique.algos.sparse_four_russians import TABLE_SCHEDULES, require_table, sparse_four_russians
from kclique.graphs.packed import PackedGraph

LEAF_SCHEDULES = {
    # A just-heavy vertex cuts off a share 1 / log n, so the scans near the cutoff cost n³ log n / (w · cutoff).
    "cutoff": Parameter(
        whole(0),
        practical=lambda shape: round(shape.log),
        theory=lambda shape: round(shape.log) ** 3,
        keeps_bound=("theory",),
    ),
    # With the practical subsets, blocks are too small for a light vertex to fill one subset in each.
    "subset": replace(TABLE_SCHEDULES["subset"], keeps_bound=("theory",)),
    "block": TABLE_SCHEDULES["block"],
}


def rectangles_model(*, by_product: bool) -> Model:
    return Model(partial(rectangles_work, by_product=by_product), partial(rectangles_aims, by_product=by_product))


def rule_of(*, by_product: bool, threshold: float, cutoff: int, subset: int, block: int) -> Any:
    require_table(block, subset)
    return np.array((by_product, threshold, min(cutoff, 2**62), subset, block), RULE)[()]


def rule_out_rectangles(job: Job, g: PackedGraph, rule: Any) -> None:
    """The few large leaves are searched last and from here, so that threads can share them."""
    tallies, largest, large = new_tallies(sum(g.sizes)), max(2.0**21, g.volume / 16), []

    def search(_start: int, _stop: int, sinks: np.ndarray) -> None:
        large.extend(rule_out(Rectangle(g.words, g.layout, 0), rule, largest, tallies, sinks))

    job.search(search, units=1, k=3, effort=g.volume)
    for words, layout, _ in large:
        if not job.done:
            offsets = {parts: int(layout[parts]) for parts in g.offsets}
            leaf = PackedGraph(layout.diagonal().tolist(), 2, words, offsets)
            sparse_four_russians(job, leaf, subset=int(rule["subset"]), block=int(rule["block"]), pivot=1)
    stats = RecursionStats(g.volume)
    stats.add(tallies, "small_nodes", "small_share")
    stats.report(job)
