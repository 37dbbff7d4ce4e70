"""Vassilevska's algorithm (§2.1): Four-Russians for k-cliques, in O(n^k / log^(k-1) n).

Cut V₂, ..., V_k into blocks of b = Θ(log n) vertices. For k - 1 blocks, a table holds the number of (k-1)-cliques
on every choice of a subset of each; a vertex of V₁ asks it once, with its neighbours in those blocks.
"""

import math
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from kclique.algos.core.job import Job
from kclique.algos.core.models import Model, Work, subsets_of
from kclique.algos.core.registry import Algorithm, Growth, Look, Role, Saving, graphs_from, register
from kclique.algos.core.schedules import Shape, blocks_in
from kclique.algos.core.sink import LOOKUPS, PROBES, TABLE_ENTRIES, WORD_OPS, emit_word, listing, tally
from kclique.algos.tables.block_tuples import doubling_moves, is_clique, places_and_keys, shifts_of
from kclique.algos.tables.keys import overlaps, row_keys, subset_keys, sum_entries
from kclique.algos.tables.sizing import subset_block, subset_entries
from kclique.graphs.blow_up import BlowUp
from kclique.graphs.packed import PackedGraph
from kclique.graphs.packing import aligned_zeros
from kclique.simd.jit import bare_kernel, routine, step
from kclique.simd.vectors import load, store, zeros
from kclique.simd.words import Pointer, at, unvectorised

# About 8n entries, since they are filled a vector at a time; a row, which is the last block, gets more.
_BLOCK = subset_block(lambda shape: shape.k - 1, more_bits=3, more_in_last=2)


def _work(g: BlowUp, shape: Shape) -> Work:
    (n, *sizes), (*front, last) = g.sizes, shape.chosen["block"]
    counts = [blocks_in(*own) for own in zip(sizes, (*front, last), strict=True)]
    tuples, sums, units = 1, 0, math.prod(counts[:-1])  # a table's rows: those of single tuples, and sums of two others
    for size in front:
        tuples, sums = tuples * size, sums * subsets_of(size) + tuples * (subsets_of(size) - 1 - size)
    tables, keys = units * counts[-1], n * sum(counts) + sum(sizes[:-1]) * counts[-1]
    return Work(
        lookups=tables * n,
        table_entries=tables * (tuples + sums) * subsets_of(last),
        probes=units * tuples * math.comb(len(front), 2),
        word_ops=keys + (units * n + tables * tuples) * len(front),
    )


class _Keys(NamedTuple):
    """A vertex's neighbours in a block, as bits. The front parts are V₂, ..., V_(k-1), laid end to end."""

    first_to_front: np.ndarray  # (blocks of the front parts, V₁)
    first_to_last: np.ndarray  # (blocks of V_k, V₁)
    front_to_last: np.ndarray  # (blocks of V_k, vertices of the front parts)


class _Recipe(NamedTuple):
    """What all tables share. A row is a subset of each front block, and its entries are the subsets of the last."""

    parts: np.ndarray  # (k - 2,) of _FRONT_PART
    last_size: int
    overlap: np.ndarray  # (2^last_size, words of a row): the row of a tuple with these common neighbours
    places: np.ndarray  # (tuples, k - 2): each way to take one vertex from every front block
    rows: np.ndarray  # (tuples,): their rows
    moves: np.ndarray  # of MOVE: every other row is the sum of two earlier ones


class _Tuples(NamedTuple):
    """Those of the present front blocks."""

    vertices: np.ndarray  # (tuples, k - 2)
    columns: np.ndarray  # (tuples, k - 2): theirs in `front_to_last`
    joined: np.ndarray  # (tuples,): all ones if they are a clique
    common: np.ndarray  # (tuples,): the clique's common neighbours in the last block


class _Table(NamedTuple):
    words: np.ndarray
    entries: np.ndarray  # the same memory, as counts
    row_of: np.ndarray  # (V₁,): where the row of the vertex's neighbours in the front blocks begins


_FRONT_PART = np.dtype([(name, np.int64) for name in ("block", "blocks", "shift", "first_block", "first_vertex")])


@step
def _add(target: Pointer, one: Pointer, other: Pointer, words: int) -> None:
    """`words` is a power of two."""
    if words < 4:
        target[0], target[words - 1] = one[0] + other[0], one[words - 1] + other[words - 1]
    else:
        for word in range(0, words, 4):
            store(target, word, load(one, word, zeros(4)) + load(other, word, zeros(4)))


@step
def _build_table(table: Pointer, recipe: _Recipe, tuples: _Tuples, to_last: Pointer) -> int:
    """Returns the rows written. Row 0 is the empty subsets', and stays zero."""
    width, front, rows = recipe.overlap.shape[1], len(recipe.parts), len(recipe.rows)
    for one in range(len(recipe.rows)):
        common, columns, place = tuples.joined[one], at(tuples.columns, one * front), 0
        while place < front:
            common &= to_last[unvectorised(columns[place])]
            place += 1
        tuples.common[one] = common
        _add(at(table, recipe.rows[one] * width), at(recipe.overlap, common * width), table, width)
    for number in range(len(recipe.moves)):
        move = recipe.moves[number]
        left, right = at(table, move.one * width), at(table, move.other * width)
        rows += move.length
        _add(at(table, move.target * width), left, right, move.length * width)
    return rows


