"""NAME=VALUE arguments."""

from collections.abc import Collection, Iterable
from contextlib import suppress
from typing import Any

from kclique.support.errors import InputError


def parse_settings(arguments: Iterable[str], literal: Collection[str] = ()) -> dict[str, Any]:
    """Values become numbers or booleans where they look like them, but for the names in `literal`."""
    settings: dict[str, Any] = {}
    for argument in arguments:
        name, equals, text = argument.partition("=")
        if not equals or not name:
            raise InputError(f"expected NAME=VALUE, not {argument!r}")
        if name in settings:
            raise InputError(f"{name} is given twice")
        settings[name] = text if name in literal else parse_value(text)
    return settings


def parse_value(text: str) -> Any:
    for number in (int, float):
        with suppress(ValueError):
            return number(text)
    return {"true": True, "false": False}.get(text.lower(), text)
