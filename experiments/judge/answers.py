"""Deciding whether an answer is right."""

import hashlib
import itertools
from typing import Any, NamedTuple

import numpy as np

from kclique.algos.core.registry import algorithms
from kclique.algos.core.request import Request
from kclique.experiments.sweeps.series import Case
from kclique.graphs.building import label_array
from kclique.graphs.graph import Graph

_ROWS_AT_ONCE = 2**18
_PIVOT_FROM_K = 7  # larger cliques of a general graph are too many to visit


class Verdict(NamedTuple):
    answer: int  # 0 or 1 for detect and find; else the number of cliques
    checked_by: str
    fault: str  # empty if the answer is right


def _indices(graph: Graph, rows: np.ndarray) -> np.ndarray | None:
    """The vertices that these labels name, or None if one names no vertex."""
    if graph.names is None:
        return rows if rows.min() >= 0 and rows.max() < graph.num_vertices else None
    index = {label: vertex for vertex, label in enumerate(graph.labels.tolist())}
    found = np.array([index.get(label, -1) for label in rows.ravel().tolist()]).reshape(rows.shape)
    return found if found.min() >= 0 else None


def fault_in_cliques(graph: Graph, k: int, rows: np.ndarray) -> str:
    """Why these rows of labels are not distinct k-cliques; empty if they are."""
    if len(rows) == 0:
        return ""
    if rows.ndim != 2 or rows.shape[1] != k:
        return f"gave cliques of shape {rows.shape}, not of {k} vertices"
    indices = _indices(graph, rows)
    if indices is None:
        return "gave a vertex that is not in the graph"
    indices = np.sort(indices.astype(np.int64), axis=1)
    for start in range(0, len(indices), _ROWS_AT_ONCE):
        batch = indices[start : start + _ROWS_AT_ONCE]
        real = (batch[:, 1:] != batch[:, :-1]).all(axis=1)
        for places in itertools.combinations(range(k), graph.r):
            real &= graph.has_edges(np.ascontiguousarray(batch[:, places]))
        if not real.all():
            return f"gave {tuple(rows[start + int(real.argmin())].tolist())}, which is no clique"
    if graph.num_vertices**k < 2**63:  # one number a clique sorts many times faster than rows do
        ordered = np.sort(indices @ graph.num_vertices ** np.arange(k, dtype=np.int64))[:, None]
    else:
        ordered = indices[np.lexsort(indices.T)]
    return "gave a clique twice" if (ordered[1:] == ordered[:-1]).all(axis=1).any() else ""


class Judge:
    """One instance, with the reference answers worked out for it so far."""

    def __init__(self, graph: Graph, k: int, known_count: int | None, references: dict[tuple[str, str], int]) -> None:
        self.graph, self.k, self.known_count = graph, k, known_count
        self._references = references  # (algorithm, task) -> answer
        self._verified_lists: set[bytes] = set()

    def _referees(self, task: str, involved: str) -> list[str]:
        """The algorithms that can judge, fastest first, without those that had a hand in the answer."""
        names = ["bitset", "degeneracy", "pivot", "naive"]
        if self.graph.part_sizes is None:
            names.insert(0, "pivot" if self.k >= _PIVOT_FROM_K else "degeneracy")
        known = algorithms()
        return [
            name
            for name in names
            if name in known and name not in involved and known[name].supports(task, self.k, self.graph.r)
        ]

    def _reference(self, task: str, involved: str) -> tuple[int, str]:
        """The count, or for `detect` any number that is positive just if the count is; and who says so."""
        if self.known_count is not None:
            return self.known_count, "generator"
        # `auto` may have used them all. Its parts are then judged by the plainest of them, run alone.
        names = self._referees(task, involved) or self._referees(task, "")[-1:]
        for name, done in itertools.product(names, ("count", task)):
            if (name, done) in self._references:
                return self._references[name, done], name
        self._references[names[0], task] = int(Request(self.graph, self.k, task, names[0], 1, None, {}).run().answer)
        return self._references[names[0], task], names[0]

    def _fault_in_list(self, rows: np.ndarray) -> str:
        if rows.dtype.kind not in "iu" or not rows.size:
            return fault_in_cliques(self.graph, self.k, rows)
        content = hashlib.sha1(np.ascontiguousarray(rows).data, usedforsecurity=False).digest()
        fault = "" if content in self._verified_lists else fault_in_cliques(self.graph, self.k, rows)
        if not fault:
            self._verified_lists.add(content)  # a repeat usually gives the very same list
        return fault

    def judge(self, case: Case, answer: Any, involved: str) -> Verdict:
        """`involved` is text that names every algorithm which worked on `answer`."""
        if case.task in ("detect", "count"):
            number = int(answer)
        else:
            if case.task == "find":
                answer = np.empty((0, self.k)) if answer is None else label_array(answer)[None]
            number = len(answer)
            if fault := self._fault_in_list(np.asarray(answer)):
                return Verdict(number, "witness", fault)
            enough = 1 if case.task == "find" else case.limit
            if number == enough and (self.known_count is None or self.known_count >= number):
                return Verdict(number, "witness", "")
        exists_only = case.task in ("detect", "find")
        expected, judge = self._reference("detect" if exists_only else "count", involved)
        if exists_only:
            expected = min(expected, 1)
        elif case.limit is not None:
            expected = min(expected, case.limit)
        return Verdict(number, judge, "" if number == expected else f"gave {number}; {judge} gives {expected}")
