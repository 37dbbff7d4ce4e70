"""The search of a graph or hypergraph in its sorted list of edges, with nothing built first.

A clique is its first r vertices, an edge, and later vertices that complete the same face. Each vertex added makes
new faces, and the candidates that do not complete those too are dropped. The edges of a face lie together.
"""

import math
from typing import NamedTuple

import numpy as np

from kclique.algos.core.job import Job
from kclique.algos.core.sink import NODES, PROBES, emit, listing, stopped, tally
from kclique.graphs.sparse import SparseGraph
from kclique.simd.jit import bare_kernel, step
from kclique.simd.words import Pointer, at

_SHORT_WIDTH = 256  # vertices after a face


class _Search(NamedTuple):
    """One thread's working memory."""

    clique: np.ndarray  # (k,)
    candidates: np.ndarray  # (k - r + 1, widest): row d is for the clique's place r + d
    taken: np.ndarray  # (k - r + 1,) of each row, and
    sizes: np.ndarray  # its length
    others: np.ndarray  # (r,): the places in the clique of a face's vertices, but for the newest
    edge: np.ndarray  # (r,) the one sought


@step
def _is_before(one: Pointer, other: Pointer, r: int) -> bool:
    column = 0
    while column < r - 1 and one[column] == other[column]:
        column += 1
    return one[column] < other[column]


@step
def _seek(edges: np.ndarray, low: int, wanted: Pointer, sink: Pointer) -> int:
    """The first edge from `low` on that is not before the one wanted; in steps that double, as it is mostly near."""
    r, high, reach = edges.shape[1], low, 1
    while high < len(edges) and _is_before(at(edges, high * r), wanted, r):
        low, high, reach = high + 1, min(len(edges), high + reach), 2 * reach
        sink[PROBES] += 2
    while low < high:
        middle = (low + high) >> 1
        low, high = (middle + 1, high) if _is_before(at(edges, middle * r), wanted, r) else (low, middle)
    sink[PROBES] += 1
    return low


@step
def _next_face(others: np.ndarray, count: int, place: int) -> bool:
    """On to the next `count` of the places before `place`, if there are any more."""
    last = count - 1
    while last >= 0 and others[last] == place - count + last:
        last -= 1
    for column in range(count - 1, last - 1 if last >= 0 else count, -1):
        others[column] = others[last] + 1 + column - last
    return last >= 0


@step
def _sift(
    edges: np.ndarray, first: int, place: int, kept: Pointer, size: int, needed: int, own: _Search, sink: Pointer
) -> int:
    """Keep the candidates that complete each face through the clique's vertex at `place`. Returns how many."""
    r, wanted = edges.shape[1], at(own.edge, 0)
    for column in range(r - 2):
        own.others[column] = column
    while True:
        for column in range(r - 2):
            wanted[column] = own.clique[own.others[column]]
        wanted[r - 2], found, before, size = own.clique[place], first, size, 0
        for candidate in range(before):
            wanted[r - 1] = kept[size] = kept[candidate]
            found = _seek(edges, found, wanted, sink)
            size += found < len(edges) and not _is_before(wanted, at(edges, found * r), r)
        if size < needed or not _next_face(own.others, r - 2, place):
            return size


@bare_kernel
def _search(edges: np.ndarray, most_probes: int, own: _Search, start: int, stop: int, sinks: np.ndarray) -> None:
    """A unit is an edge."""
    sink, r, k, width, end = at(sinks, 0), edges.shape[1], len(own.clique), own.candidates.shape[1], start
    for first in range(start, stop):
        end = max(end, first + 1)
        while end < len(edges) and not _is_before(at(edges, first * r), at(edges, end * r), r - 1):
            end += 1
        size, depth = min(width, end - first - 1), 0
        if size < k - r:
            continue
        for column in range(r):
            own.clique[column] = edges[first, column]
        for candidate in range(size):
            own.candidates[0, candidate] = edges[first + 1 + candidate, r - 1]
        own.taken[0], own.sizes[0] = 0, _sift(edges, first, r - 1, at(own.candidates, 0), size, k - r, own, sink)
        while depth >= 0:
            if stopped(sink) or sink[PROBES] > most_probes:
                return
            left, needed, row = own.sizes[depth] - own.taken[depth], k - r - depth, at(own.candidates, depth * width)
            if left < needed or (needed == 1 and not listing(sink)):
                tally(sink, left if needed == 1 else 0)
                depth -= 1
                continue
            own.clique[r + depth] = row[own.taken[depth]]
            own.taken[depth] += 1
            if needed == 1:
                emit(sink, at(own.clique, 0), k)
                continue
            for candidate in range(left - 1):
                row[width + candidate] = row[own.taken[depth] + candidate]
            sink[NODES] += 1
            size = _sift(edges, first, r + depth, at(row, width), left - 1, needed - 1, own, sink)
            depth += 1
            own.taken[depth], own.sizes[depth] = 0, size


def _run(job: Job, g: SparseGraph, k: int, width: int, units: int, most_probes: int, effort: float) -> None:
    def scratch() -> tuple[_Search]:
        rows, (taken, sizes) = np.empty((k - g.r + 1, width), np.int32), np.empty((2, k - g.r + 1), np.int64)
        return (_Search(np.empty(k, np.int64), rows, taken, sizes, np.empty(g.r, np.int64), np.empty(g.r, np.int32)),)

    if math.comb(k, g.r) <= g.num_edges:
        job.search(_search, g.edge_array, most_probes, units=units, k=k, effort=effort, scratch=scratch)


def search_edge_list(job: Job, g: SparseGraph, k: int) -> None:
    faces = g.edge_array[:, :-1]
    ends = np.flatnonzero(np.concatenate([[True], (faces[1:] != faces[:-1]).any(axis=1), [True]]))
    width = int(np.diff(ends).max())
    _run(job, g, k, width, g.num_edges, 2**62, g.num_edges * width ** min(k - g.r, 20))


def short_search(job: Job, g: SparseGraph, k: int, probes: int) -> None:
    """Look for one clique, for some `probes` and among a face's first vertices. It may well miss one."""
    _run(job, g, k, _SHORT_WIDTH, min(g.num_edges, probes), probes, 0)
