"""Chan's triangle detection (§2.1): O(n³ (log log n)³ / log³ n).

A vertex is heavy when it is joined to more than a share 1/Θ(log n) of both other parts. Its neighbours B₁ × C₁ are
ruled out, and the recursion goes on with (B ∖ B₁, C) and (B₁, C ∖ C₁). At a leaf every vertex has one small degree,
which saves a third log factor in sparse Four-Russians.
"""

import math

from kclique.algos.core.job import Job
from kclique.algos.core.registry import TRIANGLES, Algorithm, Growth, Look, Role, Saving, register
from kclique.algos.core.schedules import Parameter, at_most_one, share
from kclique.algos.recursion.rectangles import LEAF_SCHEDULES, rectangles_model, rule_of, rule_out_rectangles
from kclique.graphs.packed import PackedGraph

_THRESHOLD = Parameter(
    share,
    practical=lambda shape: min(0.3, 2 / shape.log),
    # A split costs a side at most one bit on average. So log n of them leave 1 / log n of the volume to the small ones.
    theory=lambda shape: math.log(shape.log) / shape.log,
    paper=lambda shape: at_most_one(1 / shape.log),
    keeps_bound=("theory",),
)


def chan(job: Job, g: PackedGraph, *, threshold: float, **leaf: int) -> None:
    rule_out_rectangles(job, g, rule_of(by_product=False, threshold=threshold, **leaf))


register(
    Algorithm(
        name="chan",
        summary="Rules out the neighbours of a vertex with two large degrees, and recurses.",
        source="§2.1",
        bound="n³ (log log n)³ / log³ n, with schedule=theory",
        domain=TRIANGLES,
        role=Role.FAITHFUL,
        look=Look("orange", "p"),
        saving=Saving("subset"),
        native=("detect",),
        partite=chan,
        schedules={"threshold": _THRESHOLD, **LEAF_SCHEDULES},
        order=lambda _: Growth(3, 3, 3),
        model=rectangles_model(by_product=False),
    )
)
