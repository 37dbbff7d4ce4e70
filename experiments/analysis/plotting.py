"""Curves with error bands, on the caller's axes."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from kclique.experiments.analysis import style
from kclique.experiments.analysis.points import numbers, require_columns, typical, whole
from kclique.experiments.analysis.regression import Floats
from kclique.experiments.analysis.series import Measured, labels, split
from kclique.support.errors import InputError


def _degree(series: Measured) -> float:
    return series.get("degree", series.get("k", 3))


def _band(series: Measured, x: str, y: str, normalize: bool) -> Floats:
    """Shape (4, points): x, and the typical value and the two quartiles of the runs there."""
    rows = whole(series.rows, x)
    xs, ys = numbers(rows, x), numbers(rows, y)
    if normalize:
        ys = ys / numbers(rows, "n" if "n" in rows else x) ** _degree(series)
    drawn = np.isfinite(xs + ys) & (ys > 0)
    xs, ys = xs[drawn], ys[drawn]
    runs = [(at, ys[xs == at]) for at in np.unique(xs)]
    return np.array([(at, typical(part, y), *np.quantile(part, [0.25, 0.75])) for at, part in runs]).reshape(-1, 4).T


def _scale(ax: Axes, x: str, xs: Floats) -> None:
    ax.set_yscale("log")
    low, high = ax.get_ylim()
    if high < 3 * low:  # a flat curve must look flat
        centre = (low * high) ** 0.5
        ax.set_ylim(centre / 3**0.5, centre * 3**0.5)
    style.log_ticks(ax.yaxis)
    blocks = x in ("algo.block", "algo.subset")
    if xs.min() > 0 and (blocks or xs.max() >= 2 * xs.min()) and x not in ("k", "generator.p"):
        base = 2 if xs.min() >= 1 and xs.max() < 1e5 and x != "answer" else 10
        ax.set_xscale("log", base=base)
        style.log_ticks(ax.xaxis, base, sparse=True)
    else:
        style.plain_ticks(ax.xaxis)
    if blocks or x in ("k", "r", "threads"):
        ticks = np.unique(xs.round(2))
        integers = ticks[ticks == ticks.round()]
        ax.set_xticks(integers if len(integers) > 2 else ticks)


def draw(ax: Axes, series: Sequence[Measured], x: str, y: str, normalize: bool = False) -> dict[Measured, Line2D]:
    """Draw each series that has something to show, and return their lines."""
    lines, everywhere = {}, []
    for one, look in zip(series, style.looks([one.algo or str(one.get("series")) for one in series]), strict=True):
        xs, middle, low, high = _band(one, x, y, normalize)
        if len(xs):
            ax.fill_between(xs, low, high, color=look["color"], alpha=0.18, linewidth=0)
            (lines[one],) = ax.plot(xs, middle, **look)
            everywhere.append(xs)
    if not lines:
        raise InputError(f"no finished run has a positive {y!r} to plot")
    _scale(ax, x, np.concatenate(everywhere))
    title = style.title_of(y)
    if normalize:
        degrees = {_degree(one) for one in lines}
        size = "n" if "n" in series[0].rows else x
        title += f" / {size}" + (style.raised(degrees.pop()) if len(degrees) == 1 else "^degree")
    style.name_axes(ax, style.title_of(x), title)
    return lines


def plot(
    frame: pd.DataFrame, x: str = "n", y: str = "seconds", *, normalize: bool = False, ax: Axes | None = None
) -> Axes:
    """Draw each series' median, with a band between the quartiles of its runs, and return the axes.

    `normalize` divides y by n^degree, which leaves the log factor as a falling curve.

    >>> import pandas as pd, kclique
    >>> from matplotlib.figure import Figure
    >>> runs = pd.DataFrame({"algo": "mine", "k": 3, "n": [64, 128], "seconds": [0.1, 0.7]})
    >>> kclique.plot(runs, normalize=True, ax=Figure().subplots()).get_ylabel()
    'time (s) / n³'
    """
    require_columns(frame, x, y)
    if ax is None:
        from matplotlib import pyplot

        ax = pyplot.subplots(layout="constrained")[1]
    lines = draw(ax, split(frame, x), x, y, normalize)
    names = labels(list(lines))
    for line, name in zip(lines.values(), names, strict=True):
        line.set_label(name.replace("$", r"\$"))  # for a legend that the caller makes again
    if any(names):
        style.legend(ax, list(lines.values()), names, fontsize="small")
    return ax
