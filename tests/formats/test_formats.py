import bz2
import gzip
import io
import json
import lzma
import zipfile

import networkx as nx
import numpy as np
import pytest
import scipy.io
import scipy.sparse
from formats.samples import EDGES, GRAPHS, HYPERGRAPHS, TRIPLES, edge_set

import kclique
from kclique import InputError

SAVINGS = {
    "plain": lambda content: content,
    "gzip": gzip.compress,
    "windows": lambda content: b"\xef\xbb\xbf" + content.replace(b"\n", b"\r\n"),
    "old mac": lambda content: content.replace(b"\n", b"\r"),
}
BANNER = "%%MatrixMarket matrix coordinate real general\n"


@pytest.mark.parametrize(
    ("name", "saving"),
    [(name, saving) for name in GRAPHS for saving in SAVINGS if saving in ("plain", "gzip") or name != "a.clq.b"],
)
def test_every_format_gives_the_same_graph(read, name, saving):
    graph = read(SAVINGS[saving](GRAPHS[name]), name.upper() + ".gz" * (saving == "gzip"))
    assert sorted(graph.labels) == list("12345")
    assert edge_set(graph) == EDGES


@pytest.mark.parametrize(
    "name", [name for name in GRAPHS if not name.endswith((".graph", ".sif", ".adjlist", ".adjacency"))]
)
def test_the_content_tells_the_format(read, name):
    assert edge_set(read(GRAPHS[name], "nameless")) == EDGES


@pytest.mark.parametrize("saving", SAVINGS)
@pytest.mark.parametrize("name", HYPERGRAPHS)
def test_every_format_gives_the_same_hypergraph(save, name, saving):
    suffix = ".gz" * (saving == "gzip")
    paths = {other: save(SAVINGS[saving](content), other + suffix) for other, content in HYPERGRAPHS.items()}
    graph = kclique.read(paths[name], r=3)
    assert sorted(graph.labels) == list("12345")
    assert edge_set(graph) == TRIPLES


@pytest.mark.parametrize("name", ["h.hgr", "h.hif.json", "hyperedges-h.txt", "h-nverts.txt"])
def test_a_hypergraph_needs_r(save, name):
    paths = {other: save(content, other) for other, content in HYPERGRAPHS.items()}
    with pytest.raises(InputError, match="needs r"):
        kclique.read(paths[name])
    assert edge_set(kclique.read(paths[name], r=2)) == {frozenset("15")}


@pytest.mark.parametrize("n", [1, 2, 7, 62, 63, 64, 130])
@pytest.mark.parametrize("writer", [nx.write_graph6, nx.write_sparse6, nx.write_gml, nx.write_graphml])
def test_reads_what_networkx_writes(tmp_path, writer, n):
    original = nx.gnp_random_graph(n, 0.2, seed=n)
    writer(original, tmp_path / "nameless")
    graph = kclique.read(tmp_path / "nameless")
    assert graph.labels.tolist() == [str(vertex) for vertex in range(n)]
    assert edge_set(graph) == {frozenset(map(str, edge)) for edge in original.edges}


