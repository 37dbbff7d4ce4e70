"""The word-parallel search of a partite graph or hypergraph, which can list.

Each part keeps a mask of the vertices that fit all those chosen so far; choosing one more ANDs its rows in.
"""

import numpy as np

from kclique.algos.core.job import Job
from kclique.algos.core.sink import NODES, WORD_OPS, emit_word, listing, stopped, tally
from kclique.algos.exhaustive.constraints import LAST_PART, constraint_row, constraints_of
from kclique.graphs.packed import PackedGraph
from kclique.simd.jit import bare_kernel, routine, step
from kclique.simd.vectors import any_set, load, zeros
from kclique.simd.words import (
    Pointer,
    at,
    drop_lowest,
    fill_ones,
    lowest_bit,
    next_member,
    popcount,
    unvectorised,
    word_count,
    words_for,
)


@step
def _has_last(lasts: Pointer, last_words: int, rows: Pointer, offsets: Pointer, blocks: int) -> bool:
    """Whether any vertex completes a clique, asked a vector at a time before any is sought word by word."""
    zero, first = zeros(8), at(rows, offsets[0])
    completing, eight = zero, 0
    while eight < last_words:
        common, block = load(lasts, eight, zero) & load(first, eight, zero), 1
        while block < blocks:
            common &= load(rows, offsets[unvectorised(block)] + eight, zero)
            block += 1
        completing, eight = completing | common, unvectorised(eight + 8)
    return any_set(completing)


@routine
def _last_two_parts(
    firsts: Pointer,
    first_words: int,
    lasts: Pointer,
    last_words: int,
    words: Pointer,
    offsets: Pointer,
    blocks: int,
    clique: Pointer,
    k: int,
    sink: Pointer,
) -> bool:
    """`offsets` are where, in each block that joins the two parts, the rows for the chosen vertices begin."""
    found = rows = 0
    for first_word in range(first_words):
        waiting = firsts[first_word]
        rows += popcount(waiting)
        while waiting:
            vertex = 64 * first_word + lowest_bit(waiting)
            waiting = drop_lowest(waiting)
            if not _has_last(lasts, last_words, at(words, vertex * last_words), offsets, blocks):
                continue
            for word in range(last_words):
                common, block = lasts[word], 0
                while block < blocks:
                    common &= words[offsets[block] + vertex * last_words + word]
                    block += 1
                if not listing(sink):
                    found += popcount(common)
                elif common:
                    clique[k - 2] = vertex
                    if emit_word(sink, clique, k, 64 * word, common):
                        sink[WORD_OPS] += rows * last_words * blocks
                        return True
    sink[WORD_OPS] += rows * last_words * blocks
    return tally(sink, found)


@bare_kernel
def _search(
    words: np.ndarray,
    sizes: np.ndarray,
    constraints: np.ndarray,
    groups: np.ndarray,
    levels: np.ndarray,
    offsets: np.ndarray,
    chosen: np.ndarray,
    start: int,
    stop: int,
    sinks: np.ndarray,
) -> None:
    """A unit is a vertex of the first part. `levels[d, part]` is the part's mask once d vertices are chosen."""
    sink, clique, k, width = at(sinks, 0), at(chosen, 0), len(sizes), levels.shape[2]
    for part in range(k):
        fill_ones(at(levels, part * width), sizes[part])
    depth, clique[0] = 0, start - 1
    while depth >= 0 and not stopped(sink):
        level = at(levels, depth * k * width)
        vertex = next_member(at(level, depth * width), clique[depth] + 1, word_count(sizes[depth]))
        if vertex < 0 or (depth == 0 and vertex >= stop):
            depth -= 1
            continue
        clique[depth], below = vertex, at(level, k * width)
        sink[NODES] += 1
        for word in range((depth + 1) * width, k * width):
            below[word] = level[word]
        alive = True
        for constraint in range(groups[depth], groups[depth + 1]):
            part, left = constraints[constraint, LAST_PART], 0
            row, mask = constraint_row(words, constraints, constraint, clique), at(below, part * width)
            for word in range(word_count(sizes[part])):
                mask[word] &= row[word]
                left |= mask[word]
            sink[WORD_OPS] += word_count(sizes[part])
            alive &= left != 0
        if alive and depth < k - 3:
            depth += 1
            clique[depth] = -1
        elif alive:
            blocks = groups[k - 1] - groups[k - 2]
            for block in range(blocks):
                entry = at(constraints, (groups[k - 2] + block) * constraints.shape[1])
                offsets[block] = entry[0]
                for column in range(2, constraints.shape[1] - 2, 2):
                    offsets[block] += clique[entry[column]] * entry[column + 1]
            firsts, lasts = at(below, (k - 2) * width), at(below, (k - 1) * width)
            first_words, last_words = word_count(sizes[k - 2]), word_count(sizes[k - 1])
            if _last_two_parts(
                firsts, first_words, lasts, last_words, at(words, 0), at(offsets, 0), blocks, clique, k, sink
            ):
                return


def search_words(job: Job, g: PackedGraph) -> None:
    constraints, groups = constraints_of(g, grouped_by=-2)

    def scratch() -> tuple[np.ndarray, ...]:
        levels = np.zeros((g.k, g.k, (words_for(max(g.sizes)) + 7) & ~7), np.int64)
        return levels, np.zeros(len(constraints), np.int64), np.zeros(g.k + 4, np.int64)

    arguments = (g.words, np.array(g.sizes), constraints, groups)
    job.search(_search, *arguments, units=g.sizes[0], k=g.k, effort=g.volume // 8, scratch=scratch)
