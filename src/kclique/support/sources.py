"""Fingerprints of source code: a module's, together with all that it imports from this package."""

import hashlib
import inspect
import json
import marshal
import re
from collections.abc import Callable
from functools import cache
from pathlib import Path

import kclique

_ROOT = Path(kclique.__file__).parent
_IMPORT = re.compile(rb"^[ \t]*from (kclique\.[\w.]+) import ([\w, ]*)", re.MULTILINE)


@cache
def _source(module: str) -> bytes | None:
    path = _ROOT.joinpath(*module.split(".")[1:]).with_suffix(".py")
    return path.read_bytes() if path.is_file() else None


@cache
def _imports(module: str) -> list[str]:
    named = []
    for parent, names in _IMPORT.findall(_source(module) or b""):
        named.append(parent.decode())
        named += [f"{parent.decode()}.{name.strip()}" for name in names.decode().split(",") if name.strip()]
    return [name for name in named if _source(name) is not None]


def digest(value: object, length: int = 12) -> str:
    """A short name for any value. The names of stored series are made by it, so it must not change."""
    return hashlib.sha256(json.dumps(value, sort_keys=True, default=repr).encode()).hexdigest()[:length]


@cache
def _own_fingerprint(module: str) -> str:
    return digest(_source(module) or module)


@cache
def module_fingerprint(*modules: str) -> str:
    reached, waiting = set(modules), list(modules)
    while waiting:
        fresh = set(_imports(waiting.pop())) - reached
        reached |= fresh
        waiting += fresh
    return digest([_own_fingerprint(module) for module in sorted(reached)])


def function_fingerprint(function: Callable[..., object]) -> str:
    """Ours: its module and imports. A user's: its whole file, or in a notebook its own source."""
    function = inspect.unwrap(function)
    module = getattr(function, "__module__", None) or ""
    if module.startswith("kclique."):
        return module_fingerprint(module)
    code = getattr(function, "__code__", None)
    if code is None:
        return digest(repr(function))
    if Path(code.co_filename).is_file():
        return digest(Path(code.co_filename).read_bytes())
    try:
        return digest(inspect.getsource(function))
    except OSError:
        return digest(marshal.dumps(code))
