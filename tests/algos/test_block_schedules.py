"""The table algorithms keep their log factors as n grows, and count what their bounds charge for."""

import math

import pytest

import kclique
from kclique.algos.tables import sizing


def block(algo, n, k, r, **given):
    return kclique.algorithms()[algo].choose(n, k, r, given)["block"]


@pytest.fixture
def memory(monkeypatch):
    return lambda size: monkeypatch.setattr(sizing, "available_memory", lambda: size)


@pytest.mark.parametrize(
    ("algo", "k", "r", "powers"),
    [
        ("four_russians", 3, 2, range(6, 25)),
        ("vassilevska", 3, 2, range(6, 21)),
        ("vassilevska", 4, 2, range(6, 24)),
        ("four_russians_tiny", 3, 2, (4, 6, 8, 11, 14)),
        ("hyperclique", 4, 3, (4, 6, 7, 10, 12)),
    ],
)
def test_blocks_grow_with_n_until_memory_refuses_them(algo, k, r, powers, memory):
    memory(2**34)
    tuples = [math.prod(block(algo, 2**power, k, r)) for power in powers]
    assert tuples == sorted(set(tuples))
    memory(2**26)
    assert tuples[0] < math.prod(block(algo, 2 ** powers[-1], k, r)) < tuples[-1]


@pytest.mark.parametrize(("algo", "k"), [("four_russians", 3), ("vassilevska", 5)])
def test_proportional_blocks_sum_to_log_n(algo, k):
    assert [sum(block(algo, 2**power, k, 2, block="proportional")) for power in range(5, 21)] == list(range(5, 21))


def test_counts_of_large_blocks_do_not_carry():
    g = kclique.generate("gnp_partite", n=25, k=3, p=1)
    for algo in ("four_russians", "vassilevska"):
        assert kclique.count(g, 3, algo=algo, block=(12, 11)) == 25**3


@pytest.mark.parametrize(("k", "pieces"), [(4, 2), (5, 3)])
def test_each_piece_of_a_key_is_counted(k, pieces):
    counters = kclique.measure(kclique.generate("turan", n=16, k=k, r=3), k, algo="hyperclique", block=1).counters
    assert counters["word_ops"] > pieces * counters["lookups"]


def test_a_table_is_no_larger_than_the_parts_need():
    g = kclique.from_edges([(0, 1, 2), (0, 1, 3), (0, 2, 3), (1, 2, 3)], parts=[[0], [1], [2], range(3, 5000)])
    measured = kclique.measure(g, 4, algo="hyperclique", task="count")
    assert measured.answer == 1 and measured.counters["table_entries"] <= 2**7
