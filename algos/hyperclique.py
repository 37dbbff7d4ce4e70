"""Listing k-cliques of r-uniform hypergraphs (§5, Theorem 3): O(n^k / log^((k-1)/(r-1)) n + t).

Cut V₂, ..., V_k into blocks of s = Θ(log^(1/(r-1)) n) vertices. On k - 1 blocks, the link of a vertex v of V₁ is a
hypergraph small enough to be a key. Its entry holds the tuples that are cliques both of the link and of the
graph, and those are the cliques through v.

The paper builds a table for each choice of blocks. They differ only in which tuples are cliques of the graph, so
here one table holds the link's cliques as a mask, and one AND applies the rest.
"""

import math
from itertools import combinations
from typing import NamedTuple

import numpy as np

from kclique.algos.core.job import Job
from kclique.algos.core.models import Model, Work, subsets_of
from kclique.algos.core.registry import Algorithm, Domain, Growth, Look, Role, Saving, register
from kclique.algos.core.schedules import SCHEDULES, Parameter, Shape, at_least, block_sizes, blocks_in
from kclique.algos.core.sink import LOOKUPS, WORD_OPS, emit, listing, stopped, tally
from kclique.algos.tables.keys import clique_table, first_axis_last, key_bits, tile_keys, tuples_through
from kclique.algos.tables.sizing import tile_blocks
from kclique.graphs.blow_up import BlowUp
from kclique.graphs.packed import PackedGraph, Parts
from kclique.simd.jit import bare_kernel, routine, step
from kclique.simd.vectors import load, store, zeros
from kclique.simd.words import Pointer, as_words, at, drop_lowest, lowest_bit, popcount, shift_down, unvectorised
from kclique.support.memory import TooLargeError, require_memory

_LARGEST_BLOCK = 8
_MOST_FACES = 10**5  # far past any table that fits; more would take long even to list


def _faces(k: int, size: int) -> list[Parts]:
    """Sets of blocked parts, numbered from 0; those without the last part come first."""
    if math.comb(k - 1, size) > _MOST_FACES:
        raise TooLargeError(f"hyperclique would need keys of over {_MOST_FACES} bits for k = {k}; use bitset")
    return sorted(combinations(range(k - 1), size), key=lambda face: face[-1])


def _practical_block(shape: Shape) -> tuple[int, ...]:
    """The one shared table can have n^(7/3) entries, far fewer than its look-ups."""
    faces = _faces(shape.k, shape.r - 1)
    return tile_blocks(shape, shape.k - 1, lambda block: key_bits(block, faces), 7 / 3 * shape.log)


def _paper_block(shape: Shape) -> float:
    return (shape.log / (2 * math.comb(shape.k - 1, shape.r - 1))) ** (1 / (shape.r - 1))


_BLOCK = Parameter(
    block_sizes(lambda shape: shape.k - 1, _LARGEST_BLOCK),
    practical=_practical_block,
    paper=lambda shape: at_least(shape.capped(_paper_block(shape), _LARGEST_BLOCK), useful=2),
    keeps_bound=SCHEDULES,
)


def _work(g: BlowUp, shape: Shape) -> Work:
    (n, *sizes), k, r = g.sizes, g.k, g.r
    block = tuple(map(min, shape.chosen["block"], sizes))
    counts = [blocks_in(*own) for own in zip(sizes, block, strict=True)]

    def pieces(size: int) -> int:
        return sum(math.prod(sizes[part] for part in face[:-1]) * counts[face[-1]] for face in _faces(k, size))

    units, front_faces, last_faces = math.prod(counts[:-1]), math.comb(k - 2, r - 1), math.comb(k - 2, r - 2)
    assembly = n * front_faces + counts[-1] * (math.comb(k - 1, r) + n * last_faces)
    return Work(
        lookups=units * counts[-1] * n,
        table_entries=subsets_of(key_bits(block, _faces(k, r - 1))),
        word_ops=n * pieces(r - 1) + pieces(r) + units * assembly,
    )


class _Pieces(NamedTuple):
    """For each face I, a word for every choice of its blocks: the paper's H_I of each link, or the graph's tuples."""

    words: np.ndarray  # the faces' arrays, end to end; a link's has the vertices of V₁ as its last axis
    offsets: np.ndarray  # (faces,)
    strides: np.ndarray  # (faces, k - 1): 0 for a part outside the face


