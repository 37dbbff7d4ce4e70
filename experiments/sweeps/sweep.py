"""A whole sweep: plan it, find what is missing, launch that, and say how it went."""

import contextlib
import dataclasses
import functools
import importlib.util
import itertools
import os
import shlex
import sys
from collections.abc import Collection, Generator, Iterator, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from hydra.core.utils import env_override
from tqdm import tqdm

from kclique.experiments.store.latest import ON_CLUSTER, current, read_latest
from kclique.experiments.store.machine import current_commit, describe_machine, software
from kclique.experiments.store.outputs import MEASUREMENTS, Outputs
from kclique.experiments.store.private_paths import private_paths
from kclique.experiments.store.records import SERIES_FOLDER, RunKey, SeriesLog, Stored, lock, read_file
from kclique.experiments.sweeps import slurm
from kclique.experiments.sweeps.budget import SweepContext
from kclique.experiments.sweeps.composition import Composition
from kclique.experiments.sweeps.dry_run import print_plan
from kclique.experiments.sweeps.expected_runs import with_expected_runs
from kclique.experiments.sweeps.fingerprints import entries
from kclique.experiments.sweeps.launchers import launch, launch_config, placement
from kclique.experiments.sweeps.outcome import Runs, tell_outcome
from kclique.experiments.sweeps.plan import plan
from kclique.experiments.sweeps.planned import Planned
from kclique.experiments.sweeps.settings import parse_overrides, read_grids, resolved_out, with_presets
from kclique.experiments.worker import plugins
from kclique.support.errors import InputError
from kclique.support.notices import notify
from kclique.support.sources import digest

if TYPE_CHECKING:
    import pandas as pd


def _progress(pending: Sequence[Planned]) -> Generator[Planned, None, None]:
    in_log = not sys.stderr.isatty()  # where every redraw is kept
    with tqdm(total=len(pending), unit="series", mininterval=10 if in_log else 0.1, miniters=1, smoothing=0) as bar:
        for series in pending:
            bar.set_postfix_str(series.name.rpartition("-")[0], refresh=not in_log)
            yield series
            bar.update()


