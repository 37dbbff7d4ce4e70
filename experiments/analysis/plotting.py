"""Curves with error bands, on the caller's axes."""

import textwrap
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from kclique.experiments.analysis import style, trends
from kclique.experiments.analysis.measured import Measured, in_order, labels, split
from kclique.experiments.analysis.points import complete_points, numbers, require_columns, stopped_early, typical
from kclique.experiments.analysis.regression import Floats
from kclique.support.errors import InputError
from kclique.support.notices import notify

Legend = dict[Line2D, str]
_MOST_CATEGORIES = 8  # that get a label
_CHARACTER_WIDTH = 0.025  # of the axes


def _categories(series: Sequence[Measured], x: str) -> list[str]:
    """The values of x, if they are words and so have no place on a scale."""
    values = pd.concat([one.rows[[x]] for one in series]).dropna()
    try:
        numbers(values, x)
    except InputError:
        return in_order(values[x].astype(str))
    return []


def _places(rows: pd.DataFrame, x: str, categories: list[str]) -> Floats:
    if categories:
        return np.array(np.searchsorted(categories, rows[x].astype(str).tolist()), float)
    return numbers(rows, x)


def _band(xs: Floats, ys: Floats, y: str) -> Floats:
    """Shape (4, points): x, and the typical value and the two quartiles of the runs there, rounded outwards."""
    runs = [(at, np.sort(ys[xs == at])) for at in np.unique(xs)]
    band = [(at, typical(own, y), own[(len(own) - 1) // 4], own[-1 - (len(own) - 1) // 4]) for at, own in runs]
    return np.array(band).reshape(-1, 4).T


def _scale(ax: Axes, x: str, xs: Floats) -> None:
    ax.set_yscale("log")
    low, high = ax.get_ylim()
    if high < 3 * low:  # a flat curve must look flat
        centre = (low * high) ** 0.5
        ax.set_ylim(centre / 3**0.5, centre * 3**0.5)
    style.log_ticks(ax.yaxis)
    blocks = x in ("algo.block", "algo.subset")
    if xs.min() > 0 and (blocks or xs.max() >= (4 if x == "generator.p" else 2) * xs.min()) and x != "k":
        base = 2 if xs.min() >= 1 and xs.max() < 1e5 and x != "answer" else 10
        ax.set_xscale("log", base=base)
        style.log_ticks(ax.xaxis, base, sparse=xs.max() > 100 * xs.min())
    else:
        style.plain_ticks(ax.xaxis)
    if blocks or x in ("k", "r", "threads") or xs.min() == xs.max() >= 1:
        ticks = np.unique(xs.round(2))
        integers = ticks[ticks == ticks.round()]
        ax.set_xticks(_spaced(ax, integers if len(integers) > 2 else ticks))
    elif sum(xs.min() <= tick <= xs.max() for tick in ax.get_xticks()) < min(3, len(np.unique(xs))):
        ax.set_xticks(_spaced(ax, np.unique(xs)))


def _spaced(ax: Axes, ticks: Floats) -> list[float]:
    """As many of them as have room for their labels."""
    low, high = ax.xaxis.get_transform().transform(np.array(ax.get_xlim()))
    room = (high - low) * _CHARACTER_WIDTH * (1 + max(len(f"{tick:.5g}") for tick in ticks))
    kept, taken = [], -np.inf
    for tick, place in zip(ticks, ax.xaxis.get_transform().transform(ticks), strict=True):
        if place >= taken + room:
            kept.append(tick)
            taken = place
    return kept


def _success_rates(ax: Axes, series: Sequence[Measured], x: str, categories: list[str]) -> None:
    """Above each point, the share of the runs that found what they looked for."""
    rows, taken = pd.concat([one.ok for one in series]), -1.0
    across = ax.transScale + ax.transLimits
    for at, share in pd.Series(stopped_early(rows)).groupby(_places(rows, x, categories)).mean().items():
        if (place := across.transform(np.array([at, 1.0]))[0]) > taken + 3 * _CHARACTER_WIDTH:
            ax.text(taken := place, 1.01, f"{100 * share:.0f}", transform=ax.transAxes, ha="center", size="x-small")
    ax.text(-0.02, 1.01, "found (%)", transform=ax.transAxes, ha="right", size="x-small")


def _trend(name: str, kind: str, make: Callable[..., trends.Trend], *arguments: Any) -> trends.Trend | None:
    try:
        return make(*arguments)
    except InputError as error:
        notify(f"{name or 'the series'} is drawn without a {kind}: {error}")
        return None


def draw(
    ax: Axes,
    series: Sequence[Measured],
    x: str,
    y: str,
    normalize: bool = False,
    fit: bool = False,
    theory: bool = False,
) -> Legend:
    """Draw each series that has something to show. A search that stops early also gets a dot for each run."""
    shown = [one for one in series if (numbers(complete_points(one.rows, x), y) > 0).any() and one.ok[x].notna().any()]
    if not shown:
        raise InputError(f"no finished run has a positive {y!r} to plot over {x!r}")
    legend, everywhere, categories = {}, [], _categories(shown, x)
    size = "n" if "n" in shown[0].rows else x
    looks = style.looks([one.algo or str(one.get("series")) for one in shown])
    for one, name, look in zip(shown, labels(shown), looks, strict=True):
        rows, degree = complete_points(one.rows, x), one.degree if normalize else 0
        xs, ys = _places(rows, x, categories), numbers(rows, y) / (numbers(rows, size) ** degree if degree else 1)
        xs, ys = (values[np.isfinite(xs + ys) & (ys > 0)] for values in (xs, ys))
        if not len(xs):
            continue
        at, middle, low, high = _band(xs, ys, y)
        everywhere.append(at)
        ax.fill_between(at, low, high, color=look["color"], alpha=0.15, linewidth=0)
        if one.stops_early:
            ax.scatter(xs, ys, s=2, color=look["color"], alpha=0.5, linewidths=0)
        (line,) = ax.plot(at, middle, **look)
        legend[line] = name
        between = np.geomspace(at[0], at[-1]) if at[0] > 0 else np.linspace(at[0], at[-1], 200)[1:]
        first, scale = (at[0] ** degree, between**degree) if x == size else (one.get(size, 1) ** degree,) * 2
        if fit and (trend := _trend(name, "fit", trends.fitted, one, x, y)):
            # The curve takes the points' place in the legend, where it shows their marker too.
            (curve,) = ax.plot(between, trend.at(between) / scale, markevery=[], **look)
            legend[curve] = ": ".join(filter(None, [legend.pop(line), trend.label]))
            line.set_linestyle("none")
        if theory and (trend := _trend(name, "bound", trends.bound, one, x, y, np.array([at[0], middle[0] * first]))):
            # Wide and pale, so that it still shows where the fit lies on it.
            pale: dict[str, Any] = {"linewidth": 3 * line.get_linewidth(), "alpha": 0.4, "linestyle": (0, (1, 0.6))}
            (line,) = ax.plot(between, trend.at(between) / scale, color=look["color"], zorder=1.9, **pale)
            if (trend.label, look["color"]) not in {(text, own.get_color()) for own, text in legend.items()}:
                legend[line] = trend.label
    _scale(ax, x, np.concatenate(everywhere))
    if categories:
        step = -(-len(categories) // _MOST_CATEGORIES)
        room = int(1.3 * step / _CHARACTER_WIDTH / len(categories)) - 1
        names = [textwrap.fill(name[-2 * room :], room) for name in categories[::step]]
        ax.set_xticks(range(0, len(categories), step), names, parse_math=False, size="x-small")
    if any(one.stops_early for one in shown) and len({one.instances for one in shown}) == 1:
        _success_rates(ax, shown, x, categories)
    if y == "speedup":
        ax.axhline(1, color="black", linewidth=0.6)
    degrees = {one.degree for one in shown}
    divisor = f" / {size}" + (style.raised(degrees.pop()) if len(degrees) == 1 else "^degree")
    style.name_axes(ax, style.title_of(x), style.title_of(y) + (divisor if normalize else ""))
    return legend


def plot(
    frame: pd.DataFrame,
    x: str = "n",
    y: str = "seconds",
    *,
    normalize: bool = False,
    fit: bool = False,
    theory: bool = False,
    ax: Axes | None = None,
) -> Axes:
    """Draw the column `y` over `x` for each series of `frame`: its median, and a band between its quartiles.

    `normalize` divides y by n^degree, which leaves the log factor as a falling curve. `fit` draws the fitted curve,
    and gives its exponent in the legend. `theory` draws the algorithm's bound, dashed, through the first point.
    It draws on `ax`, or else in a new figure, and returns the axes.

    >>> import pandas as pd, kclique
    >>> from matplotlib.figure import Figure
    >>> runs = pd.DataFrame({"algo": "mine", "k": 3, "n": [16, 32, 64, 128], "seconds": [1, 8, 64, 512]})
    >>> ax = kclique.plot(runs, normalize=True, fit=True, ax=Figure().subplots())
    >>> ax.get_ylabel(), ax.get_legend().get_texts()[0].get_text()
    ('time (s) / n³', 'mine: a = 0.00 [0.00, 0.00]')
    """
    require_columns(frame, x, y)
    if ax is None:
        from matplotlib import pyplot

        ax = pyplot.subplots(layout="constrained")[1]
    legend = draw(ax, split(frame, x), x, y, normalize, fit, theory)
    for line, name in legend.items():
        line.set_label(name.replace("$", r"\$"))  # for a legend that the caller makes again
    if any(legend.values()):
        style.legend(ax, list(legend), list(legend.values()), fontsize="small")
    return ax
