import itertools
from dataclasses import replace

import numpy as np
import pytest

import kclique
from kclique.experiments.judge.answers import Judge
from kclique.experiments.sweeps.series import Case

CASE = Case("bitset", "any", "list", 3, 2, None, None, 1, {}, {})
ALL = [(0, 1, 2), (0, 1, 3)]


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
    verdict = Judge(g, 3, known, {}).judge(replace(CASE, task=task, limit=limit), answer, "bitset")
    assert fault in verdict.fault and bool(fault) == bool(verdict.fault)
    assert verdict.checked_by not in ("", "bitset")


def test_every_face_of_a_hyperclique_is_checked():
    faces = list(itertools.combinations(range(4), 3))
    for gone in range(5):
        g = kclique.from_edges(faces[:gone] + faces[gone + 1 :])
        verdict = Judge(g, 4, None, {}).judge(replace(CASE, task="find", k=4, r=3), (0, 1, 2, 3), "")
        assert bool(verdict.fault) == (gone < 4)
