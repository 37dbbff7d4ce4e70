import math
from collections import Counter
from itertools import combinations

import numpy as np
import pytest
from oracle import cliques

import kclique
from kclique.generators.core import registry
from kclique.generators.core.registry import generators, instance

CASES = [
    (name, k, r)
    for name, family in generators().items()
    for k, r in [(3, 2), (4, 2), (5, 2), (4, 3), (5, 3), (5, 4)]
    if family.built_in and family.needs_n and family.only_k in (None, k) and family.only_r in (None, r)
]


@pytest.mark.parametrize(("name", "k", "r"), CASES)
def test_sizes_seeds_and_known_counts(name, k, r):
    for n in (1, 2, 14 if r == 2 else 8):
        g, known, _ = instance(name, n=n, k=k, r=r, seed=1)
        assert g.r == r and g.labels.tolist() == list(range(n * k if generators()[name].partite else n))
        assert known is None or known == len(cliques(g, k))
    assert np.array_equal(g.edges(), kclique.generate(name, n=n, k=k, r=r, seed=1).edges())
    is_fixed = name in ("cross", "staircase")  # their classes are runs of vertices, whatever the seed
    assert np.array_equal(g.edges(), kclique.generate(name, n=n, k=k, r=r, seed=2).edges()) == is_fixed


@pytest.mark.parametrize(
    ("name", "k", "r", "density"),
    [
        ("turan", 4, 2, 2 / 3),
        ("turan", 4, 3, 2 / 9),
        ("parity", 4, 2, 0.5),
        ("parity", 4, 3, 0.5),
        ("circle", 3, 2, 1 / 3),
    ],
)
def test_p_thins_and_noise_adds(name, k, r, density):
    for p, noise in ((1, 0), (0.5, 0), (0.5, 0.2)):
        g, known, _ = instance(name, n=60, k=k, r=r, p=p, noise=noise)
        assert g.density == pytest.approx(p * density + noise * (1 - p * density), abs=0.02)
        assert (known is None) == bool(noise) == kclique.detect(g, k)


