"""The cliques through each vertex or edge, from the pivot tree (Jain and Seshadhri).

Of a leaf's C(p, j) cliques, a set with i optional vertices is in C(p - i, j - i). A count is a row of digits of
62 bits, lowest first, so that it is exact at any size.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from kclique.algos.core.job import Job
from kclique.algos.core.sink import WORD_OPS, stopped
from kclique.algos.sparse.ordered_search import row_stride
from kclique.algos.sparse.pivoting import (
    EDGES,
    HEADER,
    NEEDED,
    OPTIONAL,
    SIZE,
    PivotTree,
    next_node,
    open_node,
    pivot_tree_for,
    plant,
)
from kclique.algos.sparse.roots import Neighbourhood, Roots, could_hold, effort_of, neighbourhood_for, symmetrise
from kclique.simd.jit import bare_kernel, routine, step
from kclique.simd.words import Pointer, at, count_common, drop_lowest, low_bits, lowest_bit, next_member
from kclique.support.memory import require_memory

_DIGIT = 62


class Credits(NamedTuple):
    """One thread's counts."""

    totals: np.ndarray  # (vertices or directed edges, digits)
    local: np.ndarray  # (1 or size + 1, size + 1, digits), for the root in hand, which comes last; zero between roots
    amount: np.ndarray  # (digits,)


@step
def _add(total: Pointer, amount: Pointer, digits: int) -> None:
    carry = digit = 0
    while digit < digits:
        carry += total[digit] + amount[digit]
        total[digit], carry, digit = carry & low_bits(_DIGIT), carry >> _DIGIT, digit + 1


@bare_kernel
def _fill_binomials(table: np.ndarray) -> None:
    """[p, j] = C(p, j), by Pascal's rule. One too large for its digits is in no count."""
    _, sizes, digits = table.shape
    for p in range(len(table)):
        table[p, 0, 0] = 1
        for j in range(1, min(p + 1, sizes)):
            for above in range(j - 1, j + 1):
                _add(at(table, (p * sizes + j) * digits), at(table, ((p - 1) * sizes + above) * digits), digits)


@step
def _cell(own: Credits, one: int, other: int) -> Pointer:
    return at(own.local, (min(one, other) * own.local.shape[1] + max(one, other)) * len(own.amount))


@routine
def _credit(own: Credits, vertex: int, partners: Pointer, count: int, amount: Pointer, sink: Pointer) -> None:
    """Add to the edges from a vertex to its partners. Vertices' own counts are those with the partner 0."""
    for place in range(count):
        _add(_cell(own, vertex, partners[place]), amount, len(own.amount))
    sink[WORD_OPS] += count * len(own.amount)


@step
def _credit_clique(
    frame: Pointer, k: int, pairs: bool, binomials: np.ndarray, tree: PivotTree, own: Credits, sink: Pointer
) -> None:
    """A leaf without candidates."""
    j, p, digits = frame[NEEDED], frame[OPTIONAL], len(own.amount)
    held, optional, diagonal = at(tree.held, j), at(tree.optional, 0), (binomials.shape[1] + 1) * digits
    every = at(binomials, (p * binomials.shape[1] + j) * digits)
    with_one, with_two = at(every, -diagonal), at(every, -2 * diagonal)
    if not pairs:
        _credit(own, 0, held, k - j, every, sink)
        _credit(own, 0, optional, p, with_one, sink)
        return
    for place in range(k - j):
        _credit(own, held[place], held, place, every, sink)
        _credit(own, held[place], optional, p, with_one, sink)
    for place in range(p):
        _credit(own, optional[place], optional, place, with_two, sink)


@step
def _credit_edges(
    rows: Pointer, stride: int, frame: Pointer, k: int, pairs: bool, tree: PivotTree, own: Credits, sink: Pointer
) -> None:
    """A leaf that needs two vertices: any edge among the optional ones, which are joined to all, and the candidates."""
    p, size, candidates, amount = frame[OPTIONAL], frame[SIZE], at(frame, HEADER), at(own.amount, 0)
    held, loose = at(tree.held, 2), at(tree.optional, 0)
    amount[0] = p * (p - 1) // 2 + p * size + frame[EDGES]
    for place in range(k - 2 if pairs else 1):
        _credit(own, held[place] if pairs else 0, held, place if pairs else k - 2, amount, sink)
    vertex = -1
    for place in range(p + size):
        amount[0] = p + size - 1
        if place >= p:
            vertex = loose[place] = next_member(candidates, vertex + 1, stride)
            amount[0] = p + count_common(at(rows, vertex * stride), candidates, stride)
        if not pairs:
            _credit(own, 0, at(loose, place), 1, amount, sink)
            continue
        _credit(own, loose[place], held, k - 2, amount, sink)
        amount[0] = 1
        _credit(own, loose[place], loose, min(place, p), amount, sink)
        for word in range((vertex >> 6) + 1 if place >= p else 0):
            earlier = rows[vertex * stride + word] & candidates[word] & low_bits(vertex - 64 * word)
            while earlier:
                _add(_cell(own, vertex, 64 * word + lowest_bit(earlier)), amount, len(own.amount))
                earlier = drop_lowest(earlier)
    sink[WORD_OPS] += size * stride + pairs * frame[EDGES]


