"""The three steps of the sparse Four-Russians lemma (§4.2), for blocks of s vertices and subsets of at most Δ."""

from typing import NamedTuple

import numpy as np

from kclique.algos.core.sink import LOOKUPS, TABLE_ENTRIES, WORD_OPS, emit_word, listing, tally
from kclique.graphs.subgraphs import row_of
from kclique.simd.jit import bare_kernel, kernel, step
from kclique.simd.words import (
    Pointer,
    as_words,
    at,
    count_common,
    drop_lowest,
    field,
    lowest_bit,
    popcount,
    unvectorised,
    word_count,
)


class Subsets(NamedTuple):
    """The small subsets of a block, numbered by size and then by mask."""

    masks: np.ndarray  # (count,)
    without_lowest: np.ndarray  # (count,): the number of each, less its lowest vertex
    steps: np.ndarray  # (Δ, s): at [i, v], what v adds to a subset's number as its i-th vertex


class Cut(NamedTuple):
    """The neighbourhoods of V₁ in one other part, cut into small subsets: an entry a subset, block after block."""

    starts: np.ndarray  # (blocks · |V₁| + 1,): at i · |V₁| + v, the first entry of vertex v in block i
    owners: np.ndarray  # (entries,): the vertex of V₁
    numbers: np.ndarray  # (entries,): the subset


@kernel
def small_subsets(block: int, subset: int) -> Subsets:
    """Each is a smaller one and a new highest vertex, so it comes after all that it is made from."""
    steps, of_size = np.empty((subset, block), np.int64), np.empty(block + 1, np.int64)
    for vertex in range(block + 1):
        of_size[vertex] = 1  # the subsets of the size at hand among the vertices below this one
    count = 1
    for size in range(subset):
        last, below = of_size[block], 0
        for vertex in range(block):
            steps[size, vertex] = last + below
            below, of_size[vertex] = below + of_size[vertex], below
        of_size[block] = below
        count += below
    masks, without_lowest, filled, first = np.empty(count, np.int64), np.empty(count, np.int64), 1, 0
    masks[0] = without_lowest[0] = 0
    for size in range(subset):
        end = filled
        for vertex in range(block):
            smaller = first
            while smaller < end and masks[smaller] >> vertex == 0:
                masks[filled] = masks[smaller] | 1 << vertex
                without_lowest[filled] = without_lowest[smaller] + steps[size - 1, vertex] if size else 0
                smaller, filled = smaller + 1, filled + 1
        first = end
    return Subsets(masks, without_lowest, steps)


