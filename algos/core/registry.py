"""What an algorithm is, and the table of all of them. Reading it compiles nothing."""

import importlib
import importlib.util
import sys
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from enum import Enum, auto
from functools import cache
from types import MappingProxyType
from typing import Any, NamedTuple

from kclique.algos.core.models import Model
from kclique.algos.core.schedules import Parameter, Shape, choose, keep_the_bound
from kclique.algos.core.task import Task, task_named, tasks
from kclique.support.discovery import import_modules, load_entry_points
from kclique.support.errors import InputError, unknown_name, whole_number

TASKS = ("detect", "find", "count", "list")  # those of an algorithm that can report each clique to its job
_SIZES_FOR_ANY = 64  # a domain that holds for so many k in a row is taken to hold for all


class UnsupportedError(InputError):
    """The algorithm does not do this task, k or r. `reason` says so without the advice."""

    def __init__(self, reason: str, advice: str = "") -> None:
        super().__init__(reason + advice)
        self.reason = reason


class Growth(NamedTuple):
    """The bound n^degree (log log n)^loglog_power / (log n)^log_power."""

    degree: float
    log_power: float = 0.0
    loglog_power: float = 0.0


class Role(Enum):
    CONTROL = auto()  # the paper's baseline, which saves nothing
    BASELINE = auto()  # the practitioner's, which every other has to beat
    FAITHFUL = auto()  # as published, so that its counted work is what a theorem bounds
    PACKED = auto()  # a faithful one's idea, as fast as the machine allows
    PRACTICAL = auto()
    PEER = auto()  # another library
    PLUG_IN = auto()


class Look(NamedTuple):
    """In figures: a colour of their palette, and a Matplotlib marker. A packed form shares its faithful one's."""

    colour: str
    marker: str


class Saving(NamedTuple):
    """The parameter whose schedule brings the tables' log factor, and the power of it in the look-ups, from k."""

    parameter: str
    power: Callable[[int], float] | None = None


class Domain(NamedTuple):
    """The k and r that an algorithm takes."""

    text: str
    holds: Callable[[int, int], bool]


EVERYTHING = Domain("any k, any r", lambda k, r: True)
GRAPHS = Domain("any k, r = 2", lambda k, r: r == 2)
TRIANGLES = Domain("k = 3, r = 2", lambda k, r: (k, r) == (3, 2))


def graphs_from(smallest: int) -> Domain:
    return Domain(f"k ≥ {smallest}, r = 2", lambda k, r: k >= smallest and r == 2)


