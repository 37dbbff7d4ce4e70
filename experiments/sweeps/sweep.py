"""A whole sweep: plan it, find what is missing, launch that, and say how it went."""

import collections
import contextlib
import dataclasses
import functools
import importlib.util
import itertools
import os
import shlex
import sys
import time
from collections.abc import Generator, Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import filelock
from tqdm import tqdm

from kclique.experiments.store.machine import current_commit, describe_machine
from kclique.experiments.store.records import SERIES_FOLDER, Record, SeriesLog, check_format, latest_runs, read_runs
from kclique.experiments.store.soundness import STATUSES
from kclique.experiments.sweeps import plugins, slurm
from kclique.experiments.sweeps.budget import Sitting
from kclique.experiments.sweeps.composition import Composition
from kclique.experiments.sweeps.dry_run import print_plan
from kclique.experiments.sweeps.launchers import launch, launch_config
from kclique.experiments.sweeps.plan import plan
from kclique.experiments.sweeps.quotas import with_quotas
from kclique.experiments.sweeps.series import Planned
from kclique.experiments.sweeps.settings import parse_overrides, read_grids, with_presets
from kclique.support.errors import InputError
from kclique.support.notices import notify

if TYPE_CHECKING:
    import pandas as pd

_MOST_NOTICES = 20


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
        layers = itertools.product(composed, with_presets(typed, config_dir))
        grids = [grid for composition, own in layers for grid in read_grids(composition, own, full=full)]
        outs = {str(out) for grid in grids for out in grid.choices["out"]}
        if len(outs) != 1 or "" in outs:
            raise InputError("out must name one folder")
        files = list(dict.fromkeys(str(name) for grid in grids for name in grid.choices["plugins"]))
        plugins.load_files(files)
        out = Path(os.path.expanduser(outs.pop()))
        planned = with_quotas(plan(grids, typed), out)
        if composed[0].launcher == "SlurmLauncher":
            with composed[0].hydra():
                slurm.check_time_limit(launch_config(composed[0], planned, out).hydra.launcher, planned)
        flags = [] if config_dir is None else ["--config-dir", str(config_dir)]
        command = shlex.join(["kclique", "sweep", *flags, *overrides])
        return cls(planned, out, files, composed[0], command)

    def _counts(self, machine: str) -> bool:
        """Whether that machine's runs count: only this one's, or any if the jobs go to a cluster."""
        is_local = self.composition.launcher in ("BasicLauncher", "JoblibLauncher", "LocalLauncher")
        return not is_local or machine == self._machine

    @functools.cached_property
    def _machine(self) -> str:
        return describe_machine()["id"]

    def _stored(self, series: Planned) -> list[dict]:
        machines = latest_runs(read_runs(series.path(self.out)), series.code)
        return [runs for machine, runs in machines.items() if self._counts(machine)]

    def pending(self) -> list[Planned]:
        for path in (self.out / SERIES_FOLDER).glob("*.jsonl"):
            check_format(path)
        return [series for series in self.planned if not any(map(series.is_finished, self._stored(series)))]

    def _owe_again(self) -> None:
        """Store each planned run as skipped. So a requeued job, or the plain command, resumes a forced sweep."""
        for series in self.planned:
            path, keys = series.path(self.out), set(itertools.chain(*series.rounds()))
            latest = {
                (stored.head["columns"]["machine"], stored.key): stored
                for stored in read_runs(path)
                if stored.head["columns"]["code"] == series.code and stored.key in keys
            }
            own = [stored for (machine, _), stored in latest.items() if self._counts(machine)]
            for head, runs in itertools.groupby(own, lambda stored: stored.head):
                with SeriesLog(path, head) as log:
                    for point, seed, repeat in (stored.key for stored in runs):
                        owed = {"status": "skipped", "reason": "to be measured again", "time": int(time.time())}
                        log.append({"at": point, "seed": seed, "repeat": repeat, **series.computed(point), **owed})

    def _outcomes(self) -> Iterator[tuple[Planned, object, Record]]:
        """The series, point and last record of every planned run."""
        for series in self.planned:
            machines = self._stored(series)
            for key in itertools.chain(*series.rounds()):
                attempts = (runs[key] for runs in machines if key in runs)
                yield series, key[0], max(attempts, key=lambda run: run.get("time", 0), default={"status": "missing"})

    def _summarize(self) -> bool:
        statuses: collections.Counter[str] = collections.Counter()
        troubles: dict[object, tuple[str, str]] = {}
        unchecked, failed = 0, set()
        for series, point, record in self._outcomes():
            status, reason = record["status"], record.get("reason", "")
            unchecked += record.get("checked_by") == "nobody"
            statuses[status] += 1
            if status not in ("ok", "wrong", "skipped"):
                failed.add(series.name)
            where = series.name if point is None else f"{series.name} at {series.axis}={point}"
            is_consequence = status == "skipped" and series.name in failed
            if point in series.unsupported:
                troubles[series.unsupported[point]] = "skipped", series.unsupported[point]
            elif reason and reason != series.over_budget and not is_consequence:
                troubles.setdefault((series.name, status), (status, f"{where}: {reason}"))
        for status, text in sorted(troubles.values(), key=lambda trouble: STATUSES.index(trouble[0]))[:_MOST_NOTICES]:
            notify(f"{status}: {text}")
        if len(troubles) > _MOST_NOTICES:
            notify(f"and {len(troubles) - _MOST_NOTICES} more; see the column `reason` of measurements.csv")
        if unchecked:
            notify(f"{unchecked} run(s) were too large to check, and count as ok; their checked_by is nobody")
        tally = ", ".join(f"{count} {status}" for status, count in statuses.most_common())
        notify(f"{len(self.planned)} series; runs: {tally}")
        return not (statuses["wrong"] or statuses["error"] or statuses["missing"])

    def run(self, force: bool = False) -> bool:
        """Measure what is missing or failed, or all with `force`. Returns whether no run was wrong, crashed or lost."""
        if importlib.util.find_spec("fcntl") is None:
            raise InputError("a sweep needs Linux, macOS or WSL; load, report, fit and plot work here too")
        cases = [case for series in self.planned for case in series.cases()]
        parcels = plugins.pack([*cases, *(case.twin for case in cases if case.twin)], self.plugin_files)
        sitting = Sitting(self.out.resolve(), os.getcwd(), parcels, self.command, current_commit())
        with _owning(self.out):
            pending = self.pending()
            if force:
                self._owe_again()
                pending = self.planned
            if len(pending) < len(self.planned):
                notify(f"{len(self.planned) - len(pending)} of {len(self.planned)} series are finished already")
            try:
                failure = pending and launch(pending, sitting, self.composition, _progress)
            except KeyboardInterrupt:
                again = "it again without --force" if force else "the same command again"
                notify(f"finished runs are kept in {self.out}; to resume, run {again}")
                raise
            if failure:
                notify(str(failure))
            return self._summarize() and not failure


