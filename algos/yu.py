"""Yu's triangle detection (§2.1): O(n³ (log log n)⁶ / log⁴ n).

A vertex is heavy when its neighbours B₁ × C₁ are more than a share 1/Θ(log² n) of B × C. They are ruled out, and
the part in which the vertex has the smaller share is split first. At a leaf the product of the degrees is small,
which saves two more log factors in sparse Four-Russians.
"""

import math

from kclique.algos.core.job import Job
from kclique.algos.core.registry import TRIANGLES, Algorithm, Growth, Look, Role, Saving, register
from kclique.algos.core.schedules import Parameter, at_most_one, share
from kclique.algos.recursion.rectangles import LEAF_SCHEDULES, rectangles_model, rule_of, rule_out_rectangles
from kclique.graphs.packed import PackedGraph

_THRESHOLD = Parameter(
    share,
    practical=lambda shape: min(0.1, 4 / shape.log**2),
    # A split with both shares β rules out β / log(1/β) of the volume for each bit that B loses. So log n bits leave
    # 1 / log² n of it to the small rectangles.
    theory=lambda shape: min(1.0, (2 * math.log(shape.log) * shape.loglog / shape.log) ** 2),
    paper=lambda shape: at_most_one(1 / shape.log**2),
    keeps_bound=("theory",),
)


def yu(job: Job, g: PackedGraph, *, threshold: float, **leaf: int) -> None:
    rule_out_rectangles(job, g, rule_of(by_product=True, threshold=threshold, **leaf))


register(
    Algorithm(
        name="yu",
        summary="Rules out the neighbours of a vertex with a large product of degrees, and recurses.",
        source="§2.1",
        bound="n³ (log log n)⁶ / log⁴ n, with schedule=theory",
        domain=TRIANGLES,
        role=Role.FAITHFUL,
        look=Look("red", "D"),
        saving=Saving("subset"),
        native=("detect",),
        partite=yu,
        schedules={"threshold": _THRESHOLD, **LEAF_SCHEDULES},
        order=lambda _: Growth(3, 4, 6),
        model=rectangles_model(by_product=True),
    )
)
