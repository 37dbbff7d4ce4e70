"""What Hydra's --cfg and --info print in place of running."""

from typing import Any

import yaml
from omegaconf import OmegaConf

from kclique.experiments.sweeps.composition import GROUPS, Composition
from kclique.experiments.sweeps.launchers import launch_config
from kclique.experiments.sweeps.plan import parameters
from kclique.experiments.sweeps.planned import Planned
from kclique.experiments.sweeps.sweep import Sweep
from kclique.support.errors import InputError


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
    return config | {key: getattr(series, key) for key in ("repeats", "budget", "timeout", "checking", "memory")}


def print_config(sweep: Sweep, kind: str, package: str | None, resolve: bool) -> None:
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
