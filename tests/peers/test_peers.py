"""What is particular to the peers: each has several routes through its library, and none may change an answer."""

import math
import subprocess
import sys
from itertools import combinations

import numpy as np
import pytest

import kclique

PEERS = ["igraph", "networkx", "networkit", "graphblas"]


@pytest.fixture(params=PEERS)
def peer(request):
    pytest.importorskip(request.param)
    return request.param


def needs(peer, task, k):
    if not kclique.algorithms()[peer].supports(task, k):
        pytest.skip(f"{peer} cannot {task} for k = {k}")


def hidden_behind_decoys(k):
    """A k-clique among the last vertices, far from those of largest degree."""
    bipartite = [(u, v) for u in range(80) for v in range(80, 160)]
    return kclique.from_edges([*bipartite, *combinations(range(160, 160 + k), 2)])


GRAPHS = {
    "dense": lambda: kclique.generate("gnp", n=40, p=0.6, seed=1),
    "sparse and skewed": lambda: kclique.generate("power_law", n=1500, degree=8, seed=1),
    "no triangle": lambda: kclique.generate("circle", n=80, k=3),
    "no edge": lambda: kclique.generate("gnp", n=9, p=0),
    "decoys": lambda: hidden_behind_decoys(4),
}


def as_set(cliques):
    return {frozenset(row) for row in cliques.tolist()}


@pytest.mark.parametrize("k", [3, 4])
@pytest.mark.parametrize("kind", GRAPHS)
def test_every_route_agrees_with_naive(peer, kind, k):
    needs(peer, "detect", k)
    g, entry = GRAPHS[kind](), kclique.algorithms()[peer]
    cliques = as_set(kclique.list_cliques(g, k, algo="naive"))
    assert bool(cliques) == (kind not in ("no triangle", "no edge"))
    assert kclique.detect(g, k, algo=peer) is bool(cliques)
    witness = kclique.find(g, k, algo=peer)
    assert frozenset(witness) in cliques if cliques else witness is None
    if entry.supports("count", k):
        counted = kclique.count(g, k, algo=peer)
        assert type(counted) is int and counted == len(cliques)
    for limit in (None, 0, 1, 3) if entry.supports("list", k) else ():
        listed = kclique.list_cliques(g, k, algo=peer, limit=limit)
        assert len(listed) == len(as_set(listed)) == min(len(cliques), math.inf if limit is None else limit)
        assert as_set(listed) <= cliques


@pytest.mark.parametrize("threads", [1, 2])
def test_a_count_past_the_precision_of_float32_is_exact(peer, threads):
    if peer == "networkx":
        pytest.skip("it counts in Python integers, and slowly")
    g = kclique.generate("gnp", n=520, p=0.95, seed=3)
    adjacency = np.zeros((520, 520))
    adjacency[tuple(g.edges().T)] = 1
    expected = int((adjacency @ adjacency * adjacency).sum())
    assert expected > 2**24
    assert kclique.count(g, 3, algo=peer, threads=threads) == expected


def test_detecting_stops_early(peer):
    """No search through all these cliques, or for the largest, would ever end."""
    needs(peer, "find", 12)
    g = kclique.generate("gnp", n=400, p=0.9)
    assert kclique.detect(g, 12, algo=peer)
    assert len(set(kclique.find(g, 12, algo=peer))) == 12


def test_reading_the_registry_imports_no_peer():
    code = f"import sys, kclique; kclique.algorithms(); print(sorted(set({PEERS}) & set(sys.modules)))"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout == "[]\n"


def test_networkit_refuses_to_count_larger_cliques():
    pytest.importorskip("networkit")
    with pytest.raises(kclique.InputError, match=r"networkit cannot count for k = 4.*naive"):
        kclique.count(GRAPHS["dense"](), 4, algo="networkit")


@pytest.mark.parametrize(("task", "k"), [(kclique.count, 4), (kclique.list_cliques, 3)])
def test_igraph_refuses_more_cliques_than_fit(monkeypatch, task, k):
    pytest.importorskip("igraph")
    monkeypatch.setenv("KCLIQUE_MEMORY", "0.001")
    with pytest.raises(kclique.InputError, match="igraph holds all its cliques"):
        task(kclique.generate("gnp", n=60, p=1), k, algo="igraph")


@pytest.mark.parametrize(
    ("name", "inner", "setting"),
    [
        ("networkit", "_count_triangles", lambda library: library.getMaxNumberOfThreads()),
        ("graphblas", "_count", lambda library: library.ss.config["nthreads"]),
    ],
)
def test_threads_are_set_for_the_call_and_put_back(monkeypatch, name, inner, setting):
    library = pytest.importorskip(name)
    usual = setting(library)
    monkeypatch.setattr(f"kclique.algos.peers.{name}.{inner}", lambda _: setting(library))
    for threads in (1, usual + 1):
        assert kclique.count(GRAPHS["dense"](), 3, algo=name, threads=threads) == threads
        assert setting(library) == usual
