"""What --dry-run prints in place of running."""

from collections.abc import Collection, Sequence

from kclique.experiments.sweeps.budget import most_seconds
from kclique.experiments.sweeps.planned import Planned


def _duration(seconds: float) -> str:
    if seconds < 120:
        return f"{seconds:.0f} s"
    return f"{seconds / 60:.0f} min" if seconds < 7200 else f"{seconds / 3600:.1f} h"


def print_plan(planned: Sequence[Planned], pending: Collection[Planned]) -> None:
    for series in planned:
        if not series.cases():
            state = f"skipped: {next(iter(series.unsupported.values()))}"
        else:
            state = f"at most {_duration(most_seconds(series))}" if series in pending else "finished"
        points = "" if series.points == (None,) else f"{series.axis}={','.join(map(str, series.points))}"
        runs = f"{len(series.seeds) * series.repeats} run(s) a point"
        print("  ".join(filter(None, [series.name, series.setting, points, runs, state])))
    runnable = [series for series in pending if series.cases()]
    print(
        f"{len(planned)} series, {len(runnable)} to measure: "
        f"budgets of {_duration(sum(series.budget for series in runnable))} in all, and at most "
        f"{_duration(sum(map(most_seconds, runnable)))} if each ends in a time-out, compiling and checking aside"
    )
