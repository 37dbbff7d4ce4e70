"""Counting without visiting each clique (Jain and Seshadhri): O(n · 3^(c/3)), c the degeneracy, for every k.

Each later neighbourhood is counted by pivoting, which takes a large clique as a power of 1 + x instead of enumerating
its subsets, and multiplies the counts of candidates whose complement falls apart. One tree gives the counts of
every size, or of each vertex or edge. All are exact.
"""

import numpy as np

from kclique.algos.core.job import Job
from kclique.algos.core.ordering import degeneracy_order, direct
from kclique.algos.core.registry import GRAPHS, Algorithm, Look, Role, register
from kclique.algos.sparse.local_counts import cliques_through
from kclique.algos.sparse.pivot_counts import count_sizes
from kclique.algos.sparse.roots import Roots, roots_of
from kclique.graphs.graph import Graph
from kclique.graphs.sparse import SparseGraph
from kclique.graphs.storage import as_sparse


def _roots(g: Graph) -> Roots:
    sparse = as_sparse(g)
    return roots_of(direct(sparse, degeneracy_order(sparse)))


def pivot(job: Job, g: SparseGraph, k: int) -> None:
    job.tally(sum(count_sizes(job, _roots(g), k, k)))


def _by_size(job: Job, g: Graph, max_k: int) -> list[int]:
    return [g.num_vertices, g.num_edges, *count_sizes(job, _roots(g), 3, max_k)]


def _by_vertex(job: Job, g: Graph, k: int) -> np.ndarray:
    return cliques_through(job, _roots(g), k, per_edge=False)


def _by_edge(job: Job, g: Graph, k: int) -> np.ndarray:
    """In the order of the sorted edges."""
    sparse = as_sparse(g)
    roots = _roots(sparse)
    ends = roots.order[np.stack([np.repeat(np.arange(g.num_vertices), np.diff(roots.starts)), roots.later], axis=1)]
    counts = cliques_through(job, roots, k, per_edge=True)
    ordered = np.empty_like(counts)
    ordered[sparse.places_of(ends)] = counts
    return ordered


PIVOT = register(
    Algorithm(
        name="pivot",
        summary="Counts by pivoting, without visiting each clique.",
        source="Jain–Seshadhri",
        bound="n · 3^(c/3), c the degeneracy",
        domain=GRAPHS,
        role=Role.PRACTICAL,
        look=Look("indigo", "p"),
        native=("detect", "count"),
        general=pivot,
        special={"count_by_size": _by_size, "count_by_vertex": _by_vertex, "count_by_edge": _by_edge},
    )
)