class _Blocks(NamedTuple):
    sizes: np.ndarray  # (k - 1,)
    counts: np.ndarray  # (k - 1,)
    front_faces: int  # the first so many pieces of a key do not involve V_k


class _Room(NamedTuple):
    """One thread's."""

    keys: np.ndarray  # (3, V₁): the front faces' pieces, put together; those with more pieces; whole keys
    chosen: np.ndarray  # (k - 1,): the paper's j
    link_at: np.ndarray  # (faces of a link,)
    in_graph: np.ndarray  # (blocks of V_k,): the tuples that are cliques of the graph
    clique: np.ndarray  # (k,)


@step
def _place(pieces: _Pieces, face: int, chosen: Pointer) -> int:
    """Where a face's piece begins for the chosen blocks and the first of V_k."""
    offset = pieces.offsets[face]
    for part in range(pieces.strides.shape[1] - 1):
        offset += unvectorised(chosen[part]) * pieces.strides[face, part]
    return offset


@step
def _link_cliques(
    entries: Pointer, one: Pointer, two: Pointer, three: Pointer, spare: Pointer, n: int, narrow: bool
) -> int:
    """One look-up a vertex, with a key of three pieces: the tuples that are a clique of any vertex's link."""
    tuples, together, zero = 0, n & ~15 if narrow else 0, zeros(4)
    for first in range(0, together, 16):
        store(spare, first, load(one, first, zero) | load(two, first, zero) | load(three, first, zero))
    for first in range(0, together, 16):
        for four in range(4):
            keys = unvectorised(as_words(at(spare, first))[four])
            tuples |= entries[keys & 0xFFFF] | entries[(keys >> 16) & 0xFFFF]
            tuples |= entries[(keys >> 32) & 0xFFFF] | entries[shift_down(keys, 48)]
    for vertex in range(together, n):
        tuples |= entries[unvectorised(one[vertex] | two[vertex] | three[vertex])]
    return tuples


@routine
def _list_tuples(tuples: int, chosen: Pointer, block: np.ndarray, clique: Pointer, sink: Pointer) -> bool:
    while tuples:
        rest = lowest_bit(tuples)
        for part in range(len(block) - 1, -1, -1):
            clique[part + 1], rest = chosen[part] * block[part] + rest % block[part], rest // block[part]
        if emit(sink, clique, len(block) + 1):
            return True
        tuples = drop_lowest(tuples)
    return False


@bare_kernel
def _search(
    table: np.ndarray,
    links: _Pieces,
    edges: _Pieces,
    blocks: _Blocks,
    room: _Room,
    start: int,
    stop: int,
    sinks: np.ndarray,
) -> None:
    """A unit is a block of each of V₂, ..., V_(k-1). `table` has an entry a key."""
    sink, entries, n, last = at(sinks, 0), at(table, 0), room.keys.shape[1], len(blocks.sizes) - 1
    front, key, whole, faces = at(room.keys, 0), at(room.keys, n), at(room.keys, 2 * n), len(links.offsets)
    chosen, link_at, in_graphs, lasts = (
        at(room.chosen, 0),
        at(room.link_at, 0),
        at(room.in_graph, 0),
        len(room.in_graph),
    )
    for unit in range(start, stop):
        rest = unit
        for part in range(last):
            chosen[part], rest = rest % blocks.counts[part], rest // blocks.counts[part]
        for face in range(faces):
            link_at[face] = _place(links, face, chosen)
        for vertex in range(n):
            front[vertex] = 0
        for face in range(blocks.front_faces):
            for vertex in range(n):
                front[vertex] |= at(links.words, link_at[face])[vertex]
        for last_block in range(lasts):
            in_graphs[last_block] = -1
        for face in range(len(edges.offsets)):
            tile, stride = at(edges.words, _place(edges, face, chosen)), edges.strides[face, last]
            for last_block in range(lasts):
                in_graphs[last_block] &= tile[unvectorised(last_block * stride)]
        sink[WORD_OPS] += n * blocks.front_faces + lasts * len(edges.offsets)
        for last_block in range(lasts):
            in_graph, one, own = in_graphs[last_block], front, at(links.words, last_block * n)
            for face in range(blocks.front_faces, faces - 2):
                for vertex in range(n):
                    key[vertex] = one[vertex] | own[link_at[face] + vertex]
                one = key
            two, three = at(own, link_at[faces - 2]), at(own, link_at[faces - 1])
            sink[WORD_OPS] += n * (faces - blocks.front_faces)  # each piece that is put into a key
            sink[LOOKUPS] += n
            if not in_graph & _link_cliques(entries, one, two, three, whole, n, room.keys.itemsize == 2):
                continue
            sink[LOOKUPS] += n  # once more, to learn whose they are
            sink[WORD_OPS] += 2 * n
            chosen[last], cliques = last_block, 0
            for vertex in range(n):
                tuples = entries[unvectorised(one[vertex] | two[vertex] | three[vertex])] & in_graph
                cliques += popcount(tuples)
                if listing(sink) and tuples:
                    room.clique[0] = vertex
                    if _list_tuples(tuples, chosen, blocks.sizes, at(room.clique, 0), sink):
                        return
            if tally(sink, 0 if listing(sink) else cliques):
                return
        if stopped(sink):
            return


