import sys

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from formats.samples import edge_set

import kclique
from kclique import InputError
from kclique.graphs.conversion import as_graph

KARATE = nx.karate_club_graph()
ROWS = list(KARATE.edges(data="weight"))
FRAME = pd.DataFrame(ROWS, columns=["a", "b", "weight"])


@pytest.mark.parametrize(
    ("edges", "options"),
    [
        (ROWS, {"r": 2}),
        (np.array(ROWS), {"r": 2}),
        (KARATE.edges(data=True), {"r": 2}),
        (FRAME, {}),
        (FRAME.astype({"b": float}), {}),
        (FRAME[["weight", "b", "a"]], {"columns": ("a", "b")}),
        (FRAME[["weight", "b", "a"]], {"columns": (2, 3)}),
        (pd.DataFrame(ROWS), {"columns": (0, 1)}),
        (nx.to_pandas_edgelist(KARATE)[["weight", "target", "source"]], {}),
    ],
)
def test_weights_are_no_vertices(edges, options, caplog):
    graph = kclique.from_edges(edges, **options)
    assert edge_set(graph) == set(map(frozenset, KARATE.edges))
    by_names = ["by their names, took the edges from columns 2 and 3"] * ("source" in getattr(edges, "columns", ()))
    assert (graph.labels.dtype, caplog.messages) == (np.int64, by_names)


def test_wide_rows_are_hyperedges_with_a_notice_unless_r_says_so(caplog):
    assert kclique.from_edges(ROWS, r=3).r == kclique.from_edges(FRAME, columns=("a", "b", "weight")).r == 3
    assert caplog.messages == []
    assert kclique.from_edges(ROWS).r == 3
    assert "r=2" in caplog.text


@pytest.mark.parametrize(
    ("frame", "options", "cause"),
    [
        (FRAME.reset_index(names="row"), {}, "columns 2 and 3 .* columns="),
        (nx.to_pandas_adjacency(KARATE), {}, "adjacency matrix"),
        (pd.DataFrame({"a": ["x", "y"], "b": ["y", None]}), {}, "row 1, column 'b' is empty"),
        (FRAME, {"columns": ("a", "wieght")}, "did you mean weight"),
        (pd.DataFrame(ROWS), {"columns": (1, 2)}, "names or positions"),
        (FRAME[["a"]], {}, "2 different columns"),
        ([(1, 2), (2, 3, 4)], {"columns": (1, 2)}, "equally long"),
    ],
)
def test_an_ambiguous_frame_is_refused(frame, options, cause):
    with pytest.raises(InputError, match=cause):
        kclique.from_edges(frame, **options)


@pytest.mark.parametrize("build", [kclique.from_edges, as_graph])
def test_no_python_runs_for_each_edge(build):
    pairs = [(f"v{u}", f"v{v}") for u, v in nx.gnm_random_graph(2000, 5000, seed=0).edges]
    given, events = nx.Graph(pairs) if build is as_graph else pairs, []
    before = sys.getprofile()
    sys.setprofile(lambda frame, event, _: events.append(event))
    graph = build(given)
    sys.setprofile(before)
    assert edge_set(graph) == set(map(frozenset, pairs))
    assert len(events) < 1000


@pytest.mark.parametrize("name", ["g.txt", "g.csv.gz", "g.clq.bz2", "g.mtx.xz"])
def test_write_takes_any_graph_and_path(tmp_path, name):
    kclique.write(KARATE, tmp_path / name)
    assert kclique.count(kclique.read(tmp_path / name), 3) == 45
    assert (tmp_path / name).read_bytes().isascii() == (name == "g.txt")


def test_years_named_start_and_end_are_no_vertices_in_a_frame_either(read):
    frame = pd.DataFrame(
        {"person": ["a", "b", "c"], "friend": ["b", "c", "a"], "start": 1990, "end": [2001, 2002, 2003]}
    )
    assert edge_set(kclique.from_edges(frame)) == edge_set(read(frame.to_csv(index=False), "g.csv"))
    assert kclique.count(kclique.from_edges(frame), 3) == 1


def test_a_frame_may_not_hold_a_label_both_as_a_number_and_as_text():
    with pytest.raises(InputError, match="'2' and 2 differ only in type"):
        kclique.from_edges(pd.DataFrame({"a": [1, 2, 1], "b": ["2", "4", "4"]}))


def test_a_frame_has_no_padded_or_empty_label():
    frame = pd.DataFrame({"source": ["a", "b", "c"], "target": [" b", " c", " a"]})
    assert kclique.count(kclique.from_edges(frame), 3) == 1
    with pytest.raises(InputError, match="row 1, column 'target' is empty"):
        kclique.from_edges(frame.assign(target=["b", " ", "a"]))
