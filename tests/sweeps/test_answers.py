import itertools

import numpy as np
import pytest

import kclique
from kclique.algos.core.job import Job
from kclique.algos.core.request import Request
from kclique.algos.core.task import tasks
from kclique.experiments.judge import answers
from kclique.experiments.judge.answers import Judge
from kclique.experiments.judge.samples import samples
from kclique.experiments.judge.stand_ins import stand_in
from kclique.experiments.judge.verifier import verify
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
def test_the_judge(names, known, task, limit, answer, fault):
    g = kclique.from_edges([(names[u], names[v]) for u, v in [(0, 1), (0, 2), (1, 2), (0, 3), (1, 3)]])
    if isinstance(answer, list):
        rows = [tuple(names[v] for v in row) for row in answer]
        answer = rows[0] if task == "find" else np.array(rows, dtype=g.labels.dtype)
    verdict = Judge(request(g, 3, task, limit=limit), {3: known}, {}).judge(answer)
    assert fault in verdict.fault and bool(fault) == bool(verdict.fault)
    assert verdict.checked_by in ("witness", "generator" if known else "verifier")


def test_every_face_of_a_hyperclique_is_checked():
    faces = list(itertools.combinations(range(4), 3))
    for gone in range(5):
        g = kclique.from_edges(faces[:gone] + faces[gone + 1 :])
        verdict = Judge(request(g, 4, "find"), None, {}).judge((0, 1, 2, 3))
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
            judge = Judge(request(form, k), None, {})
            assert judge.count(k, 2) == min(2, len(expected)) and judge.count(k) == len(expected)
            assert list(map(tuple, judge.cliques(k).tolist())) == expected
            assert (judge.count(1), judge.count(10**9)) == (len(sample.vertices), 0)
    assert totals == {0, 1, 2}


def test_the_verifier_stops_when_its_steps_are_spent():
    g, none = kclique.generate("gnp", n=200, p=1), np.empty((0, 5), np.int64)
    assert verify(g, none, None, 10**6) is None and verify(g, none, 7, 10**6) == 7


def test_who_may_stand_in(monkeypatch):
    four = kclique.generate("gnp_partite", n=20, k=4)
    partite, general = kclique.generate("gnp_partite", n=20, k=3), kclique.generate("gnp", n=300, p=0.003)
    assert stand_in(request(partite, 3, algo="four_russians"), 3, None) == "bitset"
    assert stand_in(request(partite, 3, algo="bitset"), 3, 1) in ("four_russians_packed", "vassilevska_packed")
    assert stand_in(request(partite, 3, algo="auto"), 3, 1) is None  # its code names BITSET, so reaches all
    many_parts = kclique.generate("gnp_partite", n=3, k=12)  # which `auto` searches as a general graph
    assert stand_in(request(many_parts, 3, algo="auto"), 3, None) is None
    assert stand_in(request(four, 4, "detect", "afs", base="bitset"), 4, None) == "degeneracy"
    assert stand_in(request(four, 4, "detect", "afs", base="naive"), 4, 1) == "vassilevska_packed"
    for algo in ("bitset", "degeneracy", "pivot", "naive"):  # all order the vertices with one kernel
        assert stand_in(request(general, 3, algo=algo), 3, None) is None

    monkeypatch.setattr(answers, "_STEPS", 0)
    monkeypatch.setattr(answers, "_STEPS_ALONE", 1)
    verdict = Judge(request(partite, 3, algo="four_russians"), None, {}).judge(1)
    assert verdict.checked_by == "bitset" and "bitset gives" in verdict.fault
    assert Judge(request(general, 3), None, {}).judge(1) == (1, "nobody", "")
    monkeypatch.setattr(Job, "tally", lambda job, cliques, tally=Job.tally: tally(job, 2 * cliques))
    assert stand_in(request(partite, 3, algo="four_russians"), 3, None) is None


@pytest.mark.parametrize("task", tasks())
def test_every_task_is_judged(task):
    g = kclique.generate("planted", n=6, k=3, t=1)
    other = kclique.generate("turan", n=6, k=3)
    judge = Judge(request(g, 3, task, "naive"), None, {})
    right, wrong = (judge.judge(request(one, 3, task, "naive").run().answer) for one in (g, other))
    assert not right.fault and wrong.fault and "nobody" not in (right.checked_by, wrong.checked_by)
