"""A whole sweep: plan it, find what is missing, launch that, and say how it went."""

import collections
import contextlib
import dataclasses
import itertools
import os
import shlex
import sys
from collections.abc import Generator, Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import filelock
from tqdm import tqdm

from kclique.experiments.store.machine import current_commit, describe_machine
from kclique.experiments.store.records import SERIES_FOLDER, check_format, latest_runs, read_runs
from kclique.experiments.sweeps import plugins
from kclique.experiments.sweeps.budget import Sitting
from kclique.experiments.sweeps.composition import Composition
from kclique.experiments.sweeps.dry_run import print_plan
from kclique.experiments.sweeps.launchers import launch
from kclique.experiments.sweeps.plan import plan
from kclique.experiments.sweeps.series import Planned
from kclique.experiments.sweeps.settings import parse_overrides, read_grids
from kclique.support.errors import InputError
from kclique.support.notices import notify

if TYPE_CHECKING:
    import pandas as pd

_MOST_NOTICES = 20
_GRAVITY = ("wrong", "error", "memory", "timeout", "skipped")


def _progress(pending: Sequence[Planned]) -> Generator[Planned, None, None]:
    in_log = not sys.stderr.isatty()  # where every redraw is kept
    with tqdm(total=len(pending), unit="series", mininterval=10 if in_log else 0.1, miniters=1, smoothing=0) as bar:
        for series in pending:
            bar.set_postfix_str(series.name.rpartition("-")[0], refresh=not in_log)
            yield series
            bar.update()


@contextlib.contextmanager
def _owning(out: Path) -> Iterator[None]:
    lock = filelock.FileLock(out / ".lock", blocking=False)
    try:
        (out / SERIES_FOLDER).mkdir(parents=True, exist_ok=True)
        lock.acquire()
    except filelock.Timeout:
        raise InputError(f"another sweep is writing to {out}; wait for it, or choose another out") from None
    except OSError as error:
        raise InputError(f"cannot write results to {out}: {error.strerror}") from None
    try:
        yield
    finally:
        lock.release()