def _pieces_for(faces: list[Parts], counts: list[int], each: int, dtype: type) -> tuple[_Pieces, list[np.ndarray]]:
    """With `each` words for a choice of blocks; and every face's share of the words, to be filled in."""
    strides, bounds = np.zeros((len(faces), len(counts)), np.int64), [0]
    for row, face in zip(strides, faces, strict=True):
        size = each
        for part in reversed(face):
            row[part], size = size, size * counts[part]
        bounds.append(bounds[-1] + size)
    require_memory(np.dtype(dtype).itemsize * bounds[-1], "the keys of the look-up tables", "raise block or lower n")
    words: np.ndarray = np.empty(bounds[-1], dtype)
    return _Pieces(words, np.array(bounds[:-1]), strides), np.split(words, bounds[1:-1])


def hyperclique(job: Job, g: PackedGraph, *, block: tuple[int, ...]) -> None:
    # A sparse hypergraph becomes many small instances, which must not each pay for the largest one's table.
    faces, block = _faces(g.k, g.r - 1), tuple(map(min, block, g.sizes[1:]))
    table, codes = clique_table(job, block, faces)
    dtype = np.uint16 if len(table) <= 2**16 and math.prod(block) <= 16 else np.uint32
    counts = [blocks_in(size, own) for size, own in zip(g.sizes[1:], block, strict=True)]
    links, shares = _pieces_for(faces, counts, g.sizes[0], dtype)
    for face, code, share in zip(faces, codes, shares, strict=True):
        first_axis_last(tile_keys(job, g, (0, *(axis + 1 for axis in face)), code[None].astype(dtype)), share)
    edges, shares = _pieces_for(_faces(g.k, g.r), counts, 1, dtype)
    for face, share in zip(_faces(g.k, g.r), shares, strict=True):
        tuples = tuples_through(block, face).astype(dtype)
        share[:] = tile_keys(job, g, tuple(axis + 1 for axis in face), tuples).ravel()

    def scratch() -> tuple[_Room]:
        lengths = g.k - 1, len(faces), counts[-1], g.k
        return (_Room(np.empty((3, g.sizes[0]), dtype), *(np.empty(length, np.int64) for length in lengths)),)

    blocks = _Blocks(np.array(block), np.array(counts), math.comb(g.k - 2, g.r - 1))
    arguments = table.astype(dtype, copy=False), links, edges, blocks
    effort = 2 * g.sizes[0] * math.prod(counts)
    job.search(_search, *arguments, units=math.prod(counts[:-1]), k=g.k, effort=effort, scratch=scratch)


register(
    Algorithm(
        name="hyperclique",
        summary="Four-Russians on the links of a hypergraph's vertices.",
        source="§5",
        bound="n^k / log^((k−1)/(r−1)) n + t",
        domain=Domain("3 ≤ r < k", lambda k, r: 3 <= r < k),
        role=Role.FAITHFUL,
        look=Look("orange", "H"),
        saving=Saving("block", lambda k: 1 - k),
        partite=hyperclique,
        schedules={"block": _BLOCK},
        order=lambda shape: Growth(shape.k, (shape.k - 1) / (shape.r - 1)),
        model=Model(_work, oblivious=True),
    )
)
