"""Induced subgraphs of packed graphs. A choice of vertices is `masks`: (k, words) int64, a row a part."""

from collections.abc import Sequence

import numpy as np

from kclique.graphs.jit import bare_kernel, step
from kclique.graphs.packed import PackedGraph
from kclique.graphs.packing import count_bits, members, pack, unpack
from kclique.graphs.words import Pointer, at, compact_row, next_member, word_count, words_for

MASK_LANES = 16  # masks are padded with zeros to whole vectors of this many words


@step
def row_of(words: np.ndarray, layout: np.ndarray, part: int, vertex: int, later: int) -> Pointer:
    """The neighbours that `vertex` of `part` has in a later part."""
    return at(words, layout[part, later] + vertex * word_count(layout[later, later]))


@step
def mask_of(masks: np.ndarray, part: int) -> Pointer:
    return at(masks, part * masks.shape[1])


def mask_words(g: PackedGraph) -> int:
    return -(-max(1, words_for(max(g.sizes))) // MASK_LANES) * MASK_LANES


def all_vertices(g: PackedGraph) -> np.ndarray:
    """The masks that choose everything."""
    return pack(np.arange(64 * mask_words(g)) < np.array(g.sizes)[:, None])


def masks_of(g: PackedGraph, chosen: Sequence[np.ndarray | slice]) -> np.ndarray:
    """The masks that choose the given vertices of each part."""
    booleans = np.zeros((g.k, 64 * mask_words(g)), bool)
    for part, vertices in enumerate(chosen):
        booleans[part, : g.sizes[part]][vertices] = True
    return pack(booleans)


def neighbours_of(g: PackedGraph, vertex: int) -> np.ndarray:
    """For r = 2, the masks that choose one vertex of the first part, and its neighbours."""
    masks = np.zeros((g.k, mask_words(g)), np.int64)
    masks[0, vertex >> 6] = np.int64(1) << np.int64(vertex & 63)
    for part in range(1, g.k):
        row = g.block(0, part)[vertex]
        masks[part, : len(row)] = row
    return masks


def original_indices(masks: np.ndarray, cliques: np.ndarray) -> np.ndarray:
    """(t, k) cliques of an induced subgraph, in the indices of the graph that it was taken from."""
    return np.stack([members(mask)[column] for mask, column in zip(masks, cliques.T, strict=True)], axis=1)


@bare_kernel
def _copy_chosen(
    words: np.ndarray, layout: np.ndarray, masks: np.ndarray, new_words: np.ndarray, new_layout: np.ndarray
) -> None:
    for part in range(len(layout)):
        chosen = mask_of(masks, part)
        for later in range(part + 1, len(layout)):
            width = word_count(layout[later, later])
            vertex = -1
            for place in range(new_layout[part, part]):
                vertex = next_member(chosen, vertex + 1, masks.shape[1])
                target = row_of(new_words, new_layout, part, place, later)
                compact_row(row_of(words, layout, part, vertex, later), mask_of(masks, later), width, target)


def induced(g: PackedGraph, masks: np.ndarray) -> PackedGraph:
    """The subgraph on the chosen vertices, which keep their order."""
    subgraph = PackedGraph.empty(count_bits(masks).tolist(), g.r)
    if g.r == 2:
        _copy_chosen(g.words, g.layout, masks, subgraph.words, subgraph.layout)
        return subgraph
    chosen = [members(mask) for mask in masks]
    for parts in g.offsets:
        rows = g.block(*parts)[np.ix_(*(chosen[part] for part in parts[:-1]))]
        subgraph.block(*parts)[:] = pack(unpack(rows, g.sizes[parts[-1]])[..., chosen[parts[-1]]])
    return subgraph


def copy_cost(g: PackedGraph, subgraph: PackedGraph) -> int:
    """The words of g that `induced` read to make the subgraph, for r = 2."""
    return sum(subgraph.sizes[part] * words_for(g.sizes[later]) for part, later in g.offsets)
