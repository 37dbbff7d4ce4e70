"""A recursion that drops a child is wrong only when the one clique lies there."""

from collections import Counter
from itertools import combinations

import numpy as np
import pytest

import kclique
from kclique.algos.afs import recursion_tree
from kclique.algos.core.job import Job
from kclique.graphs.packing import count_bits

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


@pytest.mark.parametrize(
    ("family", "k", "n", "alpha"), [("turan", 4, 30, 0.14), ("circle", 4, 30, 0.125), ("parity", 5, 14, 0.05)]
)
def test_the_invariants_of_afs_hold_at_every_node(family, k, n, alpha):
    depth, steps = 3, Counter()
    expected_children = []
    for node in recursion_tree(Job(1, 1), kclique.generate(family, n=n, k=k, p=0.95), alpha, depth):
        steps[node.step] += 1
        assert node.depth <= depth and (node.step == "exhaustive") == (node.depth == depth)
        if node.depth:
            assert (node.depth, node.g.sizes) == expected_children.pop()
        volumes = np.prod([node.g.matrix(0, part).mean(axis=1) for part in range(1, k)], axis=0)
        if node.step == "light":
            assert volumes.max() < alpha
        if node.step == "heavy":
            sizes = [tuple(count_bits(child).tolist()) for child in node.children]
            children = sum(np.prod(own) for own in sizes)
            assert children <= (1 - alpha) * node.g.volume
            assert children + node.g.sizes[0] * count_bits(node.inside[1:]).prod() == node.g.volume
            assert not any((child[1:] & node.inside[1:]).any(axis=1).all() for child in node.children)
            expected_children += [(node.depth + 1, own) for own in reversed(sizes)]
    assert not expected_children and steps["heavy"] and steps["light"] and steps["exhaustive"]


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
