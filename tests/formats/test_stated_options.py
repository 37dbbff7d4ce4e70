"""An option settles what it names, and leaves every other check in place."""

import io

import numpy as np
import pytest
from formats.samples import edge_set

import kclique
from kclique import InputError

BIPARTITE = "% bip weighted\n1 1 5\n1 2 3\n2 3 4\n3 1 2\n"
EVENTS = "% sym dynamic\n1 2 1 1\n2 3 1 1\n1 3 1 1\n3 1 -1 2\n3 4 0 3\n"
OPTIONS = [{}, {"weight": 3}, {"weight": False}, {"columns": (1, 2)}, {"columns": (2, 3)}, {"header": False}, {"r": 3}]


@pytest.mark.parametrize("options", [*OPTIONS, {"format": "konect"}, {"format": "adjacency-list"}], ids=str)
def test_a_bipartite_konect_file_is_refused(read, options):
    with pytest.raises(InputError, match="number both sides from 1"):
        read(BIPARTITE, **options)


def test_it_may_be_read_as_incidences(read):
    assert edge_set(read(BIPARTITE, format="incidence-list", r=2)) == {frozenset("12")}


@pytest.mark.parametrize("separator", " \t,")
def test_removals_apply_beside_a_weight(read, separator):
    comment, _, rows = EVENTS.partition("\n")
    graph = read(f"{comment}\n{rows.replace(' ', separator)}", weight=3)
    assert edge_set(graph) == {frozenset("12"), frozenset("23")}


@pytest.mark.parametrize("options", OPTIONS, ids=str)
def test_a_file_that_was_cut_short_is_refused(read, options):
    with pytest.raises(InputError, match="declares 9 edges, and it holds 2"):
        read("# Nodes: 9 Edges: 9\n1 2 7\n2 3 7\n", **options)


@pytest.mark.parametrize("options", OPTIONS, ids=str)
def test_a_file_of_another_kind_is_refused(read, options):
    with pytest.raises(InputError, match="Git LFS"):
        read("version https://git-lfs.github.com/spec/v1\noid sha256:4d7a\nsize 12345\n", **options)


@pytest.mark.parametrize(
    ("rows", "format"),
    [("5 4\n1 2\n2 3\n3 4\n3 5\n", None), ("5 4\n1 2\n2 1 3\n3 2 4 5\n4 3\n5 3\n", "adjacency-list")],
)
def test_skipping_a_title_says_nothing_of_the_counts_below_it(read, rows, format):
    with pytest.raises(InputError, match="--skip 2"):
        read("A tree\n" + rows, skip=1, format=format)
    assert read("A tree\n" + rows, skip=2, format=format).num_edges == 4


def test_columns_keep_a_row_of_totals_with_a_notice(read, caplog):
    assert read("a 1 2\nb 2 3\nc Total 3\n", columns=(2, 3)).num_edges == 3
    assert "line 3: 'Total' starts a summary" in caplog.text


def test_a_weight_is_never_a_vertex_too(read):
    with pytest.raises(InputError, match="column 1 cannot hold both"):
        read("1 2\n2 3\n", weight=1)
    with pytest.raises(InputError, match="column 3 cannot hold both"):
        kclique.from_edges([(1, 2, 3), (2, 3, 4)], r=3, weight=3)


def test_a_square_array_with_a_weight_is_no_matrix(read):
    np.save(saved := io.BytesIO(), [[0, 1, 1], [1, 0, 0], [1, 2, 0]])
    with pytest.raises(InputError, match="--columns 1,2"):
        read(saved.getvalue(), weight=3)
    assert edge_set(read(saved.getvalue(), weight=3, columns=(1, 2))) == {frozenset("01")}
