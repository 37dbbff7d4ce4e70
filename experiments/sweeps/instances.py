"""A worker's instances, kept from run to run."""

import hashlib
from collections import OrderedDict
from typing import Any

import numpy as np

from kclique.experiments.sweeps.planned import Case
from kclique.experiments.worker.child import describe_error
from kclique.experiments.worker.supervisor import RunFailedError
from kclique.generators.core import registry as families
from kclique.graphs.graph import Graph
from kclique.graphs.packed import PackedGraph
from kclique.support.errors import InputError
from kclique.support.memory import GIB

_MOST_CACHED_BYTES = GIB // 2
_MOST_CACHED_INSTANCES = 2000
_MOST_REFERENCES = 100_000

_instances: OrderedDict[str, tuple[families.Instance, str]] = OrderedDict()
_bytes: dict[str, int] = {}  # that each of them holds
_references: OrderedDict[str, dict[Any, Any]] = OrderedDict()  # these outlive their instances


def _make_room(memory: float) -> None:
    while sum(_bytes.values()) > min(_MOST_CACHED_BYTES, memory / 8) or len(_instances) > _MOST_CACHED_INSTANCES:
        del _bytes[_instances.popitem(last=False)[0]]
    while len(_references) > _MOST_REFERENCES:
        _references.popitem(last=False)


def _hash(g: Graph) -> str:
    edges = g.words if isinstance(g, PackedGraph) else np.ascontiguousarray(g.edge_indices())
    content = hashlib.sha256(repr((g.num_vertices, g.r, g.part_sizes)).encode())
    content.update(edges.reshape(-1).data)
    return content.hexdigest()[:16]


def instance_for(case: Case, seed: int, memory: float) -> tuple[families.Instance, str, dict[Any, Any]]:
    """Also gives its hash, and what checks have worked out about it."""
    family = families.lookup(case.generator)
    params = {**family.parameters, **case.generator_params}
    key = repr((case.generator, case.n, case.k, case.r, seed if family.needs_n else 0, sorted(params.items())))
    if key not in _instances:
        _make_room(memory)
        try:
            made = families.instance(case.generator, n=case.n, k=case.k, r=case.r, seed=seed, **case.generator_params)
        except InputError as error:
            if not family.refuses(error):
                raise
            raise RunFailedError("skipped", describe_error(error)) from None
        if made.graph.r != case.r:
            raise RunFailedError("error", f"{case.generator} made a graph with r = {made.graph.r}, not {case.r}")
        _instances[key] = made, _hash(made.graph)
        _bytes[key] = sum(value.nbytes for value in vars(made.graph).values() if isinstance(value, np.ndarray))
    _instances.move_to_end(key)
    return *_instances[key], _references.setdefault(_instances[key][1], {})
