"""Stored records as a frame, and as measurements.csv."""

import os
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import pandas as pd

from kclique.experiments.store.records import SERIES_FOLDER, Record, Stored, cannot_write, read_runs
from kclique.graphs.errors import InputError

COUNTERS = ("lookups", "table_entries", "probes", "word_ops", "nodes", "outputs")
_LEADING = (
    *("series", "algo", "generator", "task", "k", "r", "n", "seed", "repeat", "threads", "status"),
    *("answer", "seconds", "cpu_seconds", "work", *COUNTERS, "peak_memory", "density"),
)
_TRAILING = (
    *("experiment", "axis", "setting", "limit", "reason", "checked_by", "model_work"),
    *("degree", "a_theory", "loglog_power", "loops", "load", "time", "machine", "cpu", "code", "commit"),
)
_PARAMETER_GROUPS = ("algo.", "generator.", "detail.")
_TEXT = ("experiment", "setting", "reason", "checked_by", "commit")
_REAL = ("seconds", "cpu_seconds", "density", "model_work", "degree", "a_theory", "loglog_power", "load")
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


def _standing_runs(path: Path) -> Iterable[Stored]:
    """A later attempt at a run replaces an earlier one, except that a wrong answer is never hidden."""
    standing = {}
    for stored in read_runs(path):
        shared = stored.head["columns"]
        standing[shared["machine"], shared["code"], stored.key, stored.run["status"] == "wrong"] = stored
    return standing.values()


def _row(stored: Stored) -> Record:
    head, run = stored
    shared = head["columns"]
    row = {**shared, shared["axis"]: run["at"], **run}
    if row.get("work") is not None:
        for counter in COUNTERS:
            row.setdefault(counter, 0)
    return row


def _column(name: str, values: list[Any]) -> pd.Series:
    if name in _TEXT:
        return pd.Series([value or "" for value in values])
    if name in _REAL:
        return pd.Series(values, dtype="float64")
    if name == "time":
        return pd.to_datetime(pd.Series(values, dtype="float64"), unit="s", utc=True)
    kinds = set(map(type, values))
    if kinds - {type(None)} == {int} or (name in _WHOLE and kinds <= {type(None)}):
        if any(value is not None and abs(value) >= 2**63 for value in values):
            return pd.Series(values, dtype=object)  # a float would round the count
        return pd.Series(values, dtype="int64" if kinds == {int} else "Int64")
    return pd.Series(values)


def frame_of(files: Iterable[Path]) -> pd.DataFrame:
    rows = [_row(stored) for path in files for stored in _standing_runs(path)]
    names = sorted(set().union(*rows))
    parameters = [name for group in _PARAMETER_GROUPS for name in names if name.startswith(group)]
    columns = (*_LEADING, *parameters, *_TRAILING)
    return pd.DataFrame({name: _column(name, [row.get(name) for row in rows]) for name in columns})


def load(folder: str | os.PathLike[str], *others: str | os.PathLike[str]) -> pd.DataFrame:
    """The measurements in one or more result folders, and in those below them: a row a run.

    >>> import kclique, tempfile
    >>> with tempfile.TemporaryDirectory() as out:
    ...     _ = kclique.sweep("sizes=16,32", "seeds=0", "repeats=1", f"out={out}")
    ...     kclique.load(out)[["n", "status"]].values.tolist()
    [[16, 'ok'], [32, 'ok']]
    """
    return frame_of(_series_files((folder, *others)))


def load_headings(folder: str | os.PathLike[str]) -> list[Record]:
    """Each heading with a run: its `columns`, `machine`, `command`, `title` and `description`."""
    heads = {id(stored.head): stored.head for path in _series_files([folder]) for stored in read_runs(path)}
    return list(heads.values())


def _as_text(cell: object) -> object:
    """Keep a spreadsheet from running a user's text as a formula."""
    return f"'{cell}" if isinstance(cell, str) and cell.startswith(("=", "+", "-", "@", "\t", "\r")) else cell


def write_measurements(frame: pd.DataFrame, folder: str | os.PathLike[str]) -> Path:
    """Write measurements.csv, whole or not at all."""
    path = Path(folder) / "measurements.csv"
    partial = path.with_name(f".{path.name}.{os.getpid()}")
    texts = {
        name: pd.Series([_as_text(cell) for cell in column.tolist()], index=frame.index, dtype=object)
        for name, column in frame.items()
        if column.dtype.kind == "O"
    }
    try:
        frame.assign(**{str(name): column for name, column in texts.items()}).to_csv(partial, index=False)
        partial.replace(path)
    except OSError as error:
        raise cannot_write(path, error) from None
    finally:
        partial.unlink(missing_ok=True)
    return path
