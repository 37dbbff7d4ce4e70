"""Between the two ways to store a graph. Vertex indices stay the same."""

from kclique.graphs.graph import Graph
from kclique.graphs.packed import PackedGraph
from kclique.graphs.packing import scatter
from kclique.graphs.sparse import SparseGraph


def as_sparse(g: Graph) -> SparseGraph:
    if isinstance(g, SparseGraph):
        return g
    return SparseGraph.build(g.num_vertices, g.edge_indices(), g.names, g.part_sizes)


def as_packed(g: Graph) -> PackedGraph:
    """The packed form of a graph with parts, without its labels."""
    if isinstance(g, PackedGraph):
        return g
    packed, sparse = PackedGraph.empty(g.part_sizes or (), g.r), as_sparse(g)
    for parts in packed.offsets:
        scatter(packed.block(*parts), sparse.edges_between(parts))
    return packed