@pytest.mark.parametrize("layout", [np.asarray, scipy.sparse.coo_array])
@pytest.mark.parametrize("symmetrize", [lambda a: a, lambda a: a + a.T, lambda a: a - a.T, lambda a: 1j * a - 1j * a.T])
def test_reads_what_scipy_writes(tmp_path, layout, symmetrize):
    rng = np.random.default_rng(0)
    matrix = symmetrize(rng.random((9, 9)) * (rng.random((9, 9)) < 0.3))
    scipy.io.mmwrite(tmp_path / "a.mtx", layout(matrix))
    expected = {frozenset((str(i + 1), str(j + 1))) for i, j in np.argwhere(matrix) if i != j}
    assert edge_set(kclique.read(tmp_path / "a.mtx")) == expected


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("a.clq", "p edge 3 4\ne 1 2\ne 2 3\n"),
        ("a.clq", "p edge 3 2\ne 1 2\ne 2 1\ne 2 3\ne 3 2\n"),
        ("a.graph", "3 4\n2\n1 3\n2\n"),
        ("a.graph", "3 2\n2\n3\n\n"),
        ("a.mtx", "%%MatrixMarket matrix coordinate pattern symmetric\n3 3 4\n2 1\n3 2\n"),
    ],
)
def test_a_header_may_count_edges_once_or_twice(read, name, content):
    assert edge_set(read(content, name)) == {frozenset("12"), frozenset("23")}


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("a.clq", "p edge 3 3\ne 1 2\ne 2 3\n", "ends early"),
        ("a.clq", "p edge 3 4\ne 1 2\ne 2 1\n", "ends early"),
        ("a.clq", "p edge 3 1\ne 1 4\n", "line 2: expected a vertex from 1 to 3, found '4'"),
        ("a.clq", "p edge 3 1\ne 0 1\n", "line 2"),
        ("a.clq", "p edge 3 1\ne 1\n", "line 2"),
        ("a.clq", "e 1 2\np edge 3 1\n", "line 1"),
        ("a.clq", f"p edge {10**12} 0\n", "declares 1000000000000 vertices"),
        ("a.clq.b", GRAPHS["a.clq.b"][:-1], "ends early"),
        ("a.mtx", BANNER + "3 3 2\n1 2 1\n", "ends early"),
        ("a.mtx", BANNER + f"3 3 {10**15}\n1 2 1\n", "ends early"),
        ("a.mtx", BANNER + "3 3 1\n1 2 1\n2 3 1\n", "line 4"),
        ("a.mtx", BANNER + "3 3 2\n1 2 1\n% c\n2 3 0,5\n", "line 5: expected 3 numbers"),
        ("a.mtx", BANNER + "3 3 1\n1 4 1\n", "line 3"),
        ("a.mtx", BANNER + "3 3 1\n1 2 nan\n", "line 3"),
        ("a.mtx", BANNER + "3 4 0\n", "square"),
        ("a.mtx", BANNER + f"{10**12} {10**12} 0\n", "declares"),
        ("a.graph", "4 3\n2\n1 3\n", "ends early"),
        ("a.graph", "3 2\n2\n1 3\n", "ends early"),
        ("a.graph", "4 2\n\n2\n1 3\n2\n", "does not list"),
        ("a.graph", "2 1\n2\n1\n1\n", "line 4"),
        ("a.graph", f"{10**12} 0\n", "declares"),
        ("a.g6", "Bw\nDx\n", "line 2: 5 vertices need 2 characters"),
        ("a.s6", ":~~~~~~~~\n", "declares"),
        ("a.gml", "graph [ node [ id 1 ]", "ends early"),
        ("a.gml", "graph [ node [ id 1 ]\nedge [ source 1 target 2 ] ]", "line 2"),
        ("a.gml", "x [ " * 100_000, "ends early"),
        ("a.graphml", GRAPHS["a.graphml"][:-12], "well-formed"),
        ("a.graphml", '<!DOCTYPE g [<!ENTITY a "b">]><graphml>&a;</graphml>', "entities"),
        ("a.gexf", '<!DOCTYPE g [<!ENTITY a "b">]><gexf>&a;</gexf>', "entities"),
        ("a.net", "*Vertices 2\n*Edges\n1 3\n", "line 3: expected a vertex from 1 to 2"),
        ("a.net", f"*Vertices {10**12}\n", "declares"),
        ("a.sif", "a b\n", "RELATION"),
        ("a.json", '{"a": 1}', "neither node-link"),
        ("a.graphml", "<graphml><graph><hyperedge/></graph></graphml>", "hyperedges"),
        ("a.txt.gz", gzip.compress(b"1 2\n" * 100, mtime=0)[:-10], "cut short"),
        ("a.txt.bz2", bz2.compress(b"1 2\n")[:-5], "cut short"),
        ("a.tgf", "1 2\n", "TGF"),
    ],
    ids=lambda value: repr(value)[:30],
)
def test_a_broken_graph_file_is_refused(read, name, content, cause):
    with pytest.raises(InputError, match=f"{name}: .*{cause}"):
        read(content, name)


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("h.hgr", "2 3\n1 2 3\n", "ends early"),
        ("h.hgr", "1 3\n1 2 4\n", "line 2"),
        ("h.hgr", f"1 {10**12}\n1 2 3\n", "declares"),
        ("h.hif", '{"a": "incidences"}', "not HIF"),
        ("h.json", '{"incidences": [{"edge": 1}]}', "item 1"),
        ("h.json", '{"incidences":' * 100_000, "not valid JSON"),
        ("h-simplices.txt", "1\n2\n", "cut short"),
        ("lone-simplices.txt", "1\n2\n", "lone-nverts.txt: No such file"),
        ("a.clq", "p edge 1 0\n", "r must be 2"),
    ],
    ids=lambda value: repr(value)[:30],
)
def test_a_broken_hypergraph_file_is_refused(read, save, name, content, cause):
    save("3\n", "h-nverts.txt")
    with pytest.raises(InputError, match=cause):
        read(content, name, r=3)


