"""Deciding whether an answer is right, for sweeps and for `kclique check`. The task says what to compare."""

import hashlib
import itertools
from typing import Any, NamedTuple

import numpy as np

from kclique.algos.core.request import Request
from kclique.experiments.checking.cross_check import count_by, independent_algorithm
from kclique.experiments.checking.verifier import verify
from kclique.graphs.graph import Graph
from kclique.support.memory import TooLargeError, require_memory

_ROWS_AT_ONCE = 2**18
_STEPS_A_SECOND = 4e8  # the verifier's; a step takes 1 to 4 ns
_STEPS_TO_LIST = 10  # for each vertex of a clique, with what the task does with it
_WORTH_ANOTHER_TRY = 4  # times the seconds after which it was given up


class Verdict(NamedTuple):
    answer: int
    checked_by: str
    fault: str  # empty if none was found


class _UnknownError(Exception):
    """No independent check finished in time."""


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


class Checker:
    """The `Oracle` for a request's graph, which checks its answers.

    `guaranteed` has the generator's counts, by k. `known` keeps what has been worked out or given up, for other runs on
    the graph. The verifier and a second algorithm together get about `seconds`.
    """

    def __init__(
        self, request: Request, guaranteed: dict[int, int | None] | None, known: dict[Any, Any], seconds: float = 1e6
    ) -> None:
        self.request, self.graph, self._guaranteed, self._known = request, request.g, guaranteed or {}, known
        self.source, self._sources, self._seconds = "", set[str](), seconds

    def _verify(self, out: np.ndarray, at_most: int | None, seconds: float) -> int | None:
        return verify(self.graph, out, at_most, int(min(2**62, seconds * _STEPS_A_SECOND)))

    def _ask(self, who: str, k: int, at_most: int | None, seconds: float) -> int | None:
        if (total := self._known.get((who, k, None), (None, 0))[0]) is not None:
            return total
        found, spent = self._known.get((who, k, at_most), (None, 0))
        if found is None and seconds > _WORTH_ANOTHER_TRY * spent:
            if who == "verifier":
                found = self._verify(np.empty((0, k), np.int64), at_most, seconds)
            else:
                found = count_by(who, self.graph, k, at_most, seconds)
            self._known[who, k, at_most] = found, seconds
        return found

    def count(self, k: int, at_most: int | None = None) -> int:
        self.source, found = "generator", self._guaranteed.get(k)
        if found is None:
            self.source, found = "verifier", self._ask("verifier", k, at_most, self._seconds / 5)
        if found is None and self._seconds:
            self.source = independent_algorithm(self.request, k, at_most) or "verifier"
            found = self._ask(self.source, k, at_most, self._seconds * (1 if self.source == "verifier" else 4 / 5))
        if found is None:
            raise _UnknownError
        self._sources.add(self.source)
        return found if at_most is None else min(found, at_most)

    def cliques(self, k: int) -> np.ndarray:
        total = self.count(k)
        if total > self._seconds * _STEPS_A_SECOND / _STEPS_TO_LIST / k:
            raise _UnknownError
        require_memory(8 * k * total, f"the verifier's list of {total} cliques", "lower n")
        if (found := self._verify(rows := np.empty((total, k), np.int64), None, self._seconds)) is None:
            raise _UnknownError
        self._sources.add("verifier")
        return rows[:found]

    def fault_in_cliques(self, k: int, rows: np.ndarray) -> str:
        if rows.dtype.kind not in "iu" or rows.size < _ROWS_AT_ONCE // 64:
            return fault_in_cliques(self.graph, k, rows)
        key = k, rows.shape, hashlib.sha1(np.ascontiguousarray(rows).data, usedforsecurity=False).digest()
        if key not in self._known:  # a repeat usually gives the very same list
            self._known[key] = fault_in_cliques(self.graph, k, rows)
        return self._known[key]

    def check(self, answer: Any) -> Verdict:
        task, self.source, self._sources = self.request.task, "", set()
        try:
            fault = task.fault(answer, self, self.request.call.k, self.request.limit)
        except (_UnknownError, MemoryError, TooLargeError):
            return Verdict(task.number(answer), "nobody", "")
        return Verdict(task.number(answer), "+".join(sorted(self._sources)) or self.source or "witness", fault)
