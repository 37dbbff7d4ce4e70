"""Branch and bound, the pivot tree and the choice between them, where cliques are large."""

import math
import random
from itertools import combinations

import numba
import numpy as np
import pytest
from oracle import assert_solves, assert_solves_the_rest, cliques, random_general

import kclique
from kclique.algos import branch_and_bound
from kclique.algos.core.sink import SINK_SLOTS
from kclique.algos.sparse.colouring import branching_set, colouring_words
from kclique.graphs.packing import members, pack
from kclique.simd.words import at


def rows_of(matrix):
    return [sum(1 << int(other) for other in np.flatnonzero(row)) for row in matrix]


def count_in(rows, candidates, k):
    """By the definition, on Python's integers as sets."""
    if k == 1:
        return candidates.bit_count()
    total = 0
    while candidates.bit_count() >= k:
        vertex = candidates.bit_length() - 1
        candidates ^= 1 << vertex
        total += count_in(rows, candidates & rows[vertex], k - 1)
    return total


def symmetric(n, p, seed):
    upper = np.triu(np.random.default_rng(seed).random((n, n)) < p, 1)
    return upper | upper.T


def join(*matrices):
    """Every vertex of each is joined to all of the others."""
    owner = np.repeat(range(len(matrices)), [len(matrix) for matrix in matrices])
    whole = owner[:, None] != owner
    for place, matrix in enumerate(matrices):
        whole[np.ix_(owner == place, owner == place)] = matrix
    return whole


@numba.njit
def _branch(rows, stride, need, out, room, sink):
    """The last row is the candidates."""
    branching_set(at(rows, 0), stride, at(rows, rows.size - stride), need, at(out, 0), at(room, 0), at(sink, 0))


