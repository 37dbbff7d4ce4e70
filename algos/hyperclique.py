"""Listing k-cliques of r-uniform hypergraphs (§5, Theorem 3): O(n^k / log^((k-1)/(r-1)) n + t).

Cut V₂, ..., V_k into blocks of s = Θ(log^(1/(r-1)) n) vertices. On k - 1 blocks, the link of a vertex v of V₁ is a
hypergraph small enough to be a key. Its entry holds the tuples that are cliques both of the link and of the
graph, and those are the cliques through v.

The paper builds a table for each choice of blocks. They differ only in which tuples are cliques of the graph, so
here one table holds the link's cliques as a mask, and one AND applies the rest.
"""

import math
from itertools import combinations

import numpy as np

from kclique.algos.core.job import Job
from kclique.algos.core.registry import Algorithm, Domain, Growth, register
from kclique.algos.core.schedules import Parameter, Shape, at_least, block_sizes, blocks_in, largest_blocks
from kclique.algos.core.sink import LOOKUPS, WORD_OPS, emit, listing, tally
from kclique.algos.steps.keys import clique_table, key_bits, tile_keys, tuples_through
from kclique.graphs.jit import bare_kernel, routine, step
from kclique.graphs.packed import PackedGraph, Parts
from kclique.graphs.words import Pointer, at, drop_lowest, lowest_bit, popcount


def _faces(k: int, size: int) -> list[Parts]:
    """Sets of blocked parts, numbered from 0; those without the last part come first."""
    return sorted(combinations(range(k - 1), size), key=lambda face: face[-1])


def _practical_block(shape: Shape) -> tuple[int, ...]:
    """One shared table can have n^(7/3) entries, up to those that stay in cache."""
    faces = _faces(shape.k, shape.r - 1)
    return largest_blocks(shape.k - 1, lambda block: key_bits(block, faces), min(20, 7 / 3 * shape.log))


_BLOCK = Parameter(
    block_sizes(lambda shape: shape.k - 1, largest=8),
    practical=_practical_block,
    paper=lambda shape: at_least((shape.log / (2 * math.comb(shape.k - 1, shape.r - 1))) ** (1 / (shape.r - 1)), 2),
)


def _cost(shape: Shape, _density: float) -> float:
    n, k, r, block = shape.n, shape.k, shape.r, shape.chosen["block"]
    counts = [blocks_in(n, size) for size in block]
    pieces = sum(n ** (r - 1) * counts[face[-1]] for face in _faces(k, r - 1) + _faces(k, r))
    return math.prod(counts) * (n + math.comb(k - 1, r)) + pieces + 2 ** key_bits(block, _faces(k, r - 1))


@step
def _place(index: np.ndarray, piece: int, chosen: Pointer) -> int:
    """Where a piece begins for the chosen blocks. A row of `index` is an offset, then a stride a part."""
    offset = index[piece, 0]
    for part in range(index.shape[1] - 1):
        offset += chosen[part] * index[piece, part + 1]
    return offset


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
    links: np.ndarray,
    link_index: np.ndarray,
    front_links: int,
    edges: np.ndarray,
    edge_index: np.ndarray,
    block: np.ndarray,
    counts: np.ndarray,
    keys: np.ndarray,
    blocks: np.ndarray,
    clique: np.ndarray,
    start: int,
    stop: int,
    sinks: np.ndarray,
) -> None:
    """A unit is a block of each of V₂, ..., V_(k-1). The first `front_links` pieces of a key do not involve V_k."""
    sink, entries, chosen, n, last = at(sinks, 0), at(table, 0), at(blocks, 0), keys.shape[1], len(block) - 1
    front, key = at(keys, 0), at(keys, n)
    for unit in range(start, stop):
        rest = unit
        for part in range(last):
            chosen[part], rest = rest % counts[part], rest // counts[part]
        for vertex in range(n):
            front[vertex] = 0
        for piece in range(front_links):
            link = at(links, _place(link_index, piece, chosen))
            for vertex in range(n):
                front[vertex] |= link[vertex]
        for last_block in range(counts[last]):
            chosen[last], in_graph, so_far = last_block, -1, front
            for piece in range(len(edge_index)):
                in_graph &= edges[_place(edge_index, piece, chosen)]
            for piece in range(front_links, len(link_index)):
                link = at(links, _place(link_index, piece, chosen))
                for vertex in range(n):
                    key[vertex] = so_far[vertex] | link[vertex]
                so_far = key
            cliques = 0
            for vertex in range(n):
                cliques += popcount(entries[key[vertex]] & in_graph)
            sink[LOOKUPS] += n
            sink[WORD_OPS] += len(edge_index)
            if tally(sink, 0 if listing(sink) else cliques):
                return
            for vertex in range(n if cliques and listing(sink) else 0):
                clique[0], tuples = vertex, entries[key[vertex]] & in_graph
                if tuples and _list_tuples(tuples, chosen, block, at(clique, 0), sink):
                    return


def _joined(pieces: dict[Parts, np.ndarray], parts: int) -> tuple[np.ndarray, np.ndarray]:
    """All the pieces in one array, and the index that `_place` reads."""
    index, offset = np.zeros((len(pieces), parts + 1), np.int64), 0
    for row, (face, piece) in zip(index, pieces.items(), strict=True):
        row[0], offset = offset, offset + piece.size
        row[[axis + 1 for axis in face]] = [math.prod(piece.shape[place + 1 :]) for place in range(len(face))]
    return np.concatenate([piece.ravel() for piece in pieces.values()]), index


def hyperclique(job: Job, g: PackedGraph, *, block: tuple[int, ...]) -> None:
    faces = _faces(g.k, g.r - 1)
    table, codes = clique_table(job, block, faces)
    links = {
        face: np.moveaxis(tile_keys(job, g, (0, *(axis + 1 for axis in face)), code[None]), 0, -1)
        for face, code in zip(faces, codes, strict=True)
    }
    edges = {
        face: tile_keys(job, g, tuple(axis + 1 for axis in face), tuples_through(block, face))
        for face in _faces(g.k, g.r)
    }
    counts = [blocks_in(size, own) for size, own in zip(g.sizes[1:], block, strict=True)]

    def scratch() -> tuple[np.ndarray, ...]:
        return np.empty((2, g.sizes[0]), np.uint32), np.zeros(g.k, np.int64), np.empty(g.k, np.int64)

    front_links = math.comb(g.k - 2, g.r - 1)
    arguments = (
        table,
        *_joined(links, g.k - 1),
        front_links,
        *_joined(edges, g.k - 1),
        np.array(block),
        np.array(counts),
    )
    effort = 2 * g.sizes[0] * math.prod(counts)
    job.search(_search, *arguments, units=math.prod(counts[:-1]), k=g.k, effort=effort, scratch=scratch)


register(
    Algorithm(
        name="hyperclique",
        summary="Four-Russians on the links of a hypergraph's vertices.",
        source="§5",
        bound="n^k / log^((k−1)/(r−1)) n + t",
        domain=Domain("3 ≤ r < k", lambda k, r: 3 <= r < k),
        partite=hyperclique,
        schedules={"block": _BLOCK},
        order=lambda shape: Growth(shape.k, (shape.k - 1) / (shape.r - 1)),
        cost=_cost,
    )
)
