"""Nešetřil and Poljak's reduction (§1): a k-clique is one triangle among cliques of k/3 vertices.

The `base` runs once, on parts of up to n^(k/3) vertices, so it shaves only the base's log factors, whatever k is.
"""

from kclique.algos.core.driver import run_base
from kclique.algos.core.job import Job
from kclique.algos.core.plugins import base_parameter
from kclique.algos.core.registry import Algorithm, Base, Growth, Look, Role, graphs_from, register
from kclique.algos.core.schedules import Shape
from kclique.algos.products.grouping import as_triangles
from kclique.graphs.packed import PackedGraph


def _growth(shape: Shape) -> Growth | None:
    base = shape.chosen["base"].algorithm.growth(3, 2, {})
    # With uneven groups, the triangle problem is so many cubes of the smallest group's size.
    return base and base._replace(degree=shape.k - (3 - base.degree) * (shape.k // 3))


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
        look=Look("wine", "d"),
        shares=("bitset",),
        partite=nesetril_poljak,
        schedules={"base": base_parameter("four_russians")},
        order=_growth,
    )
)
