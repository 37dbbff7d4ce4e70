"""A fixed workload, timed beside each run, so that a comparison can tell a slower machine from a slower algorithm.

Results are compared across releases by it, so never change the workload.
"""

import contextlib
import time
from pathlib import Path

import numpy as np

_WORDS = np.arange(4096, dtype=np.uint64)  # in the first two levels of cache, as a kernel's rows are


def _once() -> float:
    words, start = np.empty_like(_WORDS), time.perf_counter()
    for _ in range(8):
        np.bitwise_count(np.bitwise_xor(_WORDS, _WORDS[::-1], out=words))
    sum(number & 5 for number in range(2000))
    return time.perf_counter() - start


def yardstick_seconds() -> float:
    """The median of three, of a fifth of a millisecond each."""
    return sorted(_once() for _ in range(3))[1]


def seconds_queued() -> float:
    """How long this process's threads have waited for a core, which so short a workload would not show."""
    nanoseconds = 0
    for path in Path("/proc/self/task").glob("*/schedstat"):
        with contextlib.suppress(OSError):  # the thread has ended
            nanoseconds += int(path.read_text().split()[1])
    return nanoseconds / 1e9
