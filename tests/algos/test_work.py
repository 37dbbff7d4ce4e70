"""Counted work, held to the cost models and the theorems."""

import numpy as np
import pytest

import kclique

MODELLED = {  # algorithm -> (family, k, r, n), without cliques
    "four_russians_tiny": [("circle", 3, 2, 200)],
    "four_russians": [("circle", 3, 2, 64), ("parity", 3, 2, 500)],
    "four_russians_packed": [("circle", 3, 2, 700)],
    "sparse_four_russians": [("parity", 3, 2, 300)],
    "vassilevska": [("turan", 4, 2, 70), ("circle", 5, 2, 30)],
    "vassilevska_packed": [("light", 4, 2, 200)],
    "hyperclique": [("parity", 4, 3, 40), ("turan", 5, 3, 16)],
    "naive": [("parity", 3, 2, 200), ("parity", 4, 3, 40)],
    "bitset": [("circle", 3, 2, 512)],
    "matmul": [("circle", 4, 2, 60)],
    "strassen": [("circle", 3, 2, 256)],
    "yu": [("light", 3, 2, 300)],
    "chan": [("light", 3, 2, 300)],
    "yu_packed": [("light", 3, 2, 300)],
    "afs": [("light", 4, 2, 128)],
    "bansal_williams": [("light", 3, 2, 500)],
    "afs_packed": [("light", 4, 2, 200)],
    "nesetril_poljak": [("circle", 4, 2, 40), ("circle", 6, 2, 16)],
}
# The first two models take edges as independent: no structure for the partition, and none that the base would notice.
MODELLED_WITH = {"afs": {"base": "four_russians"}, "bansal_williams": {"epsilon": 0.1}, "strassen": {"cutoff": 32}}


@pytest.mark.parametrize("algo", [name for name, entry in kclique.algorithms().items() if entry.cost])
def test_work_is_within_a_tenth_of_the_cost_model(algo):
    for family, k, r, n in MODELLED[algo]:
        m = kclique.measure(kclique.generate(family, n=n, k=k, r=r), k, algo=algo, **MODELLED_WITH.get(algo, {}))
        assert m.answer is False
        assert m.work == pytest.approx(m.model_work, rel=0.1), (family, k, r, n)


@pytest.mark.parametrize(
    ("algo", "k", "r", "n", "blocks", "power"),
    [
        ("four_russians", 3, 2, 200, [1, 2, 3, 4, 5, 6], 2),
        ("four_russians_tiny", 3, 2, 100, [1, 2], 3),
        ("vassilevska", 4, 2, 60, [1, 2, 3, 4], 3),
        ("vassilevska", 5, 2, 24, [1, 2, 3], 4),
        ("hyperclique", 4, 3, 30, [1, 2], 3),
    ],
)
def test_lookups_fall_as_a_power_of_the_block(algo, k, r, n, blocks, power):
    g = kclique.generate("turan", n=n, k=k, r=r)
    lookups = [kclique.measure(g, k, algo=algo, block=block).counters["lookups"] for block in blocks]
    assert np.polyfit(np.log(blocks), np.log(lookups), 1)[0] == pytest.approx(-power, abs=0.15)


@pytest.mark.parametrize(("family", "share"), [("parity", 1 / 10), ("circle", 1 / 3)])
def test_the_partition_saves_lookups(family, share):
    g = kclique.generate(family, n=1024, k=3, seed=1)
    partitioned, plain = (
        kclique.measure(g, 3, algo=a, task="list") for a in ("bansal_williams", "sparse_four_russians")
    )
    assert partitioned.counters["lookups"] <= share * plain.counters["lookups"]
    assert partitioned.details["pieces"] >= 4 and 0 < partitioned.details["partition_share"] < 1


@pytest.mark.parametrize(
    "algo", ["naive", "bitset", "four_russians", "sparse_four_russians", "vassilevska", "degeneracy"]
)
def test_a_limit_stops_the_work_early(algo):
    g = kclique.generate("gnp_partite", n=150, k=3)
    few, whole = (kclique.measure(g, 3, algo=algo, task="list", limit=limit) for limit in (10, None))
    assert few.counters["outputs"] == 10 and few.work < whole.work / 10


@pytest.mark.parametrize(
    ("algo", "k", "n"), [("bitset", 3, 1100), ("four_russians", 3, 600), ("vassilevska_packed", 4, 300)]
)
def test_threads_change_neither_answers_nor_lookups(algo, k, n):
    g = kclique.generate("circle", n=n, k=k)
    one, three = (kclique.measure(g, k, algo=algo, threads=threads) for threads in (1, 3))
    assert one.answer is three.answer is False
    assert one.counters["lookups"] == three.counters["lookups"] and three.work == pytest.approx(one.work, rel=0.02)


def test_the_measurement_says_what_was_used():
    g = kclique.generate("turan", n=64, k=4)
    assert kclique.measure(g, 4, algo="vassilevska", block=2).params == {"block": 2, "schedule": "practical"}
    paper = kclique.measure(g, 4, algo="afs", schedule="paper").params
    assert paper == {"base": "yu", "depth": 1, "alpha": 1.0, "schedule": "paper", "degenerate": True}
    assert kclique.measure(g, 4, task="count").details["chosen"] == "bitset"


def test_the_bound_of_a_reduction_follows_its_base():
    afs, older = (kclique.algorithms()[name] for name in ("afs", "nesetril_poljak"))
    assert afs.growth(4, 2, {}) == (4, 5, 7)
    assert afs.growth(5, 2, {"base": "naive"}) == (5, 2, 2)
    assert older.growth(5, 2, {"base": "yu"}) == (5, 4, 6)
