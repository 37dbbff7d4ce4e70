"""A laboratory for combinatorial k-clique algorithms.

The names in `__all__` are the public interface; every submodule is private. Each loads on first use,
so that importing the package costs nothing.
"""

import importlib
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from kclique.algos.core.plugins import algorithm
    from kclique.algos.core.registry import algorithms
    from kclique.algos.core.tasks import count, detect, find, iter_cliques, list_cliques
    from kclique.algos.steps.regularity import partition
    from kclique.experiments.analysis.fitting import fit
    from kclique.experiments.analysis.plotting import plot
    from kclique.experiments.analysis.table import fits
    from kclique.experiments.measuring import measure
    from kclique.experiments.store.loading import load
    from kclique.experiments.sweeps.sweeping import sweep
    from kclique.generators.core.registry import generate, generator
    from kclique.graphs.building import from_edges
    from kclique.graphs.errors import InputError
    from kclique.graphs.graph import Graph
    from kclique.graphs.reading import read

_HOMES = {
    "algos.core.plugins": ["algorithm"],
    "algos.core.registry": ["algorithms"],
    "algos.core.tasks": ["count", "detect", "find", "iter_cliques", "list_cliques"],
    "algos.steps.regularity": ["partition"],
    "experiments.analysis.fitting": ["fit"],
    "experiments.analysis.plotting": ["plot"],
    "experiments.analysis.table": ["fits"],
    "experiments.measuring": ["measure"],
    "experiments.store.loading": ["load"],
    "experiments.sweeps.sweeping": ["sweep"],
    "generators.core.registry": ["generate", "generator"],
    "graphs.building": ["from_edges"],
    "graphs.errors": ["InputError"],
    "graphs.graph": ["Graph"],
    "graphs.reading": ["read"],
}

__all__ = [
    "Graph",
    "InputError",
    "algorithm",
    "algorithms",
    "count",
    "detect",
    "find",
    "fit",
    "fits",
    "from_edges",
    "generate",
    "generator",
    "iter_cliques",
    "list_cliques",
    "load",
    "measure",
    "partition",
    "plot",
    "read",
    "sweep",
]


def __getattr__(name: str) -> Any:
    for module, names in _HOMES.items():
        if name in names:
            globals()[name] = getattr(importlib.import_module(f"kclique.{module}"), name)
            return globals()[name]
    raise AttributeError(f"module 'kclique' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
