import inspect
import itertools

import numpy as np
import pytest
from sweeps.reachable import kernels_of

import kclique
from kclique.algos.core.job import Job
from kclique.algos.core.request import Request
from kclique.algos.core.task import tasks
from kclique.experiments.checking import answers
from kclique.experiments.checking.answers import Checker
from kclique.experiments.checking.cross_check import independent_algorithm
from kclique.experiments.checking.samples import samples
from kclique.experiments.checking.verifier import verify
from kclique.graphs.sparse import SparseGraph
from kclique.graphs.storage import as_packed

ALL = [(0, 1, 2), (0, 1, 3)]


def request(g, k, task="count", algo="bitset", limit=None, **params):
    return Request(g, k, task, algo, 1, limit, params)


@pytest.mark.parametrize("names", [[0, 1, 2, 3, 9], ["a", "b", "c", "d", "z"]])
@pytest.mark.parametrize("known", [None, 2])
@pytest.mark.parametrize(
    ("task", "limit", "answer", "fault"),
    [
        ("detect", None, True, ""),
        ("detect", None, False, "gave 0"),
        ("count", None, 2, ""),
        ("count", None, 3, "gave 3"),
        ("find", None, [(2, 0, 1)], ""),
        ("find", None, None, "gave 0"),
        ("find", None, [(0, 2, 3)], "no clique"),
        ("find", None, [(0, 1, 1)], "no clique"),
        ("find", None, [(0, 1, 4)], "not in the graph"),
        ("find", None, [(0, 1)], "not of 3 vertices"),
        ("list", None, ALL, ""),
        ("list", 5, ALL, ""),
        ("list", 1, ALL[:1], ""),
        ("list", 1, ALL, "gave 2"),
        ("list", None, ALL[:1], "gave 1"),
        ("list", None, [], "gave 0"),
        ("list", 2, [(0, 1, 2), (2, 1, 0)], "twice"),
        ("list", None, [(0, 1, 2), (1, 2, 3)], "no clique"),
    ],
)
def test_the_checker(names, known, task, limit, answer, fault):
    g = kclique.from_edges([(names[u], names[v]) for u, v in [(0, 1), (0, 2), (1, 2), (0, 3), (1, 3)]])
    if isinstance(answer, list):
        rows = [tuple(names[v] for v in row) for row in answer]
        answer = rows[0] if task == "find" else np.array(rows, dtype=g.labels.dtype)
    verdict = Checker(request(g, 3, task, limit=limit), {3: known}, {}).check(answer)
    assert fault in verdict.fault and bool(fault) == bool(verdict.fault)
    assert verdict.checked_by in ("witness", "generator" if known else "verifier")


def test_every_face_of_a_hyperclique_is_checked():
    faces = list(itertools.combinations(range(4), 3))
    for gone in range(5):
        g = kclique.from_edges(faces[:gone] + faces[gone + 1 :])
        verdict = Checker(request(g, 4, "find"), None, {}).check((0, 1, 2, 3))
        assert bool(verdict.fault) == (gone < 4)


def by_definition(sample):
    edges, cliques = set(sample.edges), sorted(sample.edges)
    for _ in range(sample.k - sample.r):
        grown = ((*clique, vertex) for clique in cliques for vertex in range(clique[-1] + 1, len(sample.vertices)))
        cliques = [clique for clique in grown if edges.issuperset(itertools.combinations(clique, sample.r))]
    return cliques


@pytest.mark.parametrize(("k", "r"), [(2, 2), (3, 2), (5, 2), (3, 3), (4, 3), (5, 3), (6, 4)])
def test_the_verifier_follows_the_definition(k, r):
    totals = set()
    for sample in samples(k, r):
        if len(sample.edges) > 1000:
            continue
        sizes = list(map(len, sample.groups)) if len(sample.groups) > 1 else None
        g = SparseGraph.build(len(sample.vertices), np.array(sample.edges, int).reshape(-1, r), sizes=sizes)
        expected = by_definition(sample)
        totals.add(min(len(expected), 2))
        for form in [g, as_packed(g)] if sizes else [g]:
            checker = Checker(request(form, k), None, {})
            assert checker.count(k, 2) == min(2, len(expected)) and checker.count(k) == len(expected)
            assert list(map(tuple, checker.cliques(k).tolist())) == expected
            assert (checker.count(1), checker.count(10**9)) == (len(sample.vertices), 0)
    assert totals == {0, 1, 2}


def test_the_verifier_stops_when_its_steps_are_spent():
    g, none = kclique.generate("gnp", n=200, p=1), np.empty((0, 5), np.int64)
    assert verify(g, none, None, 10**6) is None and verify(g, none, 7, 10**6) == 7


def test_who_may_referee(monkeypatch):
    three, four = (kclique.generate("gnp_partite", n=20, k=k) for k in (3, 4))
    assert independent_algorithm(request(three, 3, algo="four_russians"), 3, None) == "auto"
    assert independent_algorithm(request(three, 3, algo="bitset"), 3, 1) == "vassilevska_packed"
    assert independent_algorithm(request(four, 4, "detect", "afs", base="bitset"), 4, 1) == "vassilevska_packed"
    for algo in ("auto", "bitset", "degeneracy"):
        assert independent_algorithm(request(three, 3, algo=algo), 3, None) is None

    monkeypatch.setattr(answers, "_STEPS_A_SECOND", 0)
    verdict = Checker(request(three, 3, algo="four_russians"), None, {}).check(1)
    assert verdict.checked_by == "auto" and "auto gives" in verdict.fault
    assert Checker(request(three, 3), None, {}).check(1) == (1, "nobody", "")
    monkeypatch.setattr(Job, "tally", lambda job, cliques, tally=Job.tally: tally(job, 2 * cliques))
    assert independent_algorithm(request(three, 3, algo="four_russians"), 3, None) is None


def test_a_cross_check_runs_no_search_of_the_algorithm_that_it_checks():
    def searches(name):
        entry = kclique.algorithms()[name]
        reached = kernels_of(entry.partite, entry.general, *entry.special.values())
        return {kernel for kernel in reached if "sinks" in inspect.signature(kernel.py_func).parameters}

    assert searches("auto") > searches("bitset") > set()
    g = kclique.generate("gnp_partite", n=4, k=3)
    for name, entry in kclique.algorithms().items():
        if entry.supports("detect", 3) and (other := independent_algorithm(request(g, 3, "detect", name), 3, 1)):
            assert not searches(name) & searches(other), (name, other)


def test_the_allowance_is_spent_once_an_instance(monkeypatch):
    spent, known, g = [], {}, kclique.generate("gnp", n=60, p=0.9)
    monkeypatch.setattr(answers, "verify", lambda g, out, at_most, steps: spent.append(steps))
    for seconds in (1, 1, 2, 1):
        assert Checker(request(g, 9), None, known, seconds).check(1).checked_by == "nobody"
    assert sum(spent) == pytest.approx(1.2 * answers._STEPS_A_SECOND)
    Checker(request(g, 9), None, known, 100).check(1)  # a far slower run brings more
    assert sum(spent) == pytest.approx(121.2 * answers._STEPS_A_SECOND)


@pytest.mark.parametrize("task", tasks())
def test_every_task_is_checked(task):
    g = kclique.generate("planted", n=6, k=3, t=1)
    other = kclique.generate("turan", n=6, k=3)
    checker = Checker(request(g, 3, task, "naive"), None, {})
    right, wrong = (checker.check(request(one, 3, task, "naive").run().answer) for one in (g, other))
    assert not right.fault and wrong.fault and "nobody" not in (right.checked_by, wrong.checked_by)
