"""Counted work, held to the models and the theorems."""

import numpy as np
import pytest

import kclique


@pytest.mark.parametrize("algo", [name for name, entry in kclique.algorithms().items() if entry.model])
def test_model_work_is_exact_or_absent(algo):
    entry = kclique.algorithms()[algo]
    k, r = next(shape for shape in [(3, 2), (4, 2), (4, 3)] if entry.supports("detect", *shape))
    on_parity, on_turan = (
        kclique.measure(kclique.generate(family, n=40, k=k, r=r), k, algo=algo) for family in ("parity", "turan")
    )
    assert on_turan.model_work == on_turan.work
    assert on_parity.model_work == (on_parity.work if entry.model.oblivious else None)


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
