"""Exhaustive search, a machine word at a time: O(n^k / w), for graphs and hypergraphs. Folklore.

This is what practitioners write, and so the baseline that the packed kernels have to beat. It has the same
vectors, cache blocking and threads as they do.
"""

import math

import numpy as np

from kclique.algos.core.driver import run_instances
from kclique.algos.core.job import Job
from kclique.algos.core.models import Model
from kclique.algos.core.ordering import degeneracy_order, direct
from kclique.algos.core.reductions import pair_density, whole_graph
from kclique.algos.core.registry import EVERYTHING, Algorithm, Growth, Look, Role, register
from kclique.algos.exhaustive.tile_search import search_tiles
from kclique.algos.exhaustive.word_model import tile_search_work, word_search_work
from kclique.algos.exhaustive.word_search import search_words
from kclique.algos.products.by_words import multiply_by_words
from kclique.algos.sparse.neighbourhoods import search_neighbourhoods
from kclique.algos.sparse.ordered_search import count_cliques, frames_for, matrix_words
from kclique.algos.sparse.roots import edge_starts, roots_of, whole_matrix
from kclique.graphs.packed import PackedGraph
from kclique.graphs.packing import aligned_zeros
from kclique.graphs.sparse import SparseGraph
from kclique.simd.jit import bare_kernel
from kclique.simd.words import at, words_for
from kclique.support.memory import require_memory

WHOLE_FROM_DENSITY = 1 / 256  # a sparser matrix would be many times larger than the list of edges


def bitset(job: Job, g: PackedGraph) -> None:
    if g.r == 2 and not job.listing:
        search_tiles(job, g)
    else:
        search_words(job, g)


@bare_kernel
def _count_whole(
    matrix: np.ndarray,
    n: int,
    k: int,
    room: int,
    workspace: np.ndarray,
    frames: np.ndarray,
    start: int,
    stop: int,
    sinks: np.ndarray,
) -> None:
    count_cliques(at(matrix, 0), n, k, start, stop, at(workspace, 0), room, at(frames, 0), at(sinks, 0))


def bitset_general(job: Job, g: SparseGraph, k: int) -> None:
    n = g.num_vertices
    if pair_density(g) < WHOLE_FROM_DENSITY:
        job.note(matrices="neighbourhoods")
        search_neighbourhoods(job, roots_of(direct(g, degeneracy_order(g)), with_core=False), k)
        return
    job.note(matrices="whole")
    if job.listing:
        run_instances(job, BITSET, whole_graph(g, k), {})
        return
    widest = int(np.diff(edge_starts(g)).max()) if k > 3 else 0
    if k > 3 and widest < k - 1:
        return
    room = matrix_words(widest)
    require_memory(8 * (matrix_words(n) + job.threads * (k - 3) * room), "the bit matrices", "use algo='degeneracy'")
    matrix = whole_matrix(g)

    def scratch() -> tuple[np.ndarray, ...]:
        return aligned_zeros((k - 3) * room), frames_for(k, n)

    effort = g.num_edges * words_for(n) * math.comb(widest, min(k - 3, widest // 2))
    job.search(_count_whole, matrix, n, k, room, units=n, k=k, effort=effort, scratch=scratch)


BITSET = register(
    Algorithm(
        name="bitset",
        summary="Exhaustive search, a vector of words at a time.",
        source="folklore",
        bound="n^k / w",
        domain=EVERYTHING,
        role=Role.BASELINE,
        look=Look("black", "s"),
        shares=("degeneracy",),
        partite=bitset,
        general=bitset_general,
        special={"product": multiply_by_words},
        order=lambda shape: Growth(shape.k),
        model=Model(lambda g, shape: (tile_search_work if g.r == 2 else word_search_work)(g, shape), detects_only=True),
    )
)
