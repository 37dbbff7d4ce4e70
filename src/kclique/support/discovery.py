"""Finding the files that register algorithms and generators."""

import importlib
import inspect
import pkgutil
import re
from collections.abc import Callable, Sequence
from functools import cache
from typing import Any

from kclique.support.errors import InputError


def import_modules(*packages: str) -> None:
    for package in packages:
        for module in pkgutil.iter_modules(importlib.import_module(package).__path__):
            if not module.ispkg:
                importlib.import_module(f"{package}.{module.name}")


@cache
def load_entry_points() -> None:
    """Import the plug-ins that installed packages declare."""
    from importlib.metadata import entry_points

    for entry in entry_points(group="kclique.plugins"):
        try:
            entry.load()
        except Exception as error:
            raise InputError(f"the installed plug-in {entry.name!r} failed to load: {error!r}") from error


def check_plugin_name(kind: str, name: object) -> None:
    """Names are written in Hydra's overrides and in file names, so they are plain words."""
    if not isinstance(name, str) or not re.fullmatch(r"[A-Za-z][A-Za-z0-9_-]*", name):
        raise InputError(f"the name of the {kind} must be a letter, then letters, digits, _ or -; not {name!r:.60}")


def keyword_defaults(
    function: Callable[..., Any], leading: Sequence[str], reserved: Sequence[str] = ()
) -> dict[str, Any]:
    """The parameters that a function takes after its `leading` ones, with their defaults."""
    label = getattr(function, "__name__", repr(function))
    try:
        signature = inspect.signature(function)
        signature.bind(*leading)
    except (TypeError, ValueError):
        raise InputError(f"{label} must take ({', '.join(leading)}), and then only parameters with defaults") from None
    own = list(signature.parameters.values())[len(leading) :]
    defaults = {parameter.name: parameter.default for parameter in own if parameter.default is not parameter.empty}
    for name in defaults:
        if name in reserved:
            raise InputError(f"{label} cannot have a parameter called {name}, which kclique itself takes")
    return defaults