def sweep(*overrides: str) -> "pd.DataFrame":
    """Run a sweep, given as on the command line, and return the rows of its series.

    `overrides` are the words after `kclique sweep`: KEY=VALUE, and the flags "--dry-run" and "--force".
    It writes the records and measurements.csv, but no report. A failed run is a row, not an exception.

    >>> import tempfile
    >>> with tempfile.TemporaryDirectory() as out:
    ...     frame = sweep("algo=naive,bitset", "sizes=16,32", "seeds=0", "repeats=1", f"out={out}")
    >>> frame["status"].tolist()
    ['ok', 'ok', 'ok', 'ok']
    """
    from kclique.experiments.store.frames import frame_of, write_measurements

    checked = Sweep.of([text for text in overrides if text not in ("--dry-run", "--force", "-m", "--multirun")])
    if "--dry-run" in overrides:
        print_plan(checked.planned, checked.planned if "--force" in overrides else checked.pending())
        return frame_of([])
    checked.run("--force" in overrides)
    write_measurements(frame_of(sorted((checked.out / SERIES_FOLDER).glob("*.jsonl"))), checked.out)
    frame = frame_of((series.path(checked.out) for series in checked.planned), quiet=True)
    current = frame["series"].map({series.name: series.code for series in checked.planned})
    return frame[frame["code"] == current].reset_index(drop=True)


def run_experiments(names: Sequence[str], out: str | os.PathLike[str], command: str, *, full: bool = False) -> bool:
    """Run experiments into one folder, as the work of `command`. Returns whether no run was wrong or crashed."""
    checked = Sweep.of([f"experiment={','.join(names)}", f"out={os.fspath(out)}"], full=full)
    return dataclasses.replace(checked, command=command).run()
