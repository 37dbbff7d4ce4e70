"""Running asv on given commits, under a machine name that tells the hardware and not the host."""

import os
import platform
import re
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import psutil
from asv import util
from asv.commands.run import Run
from asv.config import Config
from asv.machine import MachineCollection
from asv.results import iter_results
from llvmlite import binding

Values = dict[str, float | None]  # by benchmark; None where it failed


def describe_machine() -> dict[str, str]:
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


def run(conf: Config, commits: Sequence[str], pattern: str | None, **options: Any) -> bool:
    """Measure into `conf.results_dir` the benchmarks that the first commit has. Returns whether all of them ran."""
    machine = describe_machine()
    with tempfile.TemporaryDirectory() as folder:
        machine_file = str(Path(folder, "machine.json"))  # leaves the user's own in ~ alone
        MachineCollection.save(machine["machine"], machine, _path=machine_file)
        return not Run.run(
            conf,
            range_spec=list(commits),
            bench=[pattern] if pattern else None,
            machine=machine["machine"],
            _machine_file=machine_file,
            show_stderr=True,
            # Imports once, not for each benchmark. No kernel has run when it forks.
            launch_method="forkserver" if sys.platform == "linux" else "spawn",
            **options,
        )


def measure_afresh(base: str, head: str, pattern: str, **options: Any) -> tuple[Values, Values]:
    """Both commits in alternating rounds. Stored results are neither read nor changed."""
    conf = Config.load()
    values: dict[str, Values] = {base: {}, head: {}}
    with tempfile.TemporaryDirectory() as conf.results_dir:
        run(conf, [head, base], pattern, interleave_rounds=True, **options)
        for results in iter_results(conf.results_dir):
            for name in results.get_all_result_keys():
                values[results.commit_hash][name] = results.get_result_value(name, [])[0]
    return values[base], values[head]
