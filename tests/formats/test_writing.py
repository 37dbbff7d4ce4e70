import random

import networkx as nx
import pytest
import scipy.io
from formats.samples import edge_set

import kclique
from kclique.graphs.lines import LineFormatter


def shifted(graph, by):
    return {frozenset(str(vertex + by) for vertex in edge) for edge in graph.edges().tolist()}


@pytest.mark.parametrize("packed", ["", ".gz"])
@pytest.mark.parametrize(("suffix", "first"), [(".txt", 0), (".csv", 0), (".tsv", 0), (".clq", 1), (".mtx", 1)])
def test_a_generated_file_reads_back(run, tmp_path, suffix, first, packed):
    path = tmp_path / "new" / f"g{suffix}{packed}"
    assert run("generate", "gnp", "n=120", "p=0.2", "seed=3", "--out", path) == (0, "", "")
    assert edge_set(kclique.read(path)) == shifted(kclique.generate("gnp", n=120, p=0.2, seed=3), first)
    assert path.read_bytes().startswith(b"\x1f\x8b") == bool(packed)


@pytest.mark.parametrize("suffix", [".txt", ".csv"])
def test_a_hypergraph_reads_back(run, tmp_path, suffix):
    run("generate", "gnp", "n=12", "r=3", "--out", tmp_path / f"h{suffix}")
    assert edge_set(kclique.read(tmp_path / f"h{suffix}", r=3)) == shifted(kclique.generate("gnp", n=12, r=3), 0)


def test_other_tools_read_what_is_written(run, tmp_path):
    for name in ("g.txt", "g.mtx"):
        run("generate", "turan", "n=5", "k=4", "--out", tmp_path / name)
    expected = edge_set(kclique.generate("turan", n=5, k=4))
    assert set(map(frozenset, nx.read_edgelist(tmp_path / "g.txt", nodetype=int).edges)) == expected
    assert set(map(frozenset, zip(*scipy.io.mmread(tmp_path / "g.mtx").nonzero(), strict=True))) == expected


def test_standard_output_is_the_default(run):
    assert run("generate", "gnp", "n=2", "p=1", "--format", "dimacs") == (0, "p edge 2 1\ne 1 2\n", "")


def test_lone_vertices_are_kept_or_mentioned(run):
    assert "3 left out" in run("generate", "gnp", "n=3", "p=0")[2]
    assert run("generate", "gnp", "n=3", "p=0", "--format", "dimacs") == (0, "p edge 3 0\n", "")


@pytest.mark.parametrize("suffix", [".txt", ".csv", ".tsv"])
def test_the_file_generator_converts_and_keeps_labels(run, save, tmp_path, suffix):
    path = save('source;target\n"a ""b""";c,d\nc,d;007\n007;"#x"\n"#x";a\tb|c\n', "in.csv")
    assert run("generate", "file", f"path={path}", "--out", tmp_path / f"out{suffix}")[0] == 0
    assert edge_set(kclique.read(tmp_path / f"out{suffix}")) == edge_set(kclique.generate("file", path=path))
    assert kclique.read(path).num_edges == 4


@pytest.mark.parametrize(
    ("arguments", "name", "cause"),
    [
        (["gnpp", "n=3"], "g.txt", "did you mean gnp"),
        (["gnp"], "g.txt", "needs n"),
        (["gnp", "n=3", "p=2"], "g.txt", "p must be"),
        (["gnp", "n=3", "n=4"], "g.txt", "twice"),
        (["gnp", "n=3", "out=x"], "g.txt", "--out"),
        (["gnp", "n=4", "r=3"], "g.clq", "hyperedges"),
        (["gnp", "n=3"], "g.gml", "cannot be written"),
        (["file"], "g.txt", "needs path"),
        (["file", "path=007"], "g.txt", "007: no such file"),
    ],
)
def test_bad_input_leaves_an_old_file_alone(run, tmp_path, arguments, name, cause):
    (tmp_path / name).write_text("old")
    status, _, err = run("generate", *arguments, "--out", tmp_path / name)
    assert (status, (tmp_path / name).read_text()) == (2, "old")
    assert cause in err


def test_an_interrupted_write_leaves_an_old_file_alone(run, tmp_path, monkeypatch):
    def interrupted(self, rows):
        yield b"0 1\n"
        raise KeyboardInterrupt

    monkeypatch.setattr(LineFormatter, "format", interrupted)
    (tmp_path / "g.txt").write_text("old")
    assert run("generate", "gnp", "n=9", "--out", tmp_path / "g.txt")[0] == 130
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


def test_a_folder_is_no_place_to_write(run, tmp_path):
    status, _, err = run("generate", "gnp", "n=9", "--out", tmp_path)
    assert status == 2
    assert "cannot write" in err


