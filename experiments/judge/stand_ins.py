"""Which algorithm may judge another, where the verifier would take too long. Their code says what they share."""

import inspect
import itertools
from collections.abc import Iterable
from functools import cache
from typing import Any

import numpy as np
from numba.extending import is_jitted

from kclique.algos.core.job import Job
from kclique.algos.core.reductions import keeps_its_parts, partite_instances
from kclique.algos.core.registry import Algorithm, Role, algorithms
from kclique.algos.core.request import Request
from kclique.algos.tasks.count import Count
from kclique.algos.tasks.detect import Detect
from kclique.graphs.graph import Graph
from kclique.graphs.sparse import SparseGraph

_FAST = (Role.BASELINE, Role.PACKED, Role.PRACTICAL)  # no other would be quicker than the verifier
_COMMON = ("kclique.simd", "kclique.algos.core.sink", "kclique.algos.core.registry")  # what every algorithm uses


def _named_by(thing: Any) -> Iterable[Any]:
    if isinstance(thing, Algorithm):
        return thing.partite, thing.general, *thing.special.values()
    if isinstance(thing, dict | tuple):
        return thing.values() if isinstance(thing, dict) else thing
    if not (module := str(getattr(thing, "__module__", ""))).startswith("kclique.") or module.startswith(_COMMON):
        return ()
    if not inspect.isfunction(thing):  # a kernel's source, a class' methods, a method's function
        own = list(vars(thing).values()) if inspect.isclass(thing) and module.startswith("kclique.algos") else []
        return own + [getattr(thing, name, None) for name in ("py_func", "__func__", "func")]
    for code in (codes := [thing.__code__]):
        codes += filter(inspect.iscode, code.co_consts)
    held = [cell.cell_contents for cell in thing.__closure__ or ()]
    return held + [thing.__globals__.get(name) for code in codes for name in code.co_names]


@cache
def kernels_of(*functions: Any) -> frozenset[Any]:
    """Every kernel that these can reach, and its helpers, but for those that only read a graph's storage."""
    reached: dict[int, Any] = {}
    for thing in (waiting := list(functions)):
        if id(thing) not in reached:
            reached[id(thing)] = thing
            waiting += _named_by(thing)
    compiled = (one for one in reached.values() if is_jitted(one) and not one.__module__.startswith(_COMMON))
    return frozenset(one for one in compiled if "nogil" in one.targetoptions or ".algos." in one.__module__)


def _kernels(algorithm: Algorithm, g: Graph, k: int, params: Any) -> frozenset[Any]:
    base = algorithm.base(k, g.r, params)
    whole = algorithm.prefers_general is not None and algorithm.prefers_general(g, k)
    others = () if algorithm.partite and keeps_its_parts(g, k) and not whole else (algorithm.general, partite_instances)
    return kernels_of(algorithm.partite, base and base.partite, *others)


def count_by(name: str, g: Graph, k: int, at_most: int | None) -> int:
    Request(g, k, Detect.name, name, 1, None, {}).call.run(job := Job(at_most, 1))
    return job.found


def stand_in(request: Request, k: int, at_most: int | None) -> str | None:
    """A fast algorithm with no kernel of the request's. All share the tally, so it must first pass a small test."""
    g, edges = request.g, [edge for edge in itertools.combinations(range(k + 1), request.g.r) if edge[:2] != (0, 1)]
    two_cliques = SparseGraph.build(k + 1, np.array(edges), sizes=[2] + [1] * (k - 1))
    special, task = request.algorithm.special.get(request.task.name), Detect if at_most == 1 else Count
    used = _kernels(request.algorithm, g, k, request.call.given) | kernels_of(special)
    specialists_last = sorted(algorithms().items(), key=lambda item: bool(item[1].special))
    for role, (name, other) in itertools.product(_FAST, specialists_last):
        fit = other.role is role and other.supports(task.name, k, g.r) and used.isdisjoint(_kernels(other, g, k, {}))
        if fit and count_by(name, two_cliques, k, at_most) == min(2, 2 if at_most is None else at_most):
            return name
    return None
