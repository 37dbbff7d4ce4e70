"""Nešetřil and Poljak's reduction: k parts become three, whose vertices are the cliques of about k/3 parts each."""

from functools import reduce

import numpy as np

from kclique.algos.core.batches import Collector
from kclique.algos.core.job import Job, Relabel
from kclique.algos.exhaustive.word_search import search_words
from kclique.graphs.packed import PackedGraph
from kclique.graphs.packing import pack, unpack
from kclique.support.memory import require_memory


def group_sizes(k: int) -> list[int]:
    """Larger groups come first, since the first part is the one that no algorithm builds tables on."""
    return [(k + 2 - place) // 3 for place in range(3)]


def _cliques_of(job: Job, g: PackedGraph) -> np.ndarray:
    if g.k == 1:
        return np.arange(g.sizes[0])[:, None]
    if g.k == 2:
        return g.edge_indices() - g.part_starts[:2]
    collector = Collector(g.k, None)
    search_words(job.aside(None, collector), g)
    return collector.result()


def _joined_to_all(g: PackedGraph, part: int, group: range, cliques: np.ndarray) -> np.ndarray:
    """Packed rows over the group's cliques, one for each vertex of an earlier part."""
    require_memory(3 * g.sizes[part] * len(cliques), f"the rows over {len(cliques)} cliques", "lower n or k")
    matrices = (
        unpack(g.block(part, other), g.sizes[other])[:, ends] for other, ends in zip(group, cliques.T, strict=True)
    )
    return pack(reduce(np.logical_and, matrices))


def as_triangles(job: Job, g: PackedGraph) -> tuple[PackedGraph, Relabel]:
    """A tripartite graph with one triangle for each k-clique, and the way back."""
    if g.k == 3:
        return g, lambda triangles: triangles
    ends = np.cumsum(group_sizes(g.k)).tolist()
    groups = [range(start, stop) for start, stop in zip([0, *ends], ends, strict=False)]
    cliques = [_cliques_of(job, g.select(group)) for group in groups]
    grouped = PackedGraph.empty([len(own) for own in cliques])
    for one, other in grouped.offsets if grouped.volume else ():
        block = grouped.block(one, other)
        require_memory(2 * block.nbytes, f"the edges between {len(block)} cliques and others", "lower n or k")
        block[:] = -1
        for part, vertices in zip(groups[one], cliques[one].T, strict=True):
            block &= _joined_to_all(g, part, groups[other], cliques[other])[vertices]
            job.spend(word_ops=block.size, probes=g.sizes[part] * cliques[other].size)
    return grouped, lambda triangles: np.hstack([own[column] for own, column in zip(cliques, triangles.T, strict=True)])
