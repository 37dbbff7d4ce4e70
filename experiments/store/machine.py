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

from kclique.experiments.store.private_paths import private_paths, shareable
from kclique.experiments.store.records import Record
from kclique.simd.cache import compiler_settings
from kclique.support.sources import digest

_LIBRARIES = ("numba", "llvmlite", "numpy", "scipy")
_VECTOR_EXTENSIONS = ("sse", "ssse", "avx", "popcnt", "bmi", "neon", "sve")


def _cpu_name() -> str:
    """ARM processors have no model name, or all the same one. Their numbers and LLVM's name tell them apart."""
    from llvmlite import binding

    fields: dict[str, dict[str, None]] = {}
    with contextlib.suppress(OSError):
        for line in Path("/proc/cpuinfo").read_text().splitlines():
            name, _, value = map(str.strip, line.partition(":"))
            fields.setdefault(name, {})[value] = None
    if "model name" in fields and "CPU part" not in fields:
        return next(iter(fields["model name"]))
    numbers = (value for name in ("CPU implementer", "CPU part") for value in fields.get(name, ()))
    return " ".join([platform.machine(), binding.get_host_cpu_name(), *numbers])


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
        **software(),
    }
    return {"id": digest(facts, 8), **facts, "memory": psutil.virtual_memory().total}


def software() -> Record:
    settings = shareable(compiler_settings(), private_paths())
    return {"versions": _versions(), **({"numba_settings": settings} if settings else {})}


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
