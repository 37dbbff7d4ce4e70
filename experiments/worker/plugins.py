"""Users' algorithms and generators: loading their files, and carrying them to a worker."""

import ast
import contextlib
import pickle
import sys
import traceback
import types
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import Any

import cloudpickle

from kclique.algos.core import registry as algos
from kclique.algos.core.plugins import Plugin
from kclique.generators.core import registry as families
from kclique.support.errors import InputError
from kclique.support.sources import digest

Entry = algos.Algorithm | families.Generator
PluginSource = str | bytes  # a plug-in's path, or the pickle of an entry that has no file, as in a notebook

_files: dict[str, Path] = {}  # module name -> the plug-in that it was loaded from
_sources: dict[str, str] = {}  # module name -> the hash of that file, and of those beside it that it imports


def _function(entry: Entry) -> Callable[..., Any] | None:
    """The user's own function; None for what is built in."""
    if isinstance(entry, algos.Algorithm):
        return entry.function
    return None if entry.built_in else entry.make


def _module(entry: Entry) -> str:
    return getattr(_function(entry), "__module__", "")


def _imported_files(path: Path, folder: Path) -> Iterator[Path]:
    """Where each module that the file imports would lie, were it in the plug-in's `folder`."""
    for node in ast.walk(ast.parse(path.read_bytes())):
        if isinstance(node, ast.Import | ast.ImportFrom):
            level, package = getattr(node, "level", 0), getattr(node, "module", None) or ""
            for alias in node.names:
                place = path.joinpath(*[".."] * level).resolve() if level else folder
                yield from [place / "__init__.py"] if level else []
                for name in filter(None, f"{package}.{alias.name}".split(".")):
                    place /= name
                    yield from (place.with_name(f"{name}.py"), place / "__init__.py")


def _neighbours(path: Path, folder: Path, seen: set[Path]) -> Iterator[Path]:
    """Each file in or below the folder that this one imports, directly or not."""
    for neighbour in _imported_files(path, folder):
        if neighbour not in seen and neighbour.is_file():
            seen.add(neighbour)
            yield neighbour
            yield from _neighbours(neighbour, folder, seen)


def _refuse_shadowed(neighbours: list[Path], folder: Path) -> None:
    """Python keeps one module of a name, so a plug-in would silently run the helper of an earlier one."""
    earlier = {Path(entry).resolve() for entry in sys.path[: sys.path.index(str(folder))]}
    for other in earlier & {path.parent for path in _files.values()} - {folder}:
        for own in (one for one in neighbours if one.is_relative_to(folder)):
            if (theirs := other / own.relative_to(folder)).is_file() and theirs.read_bytes() != own.read_bytes():
                raise InputError(f"{theirs}, beside another plug-in, would be imported for {own}; rename one of them")


def load_file(name: str) -> list[Entry]:
    """Run a plug-in's file, afresh, and return what it registered."""
    path = Path(name).resolve()
    try:
        source = path.read_bytes()
    except OSError as error:
        raise InputError(f"cannot read the plug-in {name}: {error.strerror}") from None
    before = [*algos.algorithms().values(), *families.generators().values()]
    module = types.ModuleType(f"kclique_plugin_{digest(str(path))}")
    module.__file__ = str(path)
    sys.modules[module.__name__] = module
    if str(path.parent) not in sys.path:
        sys.path.append(str(path.parent))  # last, so that its neighbours shadow no library
    try:
        _refuse_shadowed(neighbours := list(_neighbours(path, path.parent, {path})), path.parent)
        with contextlib.redirect_stdout(sys.stderr):
            exec(compile(source, str(path), "exec"), module.__dict__)
        _sources[module.__name__] = digest([source, *(one.read_bytes() for one in neighbours)])
    except (Exception, SystemExit) as error:
        lines = [frame.lineno for frame in traceback.extract_tb(error.__traceback__) if frame.filename == str(path)]
        place = f", line {lines[-1]}" if lines else ""
        cause = error if isinstance(error, InputError) else f"{type(error).__name__}: {error}"
        raise InputError(f"the plug-in {name}{place} failed to load: {cause}") from error
    _files[module.__name__] = path
    after: list[Entry] = [*algos.algorithms().values(), *families.generators().values()]
    return [entry for entry in after if not any(entry is old for old in before)]


def load_files(names: Iterable[str]) -> None:
    owners: dict[tuple[type, str], str] = {}
    for name in {Path(name).resolve(): name for name in names}.values():
        for entry in load_file(name):
            if (first := owners.setdefault((type(entry), entry.name), name)) != name:
                raise InputError(f"the plug-ins {first} and {name} both define {entry.name}")


def users_functions(entry: Entry) -> list[Callable[..., Any]]:
    return list(filter(None, [_function(entry), getattr(entry, "prepare", None)]))


def loaded_source(entry: Entry) -> object:
    """Hashes of a plug-in's file and its neighbours, as they were loaded, and of the files that it depends on."""
    return _sources.get(_module(entry)), entry.depended_on() if isinstance(entry, Plugin) else []


def pack(used: Iterable[Entry], files: Iterable[str]) -> tuple[PluginSource, ...]:
    """What a worker needs to know these entries."""
    sources: list[PluginSource] = [str(Path(name).resolve()) for name in files]
    entries = {id(entry): entry for entry in used if _function(entry) is not None}
    for entry in entries.values():
        if _module(entry) in _files:
            sources.append(str(_files[_module(entry)]))
            continue
        try:
            sources.append(cloudpickle.dumps(entry))
        except Exception as error:
            raise InputError(
                f"{entry.name} cannot be sent to a worker ({error}); put it in a file and pass plugins=FILE"
            ) from error
    return tuple(dict.fromkeys(sources))


def load_plugins(sources: Iterable[PluginSource]) -> None:
    for source in sources:
        if isinstance(source, str):
            load_file(source)
        elif isinstance(entry := pickle.loads(source), algos.Algorithm):
            algos.algorithms()  # installed plug-ins load first, so that they do not replace this one
            algos.register(entry)
        else:
            families.generators()
            families._GENERATORS[entry.name] = entry
