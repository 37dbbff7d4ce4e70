"""From the runs of one series to the points that a fit sees: one a size."""

import math
import re
import statistics
from collections.abc import Collection
from dataclasses import dataclass

import numpy as np
import pandas as pd

from kclique.algos.core.task import tasks
from kclique.experiments.analysis.regression import Floats, regress
from kclique.experiments.analysis.verdicts import COUNTED
from kclique.experiments.store.validation import WRONG
from kclique.support.errors import InputError, unknown_name

MIN_SIZES = 4
IDENTITY = ("series", "machine", "code", "algo", "generator", "task", "k", "r", "threads")
_PER_PART = re.compile(r"\d+(x\d+)+")


@dataclass(frozen=True)
class Points:
    x: Floats
    y: Floats
    model: Floats | None  # the expected cost at each x, where there is one
    notes: tuple[str, ...]


def require_columns(frame: pd.DataFrame, *names: str) -> None:
    if not isinstance(frame, pd.DataFrame):
        raise InputError(f"expected a pandas DataFrame, not {type(frame).__name__}")
    for name in names:
        if name not in frame:
            raise unknown_name("column", name, map(str, frame.columns))


def identity(frame: pd.DataFrame, x: str | None, *more: str) -> list[str]:
    """The columns that tell series apart. What varies along one series' axis is fixed by `series` for the others."""
    varying = {x, *(frame["axis"].unique() if "axis" in frame else ())}
    return [name for name in (*IDENTITY, *more) if name in frame and name not in varying]


def mixed_column(frame: pd.DataFrame, x: str) -> str | None:
    """The first column that shows the rows to come from more than one series."""
    return next((name for name in identity(frame, x) if frame[name].nunique() > 1), None)


def complete_points(frame: pd.DataFrame, x: str) -> pd.DataFrame:
    """The finished runs, but for an x where one gave no result: those that finished are the lucky ones."""
    if "status" not in frame or (ok := frame["status"] == "ok").all():
        return frame
    return frame[ok & ~frame[x].isin(frame[x][~ok & ~frame["status"].isin(["skipped", *WRONG])])]


def left_out(statuses: pd.Series) -> str:
    tally = statuses[statuses != "ok"].fillna("no status").astype(str).value_counts()
    return f"Runs left out: {', '.join(f'{count} {status}' for status, count in tally.items())}."


def _number(name: str, value: object) -> float:
    if isinstance(value, str) and _PER_PART.fullmatch(value):
        sides = [int(side) for side in value.split("x")]
        return round(math.prod(sides) ** (1 / len(sides)), 12)
    try:
        return math.nan if pd.isna(value) else float(value)  # type: ignore[arg-type]
    except (TypeError, ValueError):
        raise InputError(f"column {name!r} holds {value!r}, which is not a number") from None


def numbers(frame: pd.DataFrame, name: str) -> Floats:
    """A column as floats. A block such as "3x2x2" counts as the geometric mean of its sides."""
    column = frame[name]
    if pd.api.types.is_numeric_dtype(column):
        return column.to_numpy(dtype=float, na_value=np.nan)
    return np.array([_number(name, value) for value in column], dtype=float)


def stopped_early(frame: pd.DataFrame) -> np.ndarray:
    """Whether each run stopped at its first clique, or at its limit, and so timed luck rather than a whole search."""
    if not {"answer", "task"} <= set(frame):
        return np.zeros(len(frame), bool)
    first = frame["task"].isin([name for name, task in tasks().items() if task.stops_at_first])
    return numbers(frame, "answer") >= np.where(first, 1, numbers(frame, "limit") if "limit" in frame else np.inf)


def typical(values: Collection[float], y: str) -> float:
    """The median; of two times the lower, as their mean would follow a slow one."""
    return float(min(values) if len(values) == 2 and y not in COUNTED else statistics.median(values))


def _require_above(name: str, values: Floats, floor: float) -> None:
    bad = values[(values <= floor) | np.isinf(values)]
    if len(bad):
        wanted = {0: "positive and finite", 1: "finite and above 1"}.get(int(max(floor, -1)), "finite")
        raise InputError(f"column {name!r} holds {bad[0]:g}, but every value must be {wanted}")


def _lone_slow_run(x: Floats, y: Floats, runs: np.ndarray) -> int | None:
    """An inner size whose only run lies far above a curve that the other sizes follow closely.

    The two ends are never dropped: there a slow run cannot be told from a real bend.
    """
    if len(x) < 6:
        return None
    inner = regress(np.log(y), np.log(x)).residuals[1:-1]
    index = 1 + int(inner.argmax())
    if runs[index] > 1:
        return None
    excess = regress(np.log(y), np.log(x), np.eye(len(x))[index]).coefficient(2)
    return index if excess.value > max(math.log(1.5), 3 * (excess.high - excess.value)) else None


def collect(frame: pd.DataFrame, x: str, y: str, model: str, cost: str | None) -> Points:
    """The typical y, and the typical value of the column `cost`, at each x whose runs finished."""
    require_columns(frame, x, y, *([cost] if cost else []))
    if column := mixed_column(frame, x):
        raise InputError(
            f"the rows hold {frame[column].nunique()} values of {column!r}, and a fit takes one series: "
            "select one, or use kclique.fits"
        )
    rows = complete_points(frame, x)
    notes = [left_out(frame["status"])] if len(rows) < len(frame) else []
    xs, ys = numbers(rows, x), numbers(rows, y)
    costs = numbers(rows, cost) if cost else np.ones(len(rows))
    filled = ~np.isnan(xs + ys + costs)
    if not filled.all():
        notes.append(f"Rows left out for an empty cell: {int((~filled).sum())}.")
    xs, ys, costs = xs[filled], ys[filled], costs[filled]
    _require_above(x, xs, {"log": 1, "power": 0, "linear": -math.inf}[model])
    _require_above(y, ys, 0)
    _require_above(cost or "", costs, 0)
    sizes, runs = np.unique(xs, return_counts=True)
    if len(sizes) < MIN_SIZES:
        raise InputError(
            f"a fit needs at least {MIN_SIZES} sizes (values of {x!r}) with finished runs, and there are {len(sizes)}"
        )
    values, expected = (np.array([typical(part[xs == size], y) for size in sizes]) for part in (ys, costs))
    slow = _lone_slow_run(sizes, values / expected, runs) if y not in COUNTED and model != "linear" else None
    if slow is not None:
        notes.append(f"The only run at {x} = {sizes[slow]:g} is far slower than the rest, and is left out.")
        sizes, values, expected = (np.delete(part, slow) for part in (sizes, values, expected))
    return Points(sizes, values, expected if cost else None, tuple(notes))
