"""Counting where the complement falls apart: joins, nested joins, and joins that miss a few edges."""

import json
import math
import random
import signal
import threading
import tracemalloc
from collections import Counter
from functools import partial, reduce
from itertools import combinations

import numpy as np
import pytest
from oracle import assert_solves, assert_solves_the_rest, cliques

import kclique
from kclique._cli import main
from kclique.algos.core.job import Job
from kclique.algos.core.ordering import degeneracy_order, direct
from kclique.algos.core.request import Request
from kclique.algos.sparse import pivot_tree
from kclique.algos.sparse.roots import interleaved_roots, roots_of
from kclique.algos.sparse.suffix import with_suffix
from kclique.graphs.conversion import as_graph


def random_graph(n, p, rng):
    upper = np.triu(np.random.default_rng(rng.getrandbits(32)).random((n, n)) < p, 1)
    return upper | upper.T


def side_by_side(pieces, joined):
    owner = np.repeat(range(len(pieces)), [len(piece) for piece in pieces])
    whole = (owner[:, None] != owner) & joined
    for place, piece in enumerate(pieces):
        whole[np.ix_(owner == place, owner == place)] = piece
    return whole


def join(pieces):
    return side_by_side(pieces, joined=True)


def nested_join(n, rng, joined=True):
    """A join of disjoint unions of joins, and so on, down to small random graphs."""
    if n <= rng.randint(1, 6):
        return random_graph(n, rng.random(), rng)
    ends = [0, *sorted(rng.sample(range(1, n), min(n - 1, rng.randint(1, 3) if joined else 1))), n]
    return side_by_side([nested_join(size, rng, not joined) for size in np.diff(ends).tolist()], joined)


def near(matrix, changes, rng):
    matrix = matrix.copy()
    for _ in range(changes):
        u, v = rng.sample(range(len(matrix)), 2)
        matrix[u, v] = matrix[v, u] = not matrix[u, v]
    return matrix


def shuffled(matrix, rng):
    order = rng.sample(range(len(matrix)), len(matrix))
    return matrix[np.ix_(order, order)]


def multipartite(parts, size):
    return join([np.zeros((size, size), bool)] * parts)


def complement_of_cycle(n):
    return ~np.isin((np.arange(n)[:, None] - np.arange(n)) % n, (0, 1, n - 1))


def polynomial(piece, through=()):
    """By size, the oracle's cliques of a small graph that hold these vertices."""
    g = as_graph(piece)
    found = [{frozenset()}, *(cliques(g, k) for k in range(1, len(piece) + 1))]
    return np.array([sum(set(through) <= clique for clique in some) for some in found], object)


def product(polynomials):
    return reduce(np.convolve, polynomials, np.ones(1, object))


@pytest.fixture(params=["roots", "suffix"])
def both_ways(request, monkeypatch):
    """A tree for each root; or one for the end of the order, however short."""
    monkeypatch.setattr("kclique.algos.sparse.suffix._SHORTEST", 3 if request.param == "suffix" else 10**6)
    return lambda largest: monkeypatch.setattr("kclique.algos.sparse.suffix._LARGEST_PIECE", largest)


@pytest.mark.parametrize("seed", range(24))
def test_small_joins_against_the_oracle(seed, both_ways):
    rng = random.Random(seed)
    both_ways(rng.choice([3, 6, 24]))
    pieces = [random_graph(rng.randint(1, 6), rng.random() * 0.7, rng) for _ in range(4)]
    matrix = nested_join(rng.randint(12, 17), rng) if seed % 2 else join(pieces)
    g, threads = as_graph(shuffled(near(matrix, seed % 3 * 2, rng), rng)), 1 + seed % 2
    largest = len(kclique.max_clique(g))
    for k in {3, 4, max(3, largest - 2), max(3, largest), largest + 1}:
        for algo in ("pivot", "auto"):
            assert_solves(g, k, cliques(g, k), algo, ("detect", "count"), threads=threads)
    assert len(assert_solves_the_rest(g, rng.randint(3, max(3, largest)), "pivot", threads=threads)) == 3


