"""The right graph, or a refusal that names the flag: never another graph."""

import random
import tracemalloc

import networkx as nx
import pytest
from formats.samples import edge_set
from formats.writers import CLEAN, OTHERS, random_graph, weights

import kclique
from kclique import InputError

pytestmark = pytest.mark.filterwarnings("ignore:.*attribute.* does not exist")  # igraph's writers
SEEDS = range(8)
TRIANGLE = {frozenset(edge) for edge in ("ab", "bc", "ca")}


def facts(g):
    g = g if isinstance(g, nx.Graph) else nx.Graph(g.edge_indices().tolist())
    return g.number_of_edges(), sum(nx.triangles(g).values())


def written(write, path, name):
    for seed in SEEDS:
        rng = random.Random(f"{name} {seed}")
        write(g := random_graph(rng), path, rng)
        yield facts(g)


@pytest.mark.parametrize("name", CLEAN)
def test_a_clean_file_is_never_refused(tmp_path, name):
    for truth in written(CLEAN[name], tmp_path / "g", name):
        assert facts(kclique.read(tmp_path / "g")) == truth


@pytest.mark.parametrize("name", OTHERS)
def test_any_other_is_right_or_refused_and_right_when_told(tmp_path, name):
    write, told = OTHERS[name]
    for truth in written(write, tmp_path / "g", name):
        try:
            assert facts(kclique.read(tmp_path / "g")) == truth
        except InputError as error:
            assert not told or "--" in str(error)
        if told:
            assert facts(kclique.read(tmp_path / "g", **told)) == truth


def test_a_bipartite_list_reads_though_its_weights_are_labels_too(read):
    rng = random.Random(0)
    for seed in range(60):
        left, right = rng.randint(3, 30), rng.randint(3, 30)
        g = nx.bipartite.gnmk_random_graph(left, right, rng.randint(6, left * right - 1), seed=seed)
        assert facts(read("".join(f"{u} {v} {w}\n" for u, v, w in weights(g, rng)))) == facts(g)


@pytest.mark.parametrize(
    ("content", "options"),
    [
        ("x,y\na,b\nb,c\nc,a\n", {"header": True}),
        ("a,b\nb,c\nc,a\n", {"header": False}),
        ("x y\nz w\na b\nb c\nc a\n", {"skip": 2}),
        ("id,from,to,P,Q\n1,u,v,a,b\n2,u,w,b,c\n3,v,w,c,a\n", {"columns": ("p", "q")}),
        ("A title\nid;P;w;Q\n1;a;7;b\n2;b;7;c\n3;c;7;a\n", {"columns": ("Q", 2)}),
        ("#id\tGene A\tGene B\n1\ta\tb\n2\tb\tc\n3\tc\ta\n", {"columns": ("Gene A", "Gene B")}),
        ("# time source target\n1 a b\n2 b c\n3 c a\n", {}),
        ("p,q,from,to\na,b,2001,2002\nb,c,2002,2003\nc,a,2001,2003\n", {"header": True}),
        ("| source | target |\n|---|---|\n| a | b |\n| b | c |\n| c | a |\n", {}),
        ("0,1\na,b\nb,c\nc,a\n", {}),
        ("airport1,airport2\na,b\nb,c\nc,a\n", {}),
        ("a b c\nb c\nc a b\n", {"format": "edge-list"}),
        ("a b c\nb c\nc a b\n", {"columns": (1, 2)}),
        ("who,friends\na,b,c\nb,c\n", {"format": "adjacency-list", "header": True}),
        (",c,a,b\na,1,0,1\nb,1,1,0\nc,0,1,1\n", {"format": "adjacency-matrix"}),
        ("Ties\n;a;b;c;;\na;;0,5;1;;\nb;;;2;;\nc;;;;;\n", {"format": "adjacency-matrix"}),
    ],
)
def test_what_is_stated_or_named_settles_the_reading(read, caplog, content, options):
    graph = read(content, **options)
    assert (edge_set(graph), graph.num_vertices) == (TRIANGLE, 3)
    assert "self-loop" not in caplog.text


