"""Branch and bound with colour bounds, for cliques near the largest (Tomita et al.; San Segundo et al.; Li and Quan).

A greedy clique and a short local search come first. Then each root of a degeneracy order, densest first, has its
later neighbours peeled to the core that could hold the clique, and searched by `bounded_search`.
"""

from typing import Any

import numpy as np

from kclique.algos.core.job import Job
from kclique.algos.core.registry import GRAPHS, Algorithm, Family, Look, Role, register
from kclique.algos.core.sink import LIMIT
from kclique.algos.sparse.bounded_search import MATRICES, Bounding, bounding_for, focus_root, search_focused
from kclique.algos.sparse.colouring import needs_colours
from kclique.algos.sparse.local_search import large_clique
from kclique.algos.sparse.ordering import Directed, degeneracy_order, direct
from kclique.algos.sparse.roots import (
    Neighbourhood,
    Roots,
    could_hold,
    effort_of,
    name_members,
    neighbourhood_for,
    require_matrices,
    roots_of,
    symmetrise,
)
from kclique.graphs.graph import Graph
from kclique.graphs.sparse import SparseGraph
from kclique.graphs.storage import as_sparse
from kclique.simd.jit import bare_kernel
from kclique.simd.words import at


@bare_kernel
def _search(
    g: Roots,
    goal: np.ndarray,
    rising: bool,
    near: Neighbourhood,
    own: Bounding,
    start: int,
    stop: int,
    sinks: np.ndarray,
) -> None:
    """A unit is a root, counted from the last."""
    sink, rows = at(sinks, 0), at(near.matrix, 0)
    for root in range(len(g.order) - 1 - start, len(g.order) - 1 - stop, -1):
        size, k = g.starts[root + 1] - g.starts[root], goal[0]
        if not (could_hold(g, root, k, near, sink) and needs_colours(rows, size, k - 1, at(own.room, 0), sink)):
            continue
        symmetrise(rows, size, at(own.room, 0), sink)
        name_members(g, size, near)
        own.clique[0] = g.order[root]
        if focus_root(rows, size, at(near.members, 0), k, rising or sink[LIMIT] == 1, own, sink):
            search_focused(at(goal, 0), rising, False, own, sink)


def _search_roots(job: Job, directed: Directed, k: int, rising: bool) -> list[np.ndarray]:
    """Returns the largest clique that each thread found, where the goal is `rising` from k."""
    if job.done or directed.widest < k - 1:
        return []
    g = roots_of(directed)
    require_matrices(g, job.threads * (1 + MATRICES))
    owned: list[Bounding] = []

    def scratch() -> tuple[Any, ...]:
        owned.append(bounding_for(g.widest, g.widest + 1 if rising else k))
        return neighbourhood_for(g), owned[-1]

    effort = effort_of(g, g.widest if rising else k)
    job.search(_search, g, np.array([k]), rising, units=len(g.order), k=k, effort=effort, scratch=scratch)
    return [own.best[1 : 1 + own.best[0]] for own in owned]


def guess_one(job: Job, g: Directed, k: int) -> None:
    """Where one clique is enough, try for it without a search."""
    if job.limit == 1 and g.widest >= k - 1 and len(clique := large_clique(job, g, k)) >= k:
        job.emit(clique[None, :k])


def search_directed(job: Job, g: Directed, k: int) -> None:
    guess_one(job, g, k)
    _search_roots(job, g, k, rising=False)


def branch_and_bound(job: Job, g: SparseGraph, k: int) -> None:
    search_directed(job, direct(g, degeneracy_order(g)), k)


def largest_clique(job: Job, g: Graph, _k: int) -> np.ndarray:
    """Its vertices, in a graph that has some."""
    sparse = as_sparse(g)
    directed = direct(sparse, degeneracy_order(sparse))
    guess = large_clique(job, directed, directed.widest + 1)
    job.note(guess=len(guess))
    return max([guess, *_search_roots(job, directed, len(guess) + 1, rising=True)], key=len)


BRANCH_AND_BOUND = register(
    Algorithm(
        name="branch_and_bound",
        summary="Branches only on the vertices that colouring, recolouring and unit propagation leave.",
        source="Tomita et al.; Li–Quan",
        bound="n · 2^c, c the degeneracy",
        domain=GRAPHS,
        role=Role.PRACTICAL,
        family=Family.SPARSE,
        look=Look("wine", "*"),
        general=branch_and_bound,
        special={"max": largest_clique},
    )
)
