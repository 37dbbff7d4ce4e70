"""A test as a config declares it, and the arms that a sweep runs for it.

The declaration travels in the columns `test.*` of every record, so a report needs no config. It is also part of each
series' name: a tolerance that is changed after the outcome makes a new test, beside the old one.
"""

import dataclasses
from collections.abc import Iterator, Mapping
from typing import Any

from kclique.algos.core.counters import COUNTERS
from kclique.algos.core.registry import lookup
from kclique.experiments.formulas import columns_in
from kclique.experiments.predicting import model_of
from kclique.experiments.series import Series, set_under
from kclique.generators.core import registry as families
from kclique.support.errors import InputError, real_number, unknown_name

KINDS = ("exact", "growth", "twin_time", "parameter", "envelope", "certificate")
ARMS = ("measured", "control")
CURVE_ARMS = (*ARMS, "baseline")  # of an exact test: their work is computed along n
_EXACT_ARMS = (*CURVE_ARMS, "counters", "planted")
_CLOCKS = ("seconds", "cpu_seconds")
_COLUMNS = (*_CLOCKS, *COUNTERS, "work", "model_work", "answer", "density", "n", "k", "r", "threads", "limit")
_GROUPS = ("algo.", "generator.", "detail.", "counter.")
_SWITCHES = ("algo", "generator", "task", "k", "r", "limit", "threads")  # of a control, beside their parameters
_TOLERANCES = {"exact": 0.15, "twin_time": 0.6}


@dataclasses.dataclass(frozen=True)
class Declaration:
    """docs/evidence.md explains each field. Runs whose declarations are equal belong to one test."""

    kind: str
    claim: str
    label: str
    y: str = "work"
    x: str = "n"
    bound: str = "1"
    says: str = ""
    off: str = ""
    theory: float = 1.0
    tolerance: float = 0.0
    degree: float = 0.0
    log_power: float = 0.0
    other_logs: float = 0.0

    @property
    def over_log_n(self) -> bool:
        """Whether the number measured is the a in n^degree / log^a n, as opposed to a power of x."""
        return self.kind in ("exact", "growth", "twin_time") and self.x == "n"

    @property
    def on_the_clock(self) -> bool:
        return self.kind == "twin_time" or any(name in _CLOCKS for name in columns_in(self.y))


FIELDS: dict[str, Any] = {field.name: field.type for field in dataclasses.fields(Declaration)}


def _given(config: Mapping[str, Any]) -> dict[str, Any]:
    given = set_under("test.", config)
    for name, value in given.items():
        if name not in (*FIELDS, "arm") or name == "kind":
            raise unknown_name("key", f"test.{name}", [f"test.{one}" for one in (*FIELDS, "arm") if one != "kind"])
        low = 0 if name == "tolerance" else -100
        given[name] = real_number(f"test.{name}", value, low, 100) if FIELDS.get(name) is float else str(value)
    for formula in (given[name] for name in ("y", "x", "bound") if name in given):
        for name in columns_in(formula):
            if name not in _COLUMNS and not name.startswith(_GROUPS):
                raise unknown_name("column", name, [*_COLUMNS, *(f"{group}NAME" for group in _GROUPS)])
    return given


def _label(config: Mapping[str, Any], kind: str, x: str) -> str:
    """It names whatever is swept beside the test, so that each such value is a test of its own."""
    pooled = ("generator", "n") if kind in ("envelope", "certificate") else ()
    varied = {config["axis"], *columns_in(x)}
    own = {key: value for key, value in config.items() if key not in varied and key.partition(".")[0] not in pooled}
    series = Series(own, config["axis"])
    return f"{series.method}: {series.instances}"


