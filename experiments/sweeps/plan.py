"""From grids to series. Every mistake that can be told in advance is refused here, before anything runs."""

import dataclasses
import itertools
import math
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from hydra.core.override_parser.types import Glob

from kclique.algos.core import registry as algos
from kclique.algos.core.request import MOST_THREADS
from kclique.algos.core.task import task_named, tasks
from kclique.experiments.evidence.declaration import arms
from kclique.experiments.series import is_parameter
from kclique.experiments.store.private_paths import private_paths, shareable
from kclique.experiments.store.validation import WHOLE_AXES
from kclique.experiments.sweeps.composition import is_of_test
from kclique.experiments.sweeps.fingerprints import code_of, source_fingerprint
from kclique.experiments.sweeps.planned import Planned, as_cell
from kclique.experiments.sweeps.settings import LIST_KEYS, Choices, Grid, interpolate
from kclique.generators.core import registry as families
from kclique.graphs.sparse import MOST_VERTICES
from kclique.support.errors import InputError, real_number, unknown_name, whole_number
from kclique.support.sources import digest

_OPTIONAL = ("limit", "memory")
_MOST_SERIES = 100_000
_MOST_RUNS = 1_000_000  # of one series


def _names(kind: str, chosen: Any, known: Mapping[str, Any]) -> list[Any]:
    if not isinstance(chosen, Glob):
        return chosen
    if not (names := chosen.filter(list(known))):
        raise InputError(f"no {kind} matches glob({','.join(chosen.include)})")
    return names


def parameters(config: Mapping[str, Any]) -> dict[str, Any]:
    """The dotted keys that this algorithm and this generator take, with their defaults where those are fixed."""
    own = {f"algo.{name}": None for name in algos.lookup(config["algo"]).parameters}
    defaults = families.lookup(config["generator"]).parameters
    return own | {f"generator.{name}": as_cell(value) for name, value in defaults.items()}


def _limit_refused() -> str:
    return f"limit goes with task={' or '.join(name for name, task in tasks().items() if task.takes_limit)}"


def _configs(choices: Choices) -> Iterator[dict[str, Any]]:
    swept = {key: values for key, values in choices.items() if key not in (*LIST_KEYS, "out")}
    swept["algo"] = _names("algorithm", swept["algo"], algos.algorithms())
    swept["generator"] = _names("generator", swept["generator"], families.generators())
    for key, values in swept.items():
        if not values and not (key in _OPTIONAL or is_parameter(key) or is_of_test(key)):
            raise InputError(f"{key} needs a value")
    if math.prod(len(values) or 1 for values in swept.values()) > _MOST_SERIES:
        raise InputError(f"that is more than {_MOST_SERIES} series; sweep fewer values")
    for values in itertools.product(*(values or [None] for values in swept.values())):
        lists = {key: choices[key] for key in ("sizes", "values", "seeds")}
        config = dict(zip(swept, values, strict=True)) | lists
        if "${" in repr(config):
            if is_parameter(axis := str(config["axis"])) and f"${{{axis}}}" in repr(config):
                raise InputError(f"${{{axis}}} has no one value, since it is the axis; sweep it with commas instead")
            config = interpolate(config, {} if "${" in f"{config['algo']}{config['generator']}" else parameters(config))
        yield config


def _positive(name: str, value: Any) -> float:
    if not real_number(name, value, 0):
        raise InputError(f"{name} must be more than 0")
    return float(value)


def _parameter(key: str, value: Any) -> Any:
    return as_cell(value) if key == "algo.block" else value


def _points(config: Mapping[str, Any], sizes: list[int | None]) -> tuple[Any, ...]:
    axis, values = config["axis"], config["values"]
    if not isinstance(axis, str) or not (axis in WHOLE_AXES or is_parameter(axis)):
        raise unknown_name("axis", axis, [*WHOLE_AXES, "algo.NAME", "generator.NAME"])
    if axis == "n":
        if values:
            raise InputError("values goes with an axis other than n; give sizes, or say axis=...")
        return tuple(sizes)
    if not values:
        raise InputError(f"axis={axis} needs values, such as values=1,2,3")
    points = [_parameter(axis, value) for value in values]
    if not all(isinstance(point, int | float | str) for point in points):
        raise InputError(f"the values along {axis} must be numbers or text, not {values!r}")
    return tuple(dict.fromkeys(points))


def _why_unsupported(series: Planned, point: Any) -> str:
    case = series.case(point)
    whole_number("threads", case.threads, 1, MOST_THREADS)
    if case.limit is not None:
        whole_number("limit", case.limit, 0)
    reasons = []
    try:
        algos.lookup(case.algo).check(case.task, case.k, case.r, case.algo_params)
    except algos.UnsupportedError as error:
        reasons.append(error.reason)
    try:
        families.lookup(case.generator).check(case.k, case.r, case.generator_params)
    except families.UnsupportedShapeError as error:
        reasons.append(str(error))
    except InputError as error:
        if not (computed := series.computed(point)):
            raise
        formulas = ", ".join(f"{key}={series.fixed.get(key, point)}" for key in computed)
        raise InputError(f"{formulas} at n={case.n}: {error}") from None
    return reasons[0] if reasons else ""


