"""A recursion that drops a child is wrong only when the one clique lies there."""

from collections import Counter
from itertools import combinations

import numpy as np
import pytest

import kclique
from kclique.algos.core.job import Job
from kclique.algos.recursion import packed_recursion
from kclique.graphs.packing import scatter
from kclique.graphs.subgraphs import induced, masks_of

EAGER = [
    ("chan", 3, 48, {"cutoff": 1, "threshold": 0.3}),
    ("yu", 3, 48, {"cutoff": 1, "threshold": 0.12}),
    ("yu_packed", 3, 48, {"split_cost": 0, "threshold": 0.12}),
    ("afs", 4, 12, {"alpha": 0.25, "depth": 3, "base": "four_russians"}),
    ("afs", 5, 6, {"alpha": 0.3, "depth": 2, "base": "naive"}),
    ("afs_packed", 4, 24, {"split_cost": 0, "threshold": 0.15}),
    ("afs_packed", 5, 12, {"split_cost": 0, "threshold": 0.15}),
    ("afs_packed", 6, 8, {"split_cost": 0, "threshold": 0.2}),
]


@pytest.mark.parametrize(("algo", "k", "n", "params"), EAGER, ids=str)
def test_the_planted_clique_is_found_over_many_seeds(algo, k, n, params):
    seen = Counter()
    for seed in range(60):
        family, p = ("turan", "parity", "circle")[seed % 3], (1, 0.9)[seed % 2]
        m = kclique.measure(
            kclique.generate("planted", n=n, k=k, family=family, p=p, seed=seed), k, algo=algo, **params
        )
        assert m.answer is True
        seen.update(heavy=m.details["heavy_nodes"], light=m.details["light_nodes"])
    assert seen["heavy"] > 0 and seen["light"] > 0


@pytest.mark.parametrize(("algo", "k", "n"), [("yu_packed", 3, 4100), ("afs_packed", 4, 1250), ("auto", 4, 800)])
def test_at_sizes_where_the_default_parameters_split_and_pack(algo, k, n):
    for seed, family in enumerate(("turan", "parity", "circle")):
        free = kclique.measure(kclique.generate(family, n=n, k=k, p=0.95, seed=seed), k, algo=algo)
        assert free.answer is False and free.details["heavy_nodes"] > 0
        g = kclique.generate("planted", n=n, k=k, family=family, p=0.95, seed=seed)
        assert g.has_edges(np.array(list(combinations(kclique.find(g, k, algo=algo), 2)))).all()


@pytest.mark.parametrize("small", [1, 2, 3])
@pytest.mark.parametrize("holder", [None, 0, 1, 2])
def test_a_part_of_few_vertices_gives_them_one_by_one(small, holder, monkeypatch):
    whole = kclique.generate("parity", n=1024, k=4, p=0.7, seed=1)
    g = induced(whole, masks_of(whole, [slice(3 if part == small else None) for part in range(4)]))
    if holder is not None:
        clique = [holder if part == small else 1000 + part for part in range(4)]
        for i, j in g.offsets:
            scatter(g.block(i, j), np.array([[clique[i], clique[j]]]))
    parts, usual = [], packed_recursion.one_by_one
    monkeypatch.setattr(packed_recursion, "one_by_one", lambda box, part: parts.append(part) or usual(box, part))
    assert kclique.detect(g, 4, algo="afs_packed") is (holder is not None)
    assert parts == [small]


def test_leaves_searched_side_by_side_lose_no_clique_and_no_work(monkeypatch):
    usual, shared = Job.detect_side_by_side, []
    monkeypatch.setattr(
        Job, "detect_side_by_side", lambda job, tasks: usual(job, (shared.append(t) or t for t in tasks))
    )
    free = kclique.generate("turan", n=900, k=4, p=0.8, seed=0)
    one, three = (kclique.measure(free, 4, algo="afs_packed", threads=threads) for threads in (1, 3))
    assert len(shared) > 10
    assert (three.answer, three.counters, three.details) == (False, one.counters, one.details)
    for seed in range(12):
        g = kclique.generate("planted", n=900, k=4, family="turan", p=0.8, seed=seed)
        assert kclique.detect(g, 4, algo="afs_packed", threads=3)


def test_a_failure_in_one_thread_stops_the_endless_others():
    def tasks():
        yield lambda _: 1 / 0
        while True:
            yield lambda _: None

    with pytest.raises(ZeroDivisionError):
        Job(1, 2).detect_side_by_side(tasks())


@pytest.mark.parametrize(("k", "n"), [(4, 70), (5, 13), (6, 7)])
def test_afs_at_depth_0_makes_the_probes_of_naive(k, n):
    g = kclique.generate("turan", n=n, k=k, p=0.8)
    own, naive = kclique.measure(g, k, algo="afs", depth=0), kclique.measure(g, k, algo="naive")
    assert own.counters["probes"] == own.details["step_1_work"] == naive.counters["probes"]


