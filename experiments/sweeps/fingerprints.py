"""A series' `code`: a hash of all the source, libraries and files that its runs can reach."""

import dis
import hashlib
import importlib.util
import inspect
import os
import sys
import sysconfig
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from functools import cache, partial
from importlib import metadata
from pathlib import Path
from types import CodeType, ModuleType
from typing import Any

import numpy as np

from kclique.algos.core import registry as algos
from kclique.algos.core.task import task_named
from kclique.experiments.sweeps.planned import Case
from kclique.experiments.worker.plugins import Entry, loaded_source, users_functions
from kclique.generators.core import registry as families
from kclique.support.errors import InputError
from kclique.support.files import content_hash
from kclique.support.sources import digest, module_fingerprint, modules_in

_INSTALLED = tuple(sysconfig.get_path(name) for name in ("stdlib", "purelib", "platlib"))
_distributions = cache(metadata.packages_distributions)


def entries(case: Case) -> list[Entry]:
    algorithm, family = algos.lookup(case.algo), families.lookup(case.generator)
    base = algorithm.base(max(case.k, 4), 2, case.algo_params) if "base" in algorithm.schedules else None
    inner = families.generators().get(str({**family.parameters, **case.generator_params}.get("family")))
    return [entry for entry in (algorithm, family, base, inner) if entry is not None]


def source_fingerprint(case: Case) -> str:
    """Of the source as this process loaded it, so that a worker can tell that it has the same."""
    ours = ["kclique.algos.core.request", type(task_named(case.task)).__module__]
    ours += [module for entry in entries(case) for module in entry.modules]
    return digest([module_fingerprint(*ours), [loaded_source(entry) for entry in entries(case)]])


def _library(name: str) -> object:
    top = name.partition(".")[0]
    if top == "kclique":  # a plug-in may call any of it
        return module_fingerprint(*modules_in("kclique.algos"), *modules_in("kclique.generators"))
    versions = sorted(metadata.version(distribution) for distribution in _distributions().get(top, ()))
    return top, versions, _file_hash(top)


def _file_hash(module: str) -> str:
    with suppress(ImportError, ValueError, AttributeError, TypeError, OSError):  # it has no file
        return content_hash(Path(importlib.util.find_spec(module).origin))  # type: ignore[union-attr, arg-type]
    return ""


def _is_library(module: str) -> bool:
    top = module.partition(".")[0]
    file = getattr(sys.modules.get(top), "__file__", None) or ""
    return top == "kclique" or top in sys.stdlib_module_names or file.startswith(_INSTALLED)


def _codes(code: CodeType) -> Iterator[CodeType]:
    yield code
    for inner in filter(inspect.iscode, code.co_consts):
        yield from _codes(inner)


def _of_function(function: Any) -> Iterator[object]:
    """A file's content stands for its constants. In a notebook or a script only their values tell."""
    held = [cell.cell_contents for cell in function.__closure__ or () if cell != type(cell)()]
    yield from (held, function.__defaults__, function.__kwdefaults__)
    has_file = function.__module__ != "__main__" and os.path.isfile(function.__code__.co_filename)
    yield content_hash(Path(function.__code__.co_filename)) if has_file else None
    for code in _codes(function.__code__):
        yield code.co_code, code.co_names, [constant for constant in code.co_consts if not inspect.iscode(constant)]
        named = (function.__globals__[name] for name in code.co_names if name in function.__globals__)
        yield [value for value in named if not has_file or callable(value) or inspect.ismodule(value)]
        yield [_library(step.argval) for step in dis.get_instructions(code) if step.opname == "IMPORT_NAME"]


def _parts(value: Any) -> Iterable[object]:
    """What a value of the user's is made of, or refers to."""
    if isinstance(value, Mapping):
        return value.items()
    if isinstance(value, list | tuple | set | frozenset):
        return value if isinstance(value, list | tuple) else sorted(value, key=repr)
    if isinstance(value, np.ndarray):
        return value.shape, value.tolist() if value.dtype == object else hashlib.sha256(value.tobytes()).digest()
    if isinstance(value, partial):
        return value.func, value.args, value.keywords
    if isinstance(value, ModuleType):
        own = (
            one for name, one in vars(value).items() if name[:2] != "__" and (callable(one) or inspect.ismodule(one))
        )
        return [_library(value.__name__)] if _is_library(value.__name__) else [_file_hash(value.__name__), *own]
    inner = [getattr(value, name, None) for name in ("__wrapped__", "py_func", "__func__", "__self__", "fget")]
    if inspect.isfunction(value) and not _is_library(value.__globals__.get("__name__", "")):
        return [*_of_function(value), *inner]
    if _is_library(module := str(getattr(value if inspect.isclass(value) else type(value), "__module__", ""))):
        return [_library(str(getattr(value, "__module__", None) or module)), getattr(value, "__name__", None), *inner]
    state = {name: one for name, one in getattr(value, "__dict__", {}).items() if name != "__module__"}
    return [state, value.__bases__ if inspect.isclass(value) else type(value)]


def _reach(functions: Iterable[object]) -> list[str]:
    """As they are now: in a notebook, a helper's cell may run again after the plug-in's."""
    plain, seen, waiting = [], {}, list(functions)
    while waiting:
        value = waiting.pop()
        if value is None or isinstance(value, str | bytes | int | float | complex | range | os.PathLike | np.generic):
            plain.append(repr(value))
        elif id(value) not in seen:
            seen[id(value)] = value  # which also keeps its id from being used again
            waiting += _parts(value)
    return plain


def _input(path: Path) -> str:
    try:
        return content_hash(path)
    except OSError as error:
        raise InputError(f"cannot read generator.path={path}: {error.strerror}") from None


def code_of(cases: Iterable[Case]) -> str:
    found = set()
    for case in cases:
        libraries = [_library(name) for entry in entries(case) for name in getattr(entry, "libraries", ())]
        users = _reach(function for entry in entries(case) for function in users_functions(entry))
        files = [_input(path) for path in families.lookup(case.generator).inputs(case.generator_params)]
        name = case.generator_params.get("path") if files else None  # as two files may swap contents
        found.add(digest([source_fingerprint(case), libraries, users, files, name]))
    return digest(sorted(found))
