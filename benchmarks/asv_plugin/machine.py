"""Results are filed under a name that tells the hardware and not the host, and nothing is asked or kept in ~."""

import os
import platform
import re
from typing import Any

import psutil
from asv import util
from asv.machine import Machine
from llvmlite import binding


def describe() -> dict[str, str]:
    cpu = util.get_cpu_info() or platform.machine()
    # Virtual machines often give one name to processors with and without it.
    if binding.get_host_cpu_features().get("avx512f"):
        cpu += " AVX-512"
    words = re.findall(r"[a-z0-9]+", re.sub(r"\((r|tm)\)", "", cpu.lower()))
    return {
        "machine": "-".join([*words, f"{os.cpu_count()}cpu"]),
        "os": platform.system(),
        "arch": platform.machine(),
        "cpu": cpu,
        "num_cpu": str(os.cpu_count()),
        "ram": f"{psutil.virtual_memory().total / 2**30:.0f} GiB",
    }


def setup() -> None:
    described, load = describe(), Machine.load

    def load_or_describe(machine_name: str | None = None, **options: Any) -> Machine:
        if machine_name not in (None, described["machine"]):  # the user's own, from `asv machine`
            return load(machine_name=machine_name, **options)
        this = Machine()
        vars(this).update(described)
        return this

    Machine.hardcoded_machine_name = described["machine"]
    Machine.load = staticmethod(load_or_describe)