@routine
def _list_cliques(
    rows: np.ndarray, tuples: _Tuples, row: int, lasts: int, first_last: int, clique: Pointer, sink: Pointer
) -> bool:
    """Those that an entry counts: on the subsets `row`, and the subset `lasts` of the block from `first_last` on."""
    front = tuples.vertices.shape[1]
    sink[WORD_OPS] += len(rows)
    for one in range(len(rows)):
        common = tuples.common[one] & lasts
        if common and rows[one] & ~row == 0:
            for place in range(front):
                clique[place + 1] = tuples.vertices[one, place]
            if emit_word(sink, clique, front + 2, first_last, common):
                return True
    return False


@bare_kernel
def _search(
    graph: tuple[np.ndarray, np.ndarray],
    keys: _Keys,
    recipe: _Recipe,
    table: _Table,
    tuples: _Tuples,
    clique: np.ndarray,
    start: int,
    stop: int,
    sinks: np.ndarray,
) -> None:
    """A unit is a block of each front part."""
    sink, entries, row, (words, layout) = at(sinks, 0), at(table.entries, 0), at(table.row_of, 0), graph
    n, front_vertices, (singles, front) = len(table.row_of), keys.front_to_last.shape[1], recipe.places.shape
    row_length = 8 * recipe.overlap.shape[1] // table.entries.itemsize
    for unit in range(start, stop):
        for vertex in range(n):
            row[vertex] = 0
        rest = unit
        for place in range(front):
            part = recipe.parts[place]
            block, rest, shift = rest % part.blocks, rest // part.blocks, part.shift
            neighbours = at(keys.first_to_front, (part.first_block + block) * n)
            for vertex in range(n):
                row[vertex] += (neighbours[vertex] << shift) * row_length
            for one in range(singles):
                member = tuples.vertices[one, place] = block * part.block + recipe.places[one, place]
                tuples.columns[one, place] = part.first_vertex + min(member, layout[place + 1, place + 1] - 1)
        for one in range(singles):
            tuples.joined[one] = -int(is_clique(words, layout, at(tuples.vertices, one * front), front))
        sink[PROBES] += singles * front * (front - 1) // 2
        sink[WORD_OPS] += n * front
        for last in range(len(keys.first_to_last)):
            to_last, in_last = at(keys.front_to_last, last * front_vertices), at(keys.first_to_last, last * n)
            sink[TABLE_ENTRIES] += _build_table(at(table.words, 0), recipe, tuples, to_last) << recipe.last_size
            cliques = sum_entries(entries, table.row_of, in_last)
            sink[WORD_OPS] += singles * front
            sink[LOOKUPS] += n
            if tally(sink, 0 if listing(sink) else cliques):
                return
            for vertex in range(n if cliques and listing(sink) else 0):
                clique[0], subsets, lasts = vertex, row[vertex] // row_length, np.int64(in_last[vertex])
                if entries[row[vertex] + lasts] and _list_cliques(
                    recipe.rows, tuples, subsets, lasts, last * recipe.last_size, at(clique, 0), sink
                ):
                    return


def vassilevska(job: Job, g: PackedGraph, *, block: tuple[int, ...]) -> None:
    front, last, dtype = block[:-1], block[-1], subset_entries(job, block)
    *to_front, to_last = (subset_keys(job, g, 0, part + 1, size) for part, size in enumerate(block))
    front_to_last = np.hstack([subset_keys(job, g, part, g.k - 1, last) for part in range(1, g.k - 1)])
    counts, overlap = [len(keys) for keys in to_front], overlaps(last, dtype)
    firsts = accumulate(counts, initial=0), accumulate(g.sizes[1:], initial=0)
    parts = np.array(list(zip(front, counts, shifts_of(front), *firsts, strict=False)), _FRONT_PART)
    recipe = _Recipe(parts, last, overlap.view(np.int64), *places_and_keys(front), doubling_moves(front))

    def scratch() -> tuple[_Table, _Tuples, np.ndarray]:
        words, shape = aligned_zeros(recipe.overlap.shape[1] << sum(front)), recipe.places.shape
        table = _Table(words, words.view(dtype), row_keys(g.sizes[0], overlap.shape[1] << sum(front)))
        tuples = _Tuples(*(np.empty(own, np.int64) for own in (shape, shape, shape[0], shape[0])))
        return table, tuples, np.empty(g.k + 4, np.int64)

    arguments = (g.words, g.layout), _Keys(np.vstack(to_front), to_last, front_to_last), recipe
    effort = math.prod(counts) * len(to_last) * (g.sizes[0] + 2 ** sum(block))
    job.search(_search, *arguments, units=math.prod(counts), k=g.k, effort=effort, scratch=scratch)


register(
    Algorithm(
        name="vassilevska",
        summary="A table of all subsets for each k − 1 blocks; a look-up for each vertex.",
        source="§2.1",
        bound="n^k / log^(k−1) n",
        domain=graphs_from(3),
        role=Role.FAITHFUL,
        look=Look("blue", "h"),
        saving=Saving("block", lambda k: 1 - k),
        partite=vassilevska,
        schedules={"block": _BLOCK},
        order=lambda shape: Growth(shape.k, shape.k - 1),
        model=Model(_work, oblivious=True),
    )
)
