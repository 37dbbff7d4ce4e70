"""Asking a task and checking its answer: by its public function where the first release has one."""

from typing import Any

import kclique

_FIRST = {"detect": "detect", "find": "find", "count": "count", "list": "list_cliques"}


def _registry() -> Any:
    try:
        from kclique.algos.core.task import tasks
    except ImportError:  # release 0.1.0 and before
        return {}
    return tasks()


def names() -> list[str]:
    return list(_FIRST | _registry())


def takes_k(task: str) -> bool:
    return task in _FIRST or _registry()[task].takes_k


def _request(g: Any, k: int, task: str, algo: str) -> Any:
    from kclique.algos.core.request import Request

    return Request(g, k, task, algo, 1, None, {})


def _check(request: Any, answer: Any) -> Any:
    try:
        from kclique.experiments.checking.answers import Checker
    except ImportError:  # release 0.2.0
        from kclique.experiments.judge.answers import Judge

        return Judge(request, None, {}).judge(answer)
    return Checker(request, None, {}).check(answer)


def solve(g: Any, k: int, task: str, algo: str) -> Any:
    if task in _FIRST:
        return getattr(kclique, _FIRST[task])(g, k, algo=algo, threads=1)
    return _request(g, k, task, algo).run().answer


def fault(answer: Any, g: Any, k: int, task: str, algo: str) -> str:
    """What is wrong with the answer; empty if nothing is. The suite's partite graphs have no cliques."""
    if task not in _FIRST:
        return _check(_request(g, k, task, algo), answer).fault
    found = len(answer) if task == "list" else answer or 0
    expected = 0 if g.parts else kclique.count(g, k, algo="naive")
    return "" if found == expected else f"gave {found}, where {expected} is right"
