"""Refusing what would not fit in memory, before it is allocated."""

import contextlib
import math
import os
import sys
from collections.abc import Iterator
from functools import cache
from pathlib import Path, PurePosixPath

from kclique.support.errors import InputError, real_number

GIB = 2**30
_ALWAYS_FITS = 2**22  # below this, asking the system costs more than the allocation
_USABLE = 0.8
_ROOT = Path("/")
# By a group's controller, which version 2 leaves empty: its mount, its file of the limit, and its key in memory.stat
# for what cannot be reclaimed.
_CGROUPS = {"": ("", "memory.max", "anon"), "memory": ("memory", "memory.limit_in_bytes", "total_rss")}


class TooLargeError(InputError):
    """A table or an instance would not fit in memory."""


@cache
def _cgroup_limits(root: Path) -> list[tuple[int, Path, str]]:
    """Those of this process' groups and of all above them. A container sees its own group at the top."""
    limits, own = [], root / "proc/self/cgroup"
    for line in own.read_text().splitlines() if own.exists() else ():
        _, controllers, group = line.split(":", 2)
        for mount, name, key in (_CGROUPS[one] for one in controllers.split(",") if one in _CGROUPS):
            for level in (path := PurePosixPath(group.lstrip("/")), *path.parents):
                folder = root / "sys/fs/cgroup" / mount / level
                with contextlib.suppress(OSError, ValueError):  # no such file, or "max"
                    limits.append((int((folder / name).read_text()), folder / "memory.stat", key))
    return [limit for limit in limits if limit[0] < 2**60]


def _job_limit() -> float:
    """Slurm's, which a cluster may enforce without cgroups. It is in MiB, and 0 means the whole node."""
    names = ("SLURM_MEM_PER_NODE", "SLURM_MEM_PER_CPU", "SLURM_CPUS_ON_NODE")
    node, cpu, cpus = (int(text) if (text := os.environ.get(name, "")).isdecimal() else 0 for name in names)
    return 2**20 * (node or cpu * max(1, cpus)) or math.inf


def _room_under_each_limit() -> Iterator[float]:
    import psutil

    used = psutil.Process().memory_info()
    yield psutil.virtual_memory().available
    yield _job_limit() - used.rss
    for limit, statistics, key in _cgroup_limits(_ROOT):
        words = statistics.read_text().split() if statistics.exists() else []
        yield limit - (int(words[words.index(key) + 1]) if key in words else used.rss)
    if sys.platform == "linux":
        for kind, taken in ((psutil.RLIMIT_AS, used.vms), (psutil.RLIMIT_DATA, used.data)):
            if (limit := psutil.Process().rlimit(kind)[0]) != psutil.RLIM_INFINITY:
                yield limit - taken


def available_memory() -> int:
    """Bytes that one allocation may take: most of what the lowest limit leaves, and at most KCLIQUE_MEMORY GiB."""
    free = _USABLE * max(0, min(_room_under_each_limit()))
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
