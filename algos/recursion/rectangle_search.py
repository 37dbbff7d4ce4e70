"""The divide and conquer that Chan's and Yu's triangle algorithms share, on parts (A, B, C).

Take a heavy vertex of A, with neighbours B₁ and C₁. An edge in B₁ × C₁ closes a triangle. If there is none, that
rectangle is ruled out for every vertex of A, and the rest of B × C is two rectangles. Without a heavy vertex,
sparse Four-Russians is fast. The paper only sketches this (§2.1), so it is a reconstruction.
"""

from typing import Any, NamedTuple

import numpy as np

from kclique.algos.core.sink import NODES, WORD_OPS, stopped, tally
from kclique.algos.recursion.stats import Tallies
from kclique.algos.tables.sparse_tables import small_subsets, solve_by_lemma
from kclique.graphs.subgraphs import COPY_WORDS, copy_chosen, mask_of, row_of
from kclique.simd.jit import kernel, routine, step
from kclique.simd.words import Pointer, at, count_common, fill_ones, next_member, word_count

# `by_product` is Yu's test for a heavy vertex, and otherwise it is Chan's. The other fields are their parameters.
RULE = np.dtype([("by_product", int), ("threshold", float), ("cutoff", int), ("subset", int), ("block", int)])


class Rectangle(NamedTuple):
    """Each is packed afresh, or the scan for a heavy vertex would cost more than the leaves."""

    words: np.ndarray
    layout: np.ndarray  # (3, 3), as in PackedGraph
    depth: int


@kernel
def packed(words: np.ndarray, layout: np.ndarray, masks: np.ndarray, depth: int, sinks: np.ndarray) -> Rectangle:
    """The subgraph on `masks`, (3, words), none of which is empty."""
    own, total = np.empty((3, 3), np.int64), 0
    for part in range(3):
        own[part, part] = count_common(mask_of(masks, part), mask_of(masks, part), masks.shape[1])
        for earlier in range(part):
            own[earlier, part] = total
            total += own[earlier, earlier] * word_count(own[part, part])
            sinks[WORD_OPS] += own[earlier, earlier] * word_count(layout[part, part])
    g = Rectangle(np.empty(total, np.int64), own, depth)
    copy_chosen(words, layout, masks, g.words, own, np.empty(COPY_WORDS * masks.shape[1], np.int64))
    return g


@step
def _degree(g: Rectangle, vertex: int, part: int) -> int:
    row = row_of(g.words, g.layout, 0, vertex, part)
    return count_common(row, row, word_count(g.layout[part, part]))


@routine
def _scan(g: Rectangle, rule: Any, masks: np.ndarray) -> tuple[int, int]:
    """The heaviest of the heavy vertices, or -1; and the number that see both B and C, which `masks` then keeps."""
    b, c, heaviest, most, kept = g.layout[1, 1], g.layout[2, 2], -1, 0, 0
    for part in range(3):
        for word in range(masks.shape[1]):
            masks[part, word] = 0
        fill_ones(mask_of(masks, part), g.layout[part, part] if part else 0)
    for vertex in range(g.layout[0, 0]):
        in_b, in_c = _degree(g, vertex, 1), _degree(g, vertex, 2)
        masks[0, vertex >> 6] |= np.int64(in_b * in_c > 0) << (vertex & 63)
        kept += in_b * in_c > 0
        if in_b * in_c > most:
            share = in_b * in_c / (b * c) if rule.by_product else min(in_b / b, in_c / c)
            if share > rule.threshold:
                heaviest, most = vertex, in_b * in_c
    return heaviest, kept


@routine
def _closes_triangle(g: Rectangle, vertex: int, sink: Pointer) -> bool:
    in_b, in_c = row_of(g.words, g.layout, 0, vertex, 1), row_of(g.words, g.layout, 0, vertex, 2)
    b_words, c_words, edges = word_count(g.layout[1, 1]), word_count(g.layout[2, 2]), 0
    second = next_member(in_b, 0, b_words)
    while second >= 0:
        edges += count_common(row_of(g.words, g.layout, 1, second, 2), in_c, c_words)
        sink[WORD_OPS] += c_words
        second = next_member(in_b, second + 1, b_words)
    return edges > 0


@kernel
def rule_out(root: Rectangle, rule: Any, largest: float, tallies: Tallies, sinks: np.ndarray) -> list[Rectangle]:
    """Search for a triangle, but in the leaves whose volume is over `largest`, which it returns.

    A rectangle with a side of at most `cutoff` is a leaf whatever its degrees. Searching it exhaustively would cost
    its whole volume, and much of the graph ends in such rectangles when vertices are only just heavy.
    """
    sink, totals, subsets = at(sinks, 0), tallies.totals[0], small_subsets(rule.block, rule.subset)
    waiting, large = [root], [root]
    large.pop()  # Numba has seen its type
    while len(waiting) and not stopped(sink):
        g = waiting.pop()
        a, b, c = g.layout[0, 0], g.layout[1, 1], g.layout[2, 2]
        masks = np.empty((3, word_count(max(a, b, c))), np.int64)
        vertex, kept = _scan(g, rule, masks)
        sink[NODES] += 1
        sink[WORD_OPS] += a * (word_count(b) + word_count(c))
        if vertex < 0 or min(b, c) <= rule.cutoff:
            totals.light_nodes += vertex < 0
            totals.small_nodes += vertex >= 0
            totals.small_share += float(a) * b * c * (vertex >= 0)
            leaf = packed(g.words, g.layout, masks, g.depth, sinks) if 0 < kept < a else g
            if float(kept) * b * c > largest:
                large.append(leaf)
            elif kept:
                solve_by_lemma(leaf.words, leaf.layout, subsets, sinks)
            continue
        in_b, in_c = _degree(g, vertex, 1), _degree(g, vertex, 2)
        totals.heavy_nodes += 1
        tallies.ruled_out[g.depth] += float(a) * in_b * in_c
        if tally(sink, np.int64(_closes_triangle(g, vertex, sink))):
            break
        first = 2 if rule.by_product and in_b * c > in_c * b else 1  # Yu splits first where the share is smaller
        for part in (first, 3 - first):
            row, words = row_of(g.words, g.layout, 0, vertex, part), word_count(g.layout[part, part])
            for word in range(words):
                masks[part, word] &= ~row[word]
            if _degree(g, vertex, part) < g.layout[part, part]:
                waiting.append(packed(g.words, g.layout, masks, g.depth + 1, sinks))
            for word in range(words):
                masks[part, word] = row[word]
    return large


@kernel
def rule_out_in_tiles(
    words: np.ndarray, layout: np.ndarray, tiles: np.ndarray, rules: np.ndarray, tallies: Tallies, sinks: np.ndarray
) -> None:
    """Chan's or Yu's algorithm on each of `tiles`, (count, 3, words). A side from 2^i on has `rules[i]`."""
    for tile in range(len(tiles)):
        if stopped(at(sinks, 0)):
            return
        root, level = packed(words, layout, tiles[tile], np.int64(0), sinks), 0
        while max(root.layout[0, 0], root.layout[1, 1], root.layout[2, 2]) >> level > 1:
            level += 1
        rule_out(root, rules[level], np.inf, tallies, sinks)