@contextlib.contextmanager
def _owning(out: Path) -> Iterator[None]:
    with contextlib.ExitStack() as cleanup:
        try:
            (out / SERIES_FOLDER).mkdir(parents=True, exist_ok=True)
            if not lock(cleanup.enter_context((out / ".lock").open("a")).fileno(), wait=False):
                notify(f"the file system of {out} has no locks, so see to it that no other sweep writes there")
        except BlockingIOError:
            raise InputError(f"another sweep is writing to {out}; wait for it, or choose another out") from None
        except OSError as error:
            raise InputError(f"cannot write results to {out}: {error.strerror}") from None
        yield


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
        with composed[0].hydra():  # it brings ${now:...}
            out = Path(os.path.expanduser(resolved_out(outs.pop(), grids)))
        planned = with_expected_runs(plan(grids, typed), out)
        if composed[0].launcher == "SlurmLauncher":
            with composed[0].hydra():
                slurm.check_time_limit(launch_config(composed[0], planned, out).hydra.launcher, planned)
        flags = [] if config_dir is None else ["--config-dir", str(config_dir)]
        command = shlex.join(["kclique", "sweep", *flags, *overrides])
        return cls(planned, out, files, composed[0], command)

    @functools.cached_property
    def _machine(self) -> tuple[str, str]:
        """The ids of this machine and of its software alone, as a job will find them."""
        with env_override({name: str(value) for name, value in self.composition.config.hydra.job.env_set.items()}):
            return describe_machine()["id"], digest(software())

    @functools.cached_property
    def _context(self) -> SweepContext:
        cases = [one for series in self.planned for case in series.cases() for one in (case, case.twin) if one]
        return SweepContext(
            out=self.out.resolve(),
            folder=os.getcwd(),
            plugins=plugins.pack((entry for case in cases for entry in entries(case)), self.plugin_files),
            command=self.command,
            commit=current_commit(),
            placement=placement(self.composition),
            software=self._machine[1],
            private_paths=private_paths(),
        )

    def _stored(self) -> tuple[Runs, list[Stored]]:
        """Each series' finished runs on the machine that has the most; and all runs that others have overruled."""
        files = read_latest((self.out / SERIES_FOLDER).glob("*.jsonl"))
        machine = None if self._context.placement == ON_CLUSTER else self._machine[0]
        found: Runs = {}
        for series in self.planned:
            runs, pending = files.get(series.path(self.out), ([], set()))
            machines: dict[str, dict[RunKey, Stored]] = {}
            for one in current(runs):
                if self._context.takes(one, series, machine) and one.key not in pending:
                    machines.setdefault(one.head["columns"]["machine"], {})[one.key] = one
            own = max(
                machines.values(), key=lambda own: (len(own), max(one.run["time"] for one in own.values())), default={}
            )
            found[series] = {key: own.get(key) for key in itertools.chain(*series.rounds())}
        return found, [one for own in files.values() for one in own.runs if one.run.get("overruled")]

    def pending(self, force: bool = False) -> dict[Planned, list[RunKey]]:
        """The runs to make, for each series that has any."""
        pending = {
            series: [key for key, one in runs.items() if force or not series.is_settled(key, one and one.run)]
            for series, runs in self._stored()[0].items()
        }
        return {series: keys for series, keys in pending.items() if keys}

    def _measure(self, pending: Mapping[Planned, Collection[RunKey]], wait: bool) -> str:
        """Stores the plan first. By it, a report knows what is unfinished, and a requeued job what is left."""
        for series in self.planned:
            keys, path = pending.get(series, ()), series.path(self.out)
            if keys or (series not in pending and read_file(path)[1].pending()):
                with contextlib.suppress(BlockingIOError), SeriesLog(path, wait=wait) as log:  # a job is still at it
                    log.plan(keys)
        return launch(list(pending), self._context, self.composition, _progress) if pending else ""

    def _settle_disputes(self, runs: Runs) -> str:
        """Make the runs that contradict each other once more, with ample time for their checks."""
        pending = {
            series: [key for key, one in own.items() if one and one.run.get("overruled")]
            for series, own in runs.items()
        }
        again = {
            dataclasses.replace(series, disputed=frozenset(keys)): keys for series, keys in pending.items() if keys
        }
        notify(f"{sum(map(len, again.values()))} runs contradict others; checking them at greater length")
        return dataclasses.replace(self, planned=list(again))._measure(again, wait=True)

    def run(self, force: bool = False, outputs: Sequence[str] = ()) -> bool:
        """Measure what is missing or failed, or all with `force`. Returns whether no run was wrong, crashed or lost.

        It refuses to begin if the `outputs` that are to follow would replace a file of the user's.
        """
        if importlib.util.find_spec("fcntl") is None:
            raise InputError("a sweep needs Linux, macOS or WSL; load, report, fit and plot work here too")
        (own := Outputs(self.out)).require_free(outputs)
        pending = self.pending(force)
        with _owning(self.out):
            own.write({})  # from now on, only what that list names is ours
            if len(pending) < len(self.planned):
                notify(f"{len(self.planned) - len(pending)} of {len(self.planned)} series are finished already")
            try:
                failure = self._measure(pending, wait=force)
                runs, overruled = self._stored()
                if not failure and any(
                    one and one.run.get("overruled") for made in runs.values() for one in made.values()
                ):
                    failure = self._settle_disputes(runs)
                    runs, overruled = self._stored()
            except KeyboardInterrupt:
                again = "it again without --force" if force else "the same command again"
                notify(f"finished runs are kept in {self.out}; to resume, run {again}")
                raise
            if failure:
                notify(failure)
            return tell_outcome(runs, overruled) and not failure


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
    import pandas as pd

    from kclique.experiments.store.frames import frame_of, measurements

    checked = Sweep.of([text for text in overrides if text not in ("--dry-run", "--force", "-m", "--multirun")])
    if "--dry-run" in overrides:
        print_plan(checked.planned, checked.pending("--force" in overrides))
        return frame_of([])
    checked.run("--force" in overrides, [MEASUREMENTS])
    frame = frame_of(sorted((checked.out / SERIES_FOLDER).glob("*.jsonl")))
    Outputs(checked.out).write({MEASUREMENTS: measurements(frame, checked.out)})
    places = {(series.name, series.code): place for place, series in enumerate(checked.planned)}
    order = pd.Series([places.get(key) for key in zip(frame["series"], frame["code"], strict=True)], dtype=float)
    return frame.loc[order.dropna().sort_values(kind="stable").index].reset_index(drop=True)
