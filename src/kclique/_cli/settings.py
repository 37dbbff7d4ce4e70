"""NAME=VALUE arguments, and notices on standard error: what the commands on graph files share."""

import logging
from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager, suppress
from typing import Any

from kclique.support.errors import InputError


def parse_settings(arguments: Iterable[str], literal: Collection[str] = ()) -> dict[str, Any]:
    """Values become numbers where they look like them, but for the names in `literal`."""
    settings: dict[str, Any] = {}
    for argument in arguments:
        name, equals, text = argument.partition("=")
        if not equals or not name:
            raise InputError(f"expected NAME=VALUE, not {argument!r}")
        if name in settings:
            raise InputError(f"{name} is given twice")
        settings[name] = text if name in literal else _value(text)
    return settings


def _value(text: str) -> Any:
    for number in (int, float):
        with suppress(ValueError):
            return number(text)
    return text


@contextmanager
def notices() -> Iterator[None]:
    handler = logging.StreamHandler()
    handler.setFormatter(logging.Formatter("kclique: %(message)s"))
    logger = logging.getLogger("kclique")
    logger.addHandler(handler)
    try:
        yield
    finally:
        logger.removeHandler(handler)