def _checked(series: Planned) -> Planned:
    if len(series.points) * len(series.seeds) * series.repeats > _MOST_RUNS:
        raise InputError(f"that is more than {_MOST_RUNS} runs a series; give fewer seeds or repeats")
    lacking = ""
    if is_parameter(series.axis) and series.axis not in parameters(series.fixed):
        owner, _, name = series.axis.partition(".")
        lacking = f"{series.fixed[owner]} has no parameter {name}"
    elif series.axis == "limit" and not task_named(series.fixed["task"]).takes_limit:
        lacking = _limit_refused()
    reasons = {point: lacking or _why_unsupported(series, point) for point in series.points}
    cases = [series.case(point) for point in series.points if not reasons[point]]
    cases += [case.twin for case in cases if case.twin]
    distinct = {repr((case.algo, case.algo_params, case.generator_params)): case for case in cases}.values()
    code, codes = code_of(distinct), tuple(sorted({source_fingerprint(case) for case in distinct}))
    unsupported = {point: reason for point, reason in reasons.items() if reason}
    return dataclasses.replace(series, code=code, codes=codes, unsupported=unsupported)


def _series(config: dict[str, Any], labels: dict[str, Any], grid: Grid) -> Iterator[Planned]:
    axis, taken, private = config["axis"], parameters(config), private_paths() if config["values"] else {}
    fixed = {key: config[key] for key in ("algo", "generator", "task", "k", "r", "threads")}
    fixed["limit"] = config["limit"] if task_named(config["task"]).takes_limit else None
    fixed |= {key: _parameter(key, config[key]) for key in taken if config.get(key) is not None}
    sizes: list[Any] = [None]
    if families.lookup(config["generator"]).needs_n:
        sizes = sorted({whole_number("each of sizes", size, 1, MOST_VERTICES) for size in config["sizes"]})
    seeds = tuple(dict.fromkeys(whole_number("each of seeds", seed, 0) for seed in config["seeds"]))
    if not sizes or not seeds:
        raise InputError(f"{'seeds' if sizes else 'sizes'} needs a value")
    paths = {shareable(point, private): point for point in _points(config, sizes)}
    fixed.pop(axis, None)
    fixed |= labels
    for size in [None] if axis == "n" else sizes:
        yield Planned(
            fixed=fixed if size is None else {**fixed, "n": size},
            axis=axis,
            points=tuple(paths),
            paths=paths,
            seeds=seeds,
            repeats=whole_number("repeats", config["repeats"], 1),
            budget=_positive("budget", config["budget"]),
            timeout=_positive("timeout", config["timeout"]),
            checking=real_number("checking", config["checking"], 0),
            memory=None if config["memory"] is None else _positive("memory", config["memory"]),
            experiment=grid.experiment,
            title=grid.title,
            description=grid.description,
        )


def _merged(first: Planned, second: Planned) -> Planned:
    """One series that two grids, or two values of an unused key, both ask for."""
    points = tuple(dict.fromkeys(first.points + second.points))
    return dataclasses.replace(
        first,
        points=tuple(sorted(points)) if first.axis == "n" and len(points) > 1 else points,
        seeds=tuple(dict.fromkeys(first.seeds + second.seeds)),
        repeats=max(first.repeats, second.repeats),
        budget=max(first.budget, second.budget),
        timeout=max(first.timeout, second.timeout),
        checking=max(first.checking, second.checking),
        paths=first.paths | second.paths,
        memory=first.memory and second.memory and max(first.memory, second.memory),
    )


def _refuse_unused(grids: Sequence[Grid], configs: Sequence[Mapping[str, Any]], typed: Choices) -> None:
    taken = {key for config in configs for key in parameters(config)}
    for key in sorted({key for grid in grids for key in grid.choices} | {config["axis"] for config in configs}):
        owner = key.partition(".")[0]
        # Choosing other algorithms for an experiment may leave some of its parameters idle.
        from_user = key in typed or key in typed.get("axis", []) or owner not in typed
        if is_parameter(key) and key not in taken and from_user:
            names = ", ".join(dict.fromkeys(config[owner] for config in configs))
            raise unknown_name(f"parameter for {names}:", key, [one for one in taken if one.startswith(owner)])
    if typed.get("limit") and not any(task_named(config["task"]).takes_limit for config in configs):
        raise InputError(_limit_refused())


def plan(grids: Sequence[Grid], typed: Choices) -> list[Planned]:
    """Every series once. Those on the same instances are adjacent, so that a worker generates them once."""
    asked = [(*arm, grid) for grid in grids for config in _configs(grid.choices) for arm in arms(config)]
    found: dict[str, Planned] = {}
    for config, labels, grid in asked:
        for series in _series(config, labels, grid):
            found[series.name] = _merged(found[series.name], series) if series.name in found else series
    _refuse_unused(grids, [config for config, _, _ in asked], typed)
    by_instances: dict[str, list[Planned]] = {}
    for series in found.values():
        shared = {key: value for key, value in series.fixed.items() if key.startswith(("generator", "k", "r"))}
        by_instances.setdefault(digest([series.experiment, shared]), []).append(_checked(series))
    planned = [series for group in by_instances.values() for series in group]
    if not any(series.cases() for series in planned):
        raise InputError(f"nothing can run: {next(iter(planned[0].unsupported.values()))}")
    return planned
