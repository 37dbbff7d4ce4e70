"""Yu's triangle detection (§2.1): O(n³ (log log n)⁶ / log⁴ n).

A vertex is heavy when its neighbours B₁ × C₁ are more than a share 1/Θ(log² n) of B × C. They are ruled out, and
the part in which the vertex has the smaller share is split first. At a leaf the product of the degrees is small,
which saves two more log factors in sparse Four-Russians.
"""

from kclique.algos.core.job import Job
from kclique.algos.core.registry import TRIANGLES, Algorithm, Family, Growth, Look, Role, Saving, register
from kclique.algos.core.schedules import Parameter, Shape, at_most_one, share
from kclique.algos.recursion.rectangles import LEAF_SCHEDULES, light_cost, rule_of, rule_out_rectangles
from kclique.graphs.packed import PackedGraph

_THRESHOLD = Parameter(
    share,
    practical=lambda shape: min(0.1, 4 / shape.log**2),
    paper=lambda shape: at_most_one(1 / shape.log**2),
)


def _cost(shape: Shape, density: float) -> float | None:
    """With heavy vertices, the work depends on the graph's structure, and only the bound holds."""
    return light_cost(shape, density) if density**2 <= shape.chosen["threshold"] else None


def yu(job: Job, g: PackedGraph, *, threshold: float, **leaf: int) -> None:
    rule_out_rectangles(job, g, rule_of(by_product=True, threshold=threshold, **leaf))


register(
    Algorithm(
        name="yu",
        summary="Rules out the neighbours of a vertex with a large product of degrees, and recurses.",
        source="§2.1",
        bound="n³ (log log n)⁶ / log⁴ n",
        domain=TRIANGLES,
        role=Role.FAITHFUL,
        family=Family.RECURSION,
        look=Look("red", "D"),
        saving=Saving("subset"),
        native=("detect",),
        partite=yu,
        schedules={"threshold": _THRESHOLD, **LEAF_SCHEDULES},
        order=lambda _: Growth(3, 4, 6),
        cost=_cost,
    )
)
