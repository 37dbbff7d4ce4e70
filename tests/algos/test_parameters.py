"""Parameters that reach every branch, and sizes that reach every vector width."""

import itertools
import math
import random
from functools import cache

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from oracle import assert_solves, cliques, random_general, random_partite

import kclique

SETTINGS = [
    *[("four_russians_tiny", 3, 2, {"block": b}) for b in (1, 2, (3, 2, 2), (1, 2, 4))],
    *[("four_russians", 3, 2, {"block": b}) for b in (1, 2, 3, (2, 7), "7x2", 10, (12, 11), "proportional")],
    *[("four_russians_packed", 3, 2, {"block": b}) for b in (1, 3, 6, 7, 8, 13)],
    *[
        ("sparse_four_russians", 3, 2, {"block": s, "subset": d, "pivot": p})
        for s, d in ((1, 1), (5, 8), (16, 2), (9, 3), (62, 1))
        for p in (1, 2)
    ],
    *[("bansal_williams", 3, 2, own) for own in ({"epsilon": 0, "max_pieces": 9}, {"epsilon": 1})],
    *[
        (name, 3, 2, {"threshold": t, "cutoff": c})
        for name in ("chan", "yu")
        for t, c in ((0, 0), (0.1, 0), (1, 0), (0.1, 99))
    ],
    *[("yu_packed", 3, 2, {"threshold": t, "split_cost": 0}) for t in (0, 0.1, 1)],
    *[("vassilevska", 4, 2, {"block": b}) for b in (1, 2, (5, 1, 3), 4, (6, 5, 5), "proportional")],
    *[("vassilevska", 5, 2, {"block": b}) for b in (2, 4)],
    *[("vassilevska_packed", 4, 2, {"block": b}) for b in (1, 4, (2, 5), (3, 7), (7, 13))],
    ("vassilevska_packed", 6, 2, {"block": 2}),
    *[("afs", 4, 2, {"base": base, "alpha": 1}) for base in ("naive", "four_russians", "chan", "yu_packed")],
    *[("afs", k, 2, {"alpha": a, "depth": d}) for k in (4, 5) for a, d in ((0, 0), (0.2, 2), (0, 30))],
    *[("afs_packed", k, 2, {"threshold": t, "split_cost": 0}) for k in (4, 5, 6) for t in (0, 0.15, 1)],
    *[("nesetril_poljak", k, 2, {"base": base}) for k in (4, 7) for base in ("naive", "sparse_four_russians")],
    *[("hyperclique", 4, 3, {"block": b}) for b in (1, (2, 1, 1), (1, 2, 2), 2, (3, 2, 2))],
    *[("hyperclique", 5, r, {"block": b}) for r in (3, 4) for b in ((2, 1, 1, 2), (1, 2, 2, 1))],
    ("hyperclique", 6, 3, {"block": (1, 2, 1, 1, 2)}),
    ("degeneracy", 4, 2, {"order": "degree"}),
]
SETTINGS += [
    (name, k, r, {"schedule": "paper"})
    for name, entry in kclique.algorithms().items()
    for k, r in ((3, 2), (4, 2), (4, 3))
    if "schedule" in entry.parameters and entry.domain.holds(k, r)
]


@cache
def instances(k, r):
    rng, n = random.Random(k), {3: 23, 4: 11, 5: 7}.get(k, 4)
    graphs = [random_partite([n - part % 3 for part in range(k)], r, p, rng) for p in (0.4, 0.85, 1)]
    graphs += [kclique.generate("planted", n=n, k=k, r=r, p=0.9, t=t, seed=seed) for seed, t in enumerate((0, 1, 1, 1))]
    return [(g, cliques(g, k)) for g in graphs]


@pytest.mark.parametrize(("algo", "k", "r", "params"), SETTINGS, ids=str)
def test_any_parameters_give_the_same_answers(algo, k, r, params):
    for g, expected in instances(k, r):
        assert_solves(g, k, expected, algo, **params)


def test_bansal_williams_on_each_triple_of_blocks():
    g = random_partite([10, 9, 7], 2, 0.6, random.Random(0))
    assert_solves(g, 3, cliques(g, 3), "bansal_williams", split=True)


def triangles_by_products(g):
    return round(float((g.matrix(0, 1).astype(float) @ g.matrix(1, 2) * g.matrix(0, 2)).sum()))


@pytest.mark.parametrize("last", [1984, 1985, 2048, 2049, 3000, 4097])
def test_the_widest_vectors_see_nothing_past_a_row(last):
    for seed in range(3):
        whole = kclique.generate("parity", n=last, k=3, seed=seed)
        for algo in ("bitset", "yu_packed"):
            assert not kclique.detect(whole, 3, algo=algo)
    assert kclique.detect(kclique.generate("planted", family="parity", n=last, k=3), 3, algo="bitset")


