"""What a family of graphs is, and the table of all of them."""

import traceback
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cache, partial
from pathlib import Path
from types import MappingProxyType
from typing import Any, NamedTuple, TypeVar

import numpy as np

from kclique.graphs.blow_up import BlowUp, UnpredictableError
from kclique.graphs.conversion import as_graph
from kclique.graphs.graph import Graph
from kclique.graphs.sparse import MOST_VERTICES
from kclique.support.discovery import check_plugin_name, import_modules, keyword_defaults, load_entry_points
from kclique.support.errors import InputError, real_number, unknown_name, whole_number
from kclique.support.memory import TooLargeError

Function = TypeVar("Function", bound=Callable[..., Any])
# In every built-in family, these are numbers from 0 to 1.
_SHARES = ("p", "noise", "threshold", "inside", "between", "share", "inner")
WORST = "worst"  # no family, but the one on which an algorithm is predicted to work the most
MOST_SHUFFLED = 2**14  # vertices of a part whose classes come in random order, for a prediction


class UnsupportedShapeError(InputError):
    """The family has no graphs for this k or r."""


class Instance(NamedTuple):
    graph: Graph
    known_count: int | None  # of k-cliques, where the construction tells it
    params: dict[str, Any]


@dataclass(frozen=True)
class Generator:
    """`make(n, k, r, rng, **params)` returns a graph, or a graph and its number of k-cliques."""

    name: str
    make: Callable[..., Any] = field(repr=False)
    partite: bool  # k parts of n vertices, rather than n vertices in all
    parameters: Mapping[str, Any]
    only_k: int | None = None
    only_r: int | None = None
    spare_parts: int = 1  # beyond r; with none, every edge would be a clique
    needs_n: bool = True
    clique_free: bool = False  # given `p` alone, so that another family can start from it
    built_in: bool = True
    modules: tuple[str, ...] = field(default=(), repr=False)  # of ours, that make its graphs
    inputs: Callable[[Mapping[str, Any]], list[Path]] = field(default=lambda _: [], repr=False)  # files that it reads
    validate: Callable[..., None] | None = field(default=None, repr=False)  # (k, r, **params)
    classes: Callable[..., BlowUp] | None = field(default=None, repr=False)  # as `make`, without `p` and `noise`

    def check(self, k: int | None, r: int, params: Mapping[str, Any]) -> None:
        """Raise InputError for whatever can be told without n."""
        whole_number("r", r, 2)
        for name, value in params.items():
            if name not in self.parameters:
                raise unknown_name(f"parameter of {self.name}", name, self.parameters)
            if self.built_in and name in _SHARES:
                real_number(name, value, 0, 1)
        if k is not None:
            whole_number("k", k, 1)
        if self.only_r not in (None, r):
            raise UnsupportedShapeError(f"{self.name} makes only graphs with r = {self.only_r}, not {r}")
        if self.only_k not in (None, k):
            raise UnsupportedShapeError(f"{self.name} needs k = {self.only_k}, not {k}")
        if self.partite and k is None:
            raise InputError(f"{self.name} needs k, its number of parts")
        if self.partite and k is not None and k < r + self.spare_parts:
            wanted = "more parts than" if self.spare_parts else "at least as many parts as"
            raise UnsupportedShapeError(f"{self.name} needs {wanted} r = {r}, not k = {k}")
        if self.validate is not None:
            self.validate(k, r, **{**self.parameters, **params})

    def refuses(self, error: InputError) -> bool:
        """Whether the family itself says that it has no such graph, as opposed to failing to make one."""
        if self.built_in:
            return self.needs_n and not isinstance(error, TooLargeError)
        *_, (raiser, _) = traceback.walk_tb(error.__traceback__)
        return not raiser.f_globals.get("__name__", "").startswith("kclique.")


_GENERATORS: dict[str, Generator] = {}


