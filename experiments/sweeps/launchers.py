"""Handing series to Hydra's launchers, a job each."""

import contextlib
import copy
import dataclasses
import os
import re
import tempfile
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any

from hydra.core.plugins import Plugins
from hydra.errors import HydraException
from hydra.types import HydraContext
from omegaconf import DictConfig, OmegaConf
from omegaconf.errors import OmegaConfBaseException

from kclique.experiments.store.latest import ALONE, ON_CLUSTER, SIDE_BY_SIDE
from kclique.experiments.sweeps import slurm
from kclique.experiments.sweeps.budget import SweepContext, measure_series
from kclique.experiments.sweeps.composition import Composition
from kclique.experiments.sweeps.hydra_adapter import Callbacks, stop_joblib_workers, value_of
from kclique.experiments.sweeps.planned import Planned
from kclique.experiments.worker.supervisor import RunFailedError, Worker
from kclique.experiments.worker.watchdog import die_with
from kclique.support.errors import InputError


def launch_config(composition: Composition, planned: Sequence[Planned], folder: Path) -> DictConfig:
    """One launcher serves all series, so `${threads}` in its settings is the most that any needs."""
    threads = max((case.threads for series in planned for case in series.cases()), default=1)
    escaped = re.sub(r"(\\*)\$\{", lambda match: 2 * match[1] + r"\${", str(folder))  # not an interpolation
    return OmegaConf.create({"hydra": composition.config.hydra, "job": None, "threads": threads, "out": escaped})


def placement(composition: Composition) -> str:
    if composition.launcher == "BasicLauncher" or composition.config.hydra.launcher.get("n_jobs") == 1:
        return ALONE
    return SIDE_BY_SIDE if composition.launcher in ("JoblibLauncher", "LocalLauncher") else ON_CLUSTER


def _measure(series: Planned, context: SweepContext, worker: Worker) -> str:
    """A worker that is told to stop is no fault of the algorithm's, so it leaves no record. Returns that, if so."""
    try:
        measure_series(series, context, worker)
    except RunFailedError as stop:
        return f"{series.name}: {stop.reason}; some of its runs are unfinished, and the same command resumes"
    return ""


@dataclasses.dataclass(frozen=True)
class _Jobs:
    """Hydra's task function. It is pickled for a cluster, so it holds only names and numbers."""

    series: Mapping[int, Planned]
    context: SweepContext
    on_slurm: bool

    def load_sweep_config(self, composed: DictConfig, overrides: list[str]) -> Any:
        """Stands in for Hydra's loader, so that a job reads no file that may have changed while it waited."""
        return OmegaConf.merge(composed, OmegaConf.from_dotlist(overrides))

    def __call__(self, config: DictConfig) -> str | InputError:
        """Returns why runs are unfinished, if any are."""
        try:
            with Worker(self.context.plugins) as worker:
                while stopped := _measure(self.series[config.job], self.context, worker):
                    # Slurm's SIGTERM may only be a warning. A job that left now would count as completed.
                    if not self.on_slurm:
                        return stopped
        except InputError as error:
            return error
        return ""


def _run_jobs(jobs: Any, config: DictConfig, callbacks: Callbacks) -> Sequence[Any]:
    launcher: Any = Plugins.instance().instantiate_launcher(HydraContext(jobs, callbacks), jobs, config)
    if jobs.on_slurm:  # each job's pickle holds its own series alone
        copies = [copy.copy(launcher) for _ in jobs.series]
        for one, (index, series) in zip(copies, jobs.series.items(), strict=True):
            own: Any = dataclasses.replace(jobs, series={index: series})
            one.setup(hydra_context=HydraContext(own, callbacks), task_function=own, config=config)
        return slurm.run_jobs(copies)
    with contextlib.ExitStack() as cleanup:
        if hasattr(launcher, "joblib"):  # its processes must end with the sweep
            launcher.joblib.update(initializer=die_with, initargs=(os.getpid(),), batch_size=1)
            cleanup.callback(stop_joblib_workers)
        return launcher.launch([[f"job={index}"] for index in jobs.series], 0)


def _launch_with_hydra(pending: Sequence[Planned], context: SweepContext, composition: Composition) -> str:
    parent = context.out / "launcher"
    parent.mkdir(exist_ok=True)
    folder = Path(tempfile.mkdtemp(prefix="", dir=parent))
    config = launch_config(composition, pending, folder)
    jobs = _Jobs(dict(enumerate(pending)), context, composition.launcher == "SlurmLauncher")
    try:
        with composition.hydra():
            callbacks = Callbacks(config)
            callbacks.on_multirun_start(config=config, config_name="config")
            try:
                troubles = [value_of(job) for job in _run_jobs(jobs, config, callbacks)]
            except (HydraException, OmegaConfBaseException):
                raise
            except Exception as error:
                return f"the launcher failed: {(str(error).strip().splitlines() or [repr(error)])[0]}"
            callbacks.on_multirun_end(config=config, config_name="config")
    finally:
        with contextlib.suppress(OSError):  # they stay only if the launcher left its logs there
            folder.rmdir()
            parent.rmdir()
    for trouble in troubles:
        if isinstance(trouble, InputError):
            raise trouble
    return next((f"a job failed: {trouble}" for trouble in troubles if trouble != ""), "")


def launch(
    pending: Sequence[Planned], context: SweepContext, composition: Composition, progress: Callable[..., Any]
) -> str:
    """Measure the series. Returns why runs are unfinished, if the launcher failed or a worker was told to stop."""
    hydra = composition.config.hydra
    if composition.launcher != "BasicLauncher" or hydra.callbacks or hydra.job.env_set:
        return _launch_with_hydra(pending, context, composition)
    # What Hydra's basic launcher does, without starting a worker for each series.
    with Worker(context.plugins) as worker, contextlib.closing(progress(pending)) as shown:
        stops = [_measure(series, context, worker) for series in shown]
    return next(filter(None, stops), "")
