"""Stored records as a frame, and as measurements.csv."""

import json
import os
from collections.abc import Iterable
from pathlib import Path

import numpy as np
import pandas as pd

from kclique.algos.core.counters import COUNTERS
from kclique.experiments.series import is_setting
from kclique.experiments.spreadsheet import as_csv
from kclique.experiments.store.latest import Version, are_current, read_latest
from kclique.experiments.store.records import SERIES_FOLDER, Record, Stored, read_file
from kclique.support.errors import InputError

_LEADING = (
    *("algo", "generator", "task", "k", "n", "seconds", "work", "answer", "status", "seed", "repeat"),
    *("r", "threads", "cpu_seconds", *COUNTERS, "peak_memory", "density"),
)
_TRAILING = (
    *("series", "experiment", "axis", "setting", "fixed", "limit", "reason", "checked_by", "model_work"),
    *("degree", "a_theory", "loglog_power", "loops", "timeout", "load", "time", "machine", "cpu", "code", "commit"),
    *("instance", "placement", "cores", "yardstick"),
)
_PARAMETER_GROUPS = ("algo.", "generator.", "detail.", "counter.", "test.", "twin.")
_TEXT = ("experiment", "setting", "reason", "checked_by", "commit", "instance", "placement")
_REAL = (
    *("seconds", "cpu_seconds", "density", "model_work", "degree", "a_theory", "loglog_power"),
    *("timeout", "load", "yardstick"),
)
_WHOLE = ("n", "answer", "work", *COUNTERS, "peak_memory", "limit", "loops", "cores")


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
    by_file = {path: own.runs for path, own in read_latest(files, quiet=quiet).items()}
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
    heads = {id(stored.head): stored.head for path in _series_files([folder]) for stored in read_file(path)[0]}
    return list(heads.values())


def unfinished_runs(folder: str | os.PathLike[str]) -> int:
    return sum(len(read_file(path)[1].pending()) for path in _series_files([folder]))


def measurements(frame: pd.DataFrame, folder: Path) -> bytes:
    """As measurements.csv in that folder."""
    inner = {"folder": frame["folder"].map(lambda own: os.path.relpath(own, folder))} if "folder" in frame else {}
    return as_csv(frame.assign(**inner))


def current_runs(frame: pd.DataFrame, *, one_machine: bool = False) -> pd.DataFrame:
    """The rows that count. A frame that lacks some of our columns has one value in each."""
    if "series" not in frame:
        return frame
    own = frame.reindex(columns=list(Version._fields))
    times = pd.to_datetime(own.pop("time"), utc=True, errors="coerce").rank(method="dense").fillna(0)
    versions = map(Version, *(own[name].astype(str).fillna("").tolist() for name in own), times.tolist())
    return frame[np.array(are_current(list(versions), one_machine=one_machine), bool)]


def without_tests(frame: pd.DataFrame) -> pd.DataFrame:
    """The runs that serve no test."""
    return frame[frame["test.kind"].isna()] if "test.kind" in frame else frame
