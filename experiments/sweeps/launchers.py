"""Handing series to Hydra's launchers, a job each."""

import contextlib
import dataclasses
import logging
import os
import re
import subprocess
import tempfile
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import Any

from hydra import version
from hydra._internal.callbacks import Callbacks
from hydra._internal.hydra import Hydra
from hydra._internal.utils import create_config_search_path
from hydra.core.config_store import ConfigStore
from hydra.core.global_hydra import GlobalHydra
from hydra.core.plugins import Plugins
from hydra.core.utils import JobStatus
from hydra.errors import HydraException
from hydra.types import HydraContext, RunMode
from omegaconf import DictConfig
from omegaconf.errors import OmegaConfBaseException

from kclique.algos.core.registry import algorithms
from kclique.experiments.sweeps.budget import Sitting, measure_series
from kclique.experiments.sweeps.series import Series, as_cell
from kclique.experiments.worker.supervisor import Worker, die_with
from kclique.generators.core.registry import generators
from kclique.support.errors import InputError

CONFIG_NAME = "kclique_sweep"
_LAUNCHER_FOLDER = "launcher"
_OURS = ("hydra.run.dir", "hydra.sweep", "hydra/sweeper", "hydra/output", "hydra.mode", "hydra.output_subdir")


def _literal(text: str) -> str:
    """Keep OmegaConf from reading `${` as an interpolation."""
    return re.sub(r"(\\*)\$\{", lambda match: 2 * match[1] + r"\${", text)


def _store_configs(folder: Path) -> None:
    store = ConfigStore.instance()
    for name, algorithm in algorithms().items():
        store.store(group="algo", name=name, node={"name": name, **dict.fromkeys(algorithm.parameters)})
    for name, family in generators().items():
        cells = {key: as_cell(value) for key, value in family.parameters.items()}
        defaults = {key: _literal(cell) if isinstance(cell, str) else cell for key, cell in cells.items()}
        store.store(group="generator", name=name, node={**defaults, "name": name})
    quiet = [{"override hydra/hydra_logging": "none"}, {"override hydra/job_logging": "none"}]
    where = _literal(str(folder))
    hydra = {
        "job": {"name": "kclique", "chdir": False},
        "run": {"dir": where},
        "sweep": {"dir": where, "subdir": "."},
        "output_subdir": None,
    }
    groups = [{"algo": None}, {"generator": None}, "_self_", *quiet]
    store.store(name=CONFIG_NAME, node={"defaults": groups, "job": None, "hydra": hydra})


@contextlib.contextmanager
def hydra_session(folder: Path, config_dir: Path | None) -> Iterator[Hydra]:
    """Hydra, with our groups. The caller's own Hydra, and the logging level, come back afterwards."""
    _store_configs(folder)
    theirs, level = GlobalHydra.instance().hydra, logging.getLogger().level
    base = version.VersionBase.instance().version_base
    GlobalHydra.instance().clear()
    try:
        version.setbase("1.3")
        search_path = create_config_search_path(None if config_dir is None else f"file://{config_dir.resolve()}")
        yield Hydra.create_main_hydra2("kclique", search_path)
    except (HydraException, OmegaConfBaseException) as error:
        lines = [line.strip() for line in str(error).partition("Config search path")[0].splitlines()]
        raise InputError(" ".join(filter(None, lines))) from None
    finally:
        GlobalHydra.instance().hydra = theirs
        version.VersionBase.instance().version_base = base
        logging.getLogger().setLevel(level)


def _compose(hydra: Hydra, overrides: Sequence[str]) -> DictConfig:
    for text in overrides:
        if text.lstrip("+~").startswith(_OURS):
            raise InputError(f"{text} cannot be set: kclique sweeps by itself, and writes only under out")
    return hydra.compose_config(CONFIG_NAME, list(overrides), RunMode.MULTIRUN)


def launcher_name(overrides: Sequence[str], config_dir: Path | None) -> str:
    """The launcher's class, such as "SlurmLauncher", once Hydra has accepted the overrides."""
    if not overrides:
        return "BasicLauncher"
    with hydra_session(Path(), config_dir) as hydra:
        return str(_compose(hydra, overrides).hydra.launcher._target_).rpartition(".")[2]


@dataclasses.dataclass(frozen=True)
class _Jobs:
    """Hydra's task function. It is pickled for a cluster, so it holds only names and numbers."""

    series: Sequence[Series]
    sitting: Sitting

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
            from joblib.externals.loky import reusable_executor

            if reusable_executor._executor is not None:
                reusable_executor._executor.shutdown(kill_workers=True)


def _launch_with_hydra(jobs: _Jobs, overrides: Sequence[str], config_dir: Path | None) -> str:
    parent = jobs.sitting.out / _LAUNCHER_FOLDER
    parent.mkdir(exist_ok=True)
    folder = Path(tempfile.mkdtemp(prefix="", dir=parent))
    try:
        with hydra_session(folder, config_dir) as hydra:
            config = _compose(hydra, overrides)
            callbacks = Callbacks(config)
            context = HydraContext(config_loader=hydra.config_loader, callbacks=callbacks)
            launcher = Plugins.instance().instantiate_launcher(context, jobs, config)
            groups = [text for text in overrides if text.lstrip("+~").startswith("hydra/")]
            each = [
                [*groups, f"algo={series.fixed['algo']}", f"generator={series.fixed['generator']}", f"job={index}"]
                for index, series in enumerate(jobs.series)
            ]
            callbacks.on_multirun_start(config=config, config_name=CONFIG_NAME)
            try:
                with _supervised(launcher, folder):
                    results = launcher.launch(each, initial_job_idx=0)
            except Exception as error:
                return f"the launcher failed: {(str(error).strip().splitlines() or [repr(error)])[0]}"
            callbacks.on_multirun_end(config=config, config_name=CONFIG_NAME)
    finally:
        with contextlib.suppress(OSError):  # they stay only if the launcher left its logs there
            folder.rmdir()
            parent.rmdir()
    for result in results:
        if result.status != JobStatus.COMPLETED:
            return f"a job failed: {result._return_value!r}"
        if result.return_value:
            raise InputError(result.return_value)
    return ""


def launch(
    pending: Sequence[Series],
    sitting: Sitting,
    overrides: Sequence[str],
    config_dir: Path | None,
    progress: Callable[[Sequence[Series]], Any],
) -> str:
    """Measure the series. Returns how the launcher failed, if it did."""
    if any(text != "hydra/launcher=basic" for text in overrides):
        return _launch_with_hydra(_Jobs(pending, sitting), overrides, config_dir)
    # What Hydra's basic launcher does, without composing a config and starting a worker for each series.
    with Worker(sitting.plugins) as worker, contextlib.closing(progress(pending)) as shown:
        for series in shown:
            measure_series(series, sitting, worker)
    return ""
