"""What each algorithm is measured on, by a rule over its entry in the registry.

The rule never looks at a time or at counted work, so that every commit gets the same instances.
"""

from dataclasses import dataclass
from functools import cache
from typing import Any

import kclique

from . import tasks

# (k, r) -> vertices in each part, for an algorithm that takes one edge or look-up a step, and for one that takes words.
_SIZES = {(3, 2): (1024, 4096), (4, 2): (128, 512), (4, 3): (128, 256), (5, 2): (48, 128), (5, 3): (32, 64)}
_GENERAL_SIZE = 2048
_GENERAL_DENSITY = 0.1
_STOP_AT_ONCE = ("detect", "find")  # on a general graph, which has cliques
_LADDER = 7  # sizes in a fit, each √2 times the last


@dataclass(frozen=True)
class Case:
    algo: str
    task: str
    family: str
    k: int
    r: int
    n: int  # the largest size

    @property
    def name(self) -> str:
        """Names the instances in full, so that results on different ones are never joined."""
        return f"{self.task}_{self.family}_k{self.k}_r{self.r}"

    @property
    def ladder(self) -> list[int]:
        return [round(self.n * 2 ** (-step / 2)) for step in reversed(range(_LADDER))]

    @property
    def sizes(self) -> list[int]:
        return self.ladder[::2]

    def graph(self, n: int) -> Any:
        return _graph(self.family, n, self.k, self.r)


@cache
def _graph(family: str, n: int, k: int, r: int) -> Any:
    if family == "gnp":
        return kclique.generate("gnp", n=n, p=_GENERAL_DENSITY, seed=1)
    return kclique.generate(family, n=n, k=k, r=r, seed=1)


def _takes_words(entry: Any) -> bool:
    if not hasattr(entry, "role"):  # release 0.1.0 and before
        return entry.name == "bitset" or entry.name.endswith("_packed")
    return entry.role.name in ("BASELINE", "PACKED")


def _is_for_general_graphs(entry: Any) -> bool:
    return entry.general is not None and not _takes_words(entry)


def _case(entry: Any, k: int, r: int) -> Case | None:
    offered = [task for task in entry.tasks if entry.supports(task, k, r) and (k == 3 or tasks.takes_k(task))]
    if not offered:
        return None
    if r == 2 and _is_for_general_graphs(entry):
        task = next((task for task in offered if task not in _STOP_AT_ONCE), None)
        return Case(entry.name, task, "gnp", k, r, _GENERAL_SIZE) if task else None
    return Case(entry.name, offered[0], "circle" if r == 2 else "turan", k, r, _SIZES[k, r][_takes_words(entry)])


def cases_of(entry: Any) -> list[Case]:
    """Those of k = 3 and k = 4 on graphs that it supports; failing both, the first other shape that it does."""
    if entry.source == "peer library":
        return []
    possible = [case for k, r in _SIZES if (case := _case(entry, k, r))]
    return [case for case in possible if case.r == 2 and case.k <= 4] or possible[:1]


def cases_of_other_tasks() -> list[Case]:
    """`auto` on each further task: on a general graph with k = 4, or else on a tripartite one."""
    auto = kclique.algorithms()["auto"]
    measured = {*_STOP_AT_ONCE, *(case.task for case in cases_of(auto))}
    return [
        Case("auto", task, "gnp", 4, 2, _GENERAL_SIZE)
        if auto.supports(task, 4, 2)
        else Case("auto", task, "circle", 3, 2, _SIZES[3, 2][1])
        for task in tasks.names()
        if task not in measured and auto.supports(task, 3, 2)
    ]
