"""What a task is, and the table of all of them. Each is one file in `algos/tasks/`."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from functools import cache
from typing import Any, Protocol

import numpy as np

from kclique.graphs.graph import Graph
from kclique.support.discovery import import_modules
from kclique.support.errors import unknown_name


class Oracle(Protocol):
    """What is known of one graph, by means that the algorithms do not share. `source` says who last answered."""

    graph: Graph
    source: str

    def count(self, k: int, at_most: int | None = None) -> int: ...

    def cliques(self, k: int) -> np.ndarray:
        """(t, k): every k-clique, as vertex indices."""

    def fault_in_cliques(self, k: int, rows: np.ndarray) -> str:
        """Why these rows of labels are not distinct k-cliques; empty if they are."""


class Task(ABC):
    """A question about a graph: how it is answered, and how the answer is checked. A subclass registers itself."""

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

    def holds(self, k: int, r: int) -> bool:
        return True

    @abstractmethod
    def solve(self, run: Any) -> Any:
        """The answer, from the searches of a `request.Run`."""

    def number(self, answer: Any) -> int:
        """The answer as the one number that a record keeps."""
        return int(answer)

    def fault(self, answer: Any, oracle: Oracle, k: int, limit: int | None) -> str:
        """What is wrong with the answer; empty if nothing is."""
        number, expected = self.number(answer), oracle.count(k, 1 if self.stops_at_first else limit)
        return "" if number == expected else f"gave {number}; {oracle.source} gives {expected}"


_TASKS: dict[str, Task] = {}


@cache
def _discover() -> None:
    import_modules("kclique.algos.tasks")


def tasks() -> Mapping[str, Task]:
    _discover()
    return {task.name: task for task in sorted(_TASKS.values(), key=lambda task: (task.rank, task.name))}


def task_named(name: object) -> Task:
    _discover()
    if not isinstance(name, str) or name not in _TASKS:
        raise unknown_name("task", name, tasks())
    return _TASKS[name]
