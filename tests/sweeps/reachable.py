"""The kernels that a function can reach, read from its code."""

import inspect
from collections.abc import Iterable
from functools import cache
from typing import Any

from numba.extending import is_jitted

from kclique.algos.core.registry import Algorithm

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
