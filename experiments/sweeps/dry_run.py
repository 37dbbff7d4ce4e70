"""What `kclique sweep` prints in place of running: --dry-run, and Hydra's --cfg and --info."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import yaml
from hydra.types import RunMode

from kclique.experiments.sweeps.budget import most_seconds
from kclique.experiments.sweeps.launchers import CONFIG_NAME, hydra_session
from kclique.experiments.sweeps.series import Series
from kclique.support.errors import InputError


def _duration(seconds: float) -> str:
    if seconds < 120:
        return f"{seconds:.0f} s"
    return f"{seconds / 60:.0f} min" if seconds < 7200 else f"{seconds / 3600:.1f} h"


def print_plan(planned: Sequence[Series], pending: Sequence[Series]) -> None:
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


def _job_config(series: Series, groups: dict[str, dict[str, object]]) -> dict[str, object]:
    config: dict[str, object] = {"experiment": series.experiment or None, **groups}
    for key, value in series.fixed.items():
        group, _, name = key.partition(".")
        if name:
            groups[group][name] = value
        elif key not in (*groups, "n"):
            config[key] = value
    along_n = series.axis == "n"
    config["sizes"] = list(series.points) if along_n else [series.fixed.get("n")]
    config |= {"axis": series.axis, "values": None if along_n else list(series.points), "seeds": list(series.seeds)}
    return config | {key: getattr(series, key) for key in ("repeats", "budget", "timeout", "memory")}


def print_config(
    planned: Sequence[Series],
    overrides: Sequence[str],
    out: Path,
    config_dir: Path | None,
    *,
    kind: str,
    package: str | None,
    resolve: bool,
) -> None:
    """Hydra's --cfg. There is a job for each series, so `job` gives a YAML document each."""
    with hydra_session(out, config_dir) as hydra:
        if kind != "job" and (kind == "hydra" or not package or package.startswith("hydra")):
            hydra.show_cfg(CONFIG_NAME, list(overrides), "hydra", package, resolve)
            if kind == "hydra" or package:
                return
        for series in planned:
            chosen = [f"{group}={series.fixed[group]}" for group in ("algo", "generator")]
            composed = hydra.compose_config(CONFIG_NAME, chosen, run_mode=RunMode.RUN)
            shown: Any = _job_config(series, {group: dict(composed[group]) for group in ("algo", "generator")})
            for name in package.split(".") if package else []:
                if not isinstance(shown, dict) or name not in shown:
                    raise InputError(f"the config has no package {package!r}")
                shown = shown[name]
            print(f"--- # {series.name}\n{yaml.safe_dump(shown, sort_keys=False, allow_unicode=True)}", end="")


def print_info(topic: str, overrides: Sequence[str], out: Path, config_dir: Path | None) -> None:
    with hydra_session(out, config_dir) as hydra:
        hydra.show_info(topic, config_name=CONFIG_NAME, overrides=list(overrides))
