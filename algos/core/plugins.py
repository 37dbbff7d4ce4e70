"""Users' own algorithms: plain functions of a graph, as entries of the registry."""

import inspect
import os
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import lru_cache
from pathlib import Path
from typing import Any, TypeVar

from kclique.algos.core.plugin_calls import PluginCall
from kclique.algos.core.registry import TASKS, Algorithm, Base, Domain, Growth, Role, lookup, register
from kclique.algos.core.schedules import Parameter, Shape
from kclique.algos.core.task import Task, task_named
from kclique.support.discovery import check_plugin_name, keyword_defaults
from kclique.support.errors import InputError, real_number, unknown_name, whole_number
from kclique.support.files import content_hash

Function = TypeVar("Function", bound=Callable[..., Any])

_RESERVED = ("algo", "task", "threads", "limit", "labels", "schedule")


@lru_cache(256)
def _content(path: Path, *_stamp: int) -> str:
    return content_hash(path)


@dataclass(frozen=True)
class Plugin(Algorithm):
    prepare: Callable[..., Any] | None = field(default=None, repr=False)
    depends: tuple[str, ...] = field(default=(), repr=False)
    folder: Path = field(default=Path(), repr=False)  # of its file

    def _contents(self, name: str) -> list[str]:
        """A relative path may be meant from either folder, so both count."""
        paths = {(folder / os.path.expanduser(name)).resolve() for folder in (self.folder, Path())}
        try:
            states = [(path, path.stat()) for path in paths if path.is_file()]
            contents = {_content(path, state.st_ino, state.st_size, state.st_ctime_ns) for path, state in states}
        except OSError as error:
            raise InputError(f"{self.name} depends on {name}, which cannot be read: {error.strerror}") from None
        if not contents:
            raise InputError(f"{self.name} depends on {name}, and there is no such file")
        return sorted(contents)

    def depended_on(self) -> list[list[str]]:
        """The hashes of the files of `depends`."""
        return [self._contents(name) for name in self.depends]


def _follows(easier: Task, task: Task) -> bool:
    """Whether the one's answer holds the other's. The driver finds by halving where it does not."""
    return easier.gives_cliques <= task.gives_cliques and easier.stops_at_first >= task.stops_at_first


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


def _describe(
    call: PluginCall, domain: Domain, growth: Growth | None = None, depends: tuple[str, ...] = (), partite: bool = True
) -> Plugin:
    function = call.function
    return Plugin(
        name=call.name,
        summary=(inspect.getdoc(function) or "A plug-in.").splitlines()[0],
        source="plug-in",
        bound="not stated" if growth is None else f"n^{growth.degree:g} / log^{growth.log_power:g} n",
        domain=domain,
        role=Role.PLUG_IN,
        native=tuple(easier for easier in TASKS if _follows(task_named(easier), call.task)),
        partite=call.partite if partite else None,
        general=None if partite else call.general,
        schedules={key: _as_given(value) for key, value in keyword_defaults(function, ("g", "k"), _RESERVED).items()},
        order=lambda _shape: growth,
        function=function,
        modules=(__name__,),
        prepare=call.prepare,
        depends=depends,
        folder=Path(getattr(inspect.unwrap(function), "__globals__", {}).get("__file__", "")).parent.absolute(),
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
    prepare: Callable[[Any, int], Any] | None = None,
    depends: Iterable[str | os.PathLike[str]] = (),
    partite: bool = True,
) -> Callable[[Function], Function]:
    """Register `function(g, k, **params)` as an algorithm, which then runs wherever a built-in one does.

    The function returns what the function of its `task` would, alone or with a dict of counters, in which "seconds"
    is its own time. Easier tasks follow from it. It goes by `name`.

    - `k`, `r`: the values that it takes, or None for all.
    - `degree`, `log_power`, `loglog_power`: its bound, n^degree (log log n)^loglog_power / (log n)^log_power.
    - `prepare`: called as `prepare(g, k)` before each call, off the clock. The function gets its result for `g`.
    - `depends`: files whose content counts as its code, so that a sweep measures again when one changes.
    - `partite`: `g` has k non-empty parts, and a detector also finds. If False, `g` is the caller's whole graph.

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

    if prepare is not None and not callable(prepare):
        raise InputError(f"prepare must be a function of (g, k), not {prepare!r:.60}")
    files: Any = tuple(depends) if isinstance(depends, Iterable) and not isinstance(depends, str) else (depends,)
    if not all(isinstance(file, str | os.PathLike) for file in files):
        raise InputError(f"depends must be a list of paths, not {depends!r:.60}")

    def decorate(function: Function) -> Function:
        call = PluginCall(name, task_named(task), function, prepare)
        register(_describe(call, domain, growth, tuple(map(os.fspath, files)), partite))
        return function

    return decorate


def base_parameter(default: str, handed: Iterable[str] = ()) -> Parameter:
    """The parameter `base`: a triangle algorithm's name, or any function `f(g, k)` that detects triangles.

    It gets those of the caller's `handed` parameters that it takes.
    """

    def check(name: str, value: Any, shape: Shape) -> Base:
        try:
            base = lookup(value)
        except InputError:
            if not callable(value):
                raise
            call = PluginCall(getattr(value, "__name__", name), task_named("detect"), value, None)
            base = _describe(call, _domain((3,), (2,)))
        if not base.supports("detect", 3) or base.partite is None:
            raise InputError(f"{name} must detect triangles in tripartite graphs, and {base.name} does not")
        own = (name for name in handed if name in base.parameters and shape.given.get(name) is not None)
        return Base(base, {name: shape.given[name] for name in own})

    return Parameter(check, practical=lambda _shape: default)