def test_vertices_that_would_be_written_alike_are_refused(tmp_path):
    with pytest.raises(kclique.InputError, match="1 and '1' differ only in type"):
        kclique.write(kclique.from_edges([(1, 2), (2, 3), (3, "1")]), tmp_path / "g.csv")
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("r", [2, 3])
@pytest.mark.parametrize(
    "labels", ["0 1 2 3 4 5 6 7 8 9", "1 2 3 4 5 6 bob ann Cy", "person friend from to node1 node2 al bo A B"]
)
def test_a_small_list_reads_back_whole(tmp_path, labels, r):
    rng, commented = random.Random(0), 0
    for _ in range(100):
        edges = [rng.sample(labels.split(), r) for _ in range(rng.randrange(1, 8))]
        kclique.write(kclique.from_edges(edges, r=r), tmp_path / "g.txt")
        assert edge_set(kclique.read(tmp_path / "g.txt", r=r)) == set(map(frozenset, edges))
        commented += (tmp_path / "g.txt").read_text().startswith("#")
    assert commented < 25


@pytest.mark.parametrize("word", ["true", "True"])
def test_a_setting_may_be_a_boolean(run, tmp_path, word):
    assert run("generate", "ladder", "n=8", "k=3", f"skewed={word}", "--out", tmp_path / "g.txt")[0] == 0
    assert kclique.read(tmp_path / "g.txt").num_edges == kclique.generate("ladder", n=8, k=3, skewed=True).num_edges


def test_a_negative_number_is_no_formula(run, save):
    status, out, _ = run("count", save("-1 -a\n"), "-k", "2", "--by", "vertex")
    assert (status, out.split()) == (0, ["vertex,count", "-1,1", "'-a,1"])


@pytest.mark.parametrize("suffix", ["txt", "csv", "tsv"])
@pytest.mark.parametrize("odd", [("12 # 1", "12 # 2"), ("a # 1", 'a # "2"'), ("a\xa0b", "//"), ("source", "target")])
def test_odd_labels_read_back_as_written(tmp_path, odd, suffix):
    g = kclique.from_edges([("a", "b"), ("a", odd[0]), ("b", odd[1]), odd])
    kclique.write(g, tmp_path / f"g.{suffix}")
    assert edge_set(kclique.read(tmp_path / f"g.{suffix}")) == edge_set(g)


def test_a_header_is_unlike_the_labels_of_a_hypergraph(tmp_path):
    g = kclique.from_edges([("node1", "node2", "node4"), ("node2", "node3", "node4")], r=3)
    kclique.write(g, tmp_path / "g.csv")
    assert edge_set(kclique.read(tmp_path / "g.csv", r=3)) == edge_set(g)


@pytest.mark.parametrize(
    "lines",
    [
        "bob ann,1 4,4 3",  # like a title
        "bob ann cy,1 4 2,4 3 2",
        "to from,a b,b c",  # like column names
        "a b,a c,b c,source target,x y",  # like a title and column names
        "5 4,5 6,4 3,3 6,6 2",  # like counts
        "2 3,2 4,1 4,ann bob",  # like a remark
        ",".join(["bob ann", *(f"{i} {i + 1}" for i in range(3000))]),
    ],
    ids=lambda lines: lines[:20],
)
def test_a_list_whose_first_edges_look_like_a_header_declares_them(tmp_path, lines):
    edges = [line.split() for line in lines.split(",")]
    g = kclique.from_edges(edges, r=len(edges[0]))
    kclique.write(g, tmp_path / "edges.txt")
    assert (tmp_path / "edges.txt").read_text().startswith(f"# Nodes: {g.num_vertices} Edges: {len(edges)}\n")
    assert edge_set(kclique.read(tmp_path / "edges.txt", r=g.r)) == set(map(frozenset, edges))


def test_a_stated_header_overrules_a_declared_count(save):
    assert kclique.read(save("# Nodes: 5 Edges: 3\nbob ann\n1 4\n4 3\n"), header=True).num_edges == 2


def test_a_header_stays_one_where_the_count_leaves_it_out(save):
    assert kclique.read(save("# Nodes: 3 Edges: 2\nbob ann\n1 4\n4 3\n")).num_edges == 2


@pytest.mark.parametrize(
    "lines", ["bob ann,1 4,4 3", "to from,from a,a to", "5 4,5 6,4 3,3 6,6 2", "2 3,2 4,1 4,ann bob"]
)
def test_a_list_that_declares_nothing_is_read_whole_when_told(save, lines):
    g = kclique.read(save(lines.replace(",", "\n") + "\n"), header=False, columns=(1, 2))
    assert edge_set(g) == {frozenset(line.split()) for line in lines.split(",")}
