"""Easy questions that an unlucky choice of algorithm makes exponential. `auto` is held to little counted work."""

import json
import math
import os
from pathlib import Path

import numpy as np
import pytest

import kclique
from kclique.graphs.sparse import SparseGraph


def complete_multipartite(parts, size):
    owner = np.arange(parts * size) // size
    return owner[:, None] != owner


def work_of(g, k, task, answer):
    measured = kclique.measure(g, k, task=task)
    assert (measured.answer if task in ("count", "detect") else len(measured.answer)) == answer
    return measured.work


@pytest.mark.parametrize("size", [25, 40, 80])
def test_finding_and_listing_a_hidden_clique(size):
    g = kclique.generate("hidden_clique", n=500, p=0.3, size=size)
    assert work_of(g, size, "find", size) < 10**6
    assert work_of(g, size, "list", 1) < 3 * 10**7
    assert work_of(g, size - 1, "list", size) < 3 * 10**7
    assert work_of(g, size + 1, "detect", False) < 3 * 10**7


@pytest.mark.parametrize("n", [26, 144, 300])
def test_complete_graphs(n):
    g = kclique.generate("gnp", n=n, p=1)
    assert work_of(g, n, "find", n) < 10 * n**2
    assert work_of(g, n - 1, "list", n) < 5 * n**3
    assert work_of(g, n // 2, "count", math.comb(n, n // 2)) < n**3


@pytest.mark.parametrize("algo", ["auto", "bitset", "naive", "afs_packed"])
def test_a_volume_past_the_largest_float(algo):
    g = kclique.generate("gnp_partite", n=40, k=200, p=1)
    assert kclique.detect(g, 200, algo=algo)
    if "find" in kclique.algorithms()[algo].native:
        assert len(kclique.find(g, 200, algo=algo)) == 200


@pytest.mark.parametrize(("parts", "size"), [(20, 10), (4, 150), (60, 3)])
@pytest.mark.parametrize("task", ["detect", "count", "list"])
def test_a_clique_larger_than_the_colours(parts, size, task):
    assert work_of(complete_multipartite(parts, size), parts + 1, task, 0) < 2 * 10**7


@pytest.mark.parametrize("r", [2, 3])
def test_many_more_parts_than_k(r):
    g = kclique.generate("gnp_partite", n=4, k=30, r=r, p=0.5)
    measured = kclique.measure(g, 5, task="count")
    assert measured.answer == kclique.count(kclique.from_edges(g.edges()), 5, algo="bitset")
    assert measured.work == kclique.measure(SparseGraph.build(120, g.edges()), 5, task="count").work  # as if no parts


@pytest.mark.parametrize(("n", "p", "size", "k"), [(3000, 0.02, 600, 5), (3000, 0.03, 60, 10), (20_000, 0.001, 100, 7)])
def test_counting_around_a_large_clique(n, p, size, k):
    g = kclique.generate("hidden_clique", n=n, p=p, size=size)
    pivoting = kclique.measure(g, k, task="count", algo="pivot")
    assert work_of(g, k, "count", pivoting.answer) < 3 * pivoting.work


def test_sparse_triples():
    triples = np.random.default_rng(0).integers(1500, size=(10**5, 3))
    g = kclique.from_edges(np.vstack([triples, [[0, 1, 2], [0, 1, 3], [0, 2, 3], [1, 2, 3]]]), r=3)
    measured = kclique.measure(g, 4, task="count")
    assert measured.answer >= 1 and measured.details["chosen"] == "edge_list" and measured.work < 20 * g.num_edges


@pytest.mark.parametrize("k", [3, 4, 5, 6])
def test_a_clique_that_shows_at_once(k):
    g = kclique.generate("gnp", n=1500, p=0.5)
    assert 0 < work_of(g, k, "detect", True) < g.num_edges / 100


HARD = Path(os.environ.get("KCLIQUE_TEST_DATA", "missing")).parent / "hard"
PUBLISHED = json.loads((HARD / "expected.json").read_text()) if (HARD / "expected.json").exists() else []


@pytest.mark.skipif(not PUBLISHED, reason="there is no folder `hard` beside the one that KCLIQUE_TEST_DATA names")
@pytest.mark.parametrize("entry", PUBLISHED or [{"file": "none"}], ids=lambda entry: entry["file"])
def test_published_clique_numbers(entry):
    g = kclique.read(HARD / entry["file"])
    largest = kclique.max_clique(g)
    edges = set(map(frozenset, g.edges().tolist()))
    assert len(largest) == entry["clique_number"]
    assert all(frozenset((u, v)) in edges for u in largest for v in largest if u != v)
    if "cliques" in entry:
        by_size = kclique.count_by_size(g)
        assert max(by_size) == len(largest)
        pivoting = kclique.measure(g, 10, task="count", algo="pivot")
        assert work_of(g, 10, "count", entry["cliques"]["10"]) < 3 * pivoting.work
        for k, expected in entry["cliques"].items():
            assert by_size[int(k)] == kclique.count(g, int(k)) == expected
            assert sum(kclique.count_by_vertex(g, int(k)).tolist()) == int(k) * expected
