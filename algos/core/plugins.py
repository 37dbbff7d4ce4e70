"""Users' own algorithms: plain functions of a k-partite graph, adapted to the driver."""

import inspect
import numbers
from collections.abc import Callable, Iterable, Mapping
from typing import Any, TypeVar

import numpy as np

from kclique.algos.core.counters import COUNTERS
from kclique.algos.core.job import Job
from kclique.algos.core.registry import TASKS, Algorithm, Base, Domain, Growth, Role, lookup, register
from kclique.algos.core.schedules import Parameter, Shape
from kclique.algos.core.task import Task, task_named
from kclique.graphs.packed import PackedGraph
from kclique.support.discovery import check_plugin_name, keyword_defaults
from kclique.support.errors import InputError, real_number, unknown_name, whole_number
from kclique.support.sources import function_fingerprint

Function = TypeVar("Function", bound=Callable[..., Any])

_RESERVED = ("algo", "task", "threads", "limit", "labels", "schedule")


def _within_parts(name: str, g: PackedGraph, cliques: Any) -> np.ndarray:
    rows = np.asarray(cliques if isinstance(cliques, np.ndarray) else [tuple(clique) for clique in cliques])
    if not rows.size:
        return np.empty((0, g.k), np.int64)
    if rows.ndim != 2 or rows.shape[1] != g.k or rows.dtype.kind not in "iu":
        raise TypeError(f"{name} must return cliques of {g.k} labels of the graph that it was given")
    local = np.sort(rows.astype(np.int64), axis=1) - g.part_starts[:-1]
    if ((local < 0) | (local >= g.sizes)).any():
        raise ValueError(f"{name} returned a clique that does not have one vertex in each part")
    return local


def _follows(easier: Task, task: Task) -> bool:
    """Whether the one's answer holds the other's. The driver finds by halving where it does not."""
    return easier.gives_cliques <= task.gives_cliques and easier.stops_at_first >= task.stops_at_first


def _adapt(name: str, task: Task, function: Callable[..., Any]) -> Callable[..., None]:
    def search(job: Job, g: PackedGraph, /, **params: Any) -> None:
        answer = function(g, g.k, **params)
        if isinstance(answer, tuple) and len(answer) == 2 and isinstance(answer[1], Mapping):
            answer, counters = answer
            for counter in counters:
                if counter not in COUNTERS:
                    raise unknown_name(f"counter from {name}", counter, COUNTERS)
            job.spend(**counters)
        if task.gives_cliques:
            job.emit(_within_parts(name, g, answer if not task.stops_at_first else [] if answer is None else [answer]))
        elif isinstance(answer, numbers.Integral | np.bool_) and int(answer) >= 0:
            job.tally(int(answer))
        else:
            wanted = "True or False" if task.stops_at_first else "a whole number"
            raise TypeError(f"{name} must return {wanted}, not {answer!r:.60}")

    return search


def _allowed(name: str, given: int | Iterable[int] | None, low: int) -> tuple[int, ...] | None:
    if given is None:
        return None
    return tuple(whole_number(name, value, low) for value in (given if isinstance(given, Iterable) else [given]))


def _domain(ks: tuple[int, ...] | None, rs: tuple[int, ...] | None) -> Domain:
    def text(name: str, values: tuple[int, ...] | None) -> str:
        return f"any {name}" if values is None else f"{name} = {' or '.join(map(str, values))}"

    return Domain(f"{text('k', ks)}, {text('r', rs)}", lambda k, r: k in (ks or [k]) and r in (rs or [r]))


def _as_given(default: Any) -> Parameter:
    return Parameter(check=lambda _name, value, _shape: value, practical=lambda _shape: default)


def _describe(name: str, task: str, function: Callable[..., Any], domain: Domain, growth: Growth | None) -> Algorithm:
    return Algorithm(
        name=name,
        summary=(inspect.getdoc(function) or "A plug-in.").splitlines()[0],
        source="plug-in",
        bound="not stated" if growth is None else f"n^{growth.degree:g} / log^{growth.log_power:g} n",
        domain=domain,
        role=Role.PLUG_IN,
        native=tuple(easier for easier in TASKS if _follows(task_named(easier), task_named(task))),
        partite=_adapt(name, task_named(task), function),
        schedules={key: _as_given(value) for key, value in keyword_defaults(function, ("g", "k"), _RESERVED).items()},
        order=lambda _shape: growth,
        function=function,
        code=function_fingerprint(function),
    )


def algorithm(
    name: str,
    *,
    task: str,
    k: int | Iterable[int] | None = None,
    r: int | Iterable[int] | None = 2,
    degree: float | None = None,
    log_power: float = 0,
    loglog_power: float = 0,
) -> Callable[[Function], Function]:
    """Register `function(g, k, **params)` as an algorithm, which then runs wherever a built-in one does.

    `g` has k non-empty parts. The function returns what the task's own function would, or that and a dict of
    counters. Easier tasks follow from it, and a detector also finds. `k` and `r` are the values that it takes, or
    None for all. Its bound is n^degree (log log n)^loglog_power / (log n)^log_power.

    >>> import kclique
    >>> @algorithm("by_products", task="count", k=3, degree=3)
    ... def by_products(g, k):
    ...     return int((g.matrix(0, 1).astype(int) @ g.matrix(1, 2) * g.matrix(0, 2)).sum())
    >>> kclique.count(kclique.generate("gnp", n=6, p=1), 3, algo="by_products")
    20
    """
    check_plugin_name("algorithm", name)
    if task not in TASKS:
        raise unknown_name("task", task, TASKS)
    domain, growth = _domain(_allowed("k", k, 1), _allowed("r", r, 2)), None
    if degree is not None:
        powers = [real_number("a log power", power, -100, 100) for power in (log_power, loglog_power)]
        growth = Growth(real_number("degree", degree, 0), *powers)

    def decorate(function: Function) -> Function:
        register(_describe(name, task, function, domain, growth))
        return function

    return decorate


def base_parameter(default: str) -> Parameter:
    """The parameter `base`: a triangle algorithm's name, or any function `f(g, k)` that detects triangles."""

    def check(name: str, value: Any, shape: Shape) -> Base:
        try:
            base = lookup(value)
        except InputError:
            if not callable(value):
                raise
            base = _describe(getattr(value, "__name__", name), "detect", value, _domain((3,), (2,)), None)
        if not base.supports("detect", 3) or base.partite is None:
            raise InputError(f"{name} must detect triangles in tripartite graphs, and {base.name} does not")
        return Base(base, {})

    return Parameter(check, practical=lambda _shape: default)
