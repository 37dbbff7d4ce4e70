"""Branch and bound with colour bounds, for cliques near the largest (Tomita et al.; San Segundo et al.; Li and Quan).

A greedy clique and a short local search come first. Then each root of a degeneracy order, densest first, has its
later neighbours peeled to the core that could hold the clique (Chang), and searched by `bounded_search`. If that goes
on for long in a dense graph, the graph is split into the components of its complement, or ordered by a good colouring.
"""

import math
from itertools import combinations, islice
from typing import Any

import numpy as np

from kclique.algos.core.job import Job
from kclique.algos.core.ordering import Directed, degeneracy_order, direct, reorder
from kclique.algos.core.registry import GRAPHS, Algorithm, Look, Role, register
from kclique.algos.core.sink import LIMIT, STOP, WORD_OPS
from kclique.algos.sparse.bounded_search import (
    ENOUGH,
    LARGEST,
    MATRICES,
    NO_BUDGET,
    NO_COLOURS,
    Bounding,
    bounding_for,
    largest_found,
    search_bounded,
    start_root,
)
from kclique.algos.sparse.colouring import needs_colours
from kclique.algos.sparse.local_search import large_clique, order_around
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
from kclique.algos.sparse.structure import (
    Core,
    Part,
    colour_by_independent_sets,
    core_of,
    non_edges,
    parts_of,
    subgraph,
)
from kclique.graphs.graph import Graph
from kclique.graphs.sparse import SparseGraph
from kclique.graphs.storage import as_sparse
from kclique.simd.jit import bare_kernel
from kclique.simd.words import at

_DENSE = 0.45  # below this density of its core, a graph is neither split nor coloured as a whole
_FIRST_WORDS, _FIRST_WORDS_A_PAIR = 2**23, 8  # of search, beside which looking for a structure takes little
_FEW_CLIQUES = 256  # which Python takes from a larger one sooner than a search starts
_MOST_MISSING = 8  # edges, each of which may double the search of a near-join
_NONE = np.empty(0, np.int64)


@bare_kernel
def _search(
    g: Roots,
    goal: np.ndarray,
    rising: bool,
    left: np.ndarray,
    budget: int,
    near: Neighbourhood,
    own: Bounding,
    start: int,
    stop: int,
    sinks: np.ndarray,
) -> None:
    """A unit is one of the first `left[0]` roots, counted from the last.

    On a budget there is one unit, which takes root after root, and puts the number that remain in `left[1]`.
    """
    sink, rows = at(sinks, 0), at(near.matrix, 0)
    for root in range(left[0] - 1 - start, left[0] - 1 - stop if budget == NO_BUDGET else -1, -1):
        size, k = g.starts[root + 1] - g.starts[root], goal[0]
        if not (could_hold(g, root, k, near, sink) and needs_colours(rows, size, k - 1, at(own.room, 0), sink)):
            continue
        if sink[WORD_OPS] > budget:
            left[1] = root + 1
            return
        symmetrise(rows, size, at(own.room, 0), sink)
        name_members(g, size, near)
        own.clique[0] = g.order[root]
        narrow = start_root(rows, size, at(near.members, 0), k, rising or sink[LIMIT] == 1, own, sink)
        if narrow and not search_bounded(at(goal, 0), rising, False, own, sink):
            left[1] = root + 1
            return
        if own.levels[0, LARGEST] >= own.levels[0, ENOUGH]:
            sink[STOP] = 1


def _search_roots(
    job: Job, g: Roots, k: int, enough: int, roots: int, budget: int = NO_BUDGET, colours: np.ndarray = NO_COLOURS
) -> tuple[np.ndarray, int]:
    """As `_search_graph`, on the first roots. Also returns how many were left when the budget of words ran out."""
    require_matrices(g, job.threads * (1 + MATRICES))
    owned: list[Bounding] = []

    def scratch() -> tuple[Any, ...]:
        # A root may be left half done only where it has reported nothing.
        owned.append(bounding_for(g.widest, enough or k, colours, min(2 * budget, NO_BUDGET) if enough else NO_BUDGET))
        return neighbourhood_for(g), owned[-1]

    left, units, effort = np.array([roots, 0]), roots if budget == NO_BUDGET else 1, effort_of(g, enough or k)
    job.search(_search, g, np.array([k]), enough > 0, left, budget, units=units, k=k, effort=effort, scratch=scratch)
    return max([_NONE, *map(largest_found, owned)], key=len), int(left[1])


