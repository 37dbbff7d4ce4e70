"""Steps that the recursions share. A box is a choice of vertices from every part, given as masks."""

from collections.abc import Iterator, Sequence

import numpy as np

from kclique.algos.core.job import Job
from kclique.graphs.packed import PackedGraph
from kclique.graphs.packing import members
from kclique.graphs.subgraphs import copy_cost, induced


def take(job: Job, g: PackedGraph, masks: np.ndarray) -> PackedGraph:
    """`induced`, with its work counted."""
    subgraph = induced(g, masks)
    job.spend(word_ops=copy_cost(g, subgraph))
    return subgraph


def one_by_one(box: np.ndarray, part: int) -> Iterator[np.ndarray]:
    """A box for each vertex of that part."""
    for vertex in members(box[part]).tolist():
        child = box.copy()
        child[part] = 0
        child[part, vertex >> 6] = np.int64(1) << np.int64(vertex & 63)
        yield child


def remainder(box: np.ndarray, inside: np.ndarray, parts: Sequence[int]) -> Iterator[np.ndarray]:
    """What is left of a box without its corner `inside`: for each part, the tuples that first leave it there."""
    box = box.copy()
    for part in parts:
        child = box.copy()
        box[part] &= inside[part]
        child[part] ^= box[part]
        if np.count_nonzero(child[part]):
            yield child
