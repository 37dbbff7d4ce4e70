"""Every registered algorithm, on each of its tasks, against the oracle."""

import random
from functools import cache
from itertools import combinations, product

import pytest
from oracle import assert_solves, assert_solves_the_rest, cliques, random_general, random_partite

import kclique

SHAPES = [(3, 2), (4, 2), (5, 2), (6, 2), (4, 3), (5, 3), (5, 4), (6, 3)]
BUILT_IN = {name: entry for name, entry in kclique.algorithms().items() if entry.function is None}
CASES = [(name, k, r) for name, entry in BUILT_IN.items() for k, r in SHAPES if entry.domain.holds(k, r)]
every_case = pytest.mark.parametrize(("algo", "k", "r"), CASES)


def with_answers(graphs, k):
    return [(g, cliques(g, k)) for g in graphs]


@cache
def odd_parts(k, r):
    rng = random.Random(k + 10 * r)
    sizes = [
        [0] * k,
        [1] * k,
        [1] * (k - 1) + [9],
        [9] + [1] * (k - 1),
        list(range(2, k + 2)),
        [3] * (k + 1),
        [3] * (k - 1),
    ]
    sizes += [[0 if part == empty else 3 for part in range(k)] for empty in (0, 1, k - 1)]
    graphs = [random_partite(own, r, p, rng) for own in sizes for p in (0.8, 1)]
    return with_answers([*graphs, random_partite([4] * k, r, 0, rng)], k)


@cache
def word_boundaries(k, r):
    rng = random.Random(k + 10 * r)
    sizes = [
        [(63, 64, 65)[(part + i) % 3] if part == wide else 2 for part in range(k)] for wide in range(k) for i in (0, 1)
    ]
    graphs = [random_partite(own, r, 0.8, rng, last_clique=True) for own in sizes]
    if r == 2:
        for three in ([63, 64, 65], [65, 63, 64], [64, 65, 63]):
            graphs.append(random_partite([2] * (k - 3) + three, r, 0.03 * k, rng, last_clique=True))
    return with_answers(graphs, k)


@cache
def general_graphs(k, r):
    rng = random.Random(k + 10 * r)
    graphs = [random_general(k, r, 1, rng), random_general(k + 5, r, 0.8, rng), random_general(k + 5, r, 0.3, rng)]
    if r == 2:
        graphs += [random_general(n, r, 0.15, rng, clique=k + 1) for n in (63, 64, 65)[: 1 if k > 4 else 3]]
    graphs += [random_general({2: 90, 3: 30, 4: 18}[r], r, 0.04, rng, clique=size) for size in (k - 1, k + 2)]
    return with_answers(graphs, k)


@cache
def planted(k, r):
    n = {3: 72, 4: 20, 5: 9, 6: 6}[k] if r == 2 else 9 - k // 2
    families = ["turan", "parity"] + (["circle", "light"] if r == 2 else [])
    settings = product(families, (1, 0.85), range(3 if k < 5 else 1))
    return [kclique.generate("planted", n=n, k=k, r=r, family=family, p=p, seed=seed) for family, p, seed in settings]


@every_case
def test_empty_unequal_and_one_vertex_parts(algo, k, r):
    for g, expected in odd_parts(k, r):
        assert_solves(g, k, expected, algo, threads=1)


@every_case
def test_sizes_around_a_word(algo, k, r):
    for g, expected in word_boundaries(k, r):
        assert_solves(g, k, expected, algo)


@cache
def wide_last_part(k, r):
    return with_answers([random_partite([3] * (k - 1) + [600], r, 0.6, random.Random(k), last_clique=True)], k)


@pytest.mark.parametrize(("algo", "k", "r"), [case for case in CASES if case[1] <= 4])
def test_rows_of_several_vectors(algo, k, r):
    for g, expected in wide_last_part(k, r):
        assert_solves(g, k, expected, algo)


@every_case
def test_general_graphs(algo, k, r):
    for g, expected in general_graphs(k, r):
        assert_solves(g, k, expected, algo)


@every_case
@pytest.mark.parametrize("last_size", [63, 64, 65])
def test_a_single_clique_in_the_very_last_place(algo, k, r, last_size):
    sizes = [last_size] * 3 if k == 3 else [5] * (k - 1) + [last_size]
    g = random_partite(sizes, r, 0, random.Random(0), last_clique=True)
    assert_solves(g, k, {frozenset(int(part[-1]) for part in g.parts)}, algo)


@every_case
def test_one_clique_planted_in_a_dense_graph(algo, k, r):
    tasks = set(BUILT_IN[algo].tasks) - {"find", "list"}
    for g in planted(k, r):
        assert_solves(g, k, {"the planted one"}, algo, tasks=tasks)


@every_case
def test_clique_free_families(algo, k, r):
    for family in ("turan", "parity"):
        assert_solves(kclique.generate(family, n=40 if k == 3 else 11 - k, k=k, r=r, p=0.95), k, set(), algo)


@pytest.mark.parametrize("algo", [name for name, entry in BUILT_IN.items() if entry.domain.holds(1, 2)])
def test_vertices_and_edges_are_the_smallest_cliques(algo):
    for g in (random_general(9, 2, 0.5, random.Random(1)), kclique.generate("turan", n=5, k=3)):
        for k in (1, 2):
            assert_solves(g, k, cliques(g, k), algo)
        assert_solves(g, 99, set(), algo)


@pytest.mark.parametrize(("algo", "k", "r"), [case for case in CASES if case[1:] in ((3, 2), (4, 2), (4, 3))])
def test_largest_cliques_and_counts_by_size_vertex_and_edge(algo, k, r):
    rng = random.Random(k + r)
    graphs = [
        random_general(9, r, 0.75, rng),
        random_general(20, r, 0.02, rng, clique=5),
        random_partite([2] * 4, r, 0, rng),
    ]
    graphs += [kclique.generate("gnp_partite", n=3, k=5, r=r, p=0.85), kclique.from_edges([], r=r)]
    for g in graphs:
        done = assert_solves_the_rest(g, k, algo)
    assert len(done) == 4 or algo not in ("auto", "naive", "bitset", "branch_and_bound")


def test_the_oracle_agrees_with_trying_every_subset():
    for r in (2, 3):
        g = random_general(9, r, 0.8, random.Random(r))
        edges = set(map(frozenset, g.edges().tolist()))
        subsets = combinations(g.labels.tolist(), 5)
        expected = {frozenset(s) for s in subsets if edges.issuperset(map(frozenset, combinations(s, r)))}
        assert cliques(g, 5) == expected != set()
