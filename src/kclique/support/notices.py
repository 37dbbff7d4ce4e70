"""What a user should hear of, though nothing stops. It goes to the logger "kclique", and so to standard error."""

import logging
import sys
from collections.abc import Iterator
from contextlib import contextmanager

from kclique.support.streams import PipeSafe

_logger = logging.getLogger("kclique")


def notify(text: str) -> None:
    _logger.warning("%s", text)


@contextmanager
def notices_of_a_command() -> Iterator[None]:
    """Put the program's name before each."""
    handler = logging.StreamHandler(PipeSafe(sys.stderr))
    handler.setFormatter(logging.Formatter("kclique: %(message)s"))
    _logger.addHandler(handler)
    try:
        yield
    finally:
        _logger.removeHandler(handler)
