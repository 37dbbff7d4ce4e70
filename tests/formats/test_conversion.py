import subprocess
import sys

import networkx as nx
import numpy as np
import pytest
import scipy.sparse
from formats.samples import edge_set

import kclique
from kclique.graphs.conversion import as_graph


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
def test_networkx_keeps_its_labels(kind):
    theirs = kind([((0, 0), "b"), ("b", (0, 0)), ("b", 7), (7, 7)])
    theirs.add_node("alone")
    graph = as_graph(theirs)
    assert graph.labels.tolist() == [(0, 0), "b", 7, "alone"]
    assert edge_set(graph) == {frozenset([(0, 0), "b"]), frozenset(["b", 7])}


@pytest.mark.parametrize("edges", [[], [("a", "b")], [(3, 1), (1, 0)], [(-1, 2)], [(0, 10**12)], [(True, 2)]])
def test_networkx_labels_of_every_kind(edges):
    assert edge_set(as_graph(nx.DiGraph(edges))) == set(map(frozenset, edges))


def test_igraph_keeps_its_names():
    igraph = pytest.importorskip("igraph")
    theirs = igraph.Graph(4, [(0, 1), (1, 0), (1, 2)], directed=True)
    assert as_graph(theirs).edges().tolist() == [[0, 1], [1, 2]]
    theirs.vs["name"] = list("wxyz")
    assert as_graph(theirs).labels.tolist() == list("wxyz")
    assert edge_set(as_graph(theirs)) == {frozenset("wx"), frozenset("xy")}


@pytest.mark.parametrize(
    "kind", [np.array, np.ma.array, scipy.sparse.csr_array, scipy.sparse.coo_matrix, scipy.sparse.dok_array]
)
def test_either_entry_of_a_matrix_makes_an_edge(kind):
    graph = as_graph(kind(np.array([[5, 0, 0, 0], [-1, 0, 0.5, 0], [0, -0.5, 0, 0], [0, 0, 0, 0]])))
    assert (graph.num_vertices, graph.edges().tolist()) == (4, [[0, 1], [1, 2]])


def test_stored_zeros_are_no_edges_and_the_matrix_is_left_alone():
    matrix = scipy.sparse.coo_array(([0, 1, -1, 1], ([0, 1, 1, 0], [1, 2, 2, 2])), shape=(3, 3))
    assert as_graph(matrix).edges().tolist() == [[0, 2]]
    assert matrix.nnz == 4


@pytest.mark.parametrize("empty", [nx.Graph(), np.zeros((0, 0)), scipy.sparse.csr_array((0, 0))])
def test_empty_graphs(empty):
    assert as_graph(empty).num_vertices == 0


@pytest.mark.parametrize(
    ("value", "cause"),
    [
        ("edges.txt", "kclique.read"),
        ([(0, 1)], "from_edges"),
        (np.zeros((5, 2)), "square"),
        (scipy.sparse.csr_array((2, 3)), "square"),
        (np.full((2, 2), np.nan), "NaN"),
        (np.full((2, 2), "a"), "numbers"),
    ],
)
def test_what_is_no_graph_is_refused(value, cause):
    with pytest.raises(kclique.InputError, match=cause):
        as_graph(value)


def test_tasks_take_foreign_graphs():
    assert kclique.count(nx.karate_club_graph(), 3) == 45


def test_no_library_is_imported_to_ask():
    code = (
        "import sys, numpy; from kclique.graphs.conversion import as_graph; as_graph(numpy.eye(2));"
        "import kclique; kclique.from_edges(zip('ab', 'bc')); kclique.from_edges({(1, 2, 3)}, r=3);"
        "print({'networkx', 'igraph', 'scipy.sparse', 'narwhals'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "set()\n"