def _search_parts(job: Job, core: Core, parts: list[Part], k: int, enough: int) -> np.ndarray | None:
    """A join's largest clique is one of each part. Later parts give from their heuristic clique to their colours.

    In a near-join their union is a bound. Where it is too far from a clique, this gives up, and returns None.
    """
    graphs = [_directed(subgraph(core, part.vertices)) for part in parts]
    heuristics = [large_clique(job, g, enough) for g in graphs]
    at_least, at_most, union = sum(map(len, heuristics)), sum(part.colours for part in parts), _NONE
    for part, g, heuristic in zip(parts, graphs, heuristics, strict=True):
        at_least, at_most = at_least - len(heuristic), at_most - part.colours
        clique = _improve(job, g, heuristic, k - at_most - len(union), enough - at_least - len(union))
        if len(union := np.concatenate([union, part.vertices[clique]])) + at_most < k:
            return _NONE
    if not len(missing := non_edges(core, union)):
        return union
    if len(missing) > 2 * _MOST_MISSING:
        return None
    best = _NONE
    for vertex in missing[0]:  # a clique lacks one of the two
        others = np.delete(np.arange(core.size), vertex)
        g, most = _directed(subgraph(core, others)), min(enough, len(union))
        best = max(best, others[_improve(job, g, large_clique(job, g, most), max(k, len(best) + 1), most)], key=len)
    return best


def _search_graph(job: Job, g: Directed, k: int, enough: int = 0) -> np.ndarray:
    """Report the k-cliques. Or, given a size that is `enough`, return a largest clique from k on, if there is one."""
    if job.done or g.widest < k - 1:
        return _NONE
    n, roots, first = len(g.order), roots_of(g), int(np.argmax(np.diff(g.starts) >= k - 1))
    size = n - first  # of the core, outside which no vertex is in a k-clique
    dense = 2 * (g.starts[-1] - g.starts[first]) >= _DENSE * size**2
    budget = _FIRST_WORDS + _FIRST_WORDS_A_PAIR * size**2 if dense else NO_BUDGET
    found, left = _search_roots(job, roots, k, enough, n, budget)
    if left <= first or job.done or len(found) >= enough > 0:
        return found

    k, core = max(k, len(found) + 1), core_of(job, g, size)
    parts, colours = parts_of(job, core), NO_COLOURS
    if enough and len(parts) > 1 and (clique := _search_parts(job, core, parts, k, enough)) is not None:
        return max(found, g.order[first + clique], key=len)
    # In a random graph, the excess of colours over k stays above 3/5 of greedy colouring's, and above size / k.
    most = k + max((sum(part.colours for part in parts) - k) * 2 // 5, size // (3 * k))
    if (classes := colour_by_independent_sets(job, core, most)) is not None:
        job.note(colours=int(classes.max()) + 1)
        colours, keys = np.zeros(n, np.int64), np.full(n, -size)
        colours[g.order[first:]], keys[first:] = classes, -classes
        left = n if enough else left  # cliques that were reported must not be found again
        keys[left:] = 1
        roots = roots_of(reorder(g, keys))
    return max(found, _search_roots(job, roots, k, enough, left, colours=colours)[0], key=len)


def _improve(job: Job, g: Directed, clique: np.ndarray, least: int, enough: int) -> np.ndarray:
    """A largest clique, or one of `enough` vertices; but the one given, where none has `least`."""
    k = max(least, len(clique) + 1)
    return max(clique, _search_graph(job, g, k, enough), key=len) if k <= enough else clique


def _directed(g: SparseGraph) -> Directed:
    return direct(g, degeneracy_order(g))


def try_local_search(job: Job, g: Directed, k: int) -> np.ndarray:
    """Under a limit, try for a clique that holds so many k-cliques. If they are few, report them without a search."""
    if job.limit is None or job.done or g.widest < k - 1:
        return _NONE
    enough = next((size for size in range(k, g.widest + 1) if math.comb(size, k) >= job.limit), g.widest + 1)
    clique = large_clique(job, g, enough)
    if job.limit <= min(_FEW_CLIQUES, math.comb(len(clique), k)):
        job.emit(np.array(list(islice(combinations(clique.tolist(), k), job.limit))))
    return clique


def search_directed(job: Job, g: Directed, k: int) -> None:
    """Under a limit, one clique is found first, by all the means for that, and the others are sought around it."""
    clique = try_local_search(job, g, k)
    if job.limit is not None and not job.done:
        if len(clique := _improve(job, g, clique, k, k)) < k:
            return
        if job.limit == 1:
            job.emit(clique[None, :k])
            return
        g = order_around(g, clique)
    _search_graph(job, g, k)


def branch_and_bound(job: Job, g: SparseGraph, k: int) -> None:
    search_directed(job, _directed(g), k)


def largest_clique(job: Job, g: Graph, _k: int) -> np.ndarray:
    """Its vertices, in a graph that has some."""
    directed = _directed(as_sparse(g))
    heuristic = large_clique(job, directed, enough := directed.widest + 1)
    job.note(guess=len(heuristic))
    return _improve(job, directed, heuristic, 0, enough)


BRANCH_AND_BOUND = register(
    Algorithm(
        name="branch_and_bound",
        summary="Branches only on the vertices that colouring, recolouring and unit propagation leave.",
        source="Tomita et al.; Li–Quan",
        bound="n · 2^c, c the degeneracy",
        domain=GRAPHS,
        role=Role.PRACTICAL,
        look=Look("wine", "*"),
        general=branch_and_bound,
        special={"max": largest_clique},
    )
)