@kernel
def cut_neighbourhoods(words: np.ndarray, layout: np.ndarray, part: int, subsets: Subsets) -> Cut:
    """Step 2, for the neighbours in part 1 or 2 of a packed graph."""
    (subset, size), n, columns = subsets.steps.shape, layout[0, 0], layout[part, part]
    rows, width, blocks = row_of(words, layout, 0, 0, part), word_count(columns), -(-columns // size)
    most = count_common(rows, rows, n * width) // subset + blocks * n + 1
    starts, owners, numbers = np.empty(blocks * n + 1, np.int64), np.empty(most, np.int32), np.empty(most, np.int32)
    starts[0] = filled = 0
    for block in range(blocks):
        for vertex in range(n):
            waiting = field(at(rows, vertex * width), block * size, min(size, columns - block * size))
            while True:  # no branch depends on an edge until a second subset is needed
                number = 0
                for taken in range(subset):
                    number += subsets.steps[taken, lowest_bit(waiting | 1 << size - 1)] * (waiting != 0)
                    waiting = drop_lowest(waiting)
                owners[filled], numbers[filled] = vertex, number
                filled += number > 0
                if not waiting:
                    break
            starts[block * n + vertex + 1] = filled
    return Cut(starts, owners, numbers)


@step
def _width(subsets: Subsets) -> int:
    """A row of the table has a byte for each subset, and fills whole words."""
    return (len(subsets.masks) + 7) & ~7


@step
def _build_table(table: Pointer, subsets: Subsets, neighbours: Pointer) -> None:
    """Step 1: (count, width), the number of edges between every two small subsets."""
    count, mask, width = len(subsets.masks), at(subsets.masks, 0), _width(subsets)
    for number in range(1, count):
        row, lowest, smaller = at(table, number * width), lowest_bit(mask[number]), subsets.without_lowest[number]
        if smaller == 0:
            for other in range(count):
                row[other] = popcount(neighbours[lowest] & mask[other])
        else:
            rest, single = as_words(at(table, smaller * width)), as_words(at(table, (lowest + 1) * width))
            for eight in range(width >> 3):  # an entry is at most Δ² ≤ 64, so none carries into the next
                as_words(row)[eight] = rest[eight] + single[eight]


class Instance(NamedTuple):
    words: np.ndarray
    layout: np.ndarray  # (3, 3), as in PackedGraph
    second: Cut  # the paper's 𝒮ᵢ(v)
    third: Cut  # its 𝒯ⱼ(v)


class Room(NamedTuple):
    """One thread's memory, for one pair of blocks."""

    table: np.ndarray  # (count · width,) int8
    neighbours: np.ndarray  # (s,): for each vertex of the one block, its neighbours in the other
    triangle: np.ndarray  # (8,)


@kernel
def new_room(subsets: Subsets) -> Room:
    table = np.zeros(len(subsets.masks) * _width(subsets), np.int8)
    return Room(table, np.empty(subsets.steps.shape[1], np.int64), np.empty(8, np.int64))


@bare_kernel
def ask_tables(g: Instance, subsets: Subsets, room: Room, start: int, stop: int, sinks: np.ndarray) -> None:
    """Step 3. A unit is a block i of V₂, and j is one of V₃. A table that nobody would ask is not built.

    Entries count edges. To list, a table with a triangle is asked a second time, to learn where that is.
    """
    (table, neighbours, triangle), masks, sink = room, subsets.masks, at(sinks, 0)
    n, size, count, width = g.layout[0, 0], len(neighbours), len(masks), _width(subsets)
    owners, seconds, thirds = at(g.second.owners, 0), at(g.second.numbers, 0), at(g.third.numbers, 0)
    for i in range(start, stop):
        first_entry, last_entry = g.second.starts[i * n], g.second.starts[(i + 1) * n]
        for j in range((len(g.third.starts) - 1) // n):
            starts, length = at(g.third.starts, j * n), min(size, g.layout[2, 2] - j * size)
            if first_entry == last_entry or starts[0] == starts[n]:
                continue
            for place in range(size):
                row = row_of(g.words, g.layout, 1, i * size + place, 2)
                neighbours[place] = field(row, j * size, length) if i * size + place < g.layout[1, 1] else 0
            _build_table(at(table, 0), subsets, at(neighbours, 0))
            triangles = lookups = 0
            for entry in range(first_entry, last_entry):
                entries, vertex = at(table, seconds[entry] * width), owners[entry]
                other, end = starts[vertex], starts[vertex + 1]
                lookups += end - other
                triangles += entries[unvectorised(thirds[other] * (other < end))]  # or the empty set, without a branch
                other += 1
                while other < end:
                    triangles += entries[unvectorised(thirds[other])]
                    other += 1
            sink[TABLE_ENTRIES] += (count - 1) * count
            sink[LOOKUPS] += lookups
            sink[WORD_OPS] += last_entry - first_entry + size
            if tally(sink, 0 if listing(sink) else triangles):
                return
            for entry in range(first_entry, last_entry if triangles and listing(sink) else 0):
                triangle[0] = owners[entry]
                sink[LOOKUPS] += starts[owners[entry] + 1] - starts[owners[entry]]
                sink[WORD_OPS] += 1
                for other in range(starts[owners[entry]], starts[owners[entry] + 1]):
                    waiting = masks[seconds[entry]] if table[seconds[entry] * width + thirds[other]] else 0
                    while waiting:
                        sink[WORD_OPS] += 1
                        triangle[1] = i * size + lowest_bit(waiting)
                        lasts = neighbours[lowest_bit(waiting)] & masks[thirds[other]]
                        if lasts and emit_word(sink, at(triangle, 0), 3, j * size, lasts):
                            return
                        waiting = drop_lowest(waiting)


@kernel
def solve_by_lemma(words: np.ndarray, layout: np.ndarray, subsets: Subsets, sinks: np.ndarray) -> None:
    """All three steps on one thread, for the leaves of a recursion."""
    second, third = (
        cut_neighbourhoods(words, layout, np.int64(1), subsets),
        cut_neighbourhoods(words, layout, np.int64(2), subsets),
    )
    sinks[WORD_OPS] += len(second.starts) + len(third.starts) - 2
    blocks = (len(second.starts) - 1) // layout[0, 0]
    ask_tables(Instance(words, layout, second, third), subsets, new_room(subsets), np.int64(0), blocks, sinks)