@pytest.mark.parametrize(
    ("content", "options", "cause"),
    [
        ("a,b\nb,c\n,d\n", {}, "line 3, column 1 is empty"),
        ("1,a,b\n2,b,,x\n", {"columns": (2, 3)}, "line 2, column 3 is empty"),
        ("a,b\nb,c\n", {"columns": (2, 5)}, "no column 5"),
        ("a,b\nb,c\n", {"columns": (0, 1)}, "position"),
        ("a,b\nb,c\n", {"columns": (1, 1)}, "two different"),
        ("from,to\nb,c\n", {"columns": ("form", "to")}, "did you mean from"),
        ("a,b\n", {"columns": ("a", "b"), "header": False}, "positions"),
        ("a,b\n", {"skip": -1}, "skip"),
        ("p edge 2 1\ne 1 2\n", {"header": True}, "does not apply"),
        ("5 4\n1 2\n2 3\n3 4\n3 5\n", {}, "--skip 1; .* --no-header"),
        ("5 6\n5 0\n5 8\n6 0\n6 8\n0 8\n0 9\n", {}, "--skip 1; .* --no-header"),
        ("1 2\n2 3\nthe end\n3 1\n3 4\n", {}, "line 3: expected numbers"),
        ("1 2 3\n1 3 4 5 6\n2 4\n2 5 6\n", {}, "-r R"),
        ("0 1 3\n1 0 2\n2 1 3\n3 2 0\n", {}, "adjacency-list"),
        ("a b c\na b d\nb c d\nc d a\n", {}, "-r R"),
        ("0-1 5\n1-2 5\n2-0 7\n", {}, "several labels"),
        ("id,label\n1,a\n2,b\nsource,target\n1,2\n", {}, "--skip 3"),
        ('source,target\n1,"2;3"\n2,"1;3"\n3,"1;2"\n', {}, "adjacency-list"),
        ("0,1,2,3\n1,0,-1,-1\n2,0,3,-1\n3,0,2,-1\n", {}, "adjacency-list"),
        ("4 9\n1 2\n2 3\n3 4\n4 1\n1 3\n", {}, "may count"),
        ("- 1 2 3 4 5\n" * 6, {}, "adjacency-matrix"),
        ('"V1" "V2" "V3" "V4" "V5"\n' + "".join(f'"{i}" 0 1 1 0 1\n' for i in range(1, 6)), {}, "adjacency-matrix"),
        ("1 one\n2 two\n#\n1 2\n", {}, "TGF"),
        ("0,a,b,c\n1,a,b,d\n", {"r": 3}, "--columns"),
        ("0 1\n1 0\n1 1\n0 0\n", {"format": "adjacency-matrix"}, "square"),
        ("0 1 1\n1 0 NA\n1 1 0\n", {"format": "adjacency-matrix"}, "line 2: column 3"),
        (",x,y\na,0,1\nb,1,0\n", {"format": "adjacency-matrix"}, "column 'x' has no row"),
        (",a,b\na,0,1\nb,1,0\nTotal,1,1\n", {"format": "adjacency-matrix"}, "line 4: .* totals"),
        ("a b c\nb\xa0c\n", {"format": "adjacency-list"}, "line 2: .* unusual space"),
        ("a b c\na b\u2009c d\n", {"r": 3}, "line 2: .* unusual space"),
        ("a pp b\nb pp c\u3000a\n", {"format": "sif"}, "line 2: .* unusual space"),
        ("1 2\n2 3\n4\xa05 1\n", {}, "line 3: .* unusual space"),
        ("a b 1\nb\xa0c 1\na c 2\n", {}, "line 2: .* unusual space"),
    ],
)
def test_a_refusal_names_the_cause(read, content, options, cause):
    with pytest.raises(InputError, match=cause):
        read(content, **options)


def test_a_column_of_floats_is_merged_only_as_a_whole(read):
    assert edge_set(read("1,2.0\n2,3.0\n")) == {frozenset("12"), frozenset("23")}
    assert edge_set(read("1,2,3.0\n1,2,\n3,2,4.0\n", r=3)) == {frozenset("123"), frozenset("234")}
    assert read("1,2.0\n2,3\n").num_vertices == 4


def test_columns_pick_hyperedges_and_reach_the_generator(run, save):
    assert edge_set(kclique.read(save("0,a,b,c\n1,a,b,d\n"), r=3, columns=(2, 3, 4))) == {
        frozenset("abc"),
        frozenset("abd"),
    }
    path = save("junk here\nt,x,y\n1,a,b\n2,b,c\n3,c,a\n")
    assert edge_set(kclique.generate("file", path=path, columns=(2, 3), header=True, skip=1)) == TRIANGLE
    assert run("generate", "file", f"path={path}", "columns=x,y", "header=true")[1] == "a b\na c\nb c\n"


def test_a_large_sorted_table_shows_its_record_numbers(read):
    rng = random.Random(0)
    with pytest.raises(InputError, match="--columns 2,3"):
        read("".join(f"{10**7 + i} {i // 2} {rng.randrange(10**6)}\n" for i in range(50_000)))


LISTS = {
    "g.net": lambda pairs, n: f"*Vertices {n + 1}\n" + "".join(f"*Edges\n{u + 1} {v + 1}\n" for u, v in pairs),
    "g.sif": lambda pairs, n: "".join(f"{u} pp {v}\n" for u, v in pairs),
    "g.adjlist": lambda pairs, n: "".join(f"{u}: [{v}]\n" for u, v in pairs),
    "g.json": lambda pairs, n: '{"links": [' + ",".join(f'{{"source": {u}, "target": {v}}}' for u, v in pairs) + "]}",
    "g.gexf": lambda pairs, n: (
        "<gexf><graph>" + "".join(f'<edge source="{u}" target="{v}"/>' for u, v in pairs) + "</graph></gexf>"
    ),
    "g.adjacency": lambda pairs, n: ("1 " * round(n**0.5) + "\n") * round(n**0.5),
}


@pytest.mark.parametrize("name", LISTS)
def test_memory_grows_in_proportion_to_the_file(save, name):
    peaks = []
    for n in (10, 400, 4000):
        path = save(LISTS[name]([(v, v + 1) for v in range(n)], n), name)
        tracemalloc.start()
        kclique.read(path)
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert peaks[2] <= 12 * peaks[1]
    assert peaks[2] < 2**22 + 1000 * 4000  # the scanner's tables, and a kilobyte an edge


@pytest.mark.parametrize("seed", range(12))
def test_small_weights_before_the_edges_are_no_ends(read, seed):
    rng = random.Random(seed)
    g = nx.karate_club_graph() if seed < 4 else nx.gnp_random_graph(rng.randint(20, 60), 0.25, seed)
    rows = [(u, v, rng.randint(1, 5)) for u, v in g.edges]
    with pytest.raises(InputError, match="--columns 2,3"):
        read("".join(f"{grade} {u} {v}\n" for u, v, grade in rows))
    assert read("".join(f"{u} {v} {grade}\n" for u, v, grade in rows)).num_edges == len(rows)
