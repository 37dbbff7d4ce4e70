"""Slurm: submitting in arrays that the cluster takes, and waiting until its queue has let go of every job.

Hydra's launcher submits one array, and takes a job's first result as its last, though Slurm may run it again.
"""

import contextlib
import math
import os
import re
import subprocess
import time
from collections.abc import Sequence
from typing import Any

import submitit
from hydra.core.singleton import Singleton
from hydra_plugins.hydra_submitit_launcher.config import BaseQueueConf
from omegaconf import DictConfig

from kclique.experiments.sweeps.planned import Planned
from kclique.support.errors import InputError, real_number
from kclique.support.notices import notify

_EARLY_SECONDS = 60  # by which Slurm may send a signal sooner than it was asked to
_SLOWEST_POLL = 30.0
_LONGEST_SILENCE = 90.0  # seconds; jobs outlive a restart of the controller
_FILE_SYSTEM_LAG = 10.0
_ENDED = {
    *("COMPLETED", "CANCELLED", "FAILED", "TIMEOUT", "DEADLINE"),
    *("PREEMPTED", "NODE_FAIL", "BOOT_FAIL", "OUT_OF_MEMORY"),
}


def check_time_limit(settings: DictConfig, planned: Sequence[Planned]) -> None:
    """submitit ends a job `signal_delay_s` before `timeout_min`, so a series has less time than it seems to."""
    runnable = [series for series in planned if series.cases()]
    if "time" in settings.additional_parameters:
        return
    delay = settings.signal_delay_s
    usable = 60 * real_number("hydra.launcher.timeout_min", settings.timeout_min, 0) - delay
    budget = max(series.budget for series in runnable)
    wanted = max((series.budget + series.timeout) * (1 + series.checking) for series in runnable) + _EARLY_SECONDS
    text = (
        f"timeout_min={settings.timeout_min} leaves a job at most {max(usable, 0):g} s, since submitit stops it "
        f"{delay} s early (signal_delay_s); for a budget of {budget:g} s and a last run, with their checks, "
        f"set hydra.launcher.timeout_min={math.ceil((wanted + delay) / 60)} or more"
    )
    if usable <= 0 or (usable < budget and not settings.max_num_timeout):
        raise InputError(text)
    if usable < wanted and not settings.max_num_timeout:
        notify(text)


def _ask(*command: str) -> str:
    own = {name: value for name, value in os.environ.items() if not name.startswith("SQUEUE_")}  # those filter
    return subprocess.run(command, capture_output=True, text=True, check=True, env=own, timeout=_LONGEST_SILENCE).stdout


def largest_array(configuration: str) -> int:
    """From the text of `scontrol show config`. With a MaxArraySize of 0, each job goes alone."""
    limits = re.findall(r"(?:^MaxArraySize\s*=\s*|\bmax_array_tasks=)(\d+)", configuration, re.MULTILINE)
    return max(1, min(map(int, limits), default=1001))


def _wait(numbers: set[str], cluster: Sequence[str]) -> str:
    """Asks the queue, since submitit asks the accounting, which a cluster need not keep. Returns why it gave up."""
    began = answered = time.monotonic()
    while numbers:
        time.sleep(min(_SLOWEST_POLL, 1 + (time.monotonic() - began) / 20))
        try:
            rows = _ask("squeue", *cluster, "--all", f"--user={os.getuid()}", "--states=all", "--format=%F %T")
        except (OSError, subprocess.SubprocessError) as error:
            if time.monotonic() - answered > _LONGEST_SILENCE:
                cause = " ".join(str(getattr(error, "stderr", None) or error).split())
                return f"squeue has failed for {_LONGEST_SILENCE:g} s ({cause})"
            continue
        answered = time.monotonic()
        numbers = numbers & {row.split()[0] for row in rows.splitlines() if row and row.split()[-1] not in _ENDED}
    return ""


def run_jobs(launchers: Sequence[Any]) -> list[Any]:
    """Each of Hydra's Slurm launchers is the function of one job. Gives their results, or raises what went wrong."""
    settings = dict(launchers[0].params)
    folder, retries = settings.pop("submitit_folder"), settings.pop("max_num_timeout")
    cluster = [f"--clusters={name}" for key, name in settings["additional_parameters"].items() if key == "clusters"]
    executor = submitit.AutoExecutor(folder, cluster="slurm", slurm_max_num_timeout=retries)
    size = largest_array(_ask("scontrol", *cluster, "show", "config"))
    settings["array_parallelism"] = max(1, settings["array_parallelism"] // math.ceil(len(launchers) / size))
    common = BaseQueueConf.__annotations__
    executor.update_parameters(**{key if key in common else f"slurm_{key}": value for key, value in settings.items()})
    state = Singleton.get_state()
    jobs: list[submitit.Job[Any]] = []

    def numbers() -> set[str]:
        return {job.job_id.partition("_")[0] for job in jobs}

    try:
        try:
            for first in range(0, len(launchers), size):
                with executor.batch():
                    array = [
                        executor.submit(launcher, [f"job={index}"], "hydra.sweep.dir", index, "", state)
                        for index, launcher in enumerate(launchers[first : first + size], first)
                    ]
                jobs += array
        except Exception:
            _wait(numbers(), cluster)  # for the arrays that Slurm took before it refused one
            raise
        silence = _wait(numbers(), cluster)
    except KeyboardInterrupt:
        with contextlib.suppress(OSError, subprocess.SubprocessError):
            subprocess.run(["scancel", *cluster, *numbers()], timeout=1.5, check=False, capture_output=True)
        raise
    deadline = time.monotonic() + _FILE_SYSTEM_LAG
    while lost := [job for job in jobs if not job.paths.result_pickle.exists()]:
        if silence:
            raise RuntimeError(f"{silence}; {len(lost)} job(s) may still run, and will store their runs")
        if time.monotonic() > deadline:
            raise RuntimeError(f"{len(lost)} job(s) were cancelled or killed; see {lost[0].paths.stderr}")
        time.sleep(1)
    return [job.results()[0] for job in jobs]
