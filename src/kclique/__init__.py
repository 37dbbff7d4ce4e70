"""A laboratory for combinatorial k-clique algorithms.

The names in `__all__` are the public interface; every submodule is private. Each loads on first use,
so that importing the package costs nothing.
"""

import importlib
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from kclique.algos.core.plugins import algorithm
    from kclique.algos.core.registry import algorithms
    from kclique.algos.core.request import count, detect, find, iter_cliques, list_cliques
    from kclique.algos.regularity.frieze_kannan import partition
    from kclique.experiments.analysis.fitting import fit
    from kclique.experiments.analysis.plotting import plot
    from kclique.experiments.analysis.table import fits
    from kclique.experiments.measuring import measure
    from kclique.experiments.store.frames import load
    from kclique.experiments.sweeps.sweep import sweep
    from kclique.generators.core.registry import generate, generator
    from kclique.graphs.building import from_edges
    from kclique.graphs.graph import Graph
    from kclique.graphs.reading import read
    from kclique.support.errors import InputError

_HOMES = {
    "algos.core.plugins": ["algorithm"],
    "algos.core.registry": ["algorithms"],
    "algos.core.request": ["count", "detect", "find", "iter_cliques", "list_cliques"],
    "algos.regularity.frieze_kannan": ["partition"],
    "experiments.analysis.fitting": ["fit"],
    "experiments.analysis.plotting": ["plot"],
    "experiments.analysis.table": ["fits"],
    "experiments.measuring": ["measure"],
    "experiments.store.frames": ["load"],
    "experiments.sweeps.sweep": ["sweep"],
    "generators.core.registry": ["generate", "generator"],
    "graphs.building": ["from_edges"],
    "support.errors": ["InputError"],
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
