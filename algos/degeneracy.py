"""The search for large sparse graphs (Chiba and Nishizeki; Danisch, Balalau and Sozio): O(m · c^(k-2)).

In a degeneracy order no vertex has more than c later neighbours, c the degeneracy. Every clique is its first
vertex and a (k-1)-clique among those. Ordering by degree instead is quicker and gives up that bound, which
pays for triangles.
"""

from typing import Any

from kclique.algos.core.job import Job
from kclique.algos.core.ordering import degeneracy_order, degree_order, direct
from kclique.algos.core.registry import GRAPHS, Algorithm, Look, Role, register
from kclique.algos.core.schedules import Parameter, one_of
from kclique.algos.sparse.neighbourhoods import search_neighbourhoods
from kclique.algos.sparse.roots import roots_of
from kclique.graphs.sparse import SparseGraph

_ORDERS: dict[str, Any] = {"degeneracy": degeneracy_order, "degree": degree_order}


def degeneracy(job: Job, g: SparseGraph, k: int, *, order: str) -> None:
    roots = roots_of(direct(g, _ORDERS[order](g)), with_core=False)
    job.note(widest=roots.widest)
    search_neighbourhoods(job, roots, k)


register(
    Algorithm(
        name="degeneracy",
        summary="Each vertex's later neighbourhood in a degeneracy order, for sparse graphs.",
        source="Chiba–Nishizeki",
        bound="m · c^(k−2), c the degeneracy",
        domain=GRAPHS,
        role=Role.PRACTICAL,
        look=Look("green", "v"),
        general=degeneracy,
        schedules={"order": Parameter(one_of(*_ORDERS), practical=lambda _: "degeneracy")},
    )
)
