"""Vassilevska's tables on machine words: O(n^k / (w log^(k-2) n)).

The last part stays in words. For a block of each of V₂, ..., V_(k-1), a table holds, for every choice of subsets,
the OR over their cliques of those cliques' common neighbours in V_k. For k = 3 this is `four_russians_packed`.
"""

from kclique.algos.core.registry import Algorithm, Growth, Look, Role, Saving, graphs_from, register
from kclique.algos.tables.packed_tables import BLOCK, search_tables

register(
    Algorithm(
        name="vassilevska_packed",
        summary="Tables of the common neighbours of a few blocks' cliques, a vector of words wide.",
        source="§2.1, packed",
        bound="n^k / (w log^(k−2) n), with schedule=theory",
        domain=graphs_from(3),
        role=Role.PACKED,
        look=Look("blue", "h"),
        saving=Saving("block"),
        native=("detect",),
        partite=search_tables,
        schedules={"block": BLOCK},
        order=lambda shape: Growth(shape.k, shape.k - 2),
    )
)
