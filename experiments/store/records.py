"""A series' JSON Lines file: reading it, and appending to it so that no finished record is lost.

A line is a heading (`"head": {...}`), with what the runs of one sitting share, or a run, which
names its heading by `of`. docs/results.md describes both.
"""

import contextlib
import json
import os
import time
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any, NamedTuple

from kclique.experiments.store.soundness import fault_in
from kclique.support.errors import InputError
from kclique.support.notices import notify
from kclique.support.sources import digest

FORMAT = 1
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


def check_format(path: Path) -> None:
    """Refuse a newer release's file by its first line, without reading it all."""
    with contextlib.suppress(OSError), path.open("rb") as file:
        _refuse_newer(path, _parse(file.readline()))


def read_runs(path: Path, *, quiet: bool = True) -> Iterator[Stored]:
    """The runs of one file, oldest first. A torn last line is a run that never finished, and is ignored."""
    try:
        lines = path.read_bytes().split(b"\n")
    except FileNotFoundError:
        return
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None
    heads: dict[str, Record] = {}
    faults: dict[int, str] = {}
    for number, (line, record) in enumerate(zip(lines, _parse_all(lines), strict=True), 1):
        _refuse_newer(path, record)
        if not record and (not line.strip() or (number == len(lines) and _is_torn(line))):
            continue
        if fault := fault_in(record, heads):
            faults[number] = fault
        elif "head" in record:
            heads[record["id"]] = record["head"]
        else:
            yield Stored(heads[record["of"]], record)
    if faults and not quiet:
        (first, fault), *others = faults.items()
        more = ", ".join(str(number) for number, _ in others[:_MOST_LINES_NAMED])
        more = f"; also {more}{', ...' * (len(others) > _MOST_LINES_NAMED)}" if others else ""
        notify(f"{path}: left out {len(faults)} damaged line(s), from line {first} ({fault}){more}")


def latest_runs(runs: Iterable[Stored], code: str) -> dict[str, dict[RunKey, Record]]:
    """For each machine, the last record of each run that this code made since any other did.

    The newest runs of a series speak for it, so a return to older code must measure again.
    """
    machines: dict[str, dict[RunKey, Record]] = {}
    for stored in runs:
        if stored.head["columns"]["code"] == code:
            machines.setdefault(stored.head["columns"]["machine"], {})[stored.key] = stored.run
        else:
            machines.clear()
    return machines


def cannot_write(path: Path, error: OSError) -> InputError:
    return InputError(f"cannot write {path}: {error.strerror}; finished runs are kept, and the same command resumes")


class SeriesLog:
    """The one writer of a series' file. Opening waits for any other, such as an earlier cluster job."""

    def __init__(self, path: Path, head: Record) -> None:
        self.path = path
        self._id = digest(head, 8)
        self._heading: Record | None = {"format": FORMAT, "id": self._id, "head": head}
        self._synced = time.monotonic()

    def __enter__(self) -> "SeriesLog":
        import fcntl  # here, since reading must work where there is none

        try:
            self.path.parent.mkdir(parents=True, exist_ok=True)
            self._file = os.open(self.path, os.O_RDWR | os.O_CREAT | os.O_APPEND, 0o666)
        except OSError as error:
            raise cannot_write(self.path, error) from None
        try:
            # Some cluster file systems have no locks. Reading drops a doubled run anyway.
            with contextlib.suppress(OSError):
                fcntl.flock(self._file, fcntl.LOCK_EX)
            self._mend()
        except BaseException:
            os.close(self._file)
            raise
        return self

    def __exit__(self, *exception: object) -> None:
        with contextlib.suppress(OSError):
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

    def append(self, run: Record) -> None:
        records = [self._heading] if self._heading else []
        records.append({"format": FORMAT, "of": self._id, **run})
        self._write("".join(json.dumps(record, separators=(",", ":")) + "\n" for record in records).encode())
        self._heading = None