@pytest.mark.parametrize("last", [255, 257, 512, 513, 1025, 2100])
def test_every_vector_width_counts_and_misses_nothing(last):
    rng = random.Random(last)
    g = random_partite([20, 130, last], 2, 0.3, rng)
    for algo in ("bitset", "matmul", "four_russians", "auto"):
        assert kclique.count(g, 3, algo=algo) == triangles_by_products(g)
    for k, algos in ((3, ["four_russians_packed", "yu_packed"]), (4, ["vassilevska_packed", "afs_packed"])):
        parts = [range(10000 * part, 10000 * part + size) for part, size in enumerate([3] * (k - 2) + [131, last])]
        # Every edge but those between the last two parts, and then one of those.
        edges = [(u, v) for i in range(k - 2) for later in parts[i + 1 :] for u in parts[i] for v in later]
        for extra in ([], [(parts[-2][-1], parts[-1][-1])], [(parts[-2][64], parts[-1][last // 2])]):
            g = kclique.from_edges(edges + extra, parts=parts)
            for algo in ("bitset", *algos):
                assert kclique.detect(g, k, algo=algo) is bool(extra)


def upper_matrix(g):
    upper = np.zeros((g.num_vertices, g.num_vertices))
    upper[tuple(g.edges().T)] = 1
    return upper


@pytest.mark.parametrize(("n", "p"), [(70, 0.6), (140, 0.7), (192, 0.5), (193, 0.5), (330, 0.8), (600, 0.1)])
def test_ordered_matrices_of_every_width(n, p):
    g = kclique.generate("gnp", n=n, p=p, seed=n)
    upper = upper_matrix(g)
    inside = [upper[np.ix_(row > 0, row > 0)] for row in upper]
    expected = {3: (upper @ upper * upper).sum(), 4: sum((own @ own * own).sum() for own in inside)}
    for k, count in expected.items():
        for algo in ("bitset", "degeneracy", "pivot", "auto"):
            assert kclique.count(g, k, algo=algo) == count
    if n * p < 200:
        assert len({kclique.count(g, 5, algo=algo) for algo in ("bitset", "degeneracy", "pivot", "auto")}) == 1


@pytest.mark.parametrize(("n", "p"), [(768, 0.2), (769, 0.5), (1024, 0.1), (1025, 0.3), (2111, 0.05)])
def test_triangles_over_wide_rows_and_long_lists(n, p):
    g = kclique.generate("gnp", n=n, p=p, seed=n)
    upper = upper_matrix(g)
    expected = (upper @ upper * upper).sum()
    assert kclique.count(g, 3, algo="bitset") == kclique.count(g, 3, algo="degeneracy") == expected


@pytest.mark.parametrize("where", [None, "first", "last"])
def test_auto_looks_past_the_last_edges(where):
    n = 8000
    ends = np.random.default_rng(0).integers(n // 2, size=(300_000, 2)) * 2 + [0, 1]  # even to odd: no triangle
    corners = {None: [], "first": [-3, -2, -1], "last": [n, n + 1, n + 2]}[where]
    edges = sorted([*map(tuple, np.sort(ends).tolist()), *itertools.combinations(corners, 2)])
    g = kclique.from_edges(edges)
    assert kclique.detect(g, 3) is bool(corners)
    assert sorted(kclique.find(g, 3) or []) == corners
    if where == "last":
        probes = [kclique.measure(g, 3, task=task).counters["probes"] for task in ("detect", "count")]
        assert probes[0] < probes[1] / 16


def test_counts_are_exact_past_64_bits():
    g = kclique.generate("gnp", n=140, p=1)
    for algo in ("pivot", "auto"):
        assert kclique.count(g, 70, algo=algo) == math.comb(140, 70) > 2**128
        assert kclique.detect(g, 140, algo=algo)
    pairs_apart = kclique.from_edges([(u, v) for u in range(24) for v in range(u) if u // 2 != v // 2])
    assert kclique.count(pairs_apart, 9, algo="pivot") == math.comb(12, 9) * 2**9
    assert not kclique.detect(pairs_apart, 13, algo="pivot")


@settings(max_examples=40, deadline=None, derandomize=True, database=None)
@given(st.integers(0, 10**6), st.integers(3, 6), st.sampled_from([2, 2, 3]), st.floats(0.2, 0.95), st.booleans())
def test_all_algorithms_agree_with_the_oracle_on_random_graphs(seed, k, r, p, partite):
    rng = random.Random(seed)
    g = (
        random_partite([rng.randint(1, 4) for _ in range(k)], r, p, rng)
        if partite
        else random_general(k + 3, r, p, rng)
    )
    expected = cliques(g, k)
    for name, entry in kclique.algorithms().items():
        if entry.function is None and entry.domain.holds(k, r):
            assert_solves(g, k, expected, name)
