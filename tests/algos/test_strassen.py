"""Strassen's algorithm: exact, of degree log2(7), and a base like any other."""

import random

import numpy as np
import pytest
from analysis.synthetic import store
from oracle import assert_solves, cliques, random_partite

import kclique
from kclique.algos import strassen
from kclique.experiments.report.build import build_report


@pytest.mark.parametrize(("algo", "params", "degree"), [("strassen", {"cutoff": 64}, 2.81), ("matmul", {}, 3)])
def test_the_degree_of_the_counted_work(algo, params, degree):
    sizes = [256, 512, 1024, 2048]
    runs = [kclique.measure(kclique.generate("circle", n=n, k=3), 3, algo=algo, **params) for n in sizes]
    assert np.polyfit(np.log(sizes), np.log([m.work for m in runs]), 1)[0] == pytest.approx(degree, abs=0.06)
    assert all(m.answer is False and m.model_work == (m.work if algo == "strassen" else None) for m in runs)


def test_the_work_is_seven_products_and_eighteen_additions():
    g = kclique.generate("circle", n=20, k=3)
    assert [kclique.measure(g, 3, algo="strassen", cutoff=c).work for c in (20, 19)] == [20**3, 7 * 10**3 + 18 * 10**2]


@pytest.mark.parametrize("cutoff", [1, 2, 7, 8, 9])
@pytest.mark.parametrize("p", [0.5, 1])
def test_counts_around_the_cutoff(cutoff, p):
    for sizes in ([8, 8, 8], [9, 15, 17], [16, 14, 3]):
        g = random_partite(sizes, 2, p, random.Random(cutoff))
        assert_solves(g, 3, cliques(g, 3), "strassen", cutoff=cutoff)


def test_a_long_first_part_comes_in_slabs():
    g = random_partite([4099, 9, 7], 2, 0.5, random.Random(0))
    paths = g.matrix(0, 1).astype(int) @ g.matrix(1, 2)
    assert kclique.count(g, 3, algo="strassen", cutoff=2) == (paths * g.matrix(0, 2)).sum()
    assert (kclique.measure(g, 3, algo="strassen", task="product", cutoff=2).answer == (paths > 0)).all()


@pytest.mark.parametrize(("n", "cutoff"), [(255, 16), (257, 64), (513, 1024)])
def test_all_ones_where_the_sums_are_largest(n, cutoff):
    assert kclique.count(kclique.generate("gnp_partite", n=n, k=3, p=1), 3, algo="strassen", cutoff=cutoff) == n**3


@pytest.mark.parametrize(("inner", "within"), [(128, True), (2048, False)])
def test_the_bound_on_values_holds_in_floats_of_eleven_bits(monkeypatch, inner, within):
    """Past the bound the count goes wrong, although the paths themselves still fit."""
    monkeypatch.setattr(strassen, "_exact_type", lambda _: np.float16)
    g = random_partite([8, inner, 8], 2, 0.95, random.Random(0))
    triangles = (g.matrix(0, 1).astype(int) @ g.matrix(1, 2) * g.matrix(0, 2)).sum()
    assert (strassen.largest_value(inner, depth=2) <= 2**11) is within
    assert (kclique.count(g, 3, algo="strassen", cutoff=2) == int(triangles)) is within


def test_wider_floats_take_over_at_the_bound():
    assert [strassen._exact_type(largest) for largest in (2**24, 2**24 + 1)] == [np.float32, np.float64]


@pytest.mark.parametrize(("algo", "k"), [("nesetril_poljak", 4), ("nesetril_poljak", 6), ("afs", 4), ("afs", 5)])
def test_as_a_base(algo, k):
    for p in (0.4, 0.8):
        g = random_partite([5] * k, 2, p, random.Random(k))
        assert_solves(g, k, cliques(g, k), algo, tasks=["detect", "find"], base="strassen")


def test_nesetril_poljak_over_it_is_truly_below_n_to_the_k():
    assert kclique.algorithms()["nesetril_poljak"].growth(6, 2, {"base": "strassen"}).degree == pytest.approx(
        5.615, 1e-3
    )


@pytest.mark.parametrize(
    ("over", "factor", "outcome"),
    [
        ("matmul", 2**-1.7, "measured: ahead from n = 2048"),
        ("bitset", 2**-8, "extrapolation: still behind"),
    ],
)
def test_the_report_tells_a_measured_crossing_from_an_extrapolated_one(over, factor, outcome, tmp_path):
    """n^2.8 overtakes c n³ at n = c^-5. A lead within the noise is a tie."""
    sizes = [2**power for power in range(8, 13)]
    store(tmp_path, "strassen", lambda n: {"seconds": 1e-9 * n**2.8, "degree": 2.8}, sizes)
    store(tmp_path, over, lambda n: {"seconds": 1e-9 * factor * n**3, "degree": 3}, sizes)
    assert outcome in build_report(tmp_path, over=over).read_text()
