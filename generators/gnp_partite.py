"""The random k-partite graph, for counting and listing."""

import numpy as np

from kclique.generators.core.dense import empty_graph, fill
from kclique.generators.core.registry import register
from kclique.graphs.packed import PackedGraph


@register("gnp_partite", partite=True, spare_parts=0)
def gnp_partite(n: int, k: int, r: int, rng: np.random.Generator, *, p: float = 0.5) -> PackedGraph:
    """Each edge between parts with probability p."""
    return fill(empty_graph(n, k, r), lambda _parts, _rows: np.array(True), rng, p)