@dataclasses.dataclass(frozen=True)
class Sweep:
    """A sweep that has been checked, and has written nothing yet."""

    planned: list[Planned]
    out: Path
    plugin_files: list[str]
    composition: Composition  # the first experiment's, which says how to launch
    command: str

    @classmethod
    def of(cls, overrides: Sequence[str], *, full: bool = False, config_dir: Path | None = None) -> "Sweep":
        typed, for_hydra = parse_overrides(overrides)
        composed = [Composition(name, for_hydra, config_dir) for name in map(str, typed.pop("experiment", []))]
        composed = composed or [Composition(None, for_hydra, config_dir)]
        if any(other.content["hydra"]["launcher"] != composed[0].content["hydra"]["launcher"] for other in composed):
            raise InputError("the experiments ask for different launchers; run them one at a time")
        grids = [grid for composition in composed for grid in read_grids(composition, typed, full=full)]
        outs = {str(out) for grid in grids for out in grid.choices["out"]}
        if len(outs) != 1 or "" in outs:
            raise InputError("out must name one folder")
        files = list(dict.fromkeys(str(name) for grid in grids for name in grid.choices["plugins"]))
        plugins.load_files(files)
        planned = plan(grids, typed)
        flags = [] if config_dir is None else ["--config-dir", str(config_dir)]
        command = shlex.join(["kclique", "sweep", *flags, *overrides])
        return cls(planned, Path(os.path.expanduser(outs.pop())), files, composed[0], command)

    def _stored(self, series: Planned) -> list[dict]:
        """The series' runs on each machine that counts: this one, or any if the jobs go to a cluster."""
        machines = latest_runs(read_runs(series.path(self.out)), series.code)
        if self.composition.launcher in ("BasicLauncher", "JoblibLauncher", "LocalLauncher"):
            return [machines.get(describe_machine()["id"], {})]
        return list(machines.values())

    def pending(self) -> list[Planned]:
        for path in (self.out / SERIES_FOLDER).glob("*.jsonl"):
            check_format(path)
        return [series for series in self.planned if not any(map(series.is_finished, self._stored(series)))]

    def _outcomes(self) -> Iterator[tuple[Planned, object, str, str]]:
        """The series, point, status and reason of every planned run."""
        for series in self.planned:
            machines = self._stored(series)
            for key in itertools.chain(*series.rounds()):
                attempts = (runs[key] for runs in machines if key in runs)
                record = max(attempts, key=lambda run: run["time"], default={"status": "missing"})
                yield series, key[0], record["status"], record.get("reason", "")

    def _summarize(self) -> bool:
        statuses: collections.Counter[str] = collections.Counter()
        troubles: dict[object, str] = {}
        for series, point, status, reason in self._outcomes():
            statuses[status] += 1
            where = series.name if point is None else f"{series.name} at {series.axis}={point}"
            if point in series.unsupported:
                troubles[reason] = f"skipped: {reason}"
            elif reason and reason != series.over_budget and not reason.startswith("after "):
                troubles.setdefault((series.name, status), f"{status}: {where}: {reason}")
        gravest_first = sorted(troubles.values(), key=lambda text: _GRAVITY.index(text.partition(":")[0]))
        for text in gravest_first[:_MOST_NOTICES]:
            notify(text)
        if len(troubles) > _MOST_NOTICES:
            notify(f"and {len(troubles) - _MOST_NOTICES} more; see the column `reason` of measurements.csv")
        tally = ", ".join(f"{count} {status}" for status, count in statuses.most_common())
        notify(f"{len(self.planned)} series; runs: {tally}")
        return not (statuses["wrong"] or statuses["error"] or statuses["missing"])

    def run(self) -> bool:
        """Measure what is missing or failed. Returns whether no run was wrong, crashed or got lost."""
        cases = [case for series in self.planned for case in series.cases()]
        parcels = plugins.pack([*cases, *(case.twin for case in cases if case.twin)], self.plugin_files)
        sitting = Sitting(self.out.resolve(), os.getcwd(), parcels, self.command, current_commit())
        with _owning(self.out):
            pending = self.pending()
            if len(pending) < len(self.planned):
                notify(f"{len(self.planned) - len(pending)} of {len(self.planned)} series are finished already")
            try:
                failure = pending and launch(pending, sitting, self.composition, _progress)
            except KeyboardInterrupt:
                notify(f"finished runs are kept in {self.out}; to resume, run the same command again")
                raise
            if failure:
                notify(str(failure))
            return self._summarize() and not failure


def sweep(*overrides: str) -> "pd.DataFrame":
    """Run a sweep, given as on the command line, and return the rows of its series.

    It writes the records and measurements.csv, but no report. A failed run is a row, not an exception.

    >>> import tempfile
    >>> with tempfile.TemporaryDirectory() as out:
    ...     frame = sweep("algo=naive,bitset", "sizes=16,32", "seeds=0", "repeats=1", f"out={out}")
    >>> frame["status"].tolist()
    ['ok', 'ok', 'ok', 'ok']
    """
    from kclique.experiments.store.frames import frame_of, write_measurements

    checked = Sweep.of([text for text in overrides if text not in ("--dry-run", "-m", "--multirun")])
    if "--dry-run" in overrides:
        print_plan(checked.planned, checked.pending())
        return frame_of([])
    checked.run()
    write_measurements(frame_of(sorted((checked.out / SERIES_FOLDER).glob("*.jsonl"))), checked.out)
    frame = frame_of(series.path(checked.out) for series in checked.planned)
    current = frame["series"].map({series.name: series.code for series in checked.planned})
    return frame[frame["code"] == current].reset_index(drop=True)


def run_experiments(names: Sequence[str], out: str | os.PathLike[str], *, full: bool = False) -> bool:
    """Run experiments into one folder. Returns whether no run was wrong or crashed."""
    checked = Sweep.of([f"experiment={','.join(names)}", f"out={os.fspath(out)}"], full=full)
    only = ["--only", names[0]] if len(names) == 1 else []
    command = shlex.join(["kclique", "reproduce", *(["--full"] if full else []), *only])
    return dataclasses.replace(checked, command=command).run()
