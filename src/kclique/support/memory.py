"""Refusing what would not fit in memory, before it is allocated."""

import math
import os
from pathlib import Path

from kclique.support.errors import InputError, real_number

GIB = 2**30
_ALWAYS_FITS = 2**22  # below this, asking the system costs more than the allocation
_CONTAINER_LIMIT = Path("/sys/fs/cgroup/memory.max")


class TooLargeError(InputError):
    """A table or an instance would not fit in memory."""


def available_memory() -> int:
    """Bytes that one allocation may take: most of what is free, and at most KCLIQUE_MEMORY GiB."""
    import psutil

    free = 0.8 * psutil.virtual_memory().available
    if _CONTAINER_LIMIT.exists() and (limit := _CONTAINER_LIMIT.read_text().strip()).isdigit():
        free = min(free, 0.8 * int(limit))
    if setting := os.environ.get("KCLIQUE_MEMORY"):
        try:
            gibibytes = float(setting)
        except ValueError:
            raise InputError(f"KCLIQUE_MEMORY must be a number of GiB, not {setting!r}") from None
        free = min(free, real_number("KCLIQUE_MEMORY", gibibytes, 0) * GIB)
    return int(free)


def describe_size(size: float) -> str:
    if size >= 2**60:
        return f"2^{math.log2(size):.0f} bytes"
    return f"{size / GIB:,.1f} GiB" if size >= GIB else f"{size / 2**20:.0f} MiB"


def require_memory(size: float, what: str, remedy: str) -> None:
    """Raise unless `size` bytes fit. `remedy` names the parameter to change."""
    if size > _ALWAYS_FITS and size > (available := available_memory()):
        raise TooLargeError(
            f"{what} would take {describe_size(size)}, and {describe_size(available)} is available; {remedy}"
        )
