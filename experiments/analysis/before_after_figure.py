"""A comparison as a table for a terminal, and as a figure with a row a series."""

import math
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from kclique.experiments.analysis import style
from kclique.experiments.analysis.regression import two_places
from kclique.support.cells import aligned, shortened

_MOST_ROWS = 40


def _names(changes: pd.DataFrame) -> list[str]:
    along = ("" if axis == "n" else f"along {axis}" for axis in changes["axis"])
    names = [
        ", ".join(filter(None, parts)) for parts in zip(changes["method"], changes["instances"], along, strict=True)
    ]
    return [
        series if series and names.count(name) > 1 else name
        for name, series in zip(names, changes["series"], strict=True)
    ]


def _cells(row: Any) -> list[str]:
    cells = [
        (f"{row.time_ratio:.2f} [{row.time_low:.2f}, {row.time_high:.2f}]", row.time_ratio),
        (f"{row.work_ratio:.3f}", row.work_ratio),
        (f"{two_places(row.a_before)} -> {two_places(row.a_after)}", row.a_change),
    ]
    return ["-" if math.isnan(value) else cell for cell, value in cells]


def as_text(changes: pd.DataFrame) -> str:
    header = ["series", "time, after / before", "work", "a on work", "verdict"]
    verdicts = np.where(changes["regression"], "REGRESSION: ", "") + changes["verdict"].to_numpy(str)
    named = zip(_names(changes), changes.itertuples(), verdicts, strict=True)
    table = [header, *([name, *_cells(row), verdict] for name, row, verdict in named)]
    total = f"Regressions: {changes['regression'].sum()} of {len(changes)} series."
    if (changes["verdict"] == "perhaps slower").any():
        limit = changes["time_limit"].iloc[0]
        total += f" Up to {limit:.2f} times the time may be the machine's noise; on a quiet one, lower --noise."
    return "\n".join([*aligned(table), "", total])


def _ratios(ax: Axes, ratios: pd.Series, colours: np.ndarray, title: str, reach: float) -> None:
    ax.scatter(ratios, range(len(ratios)), c=colours, s=18, zorder=3)
    ax.axvline(1, color="black", linewidth=0.7)
    ax.set_xlim(min(1 / reach, ratios.min()) / 1.25, max(reach, ratios.max()) * 1.25)
    ax.set_xscale("log")
    style.log_ticks(ax.xaxis, sparse=True)
    style.name_axes(ax, title, "")


def draw(changes: pd.DataFrame) -> Figure:
    """Of many series, the regressions and those that changed most."""
    size = changes[["time_ratio", "work_ratio"]].apply(np.log).abs().max(axis=1).where(~changes["regression"], math.inf)
    shown = changes.assign(name=_names(changes)).loc[size.nlargest(_MOST_ROWS).index.sort_values()]
    figure = Figure(figsize=(12, 1.3 + 0.24 * len(shown)), layout="constrained")
    time, work, exponent = figure.subplots(1, 3, sharey=True, width_ratios=[5, 3, 2])
    rows, limit = range(len(shown)), shown["time_limit"].iloc[0]
    colours = np.where(shown["regression"], style.PALETTE["red"], style.PALETTE["blue"])
    time.axvspan(1 / limit, limit, color="#eeeeee")
    time.hlines(rows, shown["time_low"], shown["time_high"], colors=colours)
    _ratios(
        time, shown["time_ratio"], colours, "time, after / before\n(95% interval; grey: the machine's noise)", limit
    )
    _ratios(work, shown["work_ratio"], colours, "counted work,\nafter / before", 1.2)
    exponent.scatter(shown["a_change"], rows, c=colours, s=18, zorder=3)
    exponent.axvline(0, color="black", linewidth=0.7)
    reach = max(0.3, 1.15 * shown["a_change"].abs().fillna(0).max())
    exponent.set_xlim(-reach, reach)
    style.name_axes(exponent, "change in a on work\n(higher is better)", "")
    time.set_yticks(rows, [shortened(name, 70) for name in shown["name"]], fontsize=8, parse_math=False)
    time.set_ylim(len(shown) - 0.4, -0.6)
    for row, verdict, colour in zip(rows, shown["verdict"], colours, strict=True):
        exponent.text(1.05, row, verdict, transform=exponent.get_yaxis_transform(), va="center", size=8, color=colour)
    part = f"; the {len(shown)} that changed most are drawn" if len(shown) < len(changes) else ""
    figure.suptitle(f"Regressions: {changes['regression'].sum()} of {len(changes)} series{part}")
    return figure