@pytest.mark.parametrize("family", ["turan", "parity"])
@pytest.mark.parametrize(("k", "r", "n"), [(3, 2, 136), (4, 2, 72), (6, 2, 24), (4, 3, 72), (5, 3, 24), (5, 4, 24)])
def test_planted_has_exactly_t_disjoint_cliques_whose_vertices_keep_their_share(family, k, r, n):
    g = kclique.generate("planted", n=n, k=k, r=r, family=family, t=n // 8, seed=k)
    found = kclique.list_cliques(g, k, algo="naive")
    assert len(found) == n // 8 and len(np.unique(found)) == found.size
    degrees = np.bincount(g.edges().ravel())
    assert degrees[found].mean() > 0.7 / (k - 1) * np.median(degrees)


@pytest.mark.parametrize(("family", "k"), [("turan", 3), ("circle", 3), ("parity", 4)])
def test_light_stays_just_under_its_threshold(family, k):
    g = kclique.generate("light", n=400, k=k, family=family, threshold=0.04)
    for part in range(k):
        volumes = np.prod([g.matrix(part, other).mean(axis=1) for other in range(k) if other != part], axis=0)
        assert volumes.max() < 0.04 and volumes.mean() > 0.028


@pytest.mark.parametrize("n", [7, 28, 81])
def test_every_edge_of_behrend_is_in_exactly_one_triangle(n):
    g = kclique.generate("behrend", n=n, k=3)
    through = Counter(frozenset(pair) for clique in cliques(g, 3) for pair in combinations(clique, 2))
    assert set(through.values()) == {1} and len(through) == g.num_edges


def test_product_is_the_complement_of_a_boolean_product():
    g = kclique.generate("product", n=200, k=3)
    assert np.array_equal(g.matrix(0, 2), ~(g.matrix(0, 1) @ g.matrix(1, 2)))
    assert g.matrix(0, 2).mean() == pytest.approx(0.5, abs=0.05)


@pytest.mark.parametrize("r", [2, 3, 4])
def test_gnp_reaches_every_subset_evenly(r):
    assert kclique.generate("gnp", n=9, r=r, p=1).edges().tolist() == list(map(list, combinations(range(9), r)))
    g = kclique.generate("gnp", n=10**5, r=min(r, 3), p=20_000 / math.comb(10**5, min(r, 3)))
    assert g.num_edges == pytest.approx(20_000, rel=0.03) and g.edges().mean() == pytest.approx(50_000, rel=0.02)


def test_gnp_partite_can_be_bipartite():
    assert kclique.count(kclique.generate("gnp_partite", n=5, k=2, p=1), 2) == 25


def test_general_families_have_their_structure():
    assert kclique.count(kclique.generate("hidden_clique", n=200, p=0.1, size=12), 12) == 1
    assert kclique.count(kclique.generate("sbm", n=40, communities=4, inside=1, between=0), 10) == 4
    assert kclique.generate("sbm", n=40, communities=4, inside=0, between=1).num_edges == 600
    degrees = np.bincount(kclique.generate("power_law", n=20_000, degree=10).edges().ravel())
    assert degrees.mean() == pytest.approx(10, rel=0.05) and degrees.max() > 100 * np.median(degrees)


def test_a_users_generator(monkeypatch):
    monkeypatch.setattr(registry, "_GENERATORS", dict(generators()))

    @kclique.generator("ours")
    def ours(n, k, r, rng, *, p="anything"):
        return kclique.from_edges(combinations(range(n), r)), math.comb(n, k)

    g, known, params = instance("ours", n=6, k=3)
    assert kclique.count(g, 3) == known == 20 and params == {"p": "anything"}
    with pytest.raises(kclique.InputError, match="built-in"):
        kclique.generator("gnp")(ours)


@pytest.mark.parametrize(
    ("name", "options", "message"),
    [
        ("turran", {"n": 4, "k": 3}, "did you mean turan"),
        ("turan", {"n": 4}, "needs k"),
        ("turan", {"k": 3}, "needs n"),
        ("turan", {"n": 4, "k": 3, "r": 3}, "more parts than r"),
        ("turan", {"n": 4, "k": 3, "p": 1.5}, "p must be a number from 0 to 1"),
        ("turan", {"n": 4, "k": 3, "q": 1}, "unknown parameter"),
        ("turan", {"n": -1, "k": 3}, "n must be"),
        ("circle", {"n": 4, "k": 4, "r": 3}, "only graphs with r = 2"),
        ("planted", {"n": 16, "k": 3, "t": 3}, "from 0 to 2"),
        ("planted", {"n": 16, "k": 3, "family": "gnp"}, "unknown clique-free family"),
        ("ladder", {"n": 4, "k": 3, "share": 2}, "share must be a number from 0 to 1"),
        ("ladder", {"n": 4, "k": 3, "rows": "randm"}, "did you mean random"),
        ("ladder", {"n": 4, "k": 3, "skewed": "no"}, "skewed must be True or False"),
        ("ladder", {"n": 4, "k": 3, "inner": 0.5}, "needs k ≥ 4"),
        ("hole", {"n": 4, "share": 0.6}, "from 0 to 0.5"),
        ("parity", {"n": 10**5, "k": 4, "r": 3}, "would take .* GiB.*lower n"),
        ("gnp", {"n": 10**7}, "would take .* GiB.*lower n or p"),
    ],
)
def test_bad_requests_name_the_cause(name, options, message):
    with pytest.raises(kclique.InputError, match=message):
        kclique.generate(name, **options)


@pytest.mark.parametrize("rows", ["identical", "random"])
@pytest.mark.parametrize("skewed", [False, True])
@pytest.mark.parametrize("k", [3, 4, 5])
def test_every_vertex_of_a_ladder_sees_just_under_its_share(k, skewed, rows):
    g = kclique.generate("ladder", n=70, k=k, share=0.3, skewed=skewed, rows=rows)
    shares = np.array([g.matrix(0, later).mean(axis=1) for later in range(1, k)])
    assert (shares.prod(axis=0) > 0.285).all() and (shares.prod(axis=0) <= 0.3).all()
    assert (shares[:-1] == 1).all() if skewed else np.ptp(shares) < 0.04
    assert len(np.unique(g.matrix(0, k - 1), axis=0)) == (1 if rows == "identical" else 70)
    assert not g.matrix(k - 2, k - 1).any() and (k == 3 or g.matrix(k - 3, k - 1).all())


@pytest.mark.parametrize("rows", ["identical", "random"])
@pytest.mark.parametrize(("k", "params", "second"), [(4, {"inner": 0.2}, 0.2), (5, {}, 0.4)])
def test_a_ladders_second_level_sees_its_share_of_a_neighbourhood(k, params, second, rows):
    g = kclique.generate("ladder", n=100, k=k, share=0.4, rows=rows, **params)
    within = [g.matrix(1, later)[:, g.matrix(0, later)[0]].mean() for later in range(2, k)]
    assert np.prod(within) == pytest.approx(second, rel=0.05)


def test_a_hole_costs_both_pivots_its_share_and_has_a_cut_of_its_square():
    g = kclique.generate("hole", n=300, k=3, share=0.3)
    for pivot in (1, 2):
        m = kclique.measure(g, 3, algo="sparse_four_russians", subset=1, block=62, pivot=pivot)
        assert m.counters["lookups"] == pytest.approx(0.3 * 300**3, rel=0.02)
    assert kclique.partition(g, epsilon=1).best_cut == pytest.approx(0.09, rel=0.03)