@pytest.mark.parametrize("n", [63, 64, 65, 66, 67, 68, 69, 128, 129, 130, 193, 258])
def test_joins_around_the_ends_of_words(n, both_ways):
    """The polynomials of the pieces multiply. Those on 128 vertices pass 64 bits, and those on 258 pass 128."""
    rng, pieces = random.Random(n), []
    while left := n - sum(map(len, pieces)):
        pieces.append(random_graph(min(left, rng.choice([1, 1, 2, 3, 5, 7])), rng.random(), rng))
    g, whole = join(pieces), [polynomial(piece) for piece in pieces]
    names = [(place, vertex) for place, piece in enumerate(pieces) for vertex in range(len(piece))]

    def through(vertices):
        own = [[vertex for where, vertex in (names[v] for v in vertices) if where == at] for at in range(len(pieces))]
        return product(polynomial(pieces[at], held) if held else whole[at] for at, held in enumerate(own))

    expected = {k: count for k, count in enumerate(product(whole)) if k and count}
    largest, edges = max(expected), np.argwhere(np.triu(g)).tolist()
    assert kclique.count_by_size(g, threads=2) == expected
    assert kclique.count_by_size(g, 20) == {k: expected[k] for k in range(1, 21)}
    vertices = {v: through([v]) for v in rng.sample(range(n), 8)}
    pairs = {place: through(edges[place]) for place in rng.sample(range(len(edges)), 8)}
    for k in (6, largest // 2, largest, largest + 1):
        total = expected.get(k, 0)
        assert kclique.count(g, k) == kclique.count(g, k, algo="pivot") == total
        assert kclique.detect(g, k, algo="pivot") == bool(total)
        counts = kclique.count_by_vertex(g, k, threads=2).tolist()
        assert sum(counts) == k * total and all(counts[v] == own[k] for v, own in vertices.items())
        if n <= 130 or k == 6:
            counts = kclique.count_by_edge(g, k, threads=2).tolist()
            assert sum(counts) == math.comb(k, 2) * total and all(counts[e] == own[k] for e, own in pairs.items())


@pytest.mark.parametrize("n", [64, 65, 66, 129, 130])
def test_wide_near_joins_against_the_oracle(n, both_ways):
    rng = random.Random(n)
    sides = [random_graph(size, 1.5 / n, rng) for size in (n // 2, n - n // 2 - 2)]
    g = as_graph(shuffled(near(join([*sides, np.zeros((2, 2), bool)]), 3, rng), rng))
    found = cliques(g, 5)
    assert_solves(g, 5, found, "pivot")
    by_vertex = Counter(vertex for clique in found for vertex in clique)
    by_edge = Counter(edge for clique in found for edge in combinations(sorted(clique), 2))
    assert kclique.count_by_vertex(g, 5).tolist() == [by_vertex[vertex] for vertex in range(n)]
    assert kclique.count_by_edge(g, 5).tolist() == [by_edge[u, v] for u, v in g.edges().tolist()]


@pytest.mark.parametrize(("parts", "size"), [(10, 10), (40, 2), (20, 3), (300, 3)])
def test_complete_multipartite_graphs_take_little_work(parts, size):
    g = multipartite(parts, size)
    for k, total in ((parts, size**parts), (parts + 1, 0)):
        whole, each = (kclique.measure(g, k, task=task) for task in ("count", "count_by_vertex"))
        assert whole.answer == total and set(each.answer.tolist()) == {total // size}
        assert max(whole.counters["nodes"], each.counters["nodes"]) < 40 * len(g)


@pytest.mark.parametrize(("n", "k", "p"), [(10, 10, 1), (2, 40, 1), (40, 5, 1), (4, 14, 0.96)])
def test_a_graph_with_parts_is_split_too(n, k, p):
    g = kclique.generate("gnp_partite", n=n, k=k, p=p)
    measured = kclique.measure(g, k, task="count")
    assert measured.answer == (n**k if p == 1 else kclique.count(g, k, algo="bitset"))
    assert "pivot" in measured.details["chosen"] and measured.counters["nodes"] < 10**5


def test_a_long_cycle_in_the_complement_is_cut_in_the_middle():
    n = 90
    measured = kclique.measure(complement_of_cycle(n), 0, task="count_by_size")
    assert measured.answer == {k: n * math.comb(n - k, k) // (n - k) for k in range(1, n // 2 + 1)}
    assert measured.counters["nodes"] < n**3


def test_the_edges_of_a_large_clique_take_one_node_for_each_vertex():
    n = 300
    measured = kclique.measure(side_by_side([multipartite(n, 1), multipartite(2, 5)], False), 5, task="count_by_edge")
    assert Counter(measured.answer.tolist()) == {math.comb(n - 2, 3): math.comb(n, 2), 0: 25}
    assert measured.counters["nodes"] < 2 * n


def test_the_suffix_ends_where_a_piece_of_the_complement_grows_large():
    g = as_graph(side_by_side([multipartite(30, 4), multipartite(2, 30)], False))
    assert with_suffix(roots_of(direct(g, degeneracy_order(g))))[1] == 60


def test_a_dense_group_is_shared_out_among_the_ranges_of_a_job():
    rng = random.Random(0)
    g = as_graph(side_by_side([random_graph(2000, 0.002, rng), random_graph(64, 0.9, rng)], False))
    roots = interleaved_roots(Job(None, 2), roots_of(direct(g, degeneracy_order(g))), 2064)
    assert sorted(roots) == list(range(2064))
    assert max(np.count_nonzero(some >= 2000) for some in np.array_split(roots, 64)) <= 3


def test_memory_follows_the_graph_and_not_max_k():
    g = multipartite(5, 1)
    expected = kclique.count_by_size(g)
    tracemalloc.start()
    try:
        assert kclique.count_by_size(g, max_k=10**8) == expected
        assert tracemalloc.get_traced_memory()[1] < 2**20
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize("function", [kclique.count, kclique.count_by_vertex])
def test_a_stack_that_does_not_fit_is_refused(function, monkeypatch):
    monkeypatch.setattr(pivot_tree, "_SMALL_STACK", 0)
    monkeypatch.setattr(pivot_tree, "available_memory", lambda: 0)
    with pytest.raises(kclique.InputError, match="do not fit in memory"):
        function(multipartite(200, 2), 100)


ENDLESS = join([random_graph(200, 0.9, random.Random(0))] * 2)


@pytest.mark.parametrize("function", [kclique.count, kclique.count_by_vertex, kclique.count_by_edge])
def test_a_timeout_and_ctrl_c_stop_every_thread(function, request):
    function(multipartite(12, 2), 10, algo="pivot")  # compiled before the signal comes
    before = set(threading.enumerate())
    with pytest.raises(TimeoutError):
        function(ENDLESS, 40, algo="pivot", threads=2, timeout=0.1)
    request.addfinalizer(partial(signal.signal, signal.SIGINT, signal.getsignal(signal.SIGINT)))
    signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job ignores it
    threading.Timer(0.2, signal.pthread_kill, (threading.get_ident(), signal.SIGINT)).start()
    with pytest.raises(KeyboardInterrupt):
        function(ENDLESS, 40, algo="pivot", threads=2, timeout=60)
    for thread in set(threading.enumerate()) - before:
        thread.join(60)
        assert not thread.is_alive()


def test_the_command_does_not_count_the_sizes_between_those_asked(tmp_path, capsys):
    kclique.write(g := as_graph(ENDLESS), path := tmp_path / "g.clq")
    assert main(["count", str(path), "-k", "3,399", "--timeout", "60"]) == 0
    assert capsys.readouterr().out == f"k,count\n3,{kclique.count(g, 3)}\n399,0\n"


def test_a_list_that_times_out_is_still_json(tmp_path, capsys, monkeypatch):
    def stopped_early(*arguments, batches=Request.batches, **options):
        yield from batches(*arguments, **options)
        raise TimeoutError("no answer after 60 s")

    monkeypatch.setattr(Request, "batches", stopped_early)
    kclique.write(as_graph(multipartite(3, 2)), path := tmp_path / "g.clq")
    assert main(["list", str(path), "-k", "3", "--timeout", "60", "--json"]) == 124
    printed = json.loads(capsys.readouterr().out)
    assert printed["timed_out"] is True and [len(clique) for clique in printed["answer"]] == [3] * 8
