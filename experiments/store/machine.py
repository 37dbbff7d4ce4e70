"""What a measurement records about the machine and the code that made it."""

import contextlib
import functools
import json
import os
import platform
import subprocess
from importlib import metadata
from pathlib import Path

import psutil

from kclique.experiments.store.records import Record
from kclique.support.sources import digest

_LIBRARIES = ("numba", "llvmlite", "numpy", "scipy")
_VECTOR_EXTENSIONS = ("sse", "ssse", "avx", "popcnt", "bmi", "neon", "sve")


def _cpu_name() -> str:
    with contextlib.suppress(OSError):
        for line in Path("/proc/cpuinfo").read_text().splitlines():
            if line.startswith("model name"):
                return line.partition(":")[2].strip()
    return platform.processor() or platform.machine()


def _vector_extensions() -> list[str]:
    from llvmlite import binding

    try:
        features = binding.get_host_cpu_features()
    except RuntimeError:  # LLVM cannot tell on every platform
        return []
    return sorted(name for name, present in features.items() if present and name.startswith(_VECTOR_EXTENSIONS))


def describe_machine() -> Record:
    """This machine. Its `id` leaves out the host's name, so that a cluster's like nodes count as one."""
    facts = {
        "cpu": _cpu_name(),
        "cores": os.cpu_count(),
        "vector_extensions": _vector_extensions(),
        "compiled_for": os.environ.get("NUMBA_CPU_NAME", "host"),
        "system": f"{platform.system()} {platform.machine()}",
        "versions": _versions(),
    }
    return {"id": digest(facts, 8), **facts, "memory": psutil.virtual_memory().total}


@functools.cache
def _versions() -> dict[str, str]:
    return {"python": platform.python_version(), **{name: metadata.version(name) for name in _LIBRARIES}}


def current_commit() -> str:
    """kclique's commit, with "+" after it if the source differs; empty for a release."""
    checkout = Path(__file__).resolve().parents[2]
    if not (checkout / ".git").exists():
        origin = json.loads(metadata.distribution("kclique").read_text("direct_url.json") or "{}")
        return str(origin.get("vcs_info", {}).get("commit_id", ""))[:12]

    def git(*arguments: str) -> str:
        command = ["git", "--no-optional-locks", "-C", str(checkout), *arguments]
        return subprocess.run(command, capture_output=True, text=True, check=True, timeout=10).stdout.strip()

    try:
        changed = git("status", "--porcelain", "--", "algos", "experiments", "generators", "graphs", "src")
        return git("rev-parse", "--short=12", "HEAD") + ("+" if changed else "")
    except (OSError, subprocess.SubprocessError):
        return ""