def register(name: str, *, partite: bool = False, **options: Any) -> Callable[[Function], Function]:
    """Add a family; `options` are further fields of Generator."""

    def decorate(make: Function) -> Function:
        if name == WORST or (name in _GENERATORS and _GENERATORS[name].built_in):
            raise InputError(f"the name {name!r} belongs to a built-in generator; choose another")
        module = make.__module__ if options.get("built_in", True) else __name__
        defaults = keyword_defaults(make, ("n", "k", "r", "rng"), reserved=("name", "seed"))
        _GENERATORS[name] = Generator(name, make, partite, defaults, **{"modules": (module,), **options})
        return make

    return decorate


def generator(name: str) -> Callable[[Function], Function]:
    """Register `function(n, k, r, rng, **params)`, which returns a graph, or a graph and its number of k-cliques.

    `name` is what `generate` and sweeps will call it.
    All randomness must come from `rng`, a NumPy Generator, so that a seed names an instance.

    >>> import kclique
    >>> @generator("ring")
    ... def ring(n, k, r, rng):
    ...     return kclique.from_edges([(v, (v + 1) % n) for v in range(n)])
    >>> generate("ring", n=5).num_edges
    5
    """
    check_plugin_name("generator", name)
    import_modules("kclique.generators")
    return register(name, built_in=False)


@cache
def _discover() -> None:
    import_modules("kclique.generators")
    load_entry_points()


def generators() -> Mapping[str, Generator]:
    _discover()
    return MappingProxyType(dict(sorted(_GENERATORS.items())))


def _refuse_worst(*_: object) -> None:
    raise InputError("the worst family depends on the algorithm; kclique.predict(...).instance() gives its graph")


def lookup(name: object) -> Generator:
    if isinstance(name, str) and name == WORST:
        modules = tuple(module for family in generators().values() if family.classes for module in family.modules)
        return Generator(WORST, _refuse_worst, partite=True, parameters={}, modules=modules)
    if not isinstance(name, str) or name not in generators():
        raise unknown_name("generator", name, generators())
    return _GENERATORS[name]


def blow_up_family(name: str) -> Callable[..., BlowUp]:
    if (classes := lookup(name).classes) is None:
        others = ", ".join(other for other, entry in generators().items() if entry.classes)
        raise UnpredictableError(f"no work can be predicted on {name}, only on these blow-ups: {others}")
    return classes


def blow_up(name: str, n: Any, k: Any, r: int, seed: int, params: Mapping[str, Any]) -> BlowUp:
    """The classes of the graph that `generate` would give, at any n."""
    family, classes = lookup(name), blow_up_family(name)
    family.check(k, r, params)
    used = {**family.parameters, **params}
    if (used.pop("p"), used.pop("noise")) != (1, 0):
        raise UnpredictableError(f"with p or noise, {name} is no blow-up, and no work can be predicted on it")
    return classes(n, k, r, np.random.default_rng(seed), **used)


def instance(
    name: str, *, n: int | None = None, k: int | None = None, r: int = 2, seed: int = 0, **params: Any
) -> Instance:
    family = lookup(name)
    k = family.only_k if k is None else k
    family.check(k, r, params)
    if family.needs_n:
        if n is None:
            raise InputError(f"{name} needs n, its number of vertices{' in each part' if family.partite else ''}")
        n = whole_number("n", n, 0, MOST_VERTICES)
    used = {**family.parameters, **params}
    made = family.make(n, k, r, np.random.default_rng(whole_number("seed", seed, 0)), **used)
    graph, known = made if isinstance(made, tuple) and len(made) == 2 else (made, None)
    if family.classes is not None:
        graph.blow_up = partial(blow_up, name, n, k, r, seed, params)
    return Instance(as_graph(graph), None if known is None else whole_number("a known count", known, 0), used)


def generate(
    name: str, *, n: int | None = None, k: int | None = None, r: int = 2, seed: int = 0, **params: Any
) -> Graph:
    """A graph of a family: k parts of n vertices if the family is partite, and n vertices in all if not.

    `name` is the family's, `r` the size of an edge, and `params` are the family's own. The same arguments, `seed`
    among them, give the same graph. Vertices are numbered from 0, part after part.

    >>> generate("turan", n=6, k=4, seed=1)
    <Graph: 24 vertices in 4 parts, 144 edges, r = 2>
    """
    return instance(name, n=n, k=k, r=r, seed=seed, **params).graph
