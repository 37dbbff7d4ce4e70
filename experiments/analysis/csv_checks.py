"""Two slips that give a table a wrong exponent: rows of several benchmarks as one, and a throughput as a time."""

import re
from collections.abc import Collection

import numpy as np
import pandas as pd

from kclique.experiments.analysis.harnesses import NAMES
from kclique.experiments.analysis.points import MIN_SIZES, numbers

_REPEAT = re.compile(
    r"(param\w*\W*)?(status|seed|rep|repeat|repetition|replicate|run|trial|sample|iter|iteration|round|attempt|fork)"
    r"([ _]?(id|index|no|number))?|.*_seed|date|time(stamp)?",
    re.IGNORECASE,
)
_LABEL = re.compile(rf"{'|'.join(NAMES)}|algorithm|tool|method|impl\w*|variant|version|program|test", re.IGNORECASE)
_RATE = re.compile(r"(?<![a-z])(ops|rate|qps|hz)(?![a-z])|flops|throughput|thrpt|per.?sec|/s", re.IGNORECASE)
_SPREAD_OF_REPEATS = 1.1


def separating_columns(rows: pd.DataFrame, x: str, y: str, pooled: Collection[str]) -> list[str]:
    """The columns whose values tell benchmarks apart, names first."""
    rows = rows[rows[x].notna() & rows[y].notna()]
    if rows[x].nunique() < MIN_SIZES or {"series", "code"} <= set(rows):
        return []  # there will be no fit, or these are our own results, whose series say it all
    others = [str(name) for name in rows if name not in (x, y, *pooled) and not _REPEAT.fullmatch(str(name))]
    # Columns that split the rows in the same way are one.
    splits = {name: tuple(pd.factorize(rows[name])[0]) for name in others if rows[name].nunique() > 1}
    ignored = {tuple(pd.factorize(rows[name])[0]) for name in pooled}
    found = [name for name, split in splits.items() if split not in ignored and _separates(rows, name, x, y)]
    return sorted(found, key=lambda name: not _LABEL.fullmatch(name))


def _separates(rows: pd.DataFrame, name: str, x: str, y: str) -> bool:
    runs = rows.groupby([name, x]).size()
    sizes = runs.groupby(level=0).size()  # of each value
    if _LABEL.fullmatch(name):
        return bool(sizes.max() > 1)
    # A setting has the same number of runs at each size; a measurement with few values has not.
    is_regular = runs.groupby(level=0).agg(lambda counts: counts.value_counts().max()) >= 0.75 * sizes
    series = sizes.index[is_regular & (sizes >= min(MIN_SIZES, rows[x].nunique() // 2 + 1))]
    own = rows[rows[name].isin(series)]
    if len(series) < 2 or 4 * len(own) < 3 * len(rows) or (own.groupby(x)[name].nunique() > 1).sum() < 2:
        return False
    if set(series) not in ({str(first + i) for i in range(len(series))} for first in (0, 1)):
        return True
    # Values that count up number the repeats, unless their times drift apart by more than their noise.
    logs = own.assign(**{y: np.log(np.abs(numbers(own, y)) + 1e-300)}).pivot_table(y, x, name, aggfunc="median")
    offsets = logs.dropna().sub(logs.dropna().mean(axis=1), axis=0).to_numpy()
    if len(offsets) < 3:
        return True
    places = np.vander(np.arange(len(offsets)), 2)
    lines = places @ np.linalg.lstsq(places, offsets)[0]
    noise = np.sqrt(((offsets - lines) ** 2).sum() / (offsets.size - 2 * offsets.shape[1]))
    return bool(np.ptp(lines, axis=1).max() > max(np.log(_SPREAD_OF_REPEATS), 6 * noise))


def is_throughput(y: str, trend: float, degree: float | None) -> bool:
    """Whether a column whose trend with the size has this sign cannot be the time that the model means."""
    return trend < 0 and ((degree or 0) >= 1 or _RATE.search(y) is not None)