def branches_of(matrix, need):
    words = -(-len(matrix) // 64)
    stride = words if words < 4 else -(-words // 4) * 4
    padded = np.pad(np.vstack([matrix, np.ones(len(matrix), bool)]), [(0, 0), (0, 64 * stride - len(matrix))])
    rows, out, room = pack(padded), np.zeros(stride, np.int64), np.zeros(colouring_words(stride), np.int64)
    _branch(rows, stride, need, out, room, np.zeros(SINK_SLOTS, np.int64))
    return members(out)


@pytest.mark.parametrize(
    ("n", "p"),
    [(30, 0.85), (63, 0.6), (64, 0.6), (65, 0.6), (128, 0.35), (129, 0.3), (192, 0.2), (256, 0.15), (257, 0.15)],
)
def test_no_clique_of_the_size_needed_avoids_the_branches(n, p):
    for seed in range(6):
        rows = rows_of(matrix := symmetric(n, p, seed))
        need = 2
        while count_in(rows, (1 << n) - 1, need):
            branches = branches_of(matrix, need)
            assert len(branches) < n and not count_in(rows, (1 << n) - 1 - sum(1 << int(v) for v in branches), need)
            need += 1


def test_the_stronger_bounds_see_past_the_colours():
    """Odd cycles need three colours each and hold no triangle; 70 single vertices push the classes past a word."""
    cycle = np.roll(np.eye(5, dtype=bool), 1, axis=0)
    cycle |= cycle.T
    assert len(branches_of(cycle, 3)) == 0 < len(branches_of(cycle, 2))
    joined = join(symmetric(70, 1, 0), cycle)
    assert len(branches_of(joined, 73)) == 0 < len(branches_of(joined, 72))


@pytest.mark.parametrize("algo", ["auto", "branch_and_bound", "pivot"])
@pytest.mark.parametrize(("n", "p"), [(26, 0.9), (34, 0.8), (48, 0.7), (100, 0.5)])
def test_the_largest_cliques_of_dense_graphs(algo, n, p):
    for seed in range(3):
        rows = rows_of(matrix := symmetric(n, p, seed))
        largest = kclique.max_clique(matrix, threads=1 + seed % 2)
        assert all(matrix[u, v] for u, v in combinations(largest, 2))
        for k in (len(largest) - 1, len(largest), len(largest) + 1):
            expected = count_in(rows, (1 << n) - 1, k)
            assert bool(expected) == (k <= len(largest)) == kclique.detect(matrix, k, algo=algo)
            assert kclique.count(matrix, k, algo=algo) == expected
            if algo != "pivot":
                listed = {frozenset(row) for row in kclique.list_cliques(matrix, k, algo=algo).tolist()}
                assert len(listed) == expected
                assert all(len(row) == k and all(matrix[u, v] for u, v in combinations(row, 2)) for row in listed)


@pytest.mark.parametrize("seed", range(12))
def test_a_largest_clique_is_found_without_a_good_guess(seed, monkeypatch):
    monkeypatch.setattr("kclique.algos.branch_and_bound.large_clique", lambda job, g, enough: g.order[:1])
    matrix = symmetric(*[(24, 0.93), (36, 0.8), (90, 0.5)][seed % 3], seed)
    largest, rows = kclique.max_clique(matrix), rows_of(matrix)
    assert all(matrix[u, v] for u, v in combinations(largest, 2))
    assert not count_in(rows, (1 << len(matrix)) - 1, len(largest) + 1)
    assert len(kclique.find(matrix, len(largest), algo="branch_and_bound")) == len(largest)


def shuffled(matrix, rng, links=0):
    """In a random order, and without so many random edges."""
    order = rng.permutation(len(matrix))
    matrix = matrix[np.ix_(order, order)]
    for u, v in rng.integers(len(matrix), size=(links, 2)):
        matrix[u, v] = matrix[v, u] = False
    return matrix


def cycle_complement(n):
    return ~(np.eye(n, dtype=bool) | np.roll(np.eye(n, dtype=bool), 1, 0) | np.roll(np.eye(n, dtype=bool), -1, 0))


def by_oracle(matrix):
    """The clique number, and how many cliques have it."""
    g, k, found = kclique.from_edges(np.argwhere(np.triu(matrix))), 1, len(matrix)
    while matrix.any() and (larger := cliques(g, k + 1)):
        k, found = k + 1, len(larger)
    return k, found


def nested(n, rng, joined=True):
    """Joins of disjoint unions of joins, and so on; with its clique number, and how many cliques have that."""
    if n <= 9:
        matrix = cycle_complement(n) if n >= 5 and rng.random() < 0.6 else symmetric(n, 0.55, int(rng.integers(2**32)))
        return matrix, *by_oracle(matrix)
    cut = int(rng.integers(n // 4, n // 2 + 1))
    (one, k, many), (other, j, more) = (nested(size, rng, rng.random() < 0.75) for size in (cut, n - cut))
    if joined:
        return join(one, other), k + j, many * more
    return ~join(~one, ~other), max(k, j), many * (k >= j) + more * (j >= k)


def planted_colouring(k, size, p, rng):
    """So many independent sets, and a clique with a vertex of each."""
    owner, matrix = np.arange(k * size) // size, symmetric(k * size, p, int(rng.integers(2**32)))
    matrix[::size, ::size] = True
    return shuffled(matrix & (owner[:, None] != owner), rng)


def assert_cliques(matrix, rows, k, count):
    assert len(rows) == count == len({frozenset(row) for row in rows})
    assert all(len(row) == k and matrix[np.ix_(row, row)].sum() == k * (k - 1) for row in rows)


def assert_largest(matrix, k, count, **options):
    """Each task at the clique number k, and just above it."""
    options["algo"] = "branch_and_bound"
    assert_cliques(matrix, [kclique.max_clique(matrix, **options)], k, 1)
    for size in (k - 1, k):
        assert_cliques(matrix, [kclique.find(matrix, size, **options)], size, 1)
    assert not kclique.detect(matrix, k + 1, **options) and not len(
        kclique.list_cliques(matrix, k + 1, limit=3, **options)
    )
    for limit in (3, 300):
        assert_cliques(matrix, kclique.list_cliques(matrix, k, limit=limit, **options).tolist(), k, min(limit, count))
    if count < 2000:
        assert kclique.count(matrix, k, **options) == count


@pytest.fixture(params=[0, 3000, None], ids=["structure at once", "structure soon", "structure never"])
def unaided(request, monkeypatch):
    """No first clique, and a search that looks for the whole graph's structure after so many words."""
    monkeypatch.setattr(branch_and_bound, "large_clique", lambda job, g, enough: g.order[:1])
    monkeypatch.setattr(branch_and_bound, "_FIRST_WORDS", 2**60 if request.param is None else request.param)
    monkeypatch.setattr(branch_and_bound, "_FIRST_WORDS_A_PAIR", 0)
    if request.param:
        monkeypatch.setattr(branch_and_bound, "_MOST_MISSING", 0)


@pytest.mark.parametrize("n", [20, 40, 63, 64, 65, 66, 127, 129, 130, 193, 257, 258])
def test_nested_joins(n, unaided):
    rng = np.random.default_rng(n)
    matrix, k, count = nested(n, rng)
    assert_largest(shuffled(matrix, rng), k, count, threads=1 + n % 2)


@pytest.mark.parametrize("sizes", [(63, 64), (65, 66), (1, 70, 129), (5, 66, 67, 68)])
def test_joins_of_large_sides(sizes, unaided):
    sides = [symmetric(n, 0.25, n) for n in sizes]
    numbers, counts = zip(*map(by_oracle, sides), strict=True)
    assert_largest(shuffled(join(*sides), np.random.default_rng(0)), sum(numbers), math.prod(counts), threads=2)


@pytest.mark.parametrize("sizes", [(7, 8, 9), (20, 21), (31, 33), (30, 35), (1, 20, 21, 22), (64, 65)])
def test_near_joins(sizes, unaided):
    """Edges are cut out of largest cliques, so that the sides' clique numbers no longer add."""
    rng = np.random.default_rng(sizes)
    matrix = shuffled(join(*(symmetric(n, min(0.5, 7 / n), n) for n in sizes)), rng, links=2)
    for _ in range(4):
        u, v = rng.choice(kclique.max_clique(matrix, threads=1), 2, replace=False)
        matrix[u, v] = matrix[v, u] = False
        rows, k = rows_of(matrix), len(kclique.max_clique(matrix))
        assert not count_in(rows, (1 << len(matrix)) - 1, k + 1)
        assert_largest(matrix, k, count_in(rows, (1 << len(matrix)) - 1, k), threads=1)


@pytest.mark.parametrize(("k", "size"), [(7, 9), (8, 8), (5, 13), (6, 22)])
def test_an_order_by_colours_loses_and_repeats_no_clique(k, size, unaided):
    matrix = planted_colouring(k, size, 0.35, np.random.default_rng(k))
    assert_largest(matrix, *by_oracle(matrix), threads=2)
    g = kclique.from_edges(np.argwhere(np.triu(matrix)))
    assert_solves(g, k - 1, cliques(g, k - 1), "branch_and_bound")


@pytest.mark.parametrize("links", [0, 20])
def test_joins_take_little_work(links):
    matrix = shuffled(join(*[cycle_complement(5)] * 40), np.random.default_rng(0), links)
    largest, none = (
        kclique.measure(matrix, 0, task="max"),
        kclique.measure(matrix, 81, algo="branch_and_bound", task="count"),
    )
    assert len(largest.answer) == 80 and none.answer == 0
    assert largest.counters["nodes"] < 50_000 and none.counters["nodes"] < 200_000


def test_a_near_join_of_hard_sides_takes_little_work():
    sides = [symmetric(80, 0.6, seed) for seed in range(4)]
    measured = kclique.measure(shuffled(join(*sides), np.random.default_rng(0), links=8), 0, task="max")
    assert len(measured.answer) == sum(len(kclique.max_clique(side)) for side in sides)
    assert measured.counters["nodes"] < 100_000


def test_a_colouring_is_kept_only_if_it_is_good():
    planted = kclique.measure(planted_colouring(60, 6, 0.91, np.random.default_rng(0)), 0, task="max")
    assert len(planted.answer) == 60 <= planted.details["colours"] and planted.counters["nodes"] < 100_000
    assert "colours" not in kclique.measure(symmetric(200, 0.75, 0), 0, task="max").details


@pytest.mark.parametrize(("algo", "k", "limit"), [("auto", 55, 5), ("branch_and_bound", 55, 5000), ("auto", 59, 1000)])
def test_a_limited_listing_starts_from_a_large_clique(algo, k, limit):
    g = kclique.generate("gnp", n=1000, p=0.9, seed=1)
    measured, matrix = kclique.measure(g, k, algo=algo, task="list", limit=limit), np.zeros((1000, 1000), bool)
    matrix[tuple(g.edges().T)] = True
    assert_cliques(matrix | matrix.T, measured.answer.tolist(), k, limit)
    assert measured.counters["nodes"] < 50_000


@pytest.mark.parametrize("threads", [1, 2])
@pytest.mark.parametrize("links", [0, 5])
def test_a_time_out_stops_the_search_of_a_side(threads, links):
    matrix = shuffled(join(symmetric(400, 0.9, 0), symmetric(400, 0.9, 1)), np.random.default_rng(0), links)
    with pytest.raises(TimeoutError):
        kclique.max_clique(matrix, threads=threads, timeout=0.2)


@pytest.mark.parametrize("side", [40, 70, 110, 170])
def test_neighbourhoods_of_every_width(side):
    """Three nearly independent sets, well joined: the few 4-cliques lie in neighbourhoods of about two sides."""
    matrix = join(*(symmetric(side, 3 / side**2, seed) for seed in range(3))) & symmetric(3 * side, 0.9, side)
    inner = [(u, v) for u, v in np.argwhere(np.triu(matrix)).tolist() if u // side == v // side]
    rows, counts = rows_of(matrix), {4: 0, 5: 0, 6: 0, 7: 0}
    for u, v in inner:  # each such clique has one of these edges, and is counted at its first
        counts = {k: total + count_in(rows, rows[u] & rows[v], k - 2) for k, total in counts.items()}
        rows[u], rows[v] = rows[u] ^ 1 << v, rows[v] ^ 1 << u
    assert counts[4]
    for k, expected in counts.items():
        assert kclique.count(matrix, k, algo="branch_and_bound") == kclique.count(matrix, k) == expected
    assert len(kclique.max_clique(matrix)) == max(k for k, total in counts.items() if total)


@pytest.mark.parametrize("algo", ["auto", "branch_and_bound", "pivot"])
def test_sparse_graphs_with_cliques_inside_and_outside_their_core(algo):
    rng = random.Random(5)
    pieces = [
        random_general(n, 2, p, rng, clique=size) for n, p, size in ((400, 0.006, 9), (18, 0.75, 0), (60, 0.1, 8))
    ]
    g = kclique.from_edges([(f"{i}{u}", f"{i}{v}") for i, piece in enumerate(pieces) for u, v in piece.edges()])
    for k in (4, 6, 8):
        assert_solves(g, k, cliques(g, k), algo)
    assert assert_solves_the_rest(g, 6, algo)


@pytest.mark.parametrize(("whole", "k"), [(63, 30), (64, 33), (66, 35), (68, 36), (130, 60), (260, 200)])
def test_counts_past_64_bits(whole, k):
    """A clique joined to a small graph: its cliques are any of the one with any of the other."""
    small = symmetric(9, 0.6, whole)
    g, rows = join(small, symmetric(whole, 1, 0)), rows_of(small)

    def through(chosen, in_whole, size):
        common = 511
        for vertex in chosen:
            common &= rows[vertex]
        rest = size - len(chosen) - in_whole
        ways = [1] + [count_in(rows, common, j) for j in range(1, 10)]
        return sum(count * math.comb(whole - in_whole, rest - j) for j, count in enumerate(ways) if j <= rest)

    def expected(vertices):
        chosen = [vertex for vertex in vertices if vertex < 9]
        return through(chosen, len(vertices) - len(chosen), k)

    by_size = kclique.count_by_size(g)
    assert by_size == {size: through([], 0, size) for size in range(1, whole + 10) if through([], 0, size)}
    assert kclique.count(g, k) == by_size[k] and kclique.count_by_size(g, k)[k] == by_size[k]
    vertices = [expected([vertex]) for vertex in range(len(g))]
    counts = kclique.count_by_vertex(g, k, threads=2)
    assert counts.tolist() == vertices and counts.dtype == (np.int64 if max(vertices) < 2**63 else object)
    edges = np.argwhere(np.triu(g))
    sample = range(0, len(edges), 37)
    assert kclique.count_by_edge(g, k)[sample].tolist() == [expected(edges[place].tolist()) for place in sample]


@pytest.mark.parametrize(("r", "k", "n"), [(3, 4, 60), (3, 6, 70), (4, 5, 30), (4, 7, 40), (5, 7, 24)])
def test_sparse_hypergraphs(r, k, n):
    g = random_general(n, r, 0.006, random.Random(k), clique=k + 2)
    assert kclique.measure(g, k, task="count").details["chosen"] == "edge_list"
    assert_solves(g, k, cliques(g, k), "auto")
