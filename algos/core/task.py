"""What a task is, and the table of all of them. Each is one file in `algos/tasks/`."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Mapping
from functools import cache
from typing import TYPE_CHECKING, Any, Protocol

from kclique.support.discovery import import_modules
from kclique.support.errors import unknown_name

if TYPE_CHECKING:
    import numpy as np

    import kclique.algos.core.registry as registry
    import kclique.algos.core.request as request
    import kclique.graphs.graph as graphs


class Truth(Protocol):
    """What a judge knows of one graph, by means that the algorithms do not share. `source` says who last answered."""

    graph: graphs.Graph
    source: str

    def count(self, k: int, at_most: int | None = None) -> int: ...

    def cliques(self, k: int) -> np.ndarray:
        """(t, k): every k-clique, as vertex indices."""

    def fault_in_cliques(self, k: int, rows: np.ndarray) -> str:
        """Why these rows of labels are not distinct k-cliques; empty if they are."""


class Task(ABC):
    """A question about a graph: who can answer it, how, and how the answer is checked. A subclass registers itself."""

    name: str
    function: str  # the public one that asks it
    rank: float = 100  # its place in lists of tasks
    takes_k = True
    takes_limit = False
    stops_at_first = False
    gives_cliques = False  # as labels
    listed = True  # in `Algorithm.tasks`, over which programs loop with any graph and k
    modelled = True  # by the algorithms' models, on a graph without cliques
    rests_on: str | None = None  # the task from which it follows, for an algorithm without a way of its own

    def __init_subclass__(cls) -> None:
        _TASKS[cls.name] = cls()

    def __str__(self) -> str:
        return self.name

    def offered_by(self, algorithm: registry.Algorithm) -> bool:
        if self.name in algorithm.native or self.name in algorithm.special:
            return True
        return self.rests_on is not None and task_named(self.rests_on).offered_by(algorithm)

    def holds(self, k: int, r: int) -> bool:
        return True

    @abstractmethod
    def solve(self, run: request.Run) -> Any: ...

    def number(self, answer: Any) -> int:
        """The answer as the one number that a record keeps."""
        return int(answer)

    def fault(self, answer: Any, truth: Truth, k: int, limit: int | None) -> str:
        """What is wrong with the answer; empty if nothing is."""
        number, expected = self.number(answer), truth.count(k, 1 if self.stops_at_first else limit)
        return "" if number == expected else f"gave {number}; {truth.source} gives {expected}"


_TASKS: dict[str, Task] = {}


@cache
def _discover() -> None:
    import_modules("kclique.algos.tasks")


def tasks() -> Mapping[str, Task]:
    _discover()
    return {task.name: task for task in sorted(_TASKS.values(), key=lambda task: (task.rank, task.name))}


def task_named(name: object) -> Task:
    _discover()
    if not isinstance(name, str | Task) or str(name) not in _TASKS:
        raise unknown_name("task", name, tasks())
    return _TASKS[str(name)]
