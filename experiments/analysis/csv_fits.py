"""The fits of a user's table, a group of rows at a time, as text and as JSON."""

import dataclasses
import shlex
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from kclique.experiments.analysis.csv_checks import is_throughput, separating_columns
from kclique.experiments.analysis.fitting import Fit, fit, interval_text
from kclique.experiments.analysis.points import mixed_column
from kclique.support.errors import InputError


@dataclasses.dataclass(frozen=True)
class GroupFit:
    group: dict[str, str]
    x: str
    y: str
    fit: Fit

    @property
    def name(self) -> str:
        return _name(self.group)


def _name(group: dict[str, str]) -> str:
    return ", ".join(f"{column}={value}" for column, value in group.items())


def fit_groups(
    runs: pd.DataFrame, by: Sequence[str], x: str, y: str, pooled: Sequence[str] = (), **settings: Any
) -> tuple[list[GroupFit], list[str]]:
    """The fit of each group that has one, and notices. It is an error if none has."""
    results, failures = [], []
    for values, rows in runs.groupby(list(by), sort=False) if by and len(runs) else [((), runs)]:
        group = dict(zip(by, map(str, values), strict=False))
        rows = rows.drop(columns=list(pooled))
        if column := mixed_column(rows, x) or next(iter(separating_columns(runs.loc[rows.index], x, y, pooled)), None):
            raise InputError(
                f"the rows hold {rows[column].nunique()} values of {column!r}; add --by {shlex.quote(column)} "
                f"to fit each, or --pool {shlex.quote(column)} if they are repeats"
            )
        try:
            found = fit(rows.mask(rows == ""), x, y, **settings)
            ends = found.predict(np.array([min(found.residuals), max(found.residuals)]))
            if is_throughput(y, ends[1] - ends[0] if found.power is None else found.power, found.degree):
                raise InputError(f"{y!r} falls as {x} grows, so it is no time; for a throughput, add --invert")
            results.append(GroupFit(group, x, y, found))
        except InputError as error:
            failures.append(f"{_name(group)}: {error}" if group else str(error))
    if not results:
        raise InputError(failures[0])
    return results, [f"no fit for {failure}" for failure in failures]


def record(result: GroupFit) -> dict[str, Any]:
    return {"group": result.group, "x": result.x, "y": result.y, **dataclasses.asdict(result.fit)}


def text(result: GroupFit) -> str:
    found, x = result.fit, result.x
    formula = {
        "log": f"{found.c:.3g} * {x}^{found.degree or 0:g} / (log2 {x})^a",
        "power": f"{found.c:.3g} * {x}^a",
        "linear": f"{found.c:.3g} + a * {x}",
    }[found.model]
    lines = [
        result.name,
        f"{result.y} = {formula}",
        f"a = {interval_text(found)} (95% interval, from {len(found.residuals)} sizes)",
    ]
    if found.verdict:
        lines.append(
            f"verdict: {'' if found.verdict in ('below', 'above') else found.verdict + '. '}{found.explanation}"
        )
    if found.free_degree:
        lines.append(f"with the degree free, as a diagnostic: degree {found.free_degree}, a = {found.free_a}")
    shares = (f"{size:.10g}: {round(share, 3) + 0.0:+.1%}" for size, share in found.residuals.items())
    return "\n".join(filter(None, [*lines, f"residuals: {', '.join(shares)}", *found.notes]))