@pytest.mark.parametrize("base", ["naive", "yu", "chan", "four_russians"])
@pytest.mark.parametrize(("k", "n"), [(4, 23), (4, 65), (5, 14)])
def test_afs_finds_a_lone_clique_whichever_step_it_lies_in(base, k, n):
    """One edge between the last two parts of a ladder closes few cliques, in tiles of any shape."""
    rng, answers = np.random.default_rng(n), Counter()
    for seed in range(10 if base == "four_russians" else 40):
        share, alpha = rng.choice([0.02, 0.1, 0.3]), rng.choice([0, 0.05, 0.35])
        g = kclique.generate("ladder", n=n, k=k, share=share, skewed=seed % 2 == 1, rows="random", seed=seed)
        g.block(0, 1)[np.arange(n) != rng.integers(n)] &= rng.integers(-(2**63), 2**63 - 1)
        u, v = rng.integers(n, size=2)
        g.block(k - 2, k - 1)[u, v >> 6] = np.int64(1) << (v & 63)
        g.block(0, k - 2)[rng.random(n) < 0.9, u >> 6] &= ~(np.int64(1) << (u & 63))
        truth = kclique.detect(g, k, algo="bitset")
        assert kclique.detect(g, k, algo="afs", base=base, alpha=alpha, depth=(None, 2)[seed % 5 == 0]) == truth
        answers[truth] += 1
    assert answers[True] and answers[False]


def test_the_corners_of_afs_cover_all_that_is_not_ruled_out():
    for k, n in ((4, 40), (5, 20)):
        g = kclique.generate("ladder", n=n, k=k, share=0.5, rows="random")
        m = kclique.measure(g, k, algo="afs", depth=1, alpha=0.1)
        assert m.counters["nodes"] == 2 ** (k - 1) and m.details["ruled_out_0"] == pytest.approx(0.5, abs=0.02)
        assert m.details["ruled_out_0"] + m.details["deepest_share"] == pytest.approx(1)


def test_afs_hands_parameters_to_its_base():
    g = kclique.generate("ladder", n=32, k=4, share=0.125)  # neighbourhoods of 16 × 16 × 16
    for params in ({"base": "yu", "threshold": 1, "subset": 2, "block": 4}, {"base": "four_russians", "block": 2}):
        m = kclique.measure(g, 4, algo="afs", alpha=1, **params)
        assert m.counters["lookups"] == 32 * 16 * 8 * 8 and m.params.items() >= params.items()
    with pytest.raises(kclique.InputError, match="afs hands threshold to its base, and naive has no such"):
        kclique.detect(g, 4, algo="afs", base="naive", threshold=0.1)
    with pytest.raises(kclique.InputError, match="subset must be"):
        kclique.detect(g, 4, algo="afs", subset=0)


@pytest.mark.parametrize("algo", ["chan", "yu"])
def test_a_large_leaf_is_shared_by_threads_and_loses_nothing(algo):
    free = kclique.generate("ladder", n=200, k=3, share=0.25, rows="random")
    one, three = (kclique.measure(free, 3, algo=algo, threshold=0.6, threads=threads) for threads in (1, 3))
    assert one.counters == three.counters and one.counters["lookups"] > 0
    for seed in range(6):
        g = kclique.generate("planted", n=200, k=3, family="ladder", seed=seed)
        assert kclique.detect(g, 3, algo=algo, threshold=0.2 + seed / 10, threads=3)


def test_any_function_can_be_the_base():
    shapes = []

    def by_products(g, k):
        shapes.append([len(part) for part in g.parts])
        return bool((g.matrix(0, 1) @ g.matrix(1, 2) & g.matrix(0, 2)).any())

    g = kclique.generate("planted", n=24, k=4, family="light")
    clique = tuple(kclique.list_cliques(g, 4)[0])
    assert kclique.find(g, 4, algo="afs", base=by_products, alpha=1) == clique
    assert shapes and all(max(sizes) < 2 * min(sizes) for sizes in shapes)  # Observation 1's near-cubes
    assert kclique.find(g, 4, algo="nesetril_poljak", base=by_products) == clique
    with pytest.raises(kclique.InputError, match="cannot count over base by_products"):
        kclique.count(g, 4, algo="nesetril_poljak", base=by_products)


def test_the_shares_ruled_out_are_recorded_by_depth():
    details = kclique.measure(kclique.generate("turan", n=30, k=4), 4, algo="afs", depth=1).details
    assert details["ruled_out_0"] == pytest.approx(8 / 27) and details["exhaustive_share"] == pytest.approx(19 / 27)
