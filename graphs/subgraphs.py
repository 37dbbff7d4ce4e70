"""Induced subgraphs of packed graphs. A choice of vertices is `masks`: (k, words) int64, a row a part."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from kclique.graphs.packed import PackedGraph
from kclique.graphs.packing import count_bits, members, pack, unpack
from kclique.simd.extraction import PLAN_WORDS, extract_from_each, plan_extraction
from kclique.simd.jit import bare_kernel, step
from kclique.simd.permutations import permutes
from kclique.simd.picking import PIECES_WORDS, pick_four, plan_pieces
from kclique.simd.words import (
    Pointer,
    at,
    next_member,
    popcount,
    prefetch,
    spill,
    word_count,
    words_for,
)

MASK_LANES = 32  # the words of the widest vector; masks are padded with zeros to whole ones
COPY_WORDS = max(PLAN_WORDS, PIECES_WORDS)  # of the plans of `copy_chosen`, for each word of a mask
_WORTH_PICKING = 8  # words of a row


@step
def row_of(words: np.ndarray, layout: np.ndarray, part: int, vertex: int, later: int) -> Pointer:
    """The neighbours that `vertex` of `part` has in a later part."""
    return at(words, layout[part, later] + vertex * word_count(layout[later, later]))


@step
def mask_of(masks: np.ndarray, part: int) -> Pointer:
    return at(masks, part * masks.shape[1])


@step
def _fetch_next_row(rows: Pointer, width: int, mask: Pointer, mask_width: int, after: int) -> int:
    """Start fetching the next chosen row, which the CPU cannot guess. Returns it, or `after` if there is none."""
    row = max(after, next_member(mask, after + 1, mask_width))
    for line in range(0, width, 8):
        prefetch(at(rows, row * width + line))
    return row


def mask_words(g: PackedGraph) -> int:
    return -(-max(1, words_for(max(g.sizes))) // MASK_LANES) * MASK_LANES


def all_vertices(g: PackedGraph) -> np.ndarray:
    """The masks that choose everything."""
    masks = np.zeros((g.k, mask_words(g)), np.int64)
    for mask, size in zip(masks, g.sizes, strict=True):
        mask[: size >> 6] = -1
        mask[size >> 6 : words_for(size)] = (1 << (size & 63)) - 1
    return masks


def masks_of(g: PackedGraph, chosen: Sequence[np.ndarray | slice]) -> np.ndarray:
    """The masks that choose the given vertices of each part."""
    booleans = np.zeros((g.k, 64 * mask_words(g)), bool)
    for part, vertices in enumerate(chosen):
        booleans[part, : g.sizes[part]][vertices] = True
    return pack(booleans)


def original_indices(masks: np.ndarray, cliques: np.ndarray) -> np.ndarray:
    """(t, k) cliques of an induced subgraph, in the indices of the graph that it was taken from."""
    return np.stack([members(mask)[column] for mask, column in zip(masks, cliques.T, strict=True)], axis=1)


@step
def _compact_four(sources: Any, mask: Pointer, plans: Pointer, width: int, targets: Any) -> None:
    """`compact_row` for four rows, which share the bookkeeping. Writes nothing past their ends."""
    one = two = three = four = used = written = 0
    for word in range(width):
        chosen, given = mask[word], (sources[0][word], sources[1][word], sources[2][word], sources[3][word])
        a, b, c, d = extract_from_each(given, chosen, plans, word)
        one, two, three, four = one | a << used, two | b << used, three | c << used, four | d << used
        if used + popcount(chosen) >= 64:
            targets[0][written], targets[1][written], targets[2][written], targets[3][written] = one, two, three, four
            one, two, three, four = spill(a, used), spill(b, used), spill(c, used), spill(d, used)
            written += 1
        used = (used + popcount(chosen)) & 63
    if used:
        targets[0][written], targets[1][written], targets[2][written], targets[3][written] = one, two, three, four


@bare_kernel
def copy_chosen(
    words: np.ndarray,
    layout: np.ndarray,
    masks: np.ndarray,
    new_words: np.ndarray,
    new_layout: np.ndarray,
    plans: np.ndarray,
) -> None:
    for part in range(len(layout)):
        chosen, last = mask_of(masks, part), new_layout[part, part] - 1
        for later in range(part + 1, len(layout)):
            rows, width = row_of(words, layout, part, 0, later), word_count(layout[later, later])
            out, new_width = row_of(new_words, new_layout, part, 0, later), word_count(new_layout[later, later])
            picking, pieces = permutes() and width >= _WORTH_PICKING, 0
            if picking:
                pieces = plan_pieces(mask_of(masks, later), width, at(plans, 0))
            else:
                plan_extraction(mask_of(masks, later), width, at(plans, 0))
            d, ahead = -1, -1
            for place in range(0, last + 1, 4):  # past the end, the last row stands in
                for _ in range(4 if place else 12):
                    ahead = _fetch_next_row(rows, width, chosen, masks.shape[1], ahead)
                a = next_member(chosen, d + 1, masks.shape[1])
                b = max(a, next_member(chosen, a + 1, masks.shape[1]))
                c = max(b, next_member(chosen, b + 1, masks.shape[1]))
                d = max(c, next_member(chosen, c + 1, masks.shape[1]))
                sources = at(rows, a * width), at(rows, b * width), at(rows, c * width), at(rows, d * width)
                second, third, fourth = min(place + 1, last), min(place + 2, last), min(place + 3, last)
                targets = (
                    at(out, place * new_width),
                    at(out, second * new_width),
                    at(out, third * new_width),
                    at(out, fourth * new_width),
                )
                if picking:
                    pick_four(sources, at(plans, 0), pieces, targets)
                else:
                    _compact_four(sources, mask_of(masks, later), at(plans, 0), width, targets)


def induced(g: PackedGraph, masks: np.ndarray) -> PackedGraph:
    """The subgraph on the chosen vertices, which keep their order."""
    subgraph = PackedGraph.empty(count_bits(masks).tolist(), g.r)
    if g.r == 2:
        plans = np.empty(COPY_WORDS * masks.shape[1], np.int64)
        copy_chosen(g.words, g.layout, masks, subgraph.words, subgraph.layout, plans)
        return subgraph
    chosen = [members(mask) for mask in masks]
    for parts in g.offsets:
        rows = g.block(*parts)[np.ix_(*(chosen[part] for part in parts[:-1]))]
        subgraph.block(*parts)[:] = pack(unpack(rows, g.sizes[parts[-1]])[..., chosen[parts[-1]]])
    return subgraph


def copy_cost(g: PackedGraph, subgraph: PackedGraph) -> int:
    """The words of g that `induced` read to make the subgraph, for r = 2."""
    return sum(subgraph.sizes[part] * words_for(g.sizes[later]) for part, later in g.offsets)
