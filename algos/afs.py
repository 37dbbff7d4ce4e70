"""Abboud, Fischer and Shechter's reduction from k-cliques to triangles (§3, Theorem 1).

Each k past 3 shaves one more factor log n / log log n off the `base`: over Yu's algorithm, that is
O(n^k (log log n)^(k+3) / log^(k+1) n). A vertex of V₁ is heavy if its neighbours span a share α of V₂ × ... × V_k.
Searching them once rules that corner out for all of V₁, and the other 2^(k-1) - 1 corners are solved recursively.
Without a heavy vertex, every neighbourhood is small and goes to the algorithm for k - 1.
"""

import math
from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

import numpy as np

from kclique.algos.core.driver import run_base
from kclique.algos.core.job import Job
from kclique.algos.core.plugins import base_parameter
from kclique.algos.core.registry import Algorithm, Base, Family, Growth, Look, Role, graphs_from, register
from kclique.algos.core.schedules import Parameter, Shape, at_least, at_most_one, share, whole
from kclique.algos.naive import naive
from kclique.algos.recursion.boxes import shares_of, take
from kclique.algos.recursion.census import Census
from kclique.graphs.packed import PackedGraph
from kclique.graphs.packing import count_bits, members
from kclique.graphs.subgraphs import all_vertices, masks_of, neighbours_of
from kclique.simd.words import words_for


def _base_growth(shape: Shape) -> Growth | None:
    return shape.chosen["base"].algorithm.growth(3, 2, {})


def _paper_alpha(shape: Shape) -> float:
    """The paper prints log((k - a) log n) / D, but its next line needs (k - a) log log n / D."""
    shaved = growth.log_power if (growth := _base_growth(shape)) else 0
    return (shape.k + shaved) * shape.loglog / max(1, shape.chosen["depth"])


_SCHEDULES = {
    "base": base_parameter("yu"),
    "depth": Parameter(
        whole(0, 500),
        practical=lambda shape: int(2 * shape.log / shape.k),
        paper=lambda shape: at_least(shape.log / (4 * shape.k), useful=1),
    ),
    "alpha": Parameter(
        share,
        practical=lambda shape: shape.loglog / (5 * shape.log),
        paper=lambda shape: at_most_one(_paper_alpha(shape)),
    ),
}


def _growth(shape: Shape) -> Growth | None:
    base, extra = _base_growth(shape), shape.k - 3
    if base is None or base.degree != 3:
        return None  # the theorem is about bases that shave logs
    return Growth(shape.k, base.log_power + extra, base.loglog_power + extra)


def _cost(shape: Shape, density: float) -> float | None:
    """Where every level is a leaf. With heavy vertices the work depends on structure, and only the bound holds."""
    n, base, work, calls = shape.n, shape.chosen["base"].algorithm, 0.0, 1.0
    if base.cost is None or density**3 >= shape.chosen["alpha"]:
        return None
    for k in range(shape.k, 3, -1):
        degree = max(1, round(n * density))
        work += calls * n * words_for(n) * (k - 1 + math.comb(k - 1, 2) * degree)
        n, calls = degree, calls * n
    each = base.cost(Shape(n, 3, 2, base.choose(n, 3, 2, {})), density)
    return None if each is None else work + calls * each


class Node(NamedTuple):
    """One call of KCliqueRec. `inside` chooses the heavy vertex and its neighbours, and `children` the corners."""

    g: PackedGraph
    depth: int
    step: str  # "exhaustive", "heavy" or "light"
    inside: np.ndarray | None = None
    children: tuple[np.ndarray, ...] = ()


def _corners(g: PackedGraph, inside: np.ndarray) -> Iterator[np.ndarray]:
    """Step 2b: every choice of neighbours or non-neighbours, but for all neighbours and the empty ones."""
    everything = all_vertices(g)
    sides = [(everything[part] & ~inside[part], inside[part]) for part in range(1, g.k)]
    for corner in list(product(*sides))[:-1]:
        if all(side.any() for side in corner):
            yield np.array([everything[0], *corner])


def recursion_tree(job: Job, g: PackedGraph, alpha: float, deepest: int, depth: int = 0) -> Iterator[Node]:
    """The calls of KCliqueRec, parents first. The heavy vertex taken is the heaviest."""
    if depth == deepest:
        yield Node(g, depth, "exhaustive")
        return
    volumes = shares_of(job, g).prod(axis=0)
    if volumes.max() < alpha or not volumes.any():
        yield Node(g, depth, "light")
        return
    inside = neighbours_of(g, int(volumes.argmax()))
    children = tuple(_corners(g, inside))
    yield Node(g, depth, "heavy", inside, children)
    for child in children:
        yield from recursion_tree(job, take(job, g, child), alpha, deepest, depth + 1)


def _tiles(g: PackedGraph, vertex: int) -> Iterator[np.ndarray]:
    """A vertex's neighbourhood, cut into near-cubes. Remainders are spread, not left as slivers."""
    neighbours = [members(g.block(0, part)[vertex]) for part in range(1, g.k)]
    smallest = min(map(len, neighbours))
    for tile in product(*(np.array_split(own, len(own) // smallest) for own in neighbours)):
        yield masks_of(g, [slice(0), *tile])[1:]


def _by_neighbourhoods(job: Job, g: PackedGraph, smaller: Base, relevant_from: float) -> int:
    """Step 3, by Observation 1. Returns the volume that it searched exhaustively.

    The proof credits the smaller algorithm with no saving where a degree is below √n, and tiles that small would
    be all overhead. So those vertices are searched exhaustively, together.
    """
    degrees = np.array([count_bits(g.block(0, part)) for part in range(1, g.k)])
    relevant, rest = degrees.min(axis=0) >= relevant_from, g.select(range(1, g.k))
    few = degrees.all(axis=0) & ~relevant
    if few.any():
        naive(job, take(job, g, masks_of(g, [few, *[slice(None)] * rest.k])))
    for vertex in np.flatnonzero(relevant).tolist():
        for tile in _tiles(g, vertex):
            if job.done:
                break
            run_base(job, smaller, take(job, rest, tile))
    return int(degrees[:, few].prod(axis=0, dtype=float).sum())


def afs(job: Job, g: PackedGraph, *, base: Base, depth: int, alpha: float) -> None:
    census = Census(g.volume)
    smaller = base if g.k == 4 else Base(AFS, {"base": base.algorithm, "depth": depth, "alpha": alpha})
    for node in recursion_tree(job, g, alpha, depth):
        job.spend(nodes=1)
        if node.step == "exhaustive":
            census.exhaustive(node.g.volume)
            naive(job, node.g)
        elif node.inside is not None:
            neighbourhood = take(job, node.g.select(range(1, g.k)), node.inside[1:])
            census.heavy(node.depth, node.g.sizes[0] * neighbourhood.volume)
            naive(job, neighbourhood)
        else:
            census.light()
            census.exhaustive(_by_neighbourhoods(job, node.g, smaller, math.sqrt(max(g.sizes))))
        if job.done:
            break
    census.report(job)


AFS = register(
    Algorithm(
        name="afs",
        summary="Rules out a heavy vertex's neighbourhood and recurses, down to any triangle detector.",
        source="§3",
        bound="n^k (log log n)^(k+3) / log^(k+1) n, over yu",
        domain=graphs_from(4),
        role=Role.FAITHFUL,
        family=Family.RECURSION,
        look=Look("green", "P"),
        native=("detect",),
        partite=afs,
        schedules=_SCHEDULES,
        order=_growth,
        cost=_cost,
    )
)