@step
def _move(cell: Pointer, total: int, own: Credits) -> None:
    _add(at(own.totals, total * len(own.amount)), cell, len(own.amount))
    for digit in range(len(own.amount)):
        cell[digit] = 0


@routine
def _settle(g: Roots, root: int, pairs: bool, near: Neighbourhood, own: Credits, sink: Pointer) -> None:
    """From the root's counts to the graph's."""
    size, members, places, later = g.starts[root + 1] - g.starts[root], near.members, at(near.places, 0), at(g.later, 0)
    members[size] = root
    for place in range(size + 1):
        places[members[place]] = place + 1
    for place in range(size + 1):
        if not pairs:
            _move(_cell(own, 0, place), g.order[members[place]], own)
            continue
        for edge in range(g.starts[members[place]], g.starts[members[place] + 1]):
            if places[later[edge]]:
                _move(_cell(own, place, places[later[edge]] - 1), edge, own)
        sink[WORD_OPS] += g.starts[members[place] + 1] - g.starts[members[place]]
    for place in range(size + 1):
        places[members[place]] = 0


@bare_kernel
def _search(
    g: Roots,
    k: int,
    pairs: bool,
    binomials: np.ndarray,
    near: Neighbourhood,
    tree: PivotTree,
    own: Credits,
    start: int,
    stop: int,
    sinks: np.ndarray,
) -> None:
    """A unit is a root."""
    sink, rows = at(sinks, 0), at(near.matrix, 0)
    for root in range(start, stop):
        if not could_hold(g, root, k, near, sink):
            continue
        size, depth = g.starts[root + 1] - g.starts[root], 0
        symmetrise(rows, size, at(tree.square, 0), sink)
        plant(at(tree.frames, 0), size, k - 1)
        tree.held[k - 1] = size
        while depth >= 0 and not stopped(sink):
            frame = at(tree.frames, depth * tree.frames.shape[1])
            if open_node(rows, row_stride(size), frame, True, 0, at(tree.optional, 0), sink):
                if frame[NEEDED] == 2:
                    _credit_edges(rows, row_stride(size), frame, k, pairs, tree, own, sink)
                else:
                    _credit_clique(frame, k, pairs, binomials, tree, own, sink)
            depth = next_node(rows, row_stride(size), tree, depth)
        _settle(g, root, pairs, near, own, sink)


def _exact(digits: np.ndarray) -> np.ndarray:
    """(t, digits) -> (t,), as int64 where all fit."""
    if not digits[:, 1:].any():
        return digits[:, 0].copy()
    numbers = sum(column.astype(object) << _DIGIT * place for place, column in enumerate(digits.T))
    return np.asarray(numbers, np.int64 if np.max(numbers) < 2**63 else object)


def cliques_through(job: Job, g: Roots, k: int, pairs: bool) -> np.ndarray:
    """For k ≥ 3, a count for each of the graph's vertices; or, with `pairs`, for each entry of `g.later`."""
    n, count, side = len(g.order), len(g.later if pairs else g.order), g.widest + 1
    if side < k:
        return np.zeros(count, np.int64)
    digits = (n * math.comb(g.widest, k - 1)).bit_length() // _DIGIT + 1
    cells = side * k + job.threads * (count + side ** (1 + pairs))
    require_memory(8 * digits * cells, f"counts of up to {_DIGIT * digits} bits", "lower k or threads")
    _fill_binomials(binomials := np.zeros((side, k, digits), np.int64))
    totals = []

    def scratch() -> tuple[Any, ...]:
        totals.append(np.zeros((count, digits), np.int64))
        own = Credits(totals[-1], np.zeros((side**pairs, side, digits), np.int64), np.zeros(digits, np.int64))
        return neighbourhood_for(g), pivot_tree_for(g.widest, k), own

    job.search(_search, g, k, pairs, binomials, units=n, k=k, effort=effort_of(g, k), scratch=scratch)
    total = np.zeros((count, digits), np.int64)
    for own in totals:
        total += own
        for digit in range(digits - 1):
            total[:, digit + 1] += total[:, digit] >> _DIGIT
            total[:, digit] &= (1 << _DIGIT) - 1
    return _exact(total)
