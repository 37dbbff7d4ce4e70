from itertools import product

import numpy as np
import pytest
from oracle import cliques

import kclique
from kclique.algos.bansal_williams import list_by_pieces
from kclique.algos.core.batches import Collector
from kclique.algos.core.job import Job
from kclique.algos.regularity.frieze_kannan import Partition


def exact_cut_norm(matrix, found):
    residual = matrix.astype(float)
    for row, column in product(set(found.rows), set(found.columns)):
        cell = np.ix_(found.rows == row, found.columns == column)
        residual[cell] -= matrix[cell].mean()
    sums = np.array(list(product((0, 1), repeat=len(matrix)))) @ residual
    return max(sums.clip(min=0).sum(axis=1).max(), -sums.clip(max=0).sum(axis=1).min()) / matrix.size


@pytest.mark.parametrize("family", ["gnp_partite", "circle", "parity"])
def test_the_cut_found_is_near_the_exact_cut_norm(family):
    ratios = []
    for seed, epsilon in product(range(10), (1, 0.06)):
        g = kclique.generate(family, n=11, k=3, seed=seed, p=0.5 if family == "gnp_partite" else 0.9)
        found = kclique.partition(g, epsilon=epsilon, max_pieces=11)
        exact = exact_cut_norm(g.matrix(1, 2), found)
        assert found.best_cut <= min(epsilon, exact) + 1e-9
        ratios.append(found.best_cut / exact if exact > 1e-9 else 1)
    assert min(ratios) > 0.6 and np.mean(ratios) > 0.93


def test_parity_splits_into_its_two_halves():
    g = kclique.generate("parity", n=200, k=3)
    found = kclique.partition(g)
    assert found.pieces == 4 and found.best_cut == 0
    assert len(np.unique(g.matrix(1, 2)[found.rows == 0], axis=0)) == 1
    assert kclique.partition(g, epsilon=0.2).best_cut == 1 / 8


def test_the_cap_on_pieces_ends_the_refinement_and_shows_in_the_cut():
    found = kclique.partition(kclique.generate("circle", n=200, k=3), epsilon=0.001, max_pieces=4)
    assert found.pieces <= 8 and found.best_cut > found.epsilon


def test_a_general_graph_is_partitioned_as_its_adjacency_matrix():
    found = kclique.partition(kclique.generate("sbm", n=80, communities=2, inside=1, between=0), epsilon=0.05)
    assert found.pieces == 4 and np.bincount(found.rows).tolist() == [40, 40]
    with pytest.raises(kclique.InputError, match="r = 2"):
        kclique.partition(kclique.generate("turan", n=4, k=4, r=3))


@pytest.mark.parametrize("pieces", [1, 3, 30])
def test_a_bad_partition_loses_no_triangle(pieces):
    g, rng = kclique.generate("circle", n=30, k=3, noise=0.2), np.random.default_rng(pieces)
    collector = Collector(3, None)
    bad = Partition(rng.integers(pieces, size=30), rng.integers(pieces, size=30), 1.0, 0.0)
    list_by_pieces(Job(None, 1, collector), g, bad, subset=2, block=5)
    listed = [frozenset(row) for row in (collector.result() + np.array([0, 30, 60])).tolist()]
    assert len(listed) == len(set(listed)) and set(listed) == cliques(g, 3) != set()
