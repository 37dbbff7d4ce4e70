"""What a dense graph is made of: the components of its complement, and a colouring by large independent sets.

The colouring is MoMC's (Li, Jiang and Manyà), with a local search for each set. Where it has hardly more colours than
a largest clique has vertices, greedy colouring in its order bounds every node about as tightly. Elsewhere an order by
degree is far better.
"""

from typing import NamedTuple

import numpy as np

from kclique.algos.core.job import Job
from kclique.algos.core.ordering import Directed
from kclique.algos.core.sink import SINK_SLOTS, WORD_OPS, stopped
from kclique.algos.sparse.colouring import colour_plainly
from kclique.algos.sparse.local_search import walk, walking_room
from kclique.algos.sparse.ordered_search import row_stride
from kclique.algos.sparse.reindexing import complement_component
from kclique.algos.sparse.roots import core_matrix, symmetrise
from kclique.graphs.packing import aligned_zeros, count_bits, pack, unpack
from kclique.graphs.sparse import SparseGraph
from kclique.simd.jit import bare_kernel
from kclique.simd.words import at, fill_ones, low_bits, next_member, word_count

_MOVES_A_VERTEX = 2  # after which the largest independent set so far is taken
_MOST_LINKS = 128  # non-edges between the parts of a near-join; the search may recurse once for each


class Core(NamedTuple):
    """The last vertices of an order."""

    size: int
    joined: np.ndarray  # (size, stride), symmetric
    apart: np.ndarray  # its complement


class Part(NamedTuple):
    vertices: np.ndarray
    colours: int  # of a greedy colouring, and so a bound on its clique number


@bare_kernel
def _complete(size: int, joined: np.ndarray, apart: np.ndarray, room: np.ndarray) -> int:
    """Make `joined` symmetric, and `apart` its complement. Returns their stride."""
    stride = row_stride(size)
    symmetrise(at(joined, 0), size, at(room, 0), at(room, 64))
    for vertex in range(size):
        for word in range(word_count(size)):
            apart[vertex * stride + word] = ~joined[vertex * stride + word] & low_bits(size - 64 * word)
        apart[vertex * stride + (vertex >> 6)] ^= 1 << (vertex & 63)
    return stride


def core_of(job: Job, g: Directed, size: int) -> Core:
    joined, room = core_matrix(g, size), np.zeros(64 + SINK_SLOTS, np.int64)
    apart = aligned_zeros(len(joined))
    stride = _complete(size, joined, apart, room)
    job.spend(word_ops=2 * size * stride)
    return Core(size, *(matrix[: size * stride].reshape(size, stride) for matrix in (joined, apart)))


def subgraph(core: Core, vertices: np.ndarray) -> SparseGraph:
    edges = np.argwhere(np.triu(unpack(core.joined[vertices], core.size)[:, vertices]))
    return SparseGraph(len(vertices), edges.astype(np.int32, order="C"))


def non_edges(core: Core, vertices: np.ndarray) -> np.ndarray:
    """Among the vertices, each in both directions."""
    return vertices[np.argwhere(unpack(core.apart[vertices], core.size)[:, vertices])]


@bare_kernel
def _join_weak_pairs(core: Core, relaxed: np.ndarray, start: int, stop: int, sinks: np.ndarray) -> None:
    """Add the non-edges that lie in no independent triple."""
    rows, stride = at(core.apart, 0), row_stride(core.size)
    for vertex in range(start, stop):
        row, other = at(rows, vertex * stride), next_member(at(rows, vertex * stride), 0, stride)
        while other >= 0:
            word = 0
            while word < stride and not row[word] & rows[other * stride + word]:
                word += 1
            relaxed[vertex, other >> 6] |= int(word == stride) << (other & 63)
            other = next_member(row, other + 1, stride)
            sinks[WORD_OPS] += 1 + word


@bare_kernel
def _label_components(
    joined: np.ndarray,
    labels: np.ndarray,
    bounds: np.ndarray,
    room: np.ndarray,
    _start: int,
    _stop: int,
    sinks: np.ndarray,
) -> None:
    rows, (size, stride), sink = at(joined, 0), joined.shape, at(sinks, 0)
    rest, part, spare = at(room, 0), at(room, stride), at(room, 2 * stride)
    fill_ones(rest, size)
    for label in range(size):
        staying = complement_component(rows, stride, rest, part, spare, sink)
        bounds[label] = colour_plainly(rows, stride, part, size, spare, at(spare, stride), sink)
        vertex = next_member(part, 0, stride)
        while vertex >= 0:
            labels[vertex], vertex = label, next_member(part, vertex + 1, stride)
        if not staying:
            return


def _components(job: Job, joined: np.ndarray) -> list[Part]:
    labels, bounds = np.zeros((2, len(joined)), np.int64)
    job.search(
        _label_components,
        joined,
        labels,
        bounds,
        np.zeros(4 * joined.shape[1], np.int64),
        units=1,
        k=1,
        effort=joined.size,
    )
    parts = [Part(np.flatnonzero(labels == label), int(bounds[label])) for label in range(labels.max() + 1)]
    return sorted(parts, key=lambda part: len(part.vertices))


def parts_of(job: Job, core: Core) -> list[Part]:
    """The components of the complement, smallest first; or failing that, parts with few non-edges between them.

    A lone non-edge between two parts lies in no independent triple, where most of those inside a part do.
    """
    if len(parts := _components(job, core.joined)) > 1:
        return parts
    relaxed = core.joined.copy()
    job.search(_join_weak_pairs, core, relaxed, units=core.size, k=1, effort=core.size**2)
    alone = count_bits(relaxed) == core.size - 1  # in no triple at all, so none of their non-edges is exceptional
    relaxed &= core.joined | ~pack(np.pad(alone, (0, 64 * relaxed.shape[1] - core.size)))
    relaxed[alone] = core.joined[alone]
    near = _components(job, relaxed)
    if 4 * len(near[-1].vertices) > 3 * core.size:
        return parts
    links = (count_bits(core.apart).sum() - sum(len(non_edges(core, part.vertices)) for part in near)) // 2
    return near if links <= min(core.size // 4, _MOST_LINKS) else parts


@bare_kernel
def _take_independent_sets(
    core: Core,
    most: int,
    colours: np.ndarray,
    best: np.ndarray,
    room: np.ndarray,
    _start: int,
    _stop: int,
    sinks: np.ndarray,
) -> None:
    colour, left, last, sink = 0, core.size, core.size, at(sinks, 0)
    fill_ones(at(room, 0), core.size)
    while 0 < left <= (most - colour) * last and not stopped(sink):
        last = walk(at(core.apart, 0), core.size, _MOVES_A_VERTEX * core.size, last, at(best, 0), at(room, 0), sink)
        for place in range(last):
            colours[best[place]] = colour
            room[best[place] >> 6] ^= 1 << (best[place] & 63)
        colour, left = colour + 1, left - last


def colour_by_independent_sets(job: Job, core: Core, most: int) -> np.ndarray | None:
    """Each vertex's colour; None as soon as it is clear that `most` colours will not do."""
    colours, best = np.full((2, core.size), -1)
    room = walking_room(core.size)
    job.search(_take_independent_sets, core, most, colours, best, room, units=1, k=1, effort=core.size**3)
    return colours if colours.min() >= 0 else None
