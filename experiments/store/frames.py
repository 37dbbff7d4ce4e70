"""Stored records as a frame, and as measurements.csv."""

import json
import os
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from kclique.algos.core.counters import COUNTERS
from kclique.experiments.series import is_setting
from kclique.experiments.spreadsheet import write_csv
from kclique.experiments.store.records import SERIES_FOLDER, Record, Stored, cannot_write, read_runs
from kclique.support.errors import InputError
from kclique.support.files import replacing

_LEADING = (
    *("algo", "generator", "task", "k", "n", "seconds", "work", "answer", "status", "seed", "repeat"),
    *("r", "threads", "cpu_seconds", *COUNTERS, "peak_memory", "density"),
)
_TRAILING = (
    *("series", "experiment", "axis", "setting", "fixed", "limit", "reason", "checked_by", "model_work"),
    *("degree", "a_theory", "loglog_power", "loops", "timeout", "load", "time", "machine", "cpu", "code", "commit"),
)
_PARAMETER_GROUPS = ("algo.", "generator.", "detail.", "counter.", "test.", "twin.")
_TEXT = ("experiment", "setting", "reason", "checked_by", "commit")
_REAL = ("seconds", "cpu_seconds", "density", "model_work", "degree", "a_theory", "loglog_power", "timeout", "load")
_WHOLE = ("n", "answer", "work", *COUNTERS, "peak_memory", "limit", "loops")


def _series_files(folders: Iterable[str | os.PathLike[str]]) -> list[Path]:
    files: dict[Path, Path] = {}
    for folder in map(Path, folders):
        if not folder.is_dir():
            raise InputError(f"{folder} is not a folder of results")
        found = sorted(folder.glob(f"**/{SERIES_FOLDER}/*.jsonl"))
        if not found:
            raise InputError(f"{folder} holds no results (no {SERIES_FOLDER}/*.jsonl)")
        files.update({path.resolve(): path for path in found})
    return list(files.values())


def _standing_runs(path: Path, quiet: bool) -> Iterable[Stored]:
    """A later attempt at a run replaces an earlier one, except that a wrong answer is never hidden."""
    standing: dict[tuple[Any, ...], Stored] = {}
    for stored in read_runs(path, quiet=quiet):
        shared = stored.head["columns"]
        key: tuple[Any, ...] = shared["machine"], shared["code"], stored.key
        earlier = standing.get(key)
        if earlier is not None and earlier.run["status"] == "wrong" and stored.run["status"] != "wrong":
            key += ("later",)
        standing[key] = stored
    return standing.values()


def _cells(runs: list[Stored]) -> dict[str, np.ndarray]:
    """A column of objects for every name in the records, with None or NaN where a run has no value."""
    table = pd.DataFrame([stored.run for stored in runs], dtype=object)
    cells = {str(name): column.to_numpy(copy=True) for name, column in table.items()}
    places: dict[int, list[int]] = {}
    for place, stored in enumerate(runs):
        places.setdefault(id(stored.head), []).append(place)
    for own in places.values():
        shared, rows = runs[own[0]].head["columns"], np.array(own)
        fixed = {key: value for key, value in shared.items() if is_setting(key) and value is not None}
        for name, value in {
            **shared,
            "timeout": runs[own[0]].head.get("limits", {}).get("timeout"),
            "fixed": json.dumps(fixed, sort_keys=True),
            shared["axis"]: cells["at"][rows],
        }.items():
            if name not in cells:
                cells[name] = np.full(len(runs), None, object)
            cells[name][rows] = np.where(pd.isna(cells[name][rows]), value, cells[name][rows])
    return cells


def _column(name: str, values: np.ndarray) -> pd.Series:
    missing = pd.isna(values)
    if name in _TEXT:
        return pd.Series(np.where(missing, "", values)).infer_objects()
    if name in _REAL:
        return pd.Series(values.astype(float))
    if name == "time":
        seconds = np.where(missing, 0, values).astype(float)  # pandas 2.2 now and then overflows on a NaN here
        return pd.to_datetime(pd.Series(seconds), unit="s", utc=True).mask(missing)
    if pd.api.types.infer_dtype(values[~missing]) != "integer" and not (name in _WHOLE and missing.all()):
        return pd.Series(values).infer_objects()
    try:
        numbers = np.where(missing, 0, values).astype(np.int64)
    except OverflowError:
        return pd.Series(values, dtype=object)  # a float would round the count
    return pd.Series(pd.arrays.IntegerArray(numbers, missing) if missing.any() else numbers)


def frame_of(files: Iterable[Path], *, with_folder: bool = False, quiet: bool = False) -> pd.DataFrame:
    by_file = {path: list(_standing_runs(path, quiet)) for path in files}
    runs = [stored for own in by_file.values() for stored in own]
    cells, empty = _cells(runs), np.full(len(runs), None, object)
    measured = ~pd.isna(cells.get("work", empty))
    for counter in COUNTERS:  # a record leaves out those that are 0
        counts = cells.setdefault(counter, empty.copy())
        counts[measured & pd.isna(counts)] = 0
    parameters = [name for group in _PARAMETER_GROUPS for name in sorted(cells) if name.startswith(group)]
    columns = {name: _column(name, cells.get(name, empty)) for name in (*_LEADING, *parameters, *_TRAILING)}
    if with_folder:
        columns = {"folder": pd.Series([str(path.parents[1]) for path, own in by_file.items() for _ in own])} | columns
    return pd.DataFrame(columns)


def load(folder: str | os.PathLike[str], *others: str | os.PathLike[str]) -> pd.DataFrame:
    """The measurements in one or more result folders, and in those below them: a row a run.

    `folder` and `others` are what `out` was in their sweeps, or folders above those. If more than one has results,
    the first column, `folder`, tells them apart.

    >>> import kclique, tempfile
    >>> with tempfile.TemporaryDirectory() as out:
    ...     _ = kclique.sweep("sizes=16,32", "seeds=0", "repeats=1", f"out={out}")
    ...     kclique.load(out)[["n", "status"]].values.tolist()
    [[16, 'ok'], [32, 'ok']]
    """
    files = _series_files((folder, *others))
    return frame_of(files, with_folder=bool(others) or len({path.parent for path in files}) > 1)


def load_headings(folder: str | os.PathLike[str]) -> list[Record]:
    """Each heading with a run: its `columns`, `machine`, `command`, `title` and `description`."""
    heads = {id(stored.head): stored.head for path in _series_files([folder]) for stored in read_runs(path)}
    return list(heads.values())


def write_measurements(frame: pd.DataFrame, folder: str | os.PathLike[str]) -> Path:
    """Write measurements.csv, whole or not at all."""
    path = Path(folder) / "measurements.csv"
    try:
        with replacing(path) as unfinished:
            write_csv(frame, unfinished)
    except OSError as error:
        raise cannot_write(path, error) from None
    return path
