"""Fingerprints of our own source code: a module's, together with all that it imports from this package."""

import hashlib
import importlib.util
import json
import re
from functools import cache
from pathlib import Path

_IMPORT = re.compile(rb"^[ \t]*from (kclique\.[\w.]+) import (\([^)]*\)|[\w, ]*)", re.MULTILINE)


@cache
def _folder(package: str) -> Path:
    """As Python finds it: an editable install maps the top folders from elsewhere."""
    spec = importlib.util.find_spec(package)
    assert spec is not None and spec.submodule_search_locations
    return Path(spec.submodule_search_locations[0])


def _place(name: str) -> Path:
    root, top, *rest = name.split(".")
    return _folder(f"{root}.{top}").joinpath(*rest)


@cache
def _source(module: str) -> bytes | None:
    paths = (_place(module) / "__init__.py", _place(module).with_suffix(".py"))
    return next((path.read_bytes() for path in paths if path.is_file()), None)


@cache
def _imports(module: str) -> list[str]:
    named = []
    for parent, names in _IMPORT.findall(_source(module) or b""):
        named += [parent.decode(), *(f"{parent.decode()}.{name}" for name in re.findall(r"\w+", names.decode()))]
    return [name for name in named if _source(name) is not None]


def modules_in(package: str) -> list[str]:
    paths = (path.relative_to(_place(package)).with_suffix("") for path in _place(package).rglob("*.py"))
    return sorted(".".join([package, *path.parts]) for path in paths)


def digest(value: object, length: int = 12) -> str:
    """A short name for any value. The names of stored series are made by it, so it must not change."""
    return hashlib.sha256(json.dumps(value, sort_keys=True, default=repr).encode()).hexdigest()[:length]


@cache
def _own_fingerprint(module: str) -> str:
    if (source := _source(module)) is None:
        raise ImportError(f"the source of {module} is missing, and kclique names its kernels and results by it")
    return digest(source)


@cache
def module_fingerprint(*modules: str) -> str:
    reached, waiting = set(modules), list(modules)
    while waiting:
        fresh = set(_imports(waiting.pop())) - reached
        reached |= fresh
        waiting += fresh
    return digest([_own_fingerprint(module) for module in sorted(reached)])