@dataclass(frozen=True)
class Algorithm:
    """An entry of `algorithms()`. Public: name, summary, source, bound, tasks, parameters and supports.

    It has one or both of `partite(job, g, **params)`, for a PackedGraph of k non-empty parts, whose cliques are
    indices within each part; and `general(job, g, k, **params)`, for a SparseGraph. The driver brings every other
    input into one of these forms, and finds by halving for one that only says whether or how many.
    """

    name: str
    summary: str
    source: str = field(repr=False)
    bound: str
    domain: Domain = field(repr=False)
    role: Role = field(repr=False)
    look: Look | None = field(default=None, repr=False)
    saving: Saving | None = field(default=None, repr=False)
    native: tuple[str, ...] = field(default=TASKS, repr=False)
    partite: Callable[..., None] | None = field(default=None, repr=False)
    general: Callable[..., None] | None = field(default=None, repr=False)
    prefers_general: Callable[[Any, int], bool] | None = field(default=None, repr=False)  # for a graph and k
    # By task: `function(job, g, k, **params)`, which answers it in a way of its own, for any form of graph.
    special: Mapping[str, Callable[..., Any]] = field(default_factory=dict, repr=False)
    schedules: Mapping[str, Parameter] = field(default_factory=dict, repr=False)
    order: Callable[[Shape], Growth | None] | None = field(default=None, repr=False)
    model: Model | None = field(default=None, repr=False)
    convert: Callable[[Any], Any] | None = field(default=None, repr=False)  # for `general`, off the clock
    libraries: tuple[str, ...] = field(default=(), repr=False)  # the modules of a peer, which may not be installed
    shares: tuple[str, ...] = field(default=(), repr=False)  # the algorithms whose searches it runs, and cannot check
    modules: tuple[str, ...] = field(default=(), repr=False)  # where a built-in one is defined
    function: Callable[..., Any] | None = field(default=None, repr=False)  # a user's own

    @property
    def tasks(self) -> tuple[str, ...]:
        return tuple(name for name, task in tasks().items() if task.listed and self.offers(task))

    @property
    def parameters(self) -> tuple[str, ...]:
        scheduled = any(parameter.is_scheduled for parameter in self.schedules.values())
        return (*self.schedules, *(["schedule"] if scheduled else []))

    @property
    def reports_cliques(self) -> bool:
        return "find" in self.native or "list" in self.native

    @property
    def installed(self) -> bool:
        return all(importlib.util.find_spec(library) is not None for library in self.libraries[:1])

    def offers(self, task: Task) -> bool:
        """For some k and r. The driver finds by halving with any detector of partite graphs."""
        by_halving = task.name == "find" and self.partite is not None and "detect" in self.native
        if by_halving or task.name in self.native or task.name in self.special:
            return True
        return task.rests_on is not None and self.offers(task_named(task.rests_on))

    def supports(self, task: str, k: int, r: int = 2) -> bool:
        if task not in tasks() or not self.offers(asked := task_named(task)):
            return False
        sizes = [k] if asked.takes_k else range(r + 1, r + _SIZES_FOR_ANY)
        if asked.rests_on is not None and task not in self.special:
            return all(asked.holds(size, r) and self.supports(asked.rests_on, size, r) for size in sizes)
        return all(asked.holds(size, r) and self.domain.holds(size, r) for size in sizes)

    def choose(self, n: int, k: int, r: int, given: Mapping[str, Any]) -> dict[str, Any]:
        return self.shape(n, k, r, given).chosen

    def shape(self, n: int, k: int, r: int, given: Mapping[str, Any], word_ram: int = 0) -> Shape:
        unchosen = Shape(n, k, r, given=given, word_ram=word_ram)
        return replace(unchosen, chosen=choose(self.schedules, given, unchosen))

    def arguments(self, chosen: Mapping[str, Any]) -> dict[str, Any]:
        return {name: chosen[name] for name in self.schedules if name in chosen}

    def check(self, task: str, k: int, r: int, params: Mapping[str, Any], word_ram: int = 0) -> None:
        """Raise InputError for whatever can be told without the graph."""
        asked = task_named(task)
        k = k if asked.takes_k else whole_number("r", r, 2) + 1
        check_clique_size(k, r)
        for name in params:
            if name not in self.parameters:
                raise unknown_name(f"parameter of {self.name}", name, self.parameters)
        if not asked.holds(k, r):
            raise UnsupportedError(f"the task {task} is not defined for k = {k}, r = {r}")
        if not self.supports(task, k, r):
            others = ", ".join(name for name, other in algorithms().items() if other.supports(task, k, r))
            own = f"{', '.join(self.tasks)} for {self.domain.text}"
            raise UnsupportedError(
                f"{self.name} cannot {task} for {f'k = {k}, ' if asked.takes_k else ''}r = {r} (it can {own})",
                f"; these can: {others}",
            )
        base = self.base(k, r, params, word_ram)
        if base is not None and not base.offers(asked):
            raise UnsupportedError(
                f"{self.name} cannot {task} over base {base.name}, which can only {', '.join(base.tasks)}"
            )

    def base(self, k: int, r: int, params: Mapping[str, Any], word_ram: int = 0) -> "Algorithm | None":
        """The algorithm that this one reduces to, if any."""
        base = self.shape(64, k, r, params, word_ram).chosen.get("base")
        return base.algorithm if isinstance(base, Base) else None

    def growth(self, k: int, r: int, params: Mapping[str, Any]) -> Growth | None:
        """The theorem's, whether or not these parameters keep it."""
        return self.order(Shape(64, k, r, self._with_base(params))) if self.order else None

    def keeps_bound(self, params: Mapping[str, Any]) -> bool:
        bases = self._with_base(params).values()
        return keep_the_bound(self.schedules, params) and all(one.algorithm.keeps_bound(one.given) for one in bases)

    def _with_base(self, params: Mapping[str, Any]) -> dict[str, Any]:
        if self.function is not None or "base" not in self.schedules:
            return {}
        return {"base": choose({"base": self.schedules["base"]}, params, Shape(64, 3, given=params))["base"]}


class Base(NamedTuple):
    """A triangle algorithm as another's parameter."""

    algorithm: Algorithm
    given: Mapping[str, Any]


def check_clique_size(k: int, r: int) -> None:
    whole_number("r", r, 2)
    if 1 < whole_number("k", k, 1) < r:
        raise InputError(f"k must be 1 or at least r = {r}, since {k} vertices hold no edge")


_ALGORITHMS: dict[str, Algorithm] = {}


def register(algorithm: Algorithm) -> Algorithm:
    """Add an algorithm. A user's may replace a user's, as when a notebook's cell runs again."""
    if algorithm.function is not None:
        import_modules("kclique.algos", "kclique.algos.peers")
    else:
        algorithm = replace(algorithm, modules=(sys._getframe(1).f_globals["__name__"],))
    existing = _ALGORITHMS.get(algorithm.name)
    if existing is not None and existing.function is None:
        raise InputError(f"the name {algorithm.name!r} belongs to a built-in algorithm; choose another")
    _ALGORITHMS[algorithm.name] = algorithm
    return algorithm


@cache
def _discover() -> None:
    import_modules("kclique.algos", "kclique.algos.peers")
    load_entry_points()


def algorithms() -> Mapping[str, Algorithm]:
    """Every algorithm that can run here, by name.

    >>> algorithms()["four_russians"].tasks
    ('detect', 'find', 'count', 'list')
    """
    _discover()
    return MappingProxyType({name: entry for name, entry in sorted(_ALGORITHMS.items()) if entry.installed})


def lookup(name: object) -> Algorithm:
    """By name, or by the function that was registered."""
    if isinstance(name, Algorithm):
        return name
    if isinstance(name, str) and name not in _ALGORITHMS:
        # Importing only its own file keeps a command quick to start.
        if name.isidentifier() and importlib.util.find_spec(f"kclique.algos.{name}"):
            importlib.import_module(f"kclique.algos.{name}")
        if name not in _ALGORITHMS:
            _discover()
    for entry in _ALGORITHMS.values():
        if (entry.function is not None and entry.function is name) or (isinstance(name, str) and entry.name == name):
            if not entry.installed:
                remedy = "pip install '.[peers]' in kclique's folder, or choose other algorithms"
                raise InputError(f"{entry.name} needs the extra 'peers': {remedy}")
            return entry
    raise unknown_name("algorithm", name, algorithms())
