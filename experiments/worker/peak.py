"""The most memory that this process has held, where Linux tells it."""

import contextlib
from pathlib import Path


def peak_bytes() -> int | None:
    with contextlib.suppress(OSError):
        for line in Path("/proc/self/status").read_text().splitlines():
            if line.startswith("VmHWM"):
                return int(line.split()[1]) * 1024
    return None


def reset_peak() -> int | None:
    """The resident bytes from which the peak counts again; None where the system cannot do that."""
    try:
        Path("/proc/self/clear_refs").write_text("5")
    except OSError:
        return None
    return peak_bytes()
