"""From overrides and experiment files to grids: for each key, the values to sweep."""

import contextlib
import dataclasses
import itertools
import os
import re
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

from hydra.core.override_parser.overrides_parser import OverridesParser
from hydra.core.override_parser.types import Glob, Override, QuotedString
from hydra.errors import HydraException
from omegaconf import OmegaConf
from omegaconf.errors import OmegaConfBaseException

from kclique.experiments.series import is_parameter
from kclique.experiments.sweeps.composition import (
    GROUPS,
    Composition,
    as_list,
    check_key,
    is_of_test,
    refuse_if_ours,
)
from kclique.support.errors import InputError

LIST_KEYS = ("sizes", "values", "seeds", "plugins")  # where commas make one list, not a sweep
MOST_VALUES = 10_000
_PATHS = ("experiment", "plugins", "generator.path")
_WHOLE_GROUP = re.compile(r"\$\{(algo|generator)}")

Choices = dict[str, Any]  # key -> a list of values, or a Glob over a registry's names


@dataclasses.dataclass(frozen=True)
class Grid:
    choices: Choices
    experiment: str = ""
    title: str = ""
    description: str = ""


def _flat(node: Mapping[Any, Any]) -> dict[str, Any]:
    own = {f"{group}.{name}": value for group in GROUPS for name, value in node.get(group, {}).items()}
    rest = {key: value for key, value in node.items() if key not in (*GROUPS, "full", "hydra")}
    return {key.removesuffix(".name"): value for key, value in own.items()} | rest


def _choices(node: Mapping[Any, Any], full: bool = False) -> Choices:
    """One layer of a composed config by dotted key, with its `full` part over it if that is asked for."""
    flat = _flat(node) | _flat(node.get("full", {}) if full else {})
    return {key: as_list(value) for key, value in flat.items()}


def _plain(value: Any) -> Any:
    if isinstance(value, list):
        return [_plain(item) for item in value]
    return value.text if isinstance(value, QuotedString) else value


def _values(override: Override) -> Any:
    key, value = override.key_or_group, override.value()
    if override.is_delete():
        return _choices(Composition(None, [], None).content).get(key, [])
    if isinstance(value, Glob):
        if key not in GROUPS:
            raise InputError(f"glob() chooses among algorithms or generators, not values of {key}")
        return value
    if not override.is_sweep_override():
        return [value] if is_parameter(key) else as_list(value)
    values = [_plain(item) for item in itertools.islice(override.sweep_iterator(), MOST_VALUES + 1)]
    if len(values) > MOST_VALUES:
        raise InputError(f"{key} has more than {MOST_VALUES} values")
    return values


def _formulas(text: str, parser: OverridesParser) -> list[Any]:
    """The values between those commas that are outside brackets."""
    depths = itertools.accumulate((letter == "(") - (letter == ")") for letter in text)
    marked = "".join(
        "\0" if letter == "," and not depth else letter for letter, depth in zip(text, depths, strict=True)
    )
    values: list[Any] = marked.split("\0")
    for index, value in enumerate(values):
        with contextlib.suppress(HydraException):
            if not (override := parser.parse_override(f"value={value}")).is_sweep_override():
                values[index] = override.value()
    return values


def parse_overrides(overrides: Sequence[str]) -> tuple[Choices, list[str]]:
    """Our keys with their values, and the overrides that are Hydra's own."""
    parser = OverridesParser.create()
    typed: Choices = {}
    for_hydra = []
    for text in overrides:
        if not isinstance(text, str) or not ("=" in text or text.startswith("~")):
            raise InputError(f"expected KEY=VALUE, not {text!r}")
        key, _, value = text.lstrip("+~").partition("=")
        refuse_if_ours(key)
        if key.startswith(("hydra.", "hydra/")):
            for_hydra.append(text)
            continue
        check_key(key, "experiment")
        if key == "out" or (key in _PATHS and os.path.isfile(value)):
            typed[key] = [value]
            continue
        try:
            typed[key] = _values(parser.parse_override(text))
        except HydraException as error:
            # Hydra's grammar has no accents, brackets or ^ outside quotes, but names, paths and formulas do.
            if is_of_test(key):
                typed[key] = [value]
            elif key in (*GROUPS, *_PATHS):
                typed[key] = value.removeprefix("[").removesuffix("]").split(",")
            elif key == "values" or key.startswith("generator."):
                typed[key] = _formulas(value.removeprefix("[").removesuffix("]"), parser)
            else:
                raise InputError(f"cannot read {text!r}: {str(error).splitlines()[0]}") from None
    return typed, for_hydra


