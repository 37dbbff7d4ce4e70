"""What `kclique sweep` prints in place of running: --dry-run, and Hydra's --cfg and --info."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import yaml
from omegaconf import OmegaConf

from kclique.experiments.sweeps.budget import most_seconds
from kclique.experiments.sweeps.composition import GROUPS, Composition
from kclique.experiments.sweeps.launchers import launch_config
from kclique.experiments.sweeps.plan import parameters
from kclique.experiments.sweeps.series import Planned
from kclique.support.errors import InputError

if TYPE_CHECKING:
    from kclique.experiments.sweeps.sweep import Sweep


def _duration(seconds: float) -> str:
    if seconds < 120:
        return f"{seconds:.0f} s"
    return f"{seconds / 60:.0f} min" if seconds < 7200 else f"{seconds / 3600:.1f} h"


def print_plan(planned: Sequence[Planned], pending: Sequence[Planned]) -> None:
    waiting = {series.name for series in pending}
    for series in planned:
        if not series.cases():
            state = f"skipped: {next(iter(series.unsupported.values()))}"
        else:
            state = f"at most {_duration(most_seconds(series))}" if series.name in waiting else "finished"
        points = "" if series.points == (None,) else f"{series.axis}={','.join(map(str, series.points))}"
        runs = f"{len(series.seeds) * series.repeats} run(s) a point"
        print("  ".join(filter(None, [series.name, series.setting, points, runs, state])))
    runnable = [series for series in pending if series.cases()]
    print(
        f"{len(planned)} series, {len(runnable)} to measure: "
        f"budgets of {_duration(sum(series.budget for series in runnable))} in all, and at most "
        f"{_duration(sum(map(most_seconds, runnable)))} if each ends in a time-out, compiling aside"
    )


def _job_config(series: Planned) -> dict[str, object]:
    groups = {group: {"name": series.fixed[group]} for group in GROUPS}
    config: dict[str, object] = {"experiment": series.experiment or None, **groups}
    for key, value in (parameters(series.fixed) | series.fixed).items():
        group, _, name = key.partition(".")
        if name and group in groups:
            groups[group][name] = value
        elif key not in (*groups, "n"):
            config[key] = value
    along_n = series.axis == "n"
    config["sizes"] = list(series.points) if along_n else [series.fixed.get("n")]
    config |= {"axis": series.axis, "values": None if along_n else list(series.points), "seeds": list(series.seeds)}
    return config | {key: getattr(series, key) for key in ("repeats", "budget", "timeout", "memory")}


def print_config(sweep: "Sweep", kind: str, package: str | None, resolve: bool) -> None:
    """Hydra's --cfg. There is a job for each series, so `job` gives a YAML document each."""
    documents: dict[str, Any] = {series.name: _job_config(series) for series in sweep.planned if kind != "hydra"}
    if kind != "job" and (kind == "hydra" or not package or package.startswith("hydra")):
        config = launch_config(sweep.composition, sweep.planned, sweep.out)
        with sweep.composition.hydra():
            own = {"hydra": yaml.safe_load(OmegaConf.to_yaml(config.hydra, resolve=resolve))}
        documents = {"hydra": own, **({} if package else documents)}
    for title, shown in documents.items():
        for name in package.split(".") if package else []:
            if not isinstance(shown, dict) or name not in shown:
                raise InputError(f"the config has no package {package!r}")
            shown = shown[name]
        print(f"--- # {title}\n{yaml.safe_dump(shown, sort_keys=False, allow_unicode=True)}", end="")


def print_info(topic: str, composition: Composition) -> None:
    with composition.hydra() as hydra:
        hydra.show_info(topic, "config", composition.overrides)
