"""A task as a user asks it: its arguments checked once, and each run of it."""

from collections.abc import Iterator, Mapping
from contextlib import closing
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from kclique.algos.core.batches import Collector, stream
from kclique.algos.core.driver import Call
from kclique.algos.core.job import Deliver, Job, Ledger
from kclique.algos.core.registry import Base, lookup
from kclique.algos.core.schedules import Shape
from kclique.algos.core.task import task_named
from kclique.algos.core.threads import all_threads
from kclique.algos.core.watching import Watch
from kclique.graphs.conversion import as_graph
from kclique.support.errors import InputError, whole_number

MOST_THREADS = 1024


@dataclass(frozen=True)
class Outcome:
    answer: Any
    counters: dict[str, int]
    details: dict[str, Any]
    shape: Shape

    @property
    def params(self) -> dict[str, Any]:
        return as_given(self.shape)


def as_given(shape: Shape) -> dict[str, Any]:
    """The parameters' values, as a caller would give them."""
    return {name: _plain(value) for name, value in shape.chosen.items()}


def _plain(value: Any) -> Any:
    if isinstance(value, Base):
        return value.algorithm.name
    is_blocks = isinstance(value, tuple) and all(isinstance(size, int) for size in value)
    return value[0] if is_blocks and len(set(value)) == 1 else value


class Request:
    """A task whose arguments have been checked, ready to run any number of times.

    `g` is a graph of ours, of NetworkX or of igraph, or a SciPy or NumPy adjacency matrix.
    """

    def __init__(
        self,
        g: Any,
        k: int,
        task: str,
        algo: Any,
        threads: int | None,
        limit: int | None,
        params: Mapping[str, Any],
        **watching: Any,
    ) -> None:
        self.g, self.task, self.algorithm = as_graph(g), task_named(task), lookup(algo)
        for name in [name for name in watching if name in self.algorithm.schedules]:  # a plug-in's own parameter
            if (value := watching.pop(name)) is not Watch._field_defaults[name]:
                params = {**params, name: value}
        self.watch, k = Watch.checked(**watching), k if self.task.takes_k else self.g.r + 1
        self.algorithm.check(task, k, self.g.r, params)
        self.threads = all_threads() if threads is None else whole_number("threads", threads, 1, MOST_THREADS)
        if limit is not None and not self.task.takes_limit:
            raise InputError(f"limit goes with listing, not with {task}")
        self.limit = None if limit is None else whole_number("limit", limit, 0)
        self.call = Call(self.g, int(k), self.algorithm, params)

    def run(self, labels: bool = True) -> Outcome:
        run = Run(self, Ledger(), labels)
        answer = self.watch.run(lambda: self.task.solve(run), run.ledger)
        return Outcome(answer, run.ledger.counters, run.ledger.details, run.shape)

    def batches(self, labels: bool = True, details: dict[str, Any] | None = None) -> Iterator[np.ndarray]:
        """Stream the list. `details` is filled in as the search learns them."""

        def produce(deliver: Deliver, ledger: Ledger) -> None:
            if details is not None:
                ledger.details = details
            self.watch.run(lambda: Run(self, ledger).search(self.limit, deliver), ledger)

        with closing(stream(produce)) as batches:
            for batch in batches:
                yield self.g.labelled(batch) if labels else batch


class Run:
    """The searches that a task can ask for. Their work goes into one ledger."""

    shape: Shape  # the size and parameters of the last one

    def __init__(self, request: Request, ledger: Ledger, labels: bool = True) -> None:
        self.request, self.ledger, self._labels = request, ledger, labels

    def search(self, at_most: int | None, deliver: Deliver | None, k: int | None = None) -> int:
        """For the request's k, unless another is given."""
        job, call = Job(at_most, self.request.threads, deliver, self.ledger), self.request.call
        self.shape = (call if k in (None, call.k) else replace(call, k=k)).run(job)
        return job.found

    def count(self, at_most: int | None = None, k: int | None = None) -> int:
        return self.search(at_most, None, k)

    def cliques(self, at_most: int | None = None, k: int | None = None) -> np.ndarray:
        g = self.request.g
        collector = Collector(k or self.request.call.k, at_most, 2 if self._labels and g.names is not None else 1)
        self.search(at_most, collector, k)
        return g.labelled(collector.result()) if self._labels else collector.result()

    def special(self, k: int | None = None) -> Any:
        """The algorithm's own answer to this task; None if it has none, or none for this graph."""
        call, job = self.request.call, Job(None, self.request.threads, None, self.ledger)
        self.shape = call.shape(max(call.g.part_sizes or [call.g.num_vertices]))
        solver = call.algorithm.special.get(self.request.task.name)
        return solver and solver(job, call.g, k or call.k, **call.algorithm.arguments(self.shape.chosen))
