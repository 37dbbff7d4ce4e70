"""Yu's recursion (§2.1) on machine words: O(n³ / w) at worst, and near n² where a few vertices rule out most.

Boxes are split only while that pays; the leaves are `four_russians_packed` or `bitset`, and the measurement
counts each.
"""

from kclique.algos.core.registry import TRIANGLES, Algorithm, Growth, Look, Role, register
from kclique.algos.recursion.packed_recursion import SCHEDULES, split_while_it_pays

YU_PACKED = register(
    Algorithm(
        name="yu_packed",
        summary="Yu's recursion on packed rows, splitting only where that pays.",
        source="§2.1, packed",
        bound="n³ / w",
        domain=TRIANGLES,
        role=Role.PACKED,
        look=Look("red", "D"),
        native=("detect",),
        shares=("bitset", "vassilevska_packed"),
        partite=split_while_it_pays,
        schedules=SCHEDULES,
        order=lambda _: Growth(3),
    )
)
