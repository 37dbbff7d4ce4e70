"""`kclique check`: a plug-in's algorithms and generators against the verifier, in a process that can be killed."""

import itertools
import time
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from kclique.algos.core.registry import TASKS, Algorithm, UnsupportedError
from kclique.algos.core.request import Request
from kclique.algos.core.task import task_named, tasks
from kclique.experiments.checking.answers import Checker
from kclique.experiments.checking.samples import Sample, samples, shrink
from kclique.experiments.checking.verifier import verify
from kclique.experiments.worker.child import enter_phase
from kclique.experiments.worker.plugins import load_file, loaded_source
from kclique.experiments.worker.supervisor import RunFailedError, Worker
from kclique.generators.core import registry as families
from kclique.graphs.building import from_edges
from kclique.graphs.sparse import SparseGraph
from kclique.support.errors import InputError
from kclique.support.memory import available_memory

_USUAL_SHAPES = ((3, 2), (4, 2), (5, 2), (4, 3), (5, 3))
_OTHER_SHAPES = tuple((k, r) for k in range(3, 9) for r in range(2, k))
_GENERATOR_SHAPES = ((3, 2), (4, 2), (4, 3))
_GENERATOR_SIZES = (1, 2, 3, 5, 8, 13, 20)
_MOST_FOR_DERIVED = 12  # vertices, for a task that the driver answers by many calls
_SECONDS_TO_SHRINK = 30.0


@dataclass(frozen=True)
class Finding:
    passed: bool
    text: str


def _solve(name: str, task: str, sample: Sample) -> str:
    """In the worker: what is wrong with the answer."""
    sample = sample.renumbered()
    edges = np.array(sample.edges, np.int64).reshape(-1, sample.r)
    if len(sample.groups) > 1:
        graph = from_edges(edges, parts=sample.groups, r=sample.r)
    else:
        graph = SparseGraph.build(len(sample.vertices), edges)
    enter_phase("running")
    try:
        answer = (request := Request(graph, sample.k, task, name, 1, None, {})).run().answer
    except UnsupportedError:
        if task in TASKS:
            raise
        return ""  # a task for graphs of some forms only
    return Checker(request, None, {}).check(answer).fault


def _generate(name: str, n: int, k: int, r: int, seed: int) -> str | None:
    """In the worker: what is wrong with the instance; None if the family has no such graph."""
    enter_phase("running")
    try:
        (graph, known, _), (again, known_again, _) = (families.instance(name, n=n, k=k, r=r, seed=seed) for _ in "12")
    except InputError as error:
        if families.lookup(name).refuses(error):
            return None
        raise
    first, second = ((g.num_vertices, sorted(g.edge_indices().tolist())) for g in (graph, again))
    if first != second or known != known_again:
        return "gave two graphs for one seed; take all randomness from rng"
    count = known if known is None else verify(graph, np.empty((0, k), np.int64), None, 2**62)
    return "" if known == count else f"says that its graph has {known} cliques, and it has {count}"


class _PluginChecker:
    def __init__(self, worker: Worker, timeout: float) -> None:
        self.worker, self.timeout, self.memory = worker, timeout, available_memory()

    def _attempt(self, *call: Any) -> tuple[str, Any]:
        """How the call fails, as a status and a reason; empty if it does not."""
        try:
            fault = self.worker.call(*call, seconds={"running": self.timeout}, memory=self.memory)
        except RunFailedError as failure:
            return failure.status, failure.reason
        return "wrong" if fault else "", fault

    def _smallest(self, name: str, task: str, sample: Sample, status: str, reason: str) -> Finding:
        deadline = time.monotonic() + _SECONDS_TO_SHRINK

        def fails(smaller: Sample) -> bool:
            nonlocal reason
            found, why = self._attempt(_solve, name, task, smaller) if time.monotonic() < deadline else ("", "")
            reason = why if found == status else reason
            return found == status

        sample = shrink(sample, fails)
        size = f"{len(sample.vertices)} vertices and {len(sample.edges)} edges"
        call = f"{task_named(task).function}(g, {f'{sample.k}, ' if task_named(task).takes_k else ''}algo={name!r})"
        return Finding(
            False,
            f"{status}: algorithm {name}, {task}: {reason}\n"
            f"  The smallest such graph found has {size}:\n"
            f"    g = {sample.as_code()}\n"
            f"    kclique.{call}",
        )

    def algorithm(self, algorithm: Algorithm) -> Finding:
        name, holds = algorithm.name, algorithm.domain.holds
        loaded_source(algorithm)  # refuses a missing file of `depends`
        shapes = [shape for shape in _USUAL_SHAPES if holds(*shape)]
        shapes += [shape for shape in _OTHER_SHAPES if holds(*shape) and not shapes][:2]
        if not shapes:
            return Finding(False, f"unchecked: algorithm {name} takes no k and r with r < k ≤ 8")
        own_first = sorted(tasks(), key=lambda task: task != algorithm.native[-1])  # its own comes first
        count = 0
        for sample in (sample for k, r in shapes for sample in samples(k, r)):
            count += 1
            for task in own_first:
                derived = task not in TASKS and len(sample.vertices) > _MOST_FOR_DERIVED
                if derived or not algorithm.supports(task, sample.k, sample.r):
                    continue
                status, reason = self._attempt(_solve, name, task, sample)
                if status:
                    return self._smallest(name, task, sample, status, reason)
        return Finding(True, f"ok: algorithm {name} ({', '.join(algorithm.tasks)}) on {count} graphs")

    def generator(self, name: str) -> Finding:
        count, makes_graphs = 0, False
        for (k, r), n, seed in itertools.product(_GENERATOR_SHAPES, _GENERATOR_SIZES, range(3)):
            if r > 2 and makes_graphs:  # it may well ignore r
                break
            status, fault = self._attempt(_generate, name, n, k, r, seed)
            if status:
                return Finding(
                    False,
                    f"{status}: generator {name}: {fault}\n"
                    f"    kclique.generate({name!r}, n={n}, k={k}, r={r}, seed={seed})\n"
                    "  (For an n, k or r that it does not take, a generator raises kclique.InputError.)",
                )
            count += fault is not None
            makes_graphs |= r == 2 and fault is not None
        if not count:
            return Finding(False, f"unchecked: generator {name} has no small graphs for k = 3 or 4")
        return Finding(True, f"ok: generator {name} on {count} graphs")


def check_file(path: str, timeout: float) -> Iterator[Finding]:
    """A finding for each algorithm and generator that the file registers."""
    entries = load_file(path)
    if not entries:
        raise InputError(f"{path} registers nothing; use @kclique.algorithm or @kclique.generator")
    with Worker((str(Path(path).resolve()),)) as worker:
        checker = _PluginChecker(worker, timeout)
        for entry in entries:
            yield checker.algorithm(entry) if isinstance(entry, Algorithm) else checker.generator(entry.name)
