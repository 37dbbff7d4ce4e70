"""Streaming, threads, interrupts, plug-ins and refusals."""

import gc
import math
import signal
import subprocess
import sys
import threading
import time
import tracemalloc
import weakref
from dataclasses import replace

import numpy as np
import pytest
from oracle import assert_solves, cliques

import kclique
from kclique.algos.core import registry
from kclique.algos.core.registry import lookup

LISTERS = [name for name, entry in kclique.algorithms().items() if "list" in entry.tasks and not entry.libraries]


def distinct(rows):
    return len(np.unique(np.sort(rows, axis=1) @ 1000 ** np.arange(rows.shape[1])))


@pytest.mark.parametrize("algo", LISTERS)
@pytest.mark.parametrize("threads", [1, 3])
def test_lists_longer_than_a_buffer(algo, threads):
    k, r, n = (4, 3, 45) if algo == "hyperclique" else (3, 2, 150)
    g = kclique.generate("gnp_partite", n=n, k=k, r=r, p=0.5)
    total = kclique.count(g, k, algo="naive")
    batches = list(kclique.iter_cliques(g, k, algo=algo, threads=threads))
    assert len(batches) > 5 and max(map(len, batches)) < 2**16
    rows = np.concatenate(batches)
    assert len(rows) == distinct(rows) == total and g.has_edges(rows[:, -r:]).all()
    for limit in (0, 1, 50_000, total + 1):
        rows = kclique.list_cliques(g, k, algo=algo, threads=threads, limit=limit)
        assert len(rows) == distinct(rows) == min(limit, total)
    assert sum(map(len, kclique.iter_cliques(g, k, algo=algo, threads=threads, limit=70_001))) == 70_001


def test_streaming_holds_little_even_when_one_vertex_has_millions_of_cliques():
    g = kclique.generate("gnp", n=40, p=1)
    next(kclique.iter_cliques(g, 7))
    tracemalloc.start()
    total = sum(map(len, kclique.iter_cliques(g, 7)))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert total == math.comb(40, 7) and peak < 2**24


def test_a_list_is_freed_as_soon_as_it_is_dropped():
    g = kclique.generate("gnp", n=60, p=1)
    kclique.list_cliques(g, 3)
    gc.disable()
    try:
        dropped = weakref.ref(kclique.list_cliques(g, 3))
        assert dropped() is None
    finally:
        gc.enable()


def test_leaving_the_loop_ends_the_search():
    before = set(threading.enumerate())
    batches = kclique.iter_cliques(kclique.generate("gnp", n=200, p=1), 12, threads=3)
    next(batches)
    assert set(threading.enumerate()) - before
    batches.close()
    deadline = time.monotonic() + 60
    while set(threading.enumerate()) - before:  # not `join`, which refuses a thread that is still starting
        assert time.monotonic() < deadline
        time.sleep(0.01)


@pytest.mark.parametrize(
    "call", ["count(g, 12, algo='bitset', threads=1)", "count(g, 12, algo='naive')", "count(g, 40)"]
)
def test_ctrl_c_stops_a_call_that_would_never_end(call):
    script = f"""
import signal, threading, kclique
signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job ignores it
g = kclique.generate('gnp', n=45, p=0.6); kclique.{call}
g = kclique.generate('gnp', n=400, p=0.9)
try:
    print('ready', flush=True); kclique.{call}
except KeyboardInterrupt:
    [thread.join() for thread in threading.enumerate() if thread is not threading.main_thread()]
    print('stopped')
"""
    with subprocess.Popen([sys.executable, "-c", script], stdout=subprocess.PIPE, text=True) as process:
        try:
            assert process.stdout.readline() == "ready\n"
            time.sleep(0.5)
            process.send_signal(signal.SIGINT)
            assert process.communicate(timeout=120)[0] == "stopped\n"
        finally:
            process.kill()


def test_labels_come_back_as_given():
    g = kclique.from_edges([("a", (1, 2)), ((1, 2), 10**30), (10**30, "a")])
    assert set(kclique.find(g, 3)) == {"a", (1, 2), 10**30}
    assert sorted(kclique.list_cliques(g, 3, labels=False)[0]) == [0, 1, 2]


