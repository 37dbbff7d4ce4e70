"""How many times faster each algorithm is than one of them, point by point."""

from collections.abc import Sequence

import pandas as pd

from kclique.experiments.analysis.measured import Measured, split
from kclique.experiments.analysis.points import require_columns
from kclique.experiments.analysis.races import counterpart, paired
from kclique.experiments.store.frames import without_tests
from kclique.support.errors import InputError, unknown_name

BASELINE = "bitset"
_LEADING = ("algo", "generator", "task", "k", "n")
_TRAILING = ("setting", "r", "threads", "limit", "experiment", "series", "axis", "fixed", "machine", "code")


def require_baseline(all_series: Sequence[Measured], over: str) -> None:
    if over not in (algos := {one.algo for one in all_series}):
        unknown = unknown_name("algorithm among these runs", over, algos)
        raise InputError(f"{unknown} (over or --over names the baseline)")


def speedups_of(all_series: Sequence[Measured], over: str, y: str = "seconds") -> pd.DataFrame:
    rows, axes = [], []
    for one in all_series:
        if one.trusted and (other := counterpart(one, all_series, over)) and other is not one:
            naming = {name: one.get(name) for name in (*_LEADING, *_TRAILING)}
            axes.append(one.axis)
            for at, (own, theirs) in paired(one.runs(y), other.runs(y)).items():
                rows += [naming | {one.axis: at, "speedup": theirs / own, y: own, f"over_{y}": theirs}] if own else []
    return pd.DataFrame(rows, columns=list(dict.fromkeys([*_LEADING, *axes, "speedup", y, f"over_{y}", *_TRAILING])))


def speedups(frame: pd.DataFrame, over: str = BASELINE, y: str = "seconds") -> pd.DataFrame:
    """A row for each series of `frame`, and each point at which the algorithm `over` ran the same instances.

    `speedup` is `over_seconds / seconds`, of the median times on the seeds that both ran: above 1 is faster. With
    `y="work"` it is `over_work / work`.

    >>> import pandas as pd, kclique
    >>> runs = pd.DataFrame({"algo": ["mine", "theirs"] * 2, "n": [64, 64, 128, 128], "seconds": [1, 2, 4, 16]})
    >>> kclique.speedups(runs, over="theirs")[["algo", "n", "speedup"]].values.tolist()
    [['mine', 64, 2.0], ['mine', 128, 4.0]]
    """
    require_columns(frame, "algo", "seconds", y, *([] if "axis" in getattr(frame, "columns", ()) else ["n"]))
    all_series = split(without_tests(frame))
    require_baseline(all_series, over)
    table = speedups_of(all_series, over, y)
    if table.empty:
        raise InputError(f"no other series finished on the same instances as {over}, with the same task and machine")
    return table
