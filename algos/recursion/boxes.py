"""Steps that the recursions share. A box is a choice of vertices from every part, given as masks."""

from collections.abc import Iterator, Sequence

import numpy as np

from kclique.algos.core.job import Job
from kclique.graphs.packed import PackedGraph
from kclique.graphs.subgraphs import copy_cost, induced


def take(job: Job, g: PackedGraph, masks: np.ndarray) -> PackedGraph:
    """`induced`, with its work counted."""
    subgraph = induced(g, masks)
    job.spend(word_ops=copy_cost(g, subgraph))
    return subgraph


def remainder(box: np.ndarray, inside: np.ndarray, parts: Sequence[int]) -> Iterator[np.ndarray]:
    """What is left of a box without its corner `inside`: for each part, the tuples that first leave it there."""
    box = box.copy()
    for part in parts:
        child = box.copy()
        box[part] &= inside[part]
        child[part] ^= box[part]
        if np.count_nonzero(child[part]):
            yield child
