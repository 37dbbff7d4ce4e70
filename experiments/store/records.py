"""A series' JSON Lines file: reading it, and appending to it so that no finished record is lost.

A line is a plan, with the runs that a sweep is about to make; a heading, with what those share; or a run, which names
its heading by `of`. docs/results.md describes all three.
"""

import contextlib
import json
import os
import time
from collections.abc import Iterable
from pathlib import Path
from typing import Any, NamedTuple

from kclique.experiments.store.validation import fault_in
from kclique.support.errors import InputError
from kclique.support.notices import notify
from kclique.support.sources import digest

FORMAT = 2
SERIES_FOLDER = "series"
_MOST_LINES_NAMED = 10
_SECONDS_BETWEEN_SYNCS = 5.0

Record = dict[str, Any]
RunKey = tuple[Any, int, int]  # the point on the axis, the seed and the repeat


class Stored(NamedTuple):
    head: Record
    run: Record

    @property
    def key(self) -> RunKey:
        return self.run["at"], self.run["seed"], self.run["repeat"]

    def cell(self, column: str) -> Any:
        columns = self.head["columns"]
        return self.run["at"] if column == columns["axis"] else columns.get(column)


class Plan(NamedTuple):
    """The last of a file, with the runs that follow it."""

    keys: set[RunKey]
    made: list[Stored]

    def pending(self, machine: str | None = None) -> set[RunKey]:
        return self.keys - {one.key for one in self.made if machine in (None, one.head["columns"]["machine"])}


def _as_record(value: object) -> Record:
    return value if isinstance(value, dict) and isinstance(value.get("format"), int) else {}


def _parse(line: bytes) -> Record:
    """Empty unless the line is a record."""
    try:
        return _as_record(json.loads(line.decode("utf-8-sig")))
    except ValueError:
        return {}


def _is_torn(last_line: bytes) -> bool:
    """Whether its writer was cut off. An editor, too, may leave a last line without its end, but not half of one."""
    return not _parse(last_line) and not 0 < last_line.count(b"{") <= last_line.count(b"}")


def _parse_all(lines: list[bytes]) -> list[Record]:
    # One call for the whole lines of a sound file is twice as fast as a call a line.
    with contextlib.suppress(ValueError):
        values = json.loads(b"[" + b",".join(lines[:-1]) + b"]")
        if len(values) == len(lines) - 1:
            return [*map(_as_record, values), _parse(lines[-1])]
    return list(map(_parse, lines))


def _refuse_newer(path: Path, record: Record) -> None:
    if record.get("format", FORMAT) > FORMAT:
        raise InputError(
            f"{path} has result format {record['format']}, and this kclique reads up to {FORMAT}; upgrade kclique"
        )


def format_of(path: Path) -> int | None:
    """That of the release which began the file."""
    with contextlib.suppress(OSError), path.open("rb") as file:
        return _parse(file.readline()).get("format")
    return None


def read_file(path: Path, *, quiet: bool = True) -> tuple[list[Stored], Plan]:
    """The runs of one file, oldest first. A torn last line is a run that never finished, and is ignored."""
    try:
        lines = path.read_bytes().split(b"\n")
    except FileNotFoundError:
        lines = [b""]
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None
    heads: dict[str, Record] = {}
    faults: dict[int, str] = {}
    runs, plan = list[Stored](), Plan(set(), [])
    for number, (line, record) in enumerate(zip(lines, _parse_all(lines), strict=True), 1):
        _refuse_newer(path, record)
        if not record and (not line.strip() or (number == len(lines) and _is_torn(line))):
            continue
        if fault := fault_in(record, heads):
            faults[number] = fault
        elif "head" in record:
            heads[record["id"]] = record["head"]
        elif "plan" in record:
            plan = Plan(set(map(tuple, record["plan"])), [])
        else:
            runs.append(Stored(heads[record["of"]], record))
            plan.made.append(runs[-1])
    if faults and not quiet:
        (first, fault), *others = faults.items()
        more = ", ".join(str(number) for number, _ in others[:_MOST_LINES_NAMED])
        more = f"; also {more}{', ...' * (len(others) > _MOST_LINES_NAMED)}" if others else ""
        notify(f"{path}: left out {len(faults)} damaged line(s), from line {first} ({fault}){more}")
    return runs, plan


def cannot_write(path: Path, error: OSError) -> InputError:
    return InputError(f"cannot write {path}: {error.strerror}; finished runs are kept, and the same command resumes")


def lock(file: int, *, wait: bool) -> bool:
    """Returns whether the file system has locks. Without `wait`, raises BlockingIOError if another process has it."""
    import fcntl  # here, since reading must work where there is none

    try:
        fcntl.flock(file, fcntl.LOCK_EX | (0 if wait else fcntl.LOCK_NB))
    except BlockingIOError:
        raise
    except OSError:
        return False
    return True


class SeriesLog:
    """The one writer of a series' file. Opening waits for any other, such as an earlier cluster job, or else raises."""

    def __init__(self, path: Path, *, wait: bool = True) -> None:
        self.path, self._wait, self._headings, self._synced = path, wait, set[str](), time.monotonic()

    def __enter__(self) -> "SeriesLog":
        try:
            self.path.parent.mkdir(parents=True, exist_ok=True)
            self._file = os.open(self.path, os.O_RDWR | os.O_CREAT | os.O_APPEND, 0o666)
        except OSError as error:
            raise cannot_write(self.path, error) from None
        try:
            lock(self._file, wait=self._wait)  # without locks, reading still drops a doubled run
            self._mend()
        except BaseException:
            os.close(self._file)
            raise
        return self

    def __exit__(self, *exception: object) -> None:
        with contextlib.suppress(OSError):
            if self._headings:
                os.fsync(self._file)
        os.close(self._file)

    def _mend(self) -> None:
        """Make the file end in a whole line, so that the next record is not glued to a torn one."""
        content = self.path.read_bytes()
        tail = content.rpartition(b"\n")[2]
        if not _is_torn(tail):
            self._write(b"\n")
        elif tail:
            os.ftruncate(self._file, len(content) - len(tail))

    def _write(self, data: bytes) -> None:
        size = os.fstat(self._file).st_size
        try:
            while data:
                data = data[os.write(self._file, data) :]
            if time.monotonic() - self._synced > _SECONDS_BETWEEN_SYNCS:
                os.fsync(self._file)
                self._synced = time.monotonic()
        except OSError as error:
            with contextlib.suppress(OSError):
                os.ftruncate(self._file, size)
            raise cannot_write(self.path, error) from None

    def _append(self, *records: Record) -> None:
        lines = (json.dumps({"format": FORMAT, **record}, separators=(",", ":")) + "\n" for record in records)
        self._write("".join(lines).encode())

    def plan(self, keys: Iterable[RunKey]) -> None:
        self._append({"plan": list(keys)})

    def append(self, head: Record, run: Record) -> None:
        name = digest(head, 8)
        self._append(*[{"id": name, "head": head}] * (name not in self._headings), {"of": name, **run})
        self._headings.add(name)
