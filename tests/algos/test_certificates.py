"""The inequalities of the proofs, with explicit constants, on seeded random and skewed graphs."""

import math
from itertools import product

import numpy as np
import pytest

import kclique
from kclique.graphs.packed import PackedGraph
from kclique.graphs.packing import pack


def lopsided(k, n, seed):
    """Each pair of parts has its own density, and the vertices of V₁ their own. The last pair is empty."""
    rng = np.random.default_rng(seed)
    g = PackedGraph.empty(rng.integers(n // 2, n + 1, k).tolist())
    for i, j in list(g.offsets)[:-1]:
        density = rng.choice([0.03, 0.2, 0.6, 1, 1]) * (rng.random((g.sizes[i], 1)) ** 0.3 if seed % 2 and not i else 1)
        g.block(i, j)[:] = pack(rng.random((g.sizes[i], g.sizes[j])) < density)
    return g


def graphs(k, n):
    for share, skewed, rows in product((1 / n, 0.06, 0.13, 0.3), (False, True), ("identical", "random")):
        yield kclique.generate("ladder", n=n, k=k, share=share, skewed=skewed, rows=rows, seed=n)
    yield from (kclique.generate(family, n=n, k=k, p=0.9) for family in ("turan", "parity", "circle"))
    yield from (lopsided(k, n, seed) for seed in range(16))


@pytest.mark.parametrize(("k", "n"), [(4, 40), (4, 66), (5, 18)])
@pytest.mark.parametrize("params", [{}, {"alpha": 0.03}, {"alpha": 0.2}, {"alpha": 0.1, "depth": 2}], ids=str)
def test_each_step_of_theorem_1_keeps_its_bound(k, n, params):
    for g in graphs(k, n):
        m = kclique.measure(g, k, algo="afs", base="naive", **params)
        used, alpha, largest = m.details, m.params["alpha"], max(g.sizes)
        left = (1 - alpha) ** m.params["depth"]
        nodes = used["heavy_nodes"] + used["light_nodes"] + 2 * used["small_nodes"]
        assert used["deepest_share"] <= left
        assert used["step_1_work"] <= math.comb(k, 2) * left * g.volume
        assert used["step_2_work"] <= math.comb(k, 2) * max(1, nodes) * largest ** (k - 1)
        assert used["step_3_work"] <= math.comb(k - 1, 2) * alpha * used["light_share"] * g.volume
        assert used["exhaustive_share"] * g.volume * math.comb(k, 2) >= used["step_1_work"]
        if "depth" not in params:
            assert used["deepest_share"] <= alpha ** (k - 3) / math.log2(largest)


def test_a_last_part_that_is_nearly_unseen_costs_only_what_is_seen():
    g = kclique.generate("ladder", n=96, k=4, share=1 / 96, skewed=True, rows="random")
    m = kclique.measure(g, 4, algo="afs")
    assert m.work < 3.1 * 96**3 and m.details["exhaustive_share"] == pytest.approx(1 / 96)


def test_at_the_default_depth_the_worst_skewed_work_goes_as_alpha():
    family = [kclique.generate("ladder", n=48, k=4, share=d / 48, skewed=True, rows="random") for d in range(2, 18)]
    alphas = np.array([2, 4, 8, 16]) * 1.01 / 48
    worst = [max(kclique.measure(g, 4, algo="afs", base="naive", alpha=alpha).work for g in family) for alpha in alphas]
    assert np.polyfit(np.log(alphas), np.log(worst), 1)[0] == pytest.approx(1, abs=0.25)


@pytest.mark.parametrize(("base", "saved"), [("naive", 0), ("yu", 4)])
def test_the_default_depth_leaves_exhaustive_search_less_than_the_theorem_saves(base, saved):
    for log, k in product((8, 16, 30), (4, 6)):
        chosen = kclique.algorithms()["afs"].choose(2**log, k, 2, {"base": base})
        assert (1 - chosen["alpha"]) ** chosen["depth"] < chosen["alpha"] ** (k - 3) / log**saved


@pytest.mark.parametrize("algo", ["chan", "yu"])
@pytest.mark.parametrize("n", [256, 500])
def test_vertices_that_are_only_just_heavy_cost_no_more_than_light_ones(algo, n):
    threshold = kclique.algorithms()[algo].choose(n, 3, 2, {})["threshold"] ** (2 if algo == "chan" else 1)
    light, *heavy = (
        kclique.measure(kclique.generate("ladder", n=n, k=3, share=times * threshold, rows="random"), 3, algo=algo)
        for times in (0.98, 1.1, 1.5, 2.5)
    )
    assert light.details["heavy_nodes"] == 0
    assert all(m.details["heavy_nodes"] > 0 and m.work <= light.work for m in heavy)


def triangle_graphs(n):
    for family, noise in product(("circle", "parity", "hole"), (0, 0.02)):
        yield kclique.generate(family, n=n, k=3, noise=noise, seed=n)
    yield from (kclique.generate("gnp_partite", n=n, k=3, p=p) for p in (0.1, 0.5))
    for seed in range(6):
        g, rng = lopsided(3, n, seed), np.random.default_rng(seed)
        unseen = g.matrix(0, 1).T.astype(int) @ g.matrix(0, 2) <= seed * n / 20
        g.block(1, 2)[:] = pack(unseen & (rng.random(unseen.shape) < 0.7))
        yield g


@pytest.mark.parametrize("n", [65, 300])
@pytest.mark.parametrize("params", [{}, {"subset": 1, "block": 62}, {"subset": 1, "epsilon": 0.07}], ids=str)
def test_theorem_2_keeps_its_bound(n, params):
    for g in triangle_graphs(n):
        m = kclique.measure(g, 3, algo="bansal_williams", task="count", **params)
        assert m.details["best_cut"] <= m.params["epsilon"]
        assert m.counters["lookups"] <= math.sqrt(g.volume * (m.params["epsilon"] * g.volume + m.answer))


def test_a_smaller_epsilon_is_reached_too():
    for seed in range(3):
        found = kclique.partition(kclique.generate("circle", n=256, k=3, seed=seed), epsilon=0.008)
        assert found.best_cut <= 0.008


def test_the_blocks_of_sparse_tables_keep_growing():
    chosen = [kclique.algorithms()["sparse_four_russians"].choose(2**log, 3, 2, {}) for log in range(8, 36)]
    for log, own in enumerate(chosen, 8):
        assert sum(math.comb(own["block"] + 1, size) for size in range(own["subset"] + 1)) ** 2 > 2 * 2**log


def test_listing_and_the_choice_of_pivot_are_counted():
    g = kclique.generate("gnp_partite", n=64, k=3, p=0.9)
    counted, listed, chosen = (
        kclique.measure(g, 3, algo="sparse_four_russians", task=task, pivot=pivot)
        for task, pivot in (("count", 1), ("list", 1), ("count", "auto"))
    )
    assert listed.counters["lookups"] == 2 * counted.counters["lookups"]
    assert listed.counters["word_ops"] > counted.counters["word_ops"] + counted.answer / 2
    fixed = kclique.measure(
        g, 3, algo="sparse_four_russians", task="count", pivot=1 if "by_lemma" in chosen.details else 2
    )
    assert chosen.work == fixed.work + 4 * 64


def test_the_scan_for_a_heavy_vertex_is_counted():
    m = kclique.measure(kclique.generate("ladder", n=128, k=4, share=0), 4, algo="afs")
    assert m.counters["word_ops"] == 128 * 3 * 2 == m.details["step_2_work"] - 1