def test_declared_vertices_must_fit_in_memory(read, monkeypatch):
    monkeypatch.setenv("KCLIQUE_MEMORY", "1")
    with pytest.raises(InputError, match="would take"):
        read(f"p edge {10**9} 0\n")


@pytest.mark.parametrize("packer", [gzip, bz2, lzma])
def test_packed_files_are_read_up_to_a_limit(read, packer):
    assert edge_set(read(packer.compress(GRAPHS["a.graph"]), "a.graph.xz")) == EDGES
    ten_gibibytes = packer.compress(bytes(2**22)) * 2560
    with pytest.raises(InputError, match="limit of 64 MiB"):
        read(ten_gibibytes, "a.gz")


def npz(**arrays):
    np.savez(packed := io.BytesIO(), **arrays)
    return packed.getvalue()


def test_an_npz_is_neither_unpickled_nor_trusted(read):
    csr = {"format": "csr", "shape": (2, 2), "data": [1], "indices": [1], "indptr": [0, 1, 1]}
    assert read(npz(**csr)).edges().tolist() == [["0", "1"]]
    for change, cause in [
        ({"data": np.array([print], dtype=object)}, "allow_pickle"),
        ({"indices": [10**9]}, "not a whole matrix"),
        ({"shape": (2, 3)}, "square"),
    ]:
        with pytest.raises(InputError, match=cause):
            read(npz(**csr | change))
    with zipfile.ZipFile(packed := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("data.npy", bytes(90 * 2**20))
    with pytest.raises(InputError, match="limit of 64 MiB"):
        read(packed.getvalue())


def test_hif_merges_what_unicode_does(read):
    pins = [(1, "zo\u00eb"), (1, "a"), (2, "zoe\u0308"), (2, "b")]
    content = json.dumps({"incidences": [{"edge": edge, "node": node} for edge, node in pins]})
    assert read(content, r=2).num_vertices == 3


@pytest.mark.parametrize(
    ("symmetry", "entries", "edges"),
    [("general", "1 2 1\n2 1 -1", 1), ("symmetric", "1 2 1\n2 1 -1", 0), ("skew-symmetric", "1 2 1\n2 1 -1", 1)],
)
def test_repeated_entries_of_a_matrix_add_up(read, symmetry, entries, edges):
    assert read(f"{BANNER.replace('general', symmetry)}2 2 2\n{entries}\n").num_edges == edges


def test_read_takes_the_first_of_several_graphs_and_says_so(read, caplog):
    assert read("Bw\nDx?\n", "a.g6").num_vertices == 3
    assert "only the first" in caplog.text


def test_gml_falls_back_on_ids_where_labels_repeat(read):
    graph = read('graph [ node [ id 1 label "a" ] node [ id 2 label "a" ] edge [ source 1 target 2 ] ]')
    assert edge_set(graph) == {frozenset("12")}


def test_bad_arguments(tmp_path):
    with pytest.raises(InputError, match="No such file"):
        kclique.read(tmp_path / "missing")
    with pytest.raises(InputError, match="directory"):
        kclique.read(tmp_path)
    with pytest.raises(InputError, match="did you mean dimacs"):
        kclique.read("a", format="dimac")
    with pytest.raises(InputError, match="r must be"):
        kclique.read("a", r=1)
    with pytest.raises(InputError, match="not int"):
        kclique.read(3)
