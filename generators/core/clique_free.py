"""The families without a k-clique. Each gives its construction, and gets the parameters `p` and `noise` here."""

import inspect
from collections.abc import Callable
from functools import wraps
from typing import Any

import numpy as np

from kclique.generators.core.dense import Rule, along_axes, empty_graph, fill
from kclique.generators.core.registry import generators, lookup, register
from kclique.graphs.blow_up import BlowUp
from kclique.graphs.packed import PackedGraph
from kclique.support.errors import unknown_name

Construction = Callable[..., Rule | BlowUp]  # of (n, k, r, rng), and the family's own parameters


def register_clique_free(name: str, **options: Any) -> Callable[[Construction], Construction]:
    """Add a partite family; `options` are further fields of Generator."""

    def decorate(construct: Construction) -> Construction:
        def make(
            n: int, k: int, r: int, rng: np.random.Generator, *, p: float = 1.0, noise: float = 0.0, **params: Any
        ) -> tuple[PackedGraph, int | None]:
            g, made = empty_graph(n, k, r), construct(n, k, r, rng, **params)
            return fill(g, _rule_of(made) if isinstance(made, BlowUp) else made, rng, p, noise), None if noise else 0

        # The registry and the sweeps read the parameters, with their defaults and types, from the signature.
        own, shared = inspect.signature(construct), inspect.signature(make).parameters
        make.__signature__ = own.replace(parameters=[*own.parameters.values(), shared["p"], shared["noise"]])  # type: ignore[attr-defined]
        register(name, partite=True, clique_free=True, **options)(wraps(construct)(make))
        return construct

    return decorate


def register_blow_up(name: str, **options: Any) -> Callable[[Construction], Construction]:
    """The same for a construction that returns a BlowUp, so that work on it can be predicted."""
    return lambda construct: register_clique_free(name, classes=construct, **options)(construct)


def _rule_of(blow_up: BlowUp) -> Rule:
    whole = blow_up.with_every_class()
    classes = [part.classes() for part in whole.parts]
    return lambda parts, rows: whole.edges[parts][tuple(along_axes(classes, parts, rows))]


def check_family(family: object, k: int, r: int, caller: str) -> None:
    """For a family that starts from a clique-free one."""
    known = [name for name, one in generators().items() if one.clique_free and name != caller]
    if family not in known:
        raise unknown_name("clique-free family", family, known)
    lookup(family).check(k, r, {})
