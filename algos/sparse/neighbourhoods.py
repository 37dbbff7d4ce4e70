"""The search of a sparse graph: each vertex's later neighbourhood, which is small, becomes a bit matrix."""

from typing import Any, NamedTuple

import numpy as np

from kclique.algos.core.job import Job
from kclique.algos.core.ordering import OVERRUN
from kclique.algos.core.sink import PROBES, listing, tally
from kclique.algos.sparse.ordered_search import count_cliques, frames_for, list_cliques, matrix_words
from kclique.algos.sparse.roots import (
    Neighbourhood,
    Roots,
    could_hold,
    effort_of,
    fetch_ahead,
    name_members,
    neighbourhood_for,
    require_matrices,
)
from kclique.graphs.packing import aligned_zeros
from kclique.simd.jit import bare_kernel, step
from kclique.simd.vectors import load, store, zeros
from kclique.simd.words import Pointer, at

_QUEUED = 2048  # vertices, which stay in the first-level cache


class Enumerating(NamedTuple):
    """One thread's working memory."""

    workspace: np.ndarray  # a matrix, or for listing a mask, at each depth
    frames: np.ndarray
    clique: np.ndarray


def enumerating_for(job: Job, g: Roots, k: int) -> Enumerating:
    matrices = 0 if job.listing else max(0, k - 4)
    require_matrices(g, job.threads * (1 + matrices))
    workspace = aligned_zeros(max(k * (g.widest // 64 + 1), matrices * (matrix_words(g.widest) + 32)))
    return Enumerating(workspace, frames_for(k, g.widest), np.empty(k + 3, np.int64))


@step
def enumerate_root(g: Roots, root: int, k: int, near: Neighbourhood, own: Enumerating, sink: Pointer) -> None:
    """Report the k-cliques of a root that has been packed."""
    rows, size = at(near.matrix, 0), g.starts[root + 1] - g.starts[root]
    workspace, frames = at(own.workspace, 0), at(own.frames, 0)
    if listing(sink):
        own.clique[0] = g.order[root]
        name_members(g, size, near)
        list_cliques(rows, size, k, at(near.members, 0), at(own.clique, 0), workspace, frames, sink)
    else:
        count_cliques(rows, size, k - 1, 0, size, workspace, len(near.matrix), frames, sink)


@bare_kernel
def _search(g: Roots, k: int, near: Neighbourhood, own: Enumerating, start: int, stop: int, sinks: np.ndarray) -> None:
    """A unit is a root."""
    for root in range(start, stop):
        if could_hold(g, root, k, near, at(sinks, 0)):
            enumerate_root(g, root, k, near, own, at(sinks, 0))


@bare_kernel
def _count_triangles(
    starts: np.ndarray,
    later: np.ndarray,
    marks: np.ndarray,
    queue: np.ndarray,
    start: int,
    stop: int,
    sinks: np.ndarray,
) -> None:
    """Triangles need no matrix: mark the root's later neighbours, and add up the marks on theirs.

    The end of a short list is a mispredicted branch, so the lists are first joined into one, a vector at a time.
    """
    sink, first, neighbour, marked, queued = at(sinks, 0), at(starts, 0), at(later, 0), at(marks, 0), at(queue, 0)
    zero = zeros(16)  # as wide as OVERRUN entries
    for root in range(start, stop):
        if first[root + 1] - first[root] < 2:
            continue
        for edge in range(first[root], first[root + 1]):
            marked[neighbour[edge]] = 1
        found, edge = 0, first[root]
        while edge < first[root + 1]:
            length = 0
            while edge < first[root + 1] and length < _QUEUED:
                fetch_ahead(first, neighbour, edge, len(later))
                onward, end = first[neighbour[edge]], first[neighbour[edge] + 1]
                store(queued, length, load(neighbour, onward, zero))
                copied = OVERRUN
                while copied < end - onward:
                    store(queued, length + copied, load(neighbour, onward + copied, zero))
                    copied += OVERRUN
                length, edge = length + end - onward, edge + 1
            for place in range(length):
                found += marked[queued[place]]
            sink[PROBES] += length
        for edge in range(first[root], first[root + 1]):
            marked[neighbour[edge]] = 0
        if tally(sink, found):
            return


def search_neighbourhoods(job: Job, g: Roots, k: int) -> None:
    n = len(g.order)
    if g.widest < k - 1:
        return

    def marks_and_queue() -> tuple[Any, ...]:
        return np.zeros(n, np.uint8), np.empty(_QUEUED + g.widest + OVERRUN, np.int32)

    def matrices() -> tuple[Any, ...]:
        return neighbourhood_for(g), enumerating_for(job, g, k)

    if k == 3 and not job.listing:
        job.search(_count_triangles, g.starts, g.later, units=n, k=k, effort=effort_of(g, k), scratch=marks_and_queue)
    else:
        job.search(_search, g, k, units=n, k=k, effort=effort_of(g, k), scratch=matrices)
