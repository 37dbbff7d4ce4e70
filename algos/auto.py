"""The fastest of our algorithms for the task, k, size and density. The measurement says which it chose."""

from kclique.algos.afs_packed import AFS_PACKED
from kclique.algos.bitset import bitset, bitset_general
from kclique.algos.core.driver import run_partite
from kclique.algos.core.job import Job
from kclique.algos.core.reductions import pair_density
from kclique.algos.core.registry import EVERYTHING, Algorithm, Look, Role, register
from kclique.algos.sparse.neighbourhoods import NEVER, search_neighbourhoods
from kclique.algos.sparse.ordering import degeneracy_order, degree_order, direct
from kclique.algos.yu_packed import YU_PACKED
from kclique.graphs.packed import PackedGraph
from kclique.graphs.sparse import SparseGraph

_WORTH_SPLITTING = 2**26  # volume; a smaller graph is searched before the recursion has got going
_DENSE = 0.02
_NEARLY_COMPLETE = 0.95
_PIVOT_OVERHEAD = 30
_WORTH_A_GLANCE, _GLANCED_SHARE = 2**18, 16  # edges, and one in how many of them


def auto(job: Job, g: PackedGraph) -> None:
    if g.r == 2 and job.limit == 1 and g.volume >= _WORTH_SPLITTING:
        algorithm = YU_PACKED if g.k == 3 else AFS_PACKED
        job.note(chosen=algorithm.name)
        run_partite(job, algorithm, g, algorithm.choose(max(g.sizes), g.k, 2, {}))
    else:
        job.note(chosen="bitset")
        bitset(job, g)


def _pivot_below(k: int) -> float:
    """Pivoting branches only on the share f of a neighbourhood that lies outside its large clique, k - 3 times."""
    return NEVER if k < 5 else _PIVOT_OVERHEAD ** (-1 / (k - 3))


def _search_sparse(job: Job, g: SparseGraph, k: int) -> None:
    # The better order takes several times as long to make, which only a long search repays.
    order = degree_order(g) if k <= (5 if job.limit == 1 else 4) else degeneracy_order(g)
    enumerated, pivoted = search_neighbourhoods(job, direct(g, order), k, _pivot_below(k))
    job.note(chosen="degeneracy" if not pivoted else "degeneracy+pivot" if enumerated else "pivot")


def auto_general(job: Job, g: SparseGraph, k: int) -> None:
    density = pair_density(g)
    may_pivot = not job.listing and (k > 5 or (k == 5 and density > _NEARLY_COMPLETE))
    if density >= _DENSE and not may_pivot:
        job.note(chosen="bitset")
        bitset_general(job, g, k)
        return
    if job.limit == 1 and g.num_edges >= _WORTH_A_GLANCE and g.num_edges >= _GLANCED_SHARE * g.num_vertices:
        # Where cliques are plenty, ordering all the edges would take far longer than finding one among the last.
        _search_sparse(job, SparseGraph(g.num_vertices, g.edge_array[-g.num_edges // _GLANCED_SHARE :]), k)
    if not job.done:
        _search_sparse(job, g, k)


register(
    Algorithm(
        name="auto",
        summary="Picks the fastest by task, k, size and density.",
        source="ours",
        bound="that of its choice",
        domain=EVERYTHING,
        role=Role.PRACTICAL,
        look=Look("red", "*"),
        partite=auto,
        general=auto_general,
    )
)
