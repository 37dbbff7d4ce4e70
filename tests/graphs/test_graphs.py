import numpy as np
import pytest

import kclique
from kclique.graphs.packing import pack, transpose, unpack
from kclique.graphs.storage import as_packed, as_sparse
from kclique.graphs.subgraphs import induced, masks_of


@pytest.mark.parametrize("rows", [0, 1, 63, 64, 130])
@pytest.mark.parametrize("columns", [0, 1, 64, 65, 200])
def test_packing_and_transposing(rows, columns):
    matrix = np.random.default_rng(rows).random((rows, columns)) < 0.5
    assert np.array_equal(unpack(pack(matrix), columns), matrix)
    assert np.array_equal(transpose(pack(matrix), columns), pack(matrix.T))


@pytest.mark.parametrize("share", [0, 0.02, 0.12, 0.5, 1])
@pytest.mark.parametrize("n", [64, 65, 256, 448, 449, 512, 513, 1100])
def test_induced_subgraphs(n, share):
    g = kclique.generate("gnp_partite", n=n, k=3)
    chosen = list(np.random.default_rng(n).random((3, n)) < share)
    subgraph = induced(g, masks_of(g, chosen))
    for i, j in g.offsets:
        assert np.array_equal(subgraph.block(i, j), pack(g.matrix(i, j)[np.ix_(chosen[i], chosen[j])]))
    assert np.count_nonzero(subgraph.words) == sum(np.count_nonzero(subgraph.block(*parts)) for parts in g.offsets)


def test_bits_are_read_only_and_lowest_first():
    g = kclique.from_edges([("a", 0), (65, "a")], parts=[["a", "b"], range(70)])
    for graph in (g, as_packed(g)):
        assert graph.bits(0, 1).tolist() == [[1, 2], [0, 0]] and graph.bits(0, 1).dtype == np.uint64
        assert np.array_equal(graph.matrix(1, 0), graph.matrix(0, 1).T)
        with pytest.raises(ValueError, match="read-only"):
            graph.bits(0, 1)[0, 0] = 0
    assert [part.tolist() for part in g.parts] == [["a", "b"], list(range(70))]


@pytest.mark.parametrize(("k", "r"), [(3, 2), (5, 3)])
def test_both_forms_hold_the_same_edges(k, r):
    packed = kclique.generate("gnp_partite", n=5, k=k, r=r)
    sparse, edges = as_sparse(packed), set(map(frozenset, packed.edges().tolist()))
    assert set(map(frozenset, sparse.edges().tolist())) == edges and sparse.density == packed.density
    assert np.array_equal(as_packed(sparse).words, packed.words)
    asked = np.random.default_rng(0).integers(5 * k, size=(300, r))
    expected = [frozenset(row) in edges for row in asked.tolist()]
    assert packed.has_edges(asked).tolist() == sparse.has_edges(asked).tolist() == expected


def test_edges_too_wide_for_one_integer_still_merge():
    edges = np.random.default_rng(0).permutation(70_000).reshape(-1, 5)
    g = kclique.from_edges(np.vstack([edges, edges[:, ::-1]]))
    assert g.num_edges == len(edges) and g.has_edges(edges).all() and not g.has_edges(np.roll(edges, 1)).any()


def test_repeats_merge_and_a_loop_leaves_its_vertex():
    for edges in ([(5, 7), (7, 5), (9, 9)], np.array([(5, 7), (7, 5), (9, 9)])):
        g = kclique.from_edges(edges)
        assert g.edges().tolist() == [[5, 7]] and g.labels.tolist() == [5, 7, 9] and g.labels.dtype == np.int64
    assert kclique.from_edges([(1, 2**63)]).labels.dtype == object
    assert kclique.from_edges([(1, "1")]).num_vertices == 2


@pytest.mark.parametrize(
    ("edges", "options", "message"),
    [
        ([(0, 1), (0, 1, 2)], {}, "must have 2 vertices"),
        ([(0,)], {}, "must have 2 vertices"),
        (["ab"], {}, "each edge must be a list"),
        (5, {}, "edges must be a list"),
        ([([0], 1)], {}, "hashable"),
        ([(float("nan"), 1)], {}, "NaN"),
        ([(0, 1)], {"parts": [[0, 1], [2]]}, r"\(0, 1\) has two vertices in one part"),
        ([(0, 3)], {"parts": [[0], [2]]}, "3 is in an edge but in none"),
        ([], {"parts": [[0], [0]]}, "listed twice"),
    ],
)
def test_bad_edges_name_the_cause(edges, options, message):
    with pytest.raises(kclique.InputError, match=message):
        kclique.from_edges(edges, **options)
