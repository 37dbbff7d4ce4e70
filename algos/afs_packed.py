"""The paper's k-clique recursion (§3) on machine words: O(n^k / w) at worst.

Boxes are split only while that pays; the leaves are `vassilevska_packed` or `bitset`, and the measurement counts
each.
"""

from kclique.algos.core.registry import Algorithm, Growth, Look, Role, graphs_from, register
from kclique.algos.recursion.packed_recursion import SCHEDULES, split_while_it_pays

AFS_PACKED = register(
    Algorithm(
        name="afs_packed",
        summary="The paper's recursion on packed rows, splitting only where that pays.",
        source="§3, packed",
        bound="n^k / w",
        domain=graphs_from(4),
        role=Role.PACKED,
        look=Look("green", "P"),
        native=("detect",),
        shares=("bitset", "vassilevska_packed"),
        partite=split_while_it_pays,
        schedules=SCHEDULES,
        order=lambda shape: Growth(shape.k),
    )
)
