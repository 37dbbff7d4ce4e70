"""Counting without visiting each clique (Jain and Seshadhri): O(n · 3^(c/3)), c the degeneracy, for every k.

Each later neighbourhood is counted by pivoting, which sums binomial coefficients over large cliques instead of
enumerating their subsets. Counts are exact at any size.
"""

from kclique.algos.core.job import Job
from kclique.algos.core.registry import GRAPHS, Algorithm, Family, Look, Role, register
from kclique.algos.sparse.neighbourhoods import ALWAYS, search_neighbourhoods
from kclique.algos.sparse.ordering import degeneracy_order, direct
from kclique.graphs.sparse import SparseGraph


def pivot(job: Job, g: SparseGraph, k: int) -> None:
    search_neighbourhoods(job, direct(g, degeneracy_order(g)), k, pivot_below=ALWAYS)


register(
    Algorithm(
        name="pivot",
        summary="Counts by pivoting, without visiting each clique.",
        source="Jain–Seshadhri",
        bound="n · 3^(c/3), c the degeneracy",
        domain=GRAPHS,
        role=Role.PRACTICAL,
        family=Family.SPARSE,
        look=Look("indigo", "p"),
        native=("detect", "count"),
        general=pivot,
    )
)
