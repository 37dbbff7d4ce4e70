"""Four-Russians on machine words: O(n³ / (w log n)).

For each b = Θ(log n) rows of the V₂–V₃ matrix, a table holds the ORs of all their subsets. A vertex of V₁ looks up
its neighbours among those rows, and ANDs the entry with its own row over V₃. The ORs of those entries are the
Boolean product. Tables lie in registers or in memory, as the CPU allows; the counted work is the same.
"""

from kclique.algos.core.job import Job
from kclique.algos.core.registry import TRIANGLES, Algorithm, Growth, Look, Role, Saving, register
from kclique.algos.tables.packed_tables import BLOCK, multiply_by_tables, search_tables, tables_for
from kclique.graphs.packed import PackedGraph


def four_russians_packed(job: Job, g: PackedGraph, *, block: tuple[int, ...]) -> None:
    job.note(tables=tables_for(*block).place)
    search_tables(job, g, block=block)


register(
    Algorithm(
        name="four_russians_packed",
        summary="Tables of the ORs of a few rows, a vector of words wide.",
        source="§2.1, packed",
        bound="n³ / (w log n), with schedule=theory",
        domain=TRIANGLES,
        role=Role.PACKED,
        look=Look("blue", "^"),
        saving=Saving("block"),
        native=("detect",),
        shares=("vassilevska_packed",),
        partite=four_russians_packed,
        special={"product": multiply_by_tables},
        schedules={"block": BLOCK},
        order=lambda _: Growth(3, 1),
    )
)
