"""Nešetřil and Poljak's reduction (§1): a k-clique is one triangle among cliques of k/3 vertices.

The `base` runs once, on parts of up to n^(k/3) vertices, so it shaves only the base's log factors, whatever k is.
"""

import math

from kclique.algos.core.driver import run_base
from kclique.algos.core.grouping import as_triangles, group_sizes
from kclique.algos.core.job import Job
from kclique.algos.core.plugins import base_parameter
from kclique.algos.core.registry import Algorithm, Base, Family, Growth, Look, Role, graphs_from, register
from kclique.algos.core.schedules import Shape
from kclique.graphs.packed import PackedGraph
from kclique.simd.words import words_for


def _growth(shape: Shape) -> Growth | None:
    base = shape.chosen["base"].algorithm.growth(3, 2, {})
    # With uneven groups, the triangle problem is so many cubes of the smallest group's size.
    return base and base._replace(degree=shape.k - (3 - base.degree) * (shape.k // 3))


def _cost(shape: Shape, density: float) -> float | None:
    """The grouping, and the base's own on a cube of the largest part, scaled to the volume. For independent edges."""
    n, base, groups = shape.n, shape.chosen["base"].algorithm, group_sizes(shape.k)
    sizes = [max(1, round(n**size * density ** math.comb(size, 2))) for size in groups]
    pairs = [(0, 1), (0, 2), (1, 2)] if shape.k > 3 else []
    grouping = sum(groups[i] * (sizes[i] * words_for(sizes[j]) + n * sizes[j] * groups[j]) for i, j in pairs)
    cube = Shape(sizes[0], 3, 2, base.choose(sizes[0], 3, 2, {}))
    work = base.cost and base.cost(cube, density ** (groups[0] * groups[1]))
    return None if work is None else grouping + work * math.prod(sizes) / sizes[0] ** 3


def nesetril_poljak(job: Job, g: PackedGraph, *, base: Base) -> None:
    grouped, relabel = as_triangles(job, g)
    with job.within(relabel):
        run_base(job, base, grouped)


register(
    Algorithm(
        name="nesetril_poljak",
        summary="One triangle problem on cliques of k/3 vertices, over any triangle algorithm.",
        source="§1",
        bound="the base's, on n^(k/3) vertices",
        domain=graphs_from(3),
        role=Role.FAITHFUL,
        family=Family.ALGEBRAIC,
        look=Look("wine", "d"),
        partite=nesetril_poljak,
        schedules={"base": base_parameter("four_russians")},
        order=_growth,
        cost=_cost,
    )
)