def with_presets(typed: Choices, config_dir: Path | None) -> Iterator[Choices]:
    """Once for each typed name that is a file of the user's group, such as algo/wide.yaml, with that file's keys."""

    def options(group: str) -> list[Choices]:
        files = {path.stem for path in config_dir.glob(f"{group}/*.yaml")} if config_dir else set()
        names = typed.get(group, [])
        if isinstance(names, Glob) or not files.intersection(map(str, names)):
            return [{}]
        composed = [Composition(None, [f"{group}='{name}'"], config_dir) for name in names]
        return [_choices({group: one.content[group]}) for one in composed]

    for algo, generator in itertools.product(*map(options, GROUPS)):
        preset = algo | generator
        yield preset | typed | {group: preset[group] for group in GROUPS if group in preset}


def _overridden(choices: Choices, typed: Choices) -> Choices:
    """Typing the axis' own key, such as k=3,4 for an experiment along k, gives the values along it."""
    merged = choices | typed
    for axis in merged["axis"]:
        if isinstance(axis, str) and axis in typed and axis not in GROUPS:
            if "values" in typed or len(merged["axis"]) > 1:
                raise InputError(f"{axis} is the axis, so give it only through values")
            return merged | {"values": typed[axis]}
    return merged


def read_grids(composition: Composition, typed: Choices, *, full: bool = False) -> Iterator[Grid]:
    """What was typed, over each grid of the experiment, over the rest of the composed config."""
    content = dict(composition.content)
    title, description = (str(content.pop(key, None) or "") for key in ("title", "description"))
    content.pop("claim", None)
    for entry in content.pop("grids", None) or [{}]:
        choices = _overridden(_choices(content, full) | _choices(entry, full), typed)
        yield Grid(choices, composition.name, title, description)


def interpolate(config: dict[str, Any], defaults: Mapping[str, Any]) -> dict[str, Any]:
    """Resolve `${...}` among one series' keys and the `defaults` of its parameters. `${algo}` is the name alone."""
    places = {key: f"{key}.name" if key in GROUPS else key for key in [*defaults, *config]}
    places |= {key: key.replace(".", "__") for key in config if is_of_test(key)}  # `test` beside `test.y` is no tree
    tree = OmegaConf.create()
    try:
        for key, place in places.items():
            value = defaults.get(key) if config.get(key) is None else config[key]
            OmegaConf.update(tree, place, _WHOLE_GROUP.sub(r"${\1.name}", value) if isinstance(value, str) else value)
        resolved: Any = OmegaConf.to_container(tree, resolve=True)
    except OmegaConfBaseException as error:
        raise InputError(f"cannot resolve an interpolation: {str(error).splitlines()[0]}") from None
    flat = _flat(resolved)
    return {key: None if value is None else flat.get(key, flat.get(places[key])) for key, value in config.items()}


def resolved_out(out: str, grids: Sequence[Grid]) -> str:
    """With `${now:...}`, `${oc.env:...}` and the keys that have one value in the whole sweep."""
    if "${" not in out:
        return out
    first = {key: values for key, values in grids[0].choices.items() if len(values) == 1}
    shared = {key: values[0] for key, values in first.items() if all(grid.choices.get(key) == values for grid in grids)}
    try:
        return str(interpolate(shared | {"out": out}, {})["out"])
    except InputError as error:
        raise InputError(f"{error}; out can name only keys that have one value") from None
