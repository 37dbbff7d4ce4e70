"""What `chan` and `yu` share outside their kernel: the leaves' parameters, the cost model and the call."""

from typing import Any

import numpy as np

from kclique.algos.core.job import Job
from kclique.algos.core.schedules import Parameter, Shape, whole
from kclique.algos.recursion.census import Census, new_tallies
from kclique.algos.recursion.rectangle_search import RULE, Rectangle, rule_out
from kclique.algos.sparse_four_russians import TABLE_SCHEDULES, require_table, sparse_cost, sparse_four_russians
from kclique.graphs.packed import PackedGraph
from kclique.simd.words import words_for

LEAF_SCHEDULES = {"cutoff": Parameter(whole(0), practical=lambda shape: round(shape.log)), **TABLE_SCHEDULES}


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
    census = Census(g.volume)
    census.add(tallies, "small_nodes", "small_share")
    census.report(job)


def light_cost(shape: Shape, density: float) -> float:
    """One scan for a heavy vertex, which finds none, and one leaf."""
    return 2 * shape.n * words_for(shape.n) + sparse_cost(shape, density)