def test_a_large_sparse_hypergraph_is_never_packed_whole():
    rng = np.random.default_rng(0)
    five = [(a, b, c) for a in range(5) for b in range(a) for c in range(b)]
    g = kclique.from_edges(np.vstack([rng.integers(10, 200_000, (50_000, 3)), five]))
    for algo in ("auto", "naive", "hyperclique"):
        assert kclique.count(g, 4, algo=algo) == 5


@pytest.fixture
def own_registry(monkeypatch):
    kclique.algorithms()
    monkeypatch.setattr(registry, "_ALGORITHMS", dict(registry._ALGORITHMS))


@pytest.mark.parametrize("task", ["detect", "find", "count", "list"])
def test_a_plug_in_gets_every_task_that_follows_from_its_own(own_registry, task):
    @kclique.algorithm("mine", task=task, k=3, degree=3, log_power=2)
    def mine(g, k, *, block=8):
        assert len(g.parts) == k and block == 4
        found = [tuple(clique) for clique in cliques(g, k)]
        answers = {"detect": bool(found), "find": found[0] if found else None, "count": len(found), "list": found}
        return answers[task], {"probes": 7}

    assert {"detect", "find", task} <= set(kclique.algorithms()["mine"].tasks)
    for g in (
        kclique.generate("gnp", n=12),
        kclique.generate("gnp", n=90, p=0.08),
        kclique.generate("turan", n=5, k=3),
    ):
        assert_solves(g, 3, cliques(g, 3), "mine", block=4)
    assert kclique.measure(g, 3, algo=mine, block=4).work == 7


def test_a_detector_that_lies_gives_no_false_witness(own_registry):
    kclique.algorithm("liar", task="detect")(lambda g, k: True)
    with pytest.raises(RuntimeError, match="contradicted itself"):
        kclique.find(kclique.generate("turan", n=8, k=3), 3, algo="liar")


def test_a_plug_in_cannot_replace_a_built_in_or_return_nonsense(own_registry):
    with pytest.raises(kclique.InputError, match="built-in"):
        kclique.algorithm("yu", task="detect")(lambda g, k: True)
    kclique.algorithm("vague", task="count")(lambda g, k: 2.5)
    with pytest.raises(TypeError, match="whole number"):
        kclique.count(kclique.generate("turan", n=8, k=3), 3, algo="vague")


@pytest.mark.parametrize(
    ("k", "options", "message"),
    [
        (0, {}, "k must be"),
        (3.0, {}, "k must be"),
        (3, {"algo": "four_russian"}, "did you mean four_russians"),
        (3, {"algo": "core"}, "unknown algorithm"),
        (4, {"algo": "four_russians"}, "these can: auto, bitset"),
        (3, {"algo": "yu"}, "yu cannot count"),
        (3, {"algo": "four_russians", "blok": 2}, "did you mean block"),
        (3, {"algo": "four_russians", "block": 0}, "block must be"),
        (3, {"algo": "four_russians", "block": (1, 2, 3)}, "one size or 2"),
        (3, {"algo": "four_russians", "schedule": "papr"}, "did you mean paper"),
        (3, {"algo": "nesetril_poljak", "base": "afs"}, "must detect triangles"),
        (3, {"threads": 0}, "threads must be"),
        (3, {"algo": "four_russians_tiny", "block": 4}, r"48 bits, would take .* GiB.*lower block"),
        (3, {"algo": "sparse_four_russians", "block": 60, "subset": 6}, "would take .* lower either"),
    ],
)
def test_bad_calls_name_the_cause(k, options, message):
    with pytest.raises(kclique.InputError, match=message):
        kclique.count(kclique.generate("gnp", n=9), k, **options)


def test_errors_come_before_the_first_batch_is_asked_for():
    with pytest.raises(kclique.InputError, match="at least r = 3"):
        kclique.iter_cliques(kclique.generate("gnp", n=9, r=3), 2)


def test_a_list_that_outgrows_memory_is_refused(monkeypatch):
    monkeypatch.setenv("KCLIQUE_MEMORY", "0.02")
    with pytest.raises(kclique.InputError, match="iter_cliques"):
        kclique.list_cliques(kclique.generate("gnp", n=60, p=1), 8)


def test_an_algorithm_that_declares_listing_is_not_cut_to_one_clique():
    lister = replace(lookup("naive"), native=("detect", "count", "list"))
    assert len(kclique.list_cliques(kclique.generate("gnp_partite", n=3, k=3, p=1), 3, algo=lister)) == 27
