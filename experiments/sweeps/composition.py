"""Hydra composes conf/config.yaml with one experiment. The options of our groups come from here, not from folders."""

import contextlib
import functools
import os
from collections.abc import Iterator, Sequence
from importlib import resources
from pathlib import Path
from typing import Any, ClassVar, cast

import yaml
from hydra.core.plugins import Plugins
from hydra.errors import HydraException
from hydra.plugins.config_source import ConfigResult, ConfigSource
from hydra.types import RunMode
from omegaconf import DictConfig, OmegaConf
from omegaconf.errors import OmegaConfBaseException

from kclique.experiments.series import is_parameter
from kclique.experiments.sweeps.hydra_adapter import Hydra, own_hydra
from kclique.support.errors import InputError, unknown_name

GROUPS = ("algo", "generator")
_CONF = Path(str(resources.files("kclique.conf")))


def is_of_test(key: str) -> bool:
    return key == "test" or key.startswith(("test.", "control."))


@functools.cache
def _keys() -> list[str]:
    return [*GROUPS, *(key for key in _read(_CONF / "config.yaml") if key not in ("defaults", "hydra"))]


def check_key(key: str, *others: str) -> None:
    if key not in (*_keys(), *others) and not is_parameter(key) and not is_of_test(key):
        raise unknown_name("key", key, [*_keys(), *others])


def refuse_if_ours(key: str) -> None:
    if key.startswith(("hydra.run", "hydra.sweep", "hydra/sweeper", "hydra/output", "hydra.mode", "hydra.output")):
        raise InputError(f"{key} cannot be set: kclique sweeps by itself, and writes only under out")


def _read(path: Path) -> Any:
    try:
        return OmegaConf.to_container(OmegaConf.load(path), resolve=False)
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror or 'it must map keys to values'}") from None
    except (yaml.YAMLError, OmegaConfBaseException, UnicodeDecodeError) as error:
        raise InputError(f"{path} is not valid YAML: {' '.join(str(error).split())}") from None


def as_list(value: Any) -> list[Any]:
    return value if isinstance(value, list) else [] if value is None else [value]


def _defaults(entries: list[Any]) -> list[Any]:
    """Also takes the list of a primary config, which names `config`, and chooses groups without `override /`."""
    kept, overrides = [], []
    for entry in entries:
        if isinstance(entry, dict) and len(entry) == 1:
            ((key, option),) = entry.items()
            group = str(key).removeprefix("override ").lstrip("/")
            if group in GROUPS or group.startswith("hydra/"):
                overrides.append({f"override /{group}": option})
                continue
        if entry not in ("config", "/config"):
            kept.append(entry)
    return kept + overrides


def _nested(entry: Any, path: Path, *others: str) -> dict[str, Any]:
    """A mapping of an experiment as Hydra merges it: `algo: A` and `algo.X: V` become `algo: {name: A, X: V}`."""
    if not isinstance(entry, dict):
        raise InputError(f"{path}: the file, each grid and each `full` must map keys to values, unlike {entry!r}")
    node: dict[str, Any] = {}
    for key, value in entry.items():
        try:
            check_key(str(key), "full", *others)
            for inner in value if key == "hydra" and isinstance(value, dict) else ():
                refuse_if_ours(f"hydra.{inner}")
        except InputError as error:
            raise InputError(f"{path}: {error}") from None
        group, _, name = key.partition(".")
        if group in GROUPS:
            node.setdefault(group, {}).update(
                value if isinstance(value, dict) and not name else {name or "name": value}
            )
        elif key == "plugins":
            beside = {str(file): path.parent / str(file) for file in as_list(value)}
            node[key] = [str(found) if os.path.isfile(found) else file for file, found in beside.items()]
        elif key == "defaults":
            node[key] = _defaults(as_list(value))
        elif key == "grids":
            node[key] = [_nested(grid, path) for grid in as_list(value)]
        else:
            node[key] = _nested(value, path) if key == "full" else value
    return node


class _Group(ConfigSource):
    """`kclique://GROUP`. Any name is an option of `algo` and `generator`, since its plug-in has yet to be loaded."""

    experiments: ClassVar[dict[str, Path]] = {}

    @staticmethod
    def scheme() -> str:
        return "kclique"

    def available(self) -> bool:
        return True

    def is_group(self, config_path: str) -> bool:
        return config_path == self.path

    def is_config(self, config_path: str) -> bool:
        group, _, name = config_path.removesuffix(".yaml").partition("/")
        return group == self.path and bool(name) and (group in GROUPS or name in self.experiments)

    def list(self, config_path: str, results_filter: object) -> list[str]:
        return []

    def load_config(self, config_path: str) -> ConfigResult:
        name = config_path.removesuffix(".yaml").partition("/")[2]
        node, package = {"name": name}, None
        if self.path not in GROUPS:
            path, package = self.experiments[name], "_global_"
            node = _nested(_read(path), path, "defaults", "hydra", "title", "description", "claim", "grids")
        return ConfigResult(self.provider, self.full_path(), OmegaConf.create(node), {"package": package})


def experiment_files(config_dir: Path | None = None) -> dict[str, Path]:
    folders = [_CONF, config_dir] if config_dir else [_CONF]
    return {path.stem: path for folder in folders for path in sorted(folder.glob("experiment/*.yaml"))}


class Composition:
    """The config of one experiment, or of none, under those overrides that are Hydra's own."""

    def __init__(self, experiment: str | None, overrides: Sequence[str], config_dir: Path | None) -> None:
        self._files, self._config_dir = experiment_files(config_dir), config_dir
        self.name, self.overrides = "", list(overrides)
        if experiment is not None:
            if not (experiment in self._files or experiment.endswith((".yaml", ".yml")) or os.path.isfile(experiment)):
                raise unknown_name("experiment", experiment, self._files)
            path = self._files.get(experiment, Path(experiment))
            # Its `defaults` may name the files beside it. Its own name need not fit Hydra's grammar.
            self._files |= {other.stem: other for other in path.parent.glob("*.yaml") if other != path} | {"_": path}
            self.name, self.overrides = path.stem, ["experiment=_", *overrides]
        with self.hydra() as hydra:
            self.config: DictConfig = hydra.compose_config("config", self.overrides, RunMode.MULTIRUN)
        self.content = cast(dict[str, Any], OmegaConf.to_container(self.config))
        for group in GROUPS:  # a user's file in the group need not repeat its name
            self.content[group] = {"name": self.config.hydra.runtime.choices[group], **self.content.get(group, {})}
        self.launcher = self.config.hydra.launcher._target_.rpartition(".")[2]  # such as "SlurmLauncher"

    @contextlib.contextmanager
    def hydra(self) -> Iterator[Hydra]:
        Plugins.instance().register(_Group)
        _Group.experiments = self._files
        theirs = [f"file://{self._config_dir.resolve()}"] if self._config_dir else []
        groups = [f"kclique://{group}" for group in GROUPS]
        try:
            with own_hydra(["kclique://experiment", f"file://{_CONF}", *theirs, *groups]) as hydra:
                yield hydra
        except (HydraException, OmegaConfBaseException, ValueError, RecursionError) as error:
            if isinstance(error, InputError):
                raise
            text = " ".join((str(error) or str(error.__cause__)).partition("Config search path")[0].split())
            raise InputError(f"{self._files['_']}: {text}" if self.name else text) from None
