"""The four tasks, as users call them.

Each takes a graph of ours, of NetworkX or of igraph, or a SciPy or NumPy adjacency matrix; then `algo`, `threads`
(None for all) and the algorithm's own parameters.
"""

from collections.abc import Hashable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from kclique.algos.core.batches import Collector, stream
from kclique.algos.core.driver import Call, all_threads
from kclique.algos.core.job import Job
from kclique.algos.core.registry import Base, lookup
from kclique.algos.core.schedules import Shape
from kclique.graphs.conversion import as_graph
from kclique.support.errors import InputError, whole_number

_MOST_THREADS = 1024


@dataclass(frozen=True)
class Outcome:
    answer: Any
    counters: dict[str, int]
    details: dict[str, Any]
    shape: Shape

    @property
    def params(self) -> dict[str, Any]:
        """The values used, as a caller would give them."""
        return {name: _plain(value) for name, value in self.shape.chosen.items()}


def _plain(value: Any) -> Any:
    if isinstance(value, Base):
        return value.algorithm.name
    is_blocks = isinstance(value, tuple) and all(isinstance(size, int) for size in value)
    return value[0] if is_blocks and len(set(value)) == 1 else value


class Request:
    """A task whose arguments have been checked, ready to run any number of times."""

    def __init__(
        self, g: Any, k: int, task: str, algo: Any, threads: int | None, limit: int | None, params: Mapping[str, Any]
    ) -> None:
        self.g, self.task, self.algorithm = as_graph(g), task, lookup(algo)
        self.algorithm.check(task, k, self.g.r, params)
        self.threads = all_threads() if threads is None else whole_number("threads", threads, 1, _MOST_THREADS)
        if limit is not None and task != "list":
            raise InputError(f"limit goes with listing, not with {task}")
        self.limit = None if limit is None else whole_number("limit", limit, 0)
        if task in ("detect", "find"):
            self.limit = 1
        self.call = Call(self.g, int(k), self.algorithm, params)

    def run(self, labels: bool = True) -> Outcome:
        collector = None
        if self.task in ("find", "list"):
            collector = Collector(self.call.k, self.limit, copies=2 if labels and self.g.names is not None else 1)
        job = Job(self.limit, self.threads, collector)
        shape = self.call.run(job)
        answer: Any = job.found if self.task == "count" else job.found > 0
        if collector is not None:
            answer = self.g.labelled(collector.result()) if labels else collector.result()
        if self.task == "find":
            answer = tuple(answer[0].tolist()) if job.found else None
        return Outcome(answer, job.ledger.counters, job.ledger.details, shape)

    def batches(self, labels: bool = True, details: dict[str, Any] | None = None) -> Iterator[np.ndarray]:
        """Stream the list. `details` is filled in as the search learns them."""

        def produce(deliver: Any, ledger: Any) -> None:
            if details is not None:
                ledger.details = details
            self.call.run(Job(self.limit, self.threads, deliver, ledger))

        batches = stream(produce)
        try:
            for batch in batches:
                yield self.g.labelled(batch) if labels else batch
        finally:
            batches.close()


def solve(
    g: Any,
    k: int,
    task: str,
    *,
    algo: Any = "auto",
    threads: int | None = None,
    limit: int | None = None,
    **params: Any,
) -> Outcome:
    return Request(g, k, task, algo, threads, limit, params).run()


def detect(g: Any, k: int, *, algo: Any = "auto", threads: int | None = None, **params: Any) -> bool:
    """Whether there is a k-clique.

    >>> import kclique
    >>> detect(kclique.generate("turan", n=64, k=4), 4)
    False
    """
    return Request(g, k, "detect", algo, threads, None, params).run().answer


def find(
    g: Any, k: int, *, algo: Any = "auto", threads: int | None = None, **params: Any
) -> tuple[Hashable, ...] | None:
    """The labels of one k-clique, or None.

    >>> import kclique
    >>> sorted(find(kclique.from_edges([("a", "b"), ("b", "c"), ("c", "a"), ("c", "d")]), 3))
    ['a', 'b', 'c']
    """
    return Request(g, k, "find", algo, threads, None, params).run().answer


def count(g: Any, k: int, *, algo: Any = "auto", threads: int | None = None, **params: Any) -> int:
    """The exact number of k-cliques.

    >>> import kclique
    >>> count(kclique.generate("planted", n=64, k=4, t=5), 4)
    5
    """
    return Request(g, k, "count", algo, threads, None, params).run().answer


def list_cliques(
    g: Any,
    k: int,
    *,
    limit: int | None = None,
    labels: bool = True,
    algo: Any = "auto",
    threads: int | None = None,
    **params: Any,
) -> np.ndarray:
    """A (t, k) array of every k-clique once, or of `limit` of them, in no particular order.

    With `labels=False` it holds indices into `g.labels`.

    >>> import kclique
    >>> list_cliques(kclique.generate("gnp", n=30, p=1), 4, limit=10).shape
    (10, 4)
    """
    return Request(g, k, "list", algo, threads, limit, params).run(labels).answer


def iter_cliques(
    g: Any,
    k: int,
    *,
    limit: int | None = None,
    labels: bool = True,
    algo: Any = "auto",
    threads: int | None = None,
    **params: Any,
) -> Iterator[np.ndarray]:
    """The rows of `list_cliques` a batch at a time, in bounded memory. Leaving the loop stops the search.

    >>> import kclique
    >>> sum(len(batch) for batch in iter_cliques(kclique.generate("gnp", n=30, p=1), 4))
    27405
    """
    return Request(g, k, "list", algo, threads, limit, params).batches(labels)