def _declare(config: Mapping[str, Any], given: dict[str, Any], control: Mapping[str, Any]) -> Declaration:
    kind, axis = config["test"], config["axis"]
    if kind not in KINDS:
        raise unknown_name("test", kind, KINDS)
    defaults: dict[str, Any] = {"claim": config["algo"], "x": axis, "label": _label(config, kind, given.get("x", axis))}
    defaults["off"] = " ".join(f"{key}={value}" for key, value in control.items())
    if kind == "certificate":
        if "theory" in given or "tolerance" in given:
            raise InputError("a certificate takes test.bound, and no test.theory or test.tolerance")
        defaults["x"] = "n"  # unused, and so the same for grids along different axes
        return Declaration(kind, **defaults | given)
    defaults["x"] = "n" if kind == "exact" else axis  # its checks may go along any axis
    defaults["tolerance"] = _TOLERANCES.get(kind, 0.25)
    test = Declaration(kind, **defaults | given)
    if kind == "growth" and (axis, test.x) != ("n", "n"):
        raise InputError("test=growth goes along n; for another axis, use test=parameter")
    if kind == "exact" and (test.x, test.y) != ("n", "work"):
        raise InputError("test=exact is on the total work against n, and takes no other test.x or test.y")
    growth = (
        lookup(config["algo"]).growth(config["k"], config["r"], set_under("algo.", config)) if test.over_log_n else None
    )
    declared: dict[str, Any] = {"theory": float(growth.log_power), "degree": float(growth.degree)} if growth else {}
    for name in ("theory", "degree") if kind in ("exact", "growth") else ("theory",):
        if name not in declared | given:
            raise InputError(f"test={kind} of {config['algo']} needs test.{name}")
    return dataclasses.replace(test, **{name: value for name, value in declared.items() if name not in given})


def _switched_off(config: Mapping[str, Any], control: Mapping[str, Any], varied: set[str]) -> dict[str, Any]:
    """Another algorithm or family keeps only those parameters of the first that the test varies."""
    replaced = tuple(f"{key}." for key in control if control[key] != config.get(key))
    off = {key: value for key, value in config.items() if key in varied or not key.startswith(replaced)} | dict(control)
    known = [*_SWITCHES, *(f"algo.{name}" for name in lookup(off["algo"]).parameters)]
    known += [f"generator.{name}" for name in families.lookup(off["generator"]).parameters]
    for key in control.keys() - known:
        raise unknown_name("key", f"control.{key}", [f"control.{one}" for one in known])
    for key in varied & control.keys():
        raise InputError(f"the control cannot fix {key}, which the test varies; switch off something else")
    for key in (key for key in varied - set(known) if key.startswith(replaced)):
        raise InputError(f"the test varies {key}, which the control {off[key.partition('.')[0]]} does not have")
    return off


def arms(config: dict[str, Any]) -> Iterator[tuple[dict[str, Any], dict[str, Any]]]:
    """The configs to run for one series' config, each with the columns that say which test it serves."""
    given, control = _given(config), set_under("control.", config)
    if config.get("test") is None:
        if given or control:
            raise InputError(f"test.* and control.* go with test={' or '.join(KINDS)}")
        if config["generator"] == families.WORST:
            raise InputError("generator=worst gives each algorithm other graphs, so it goes only with a test")
        yield config, {}
        return
    if (arm := given.pop("arm", "measured")) not in (known := _EXACT_ARMS if config["test"] == "exact" else ARMS):
        raise unknown_name("test.arm", arm, known)
    if arm != "measured" and (control or "label" not in given):
        raise InputError(f"a grid with test.arm={arm} takes the test.label of its test, and no control.*")
    test = _declare(config, given, control)
    off = _switched_off(config, control, set() if test.kind == "twin_time" else {config["axis"], *columns_in(test.x)})
    columns = {f"test.{name}": value for name, value in vars(test).items()} | {"test.timed": test.on_the_clock}
    if test.kind == "exact" and arm != "planted":
        if config["task"] != "detect":
            raise InputError("predictions are of detecting, so only test.arm=planted takes another task")
        if arm in CURVE_ARMS and config["axis"] != "n":
            raise InputError("an exact test's curves go along n; only the arms counters and planted take another axis")
        for own in (config, off):
            model_of(lookup(own["algo"]))
            if own["generator"] != families.WORST:
                families.blow_up_family(own["generator"])
        growth = lookup(config["algo"]).growth(config["k"], config["r"], set_under("algo.", config))
        columns["test.loglog_power"] = growth.loglog_power if growth else 0
    if test.kind == "twin_time":
        if not control or any(key.partition(".")[0] != "algo" for key in control):
            raise InputError("test=twin_time needs its twin as control.algo or control.algo.NAME, and no other control")
        lookup(off["algo"]).check(off["task"], off["k"], off["r"], set_under("algo.", off))
        columns |= {
            "twin.algo": off["algo"],
            **{f"twin.algo.{key}": value for key, value in set_under("algo.", off).items()},
        }
    elif control:
        yield off, columns | {"test.arm": "control"}
    yield config, columns | {"test.arm": arm}


def served_test(columns: Mapping[str, Any]) -> tuple[Any, ...]:
    """Equal for the series of one test, and empty for a series that serves none."""
    return tuple(columns.get(f"test.{name}") for name in FIELDS) if columns.get("test.kind") else ()
