"""Handing series to Hydra's launchers, a job each."""

import contextlib
import dataclasses
import os
import re
import subprocess
import tempfile
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import Any

from hydra.core.plugins import Plugins
from hydra.types import HydraContext
from omegaconf import DictConfig, OmegaConf

from kclique.experiments.sweeps.budget import Sitting, measure_series
from kclique.experiments.sweeps.composition import Composition
from kclique.experiments.sweeps.hydra_adapter import Callbacks, stop_joblib_workers
from kclique.experiments.sweeps.series import Planned
from kclique.experiments.worker.supervisor import Worker, die_with
from kclique.support.errors import InputError


def launch_config(composition: Composition, planned: Sequence[Planned], folder: Path) -> DictConfig:
    """One launcher serves all series, so `${threads}` in its settings is the most that any needs."""
    threads = max((case.threads for series in planned for case in series.cases()), default=1)
    escaped = re.sub(r"(\\*)\$\{", lambda match: 2 * match[1] + r"\${", str(folder))  # not an interpolation
    return OmegaConf.create({"hydra": composition.config.hydra, "job": None, "threads": threads, "out": escaped})


@dataclasses.dataclass(frozen=True)
class _Jobs:
    """Hydra's task function. It is pickled for a cluster, so it holds only names and numbers."""

    series: Sequence[Planned]
    sitting: Sitting

    def load_sweep_config(self, composed: DictConfig, overrides: list[str]) -> Any:
        """Stands in for Hydra's loader, so that a job reads no file that may have changed while it waited."""
        return OmegaConf.merge(composed, OmegaConf.from_dotlist(overrides))

    def __call__(self, config: DictConfig) -> str:
        """Returns what kept the series from being stored, if anything did."""
        try:
            with Worker(self.sitting.plugins) as worker:
                measure_series(self.series[config.job], self.sitting, worker)
        except InputError as error:
            return str(error)
        return ""


def _cancel_slurm_jobs(folder: Path) -> None:
    numbers = {path.name.partition("_")[0] for path in folder.glob(".submitit/[0-9]*")}
    if numbers:
        with contextlib.suppress(OSError, subprocess.SubprocessError):
            subprocess.run(["scancel", *sorted(numbers)], timeout=1.5, check=False)


@contextlib.contextmanager
def _supervised(launcher: Any, folder: Path) -> Iterator[None]:
    """See to it that joblib's processes end with the sweep, and that Ctrl-C cancels Slurm's jobs."""
    kind = type(launcher).__name__
    if kind == "JoblibLauncher":
        launcher.joblib.update(initializer=die_with, initargs=(os.getpid(),), batch_size=1)
    try:
        yield
    except KeyboardInterrupt:
        if kind == "SlurmLauncher":
            _cancel_slurm_jobs(folder)
        raise
    finally:
        if kind == "JoblibLauncher":
            stop_joblib_workers()


def _launch_with_hydra(jobs: Any, composition: Composition) -> str:
    parent = jobs.sitting.out / "launcher"
    parent.mkdir(exist_ok=True)
    folder = Path(tempfile.mkdtemp(prefix="", dir=parent))
    config = launch_config(composition, jobs.series, folder)
    try:
        with composition.hydra():
            callbacks = Callbacks(config)
            launcher = Plugins.instance().instantiate_launcher(HydraContext(jobs, callbacks), jobs, config)
            callbacks.on_multirun_start(config=config, config_name="config")
            try:
                with _supervised(launcher, folder):
                    results = launcher.launch([[f"job={index}"] for index in range(len(jobs.series))], 0)
                refusals = [result.return_value for result in results]  # raises what a job raised
            except Exception as error:
                return f"the launcher failed: {(str(error).strip().splitlines() or [repr(error)])[0]}"
            callbacks.on_multirun_end(config=config, config_name="config")
    finally:
        with contextlib.suppress(OSError):  # they stay only if the launcher left its logs there
            folder.rmdir()
            parent.rmdir()
    if any(refusals):
        raise InputError(next(filter(None, refusals)))
    return ""


def launch(pending: Sequence[Planned], sitting: Sitting, composition: Composition, progress: Callable[..., Any]) -> str:
    """Measure the series. Returns how the launcher failed, if it did."""
    hydra = composition.config.hydra
    if composition.launcher != "BasicLauncher" or hydra.callbacks or hydra.job.env_set:
        return _launch_with_hydra(_Jobs(pending, sitting), composition)
    # What Hydra's basic launcher does, without starting a worker for each series.
    with Worker(sitting.plugins) as worker, contextlib.closing(progress(pending)) as shown:
        for series in shown:
            measure_series(series, sitting, worker)
    return ""
