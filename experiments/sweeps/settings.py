"""From overrides and experiment files to grids: for each key, the values to sweep."""

import dataclasses
import functools
import itertools
from collections.abc import Iterator, Mapping, Sequence
from importlib import resources
from pathlib import Path
from typing import Any

import yaml
from hydra.core.override_parser.overrides_parser import OverridesParser
from hydra.core.override_parser.types import Glob, Override, QuotedString
from hydra.errors import HydraException
from omegaconf import OmegaConf
from omegaconf.errors import OmegaConfBaseException

from kclique.support.errors import InputError, unknown_name

LIST_KEYS = ("sizes", "values", "seeds", "plugins")  # where commas make one list, not a sweep
MOST_VALUES = 10_000
_FREE_TEXT = ("algo", "generator", "experiment", "plugins", "generator.path")
_CONF = Path(str(resources.files("kclique.conf")))

Choices = dict[str, Any]  # key -> a list of values, or a Glob over a registry's names


@dataclasses.dataclass(frozen=True)
class Grid:
    choices: Choices
    experiment: str = ""
    title: str = ""
    description: str = ""


def _read_yaml(path: Path) -> dict[str, Any]:
    try:
        content = OmegaConf.to_container(OmegaConf.load(path), resolve=False)
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror or 'it must map keys to values'}") from None
    except (yaml.YAMLError, OmegaConfBaseException, UnicodeDecodeError) as error:
        raise InputError(f"{path} is not valid YAML: {' '.join(str(error).split())}") from None
    if not isinstance(content, dict):
        raise InputError(f"{path} must map keys to values")
    return {str(key): value for key, value in content.items()}


def _as_choices(value: Any) -> list[Any]:
    return value if isinstance(value, list) else [] if value is None else [value]


@functools.cache
def defaults() -> Choices:
    return {key: _as_choices(value) for key, value in _read_yaml(_CONF / "config.yaml").items()}


def is_parameter(key: str) -> bool:
    return key.startswith(("algo.", "generator."))


def _check_key(key: str, *others: str) -> None:
    if key not in defaults() and key not in others and not is_parameter(key):
        raise unknown_name("key", key, [*defaults(), *others])


def _plain(value: Any) -> Any:
    if isinstance(value, list):
        return [_plain(item) for item in value]
    return value.text if isinstance(value, QuotedString) else value


def _values(override: Override) -> Any:
    key, value = override.key_or_group, override.value()
    if override.is_delete():
        return defaults().get(key, [])
    if isinstance(value, Glob):
        if key not in ("algo", "generator"):
            raise InputError(f"glob() chooses among algorithms or generators, not values of {key}")
        return value
    if not override.is_sweep_override():
        return [value] if is_parameter(key) else _as_choices(value)
    values = [_plain(item) for item in itertools.islice(override.sweep_iterator(), MOST_VALUES + 1)]
    if len(values) > MOST_VALUES:
        raise InputError(f"{key} has more than {MOST_VALUES} values")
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
        if key.startswith(("hydra.", "hydra/")):
            for_hydra.append(text)
            continue
        _check_key(key, "experiment")
        if key == "out" or (key in _FREE_TEXT and key not in ("algo", "generator") and _is_file(value)):
            typed[key] = [value]
            continue
        try:
            typed[key] = _values(parser.parse_override(text))
        except HydraException as error:
            if key not in _FREE_TEXT:
                raise InputError(f"cannot read {text!r}: {str(error).splitlines()[0]}") from None
            # Hydra's grammar has no accents or brackets outside quotes, but names and paths do.
            typed[key] = value.removeprefix("[").removesuffix("]").split(",")
    return typed, for_hydra


def _is_file(text: str) -> bool:
    try:
        return Path(text).is_file()
    except (OSError, ValueError):
        return False


def experiment_files(config_dir: Path | None = None) -> dict[str, Path]:
    folders = [_CONF, config_dir] if config_dir else [_CONF]
    return {path.stem: path for folder in folders for path in sorted(folder.glob("experiment/*.yaml"))}


def _layer(entry: Any, path: Path, full: bool) -> Choices:
    """One mapping of an experiment file, with its `full` part over it if that is asked for."""
    if not isinstance(entry, dict):
        raise InputError(f"{path}: each grid, and each `full`, must map keys to values, unlike {entry!r}")
    choices = {}
    for key, value in entry.items():
        try:
            _check_key(str(key), "full")
        except InputError as error:
            raise InputError(f"{path}: {error}") from None
        if key != "full":
            choices[key] = _as_choices(value)
    if "plugins" in choices:
        choices["plugins"] = [
            str(path.parent / name) if _is_file(str(path.parent / name)) else name
            for name in map(str, choices["plugins"])
        ]
    larger = _layer(entry["full"], path, False) if "full" in entry else {}
    return choices | larger if full else choices


def _experiment_grids(name: str, full: bool, config_dir: Path | None) -> Iterator[Grid]:
    known = experiment_files(config_dir)
    if name not in known and not (name.endswith((".yaml", ".yml")) or _is_file(name)):
        raise unknown_name("experiment", name, known)
    path = known.get(name, Path(name))
    content = _read_yaml(path)
    title, description = (str(content.pop(key, None) or "") for key in ("title", "description"))
    entries = content.pop("grids", None) or [{}]
    if not isinstance(entries, list):
        raise InputError(f"{path}: grids must be a list")
    shared = _layer(content, path, full)
    for entry in entries:
        yield Grid(shared | _layer(entry, path, full), path.stem, title, description)


def _overridden(choices: Choices, typed: Choices) -> Choices:
    """Typing the axis' own key, such as k=3,4 for an experiment along k, gives the values along it."""
    merged = choices | typed
    for axis in merged["axis"]:
        if isinstance(axis, str) and axis in typed and axis not in ("algo", "generator"):
            if "values" in typed or len(merged["axis"]) > 1:
                raise InputError(f"{axis} is the axis, so give it only through values")
            return merged | {"values": typed[axis]}
    return merged


def read_grids(typed: Mapping[str, Any], *, full: bool = False, config_dir: Path | None = None) -> list[Grid]:
    """The grids that were asked for: what was typed, over the experiments' files, over the defaults."""
    names = typed.get("experiment", [])
    grids = [grid for name in names for grid in _experiment_grids(str(name), full, config_dir)] or [Grid({})]
    own = {key: values for key, values in typed.items() if key != "experiment"}
    return [dataclasses.replace(grid, choices=_overridden(defaults() | grid.choices, own)) for grid in grids]


def interpolate(config: dict[str, Any]) -> dict[str, Any]:
    """Resolve `${...}` among one series' keys, as Hydra does."""
    if "${" not in repr(config):
        return config
    try:
        resolved = OmegaConf.to_container(OmegaConf.create(config), resolve=True)
    except OmegaConfBaseException as error:
        raise InputError(f"cannot resolve an interpolation: {str(error).splitlines()[0]}") from None
    assert isinstance(resolved, dict)
    return {str(key): value for key, value in resolved.items()}
