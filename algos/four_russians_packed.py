"""Four-Russians on machine words: O(n³ / (w log n)).

For each b = Θ(log n) rows of the V₂–V₃ matrix, a table holds the ORs of all their subsets. A vertex of V₁ looks up
its neighbours among those rows, and ANDs the entry with its own row over V₃.
"""

from kclique.algos.core.registry import TRIANGLES, Algorithm, Growth, register
from kclique.algos.core.schedules import Parameter, at_least, block_sizes
from kclique.algos.steps.or_tables import practical_block, search_or_tables, table_cost

_BLOCK = Parameter(
    block_sizes(lambda _: 1, largest=13),
    practical=lambda shape: practical_block(shape.n, 3),
    paper=lambda shape: at_least(0.01 * shape.log, useful=2),
)

register(
    Algorithm(
        name="four_russians_packed",
        summary="Tables of the ORs of a few rows, a vector of words wide.",
        source="§2.1, packed",
        bound="n³ / (w log n)",
        domain=TRIANGLES,
        native=("detect",),
        partite=search_or_tables,
        schedules={"block": _BLOCK},
        order=lambda _: Growth(3, 1),
        cost=table_cost,
    )
)
