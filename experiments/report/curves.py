"""The figures that any sweep gets: curves along its axis, with fits where a line says something."""

from collections.abc import Sequence

import numpy as np

from kclique.experiments.analysis import style
from kclique.experiments.analysis.measured import Measured, grouped
from kclique.experiments.analysis.plotting import draw
from kclique.experiments.analysis.table import Fitted
from kclique.experiments.report import cells
from kclique.experiments.report.canvas import Canvas, Picture
from kclique.experiments.report.comparisons import machine

_MOST_CURVES = 14
_BAND = "Medians, with a band between the quartiles."
_FITS = {
    "power": ("lookups", "Look-ups, and the fitted power. Blocks of unequal sides stand at their geometric mean."),
    "linear": ("output", "Time against the number of cliques, with the fitted fixed cost and cost of each clique."),
}


def curves(canvas: Canvas, group: Sequence[Measured], name: str, brief: bool) -> list[Picture]:
    """The time; and unless `brief`, the counted work and the time over n^k."""
    axis, early = group[0].axis, any(one.stops_early for one in group)
    views = [("seconds", False, "time", f"Time. {_BAND}" + (" A dot is a run." if early else ""))]
    if axis == "n" and not (brief or early):
        views.append(("seconds", True, "time-scaled", "Time over the plain power of n: a log factor makes it fall."))
    if not brief:
        views.append(
            ("work", axis == "n" and not early, "work", "Counted work, which no cache or busy machine affects.")
        )
    pictures = []
    for y, normalize, suffix, caption in views:
        drawn = [one for one in group if one.has(y) and one.curve(y)]
        for start in range(0, len(drawn), _MOST_CURVES):
            ax = canvas.axes(group[0].instances)
            canvas.legend(ax, draw(ax, drawn[start : start + _MOST_CURVES], axis, y, normalize))
            pictures.append(canvas.save(ax, f"{name} {suffix}", caption))
    return pictures


def with_fits(canvas: Canvas, fitted: Sequence[Fitted], name: str) -> Picture:
    first = fitted[0]
    ax = canvas.axes(first.series.instances)
    series, theory = [found.series for found in fitted], first.expected_from == "theorem"
    canvas.legend(ax, draw(ax, series, first.x, first.y, fit=True, theory=theory))
    suffix, caption = _FITS[str(first.model)]
    return canvas.save(ax, f"{name} {suffix}", caption)


def race_figures(canvas: Canvas, entrants: Sequence[Measured], name: str) -> list[Picture]:
    """For series of one point each: a row for each instance, and a mark for each algorithm."""
    pictures = []
    timed = [one for one in entrants if one.trusted and one.curve("seconds")]
    for race in grouped(timed, lambda one: (one.problem, one.axis)):
        points = [(one, *next(iter(one.curve("seconds").items()))) for one in race]
        where = {one: f"{(one.family + machine(one, race))[-26:]}\n{cells.where(one, at)}" for one, at, _ in points}
        rows = list(dict.fromkeys(where.values()))
        methods = {one.method: one.algo for one in race}
        ax = canvas.axes(race[0].problem, height=0.3 * len(rows) + 0.2, left=1.05)
        handles = []
        for index, (method, look) in enumerate(zip(methods, style.looks(list(methods.values())), strict=True)):
            lane = 0.6 * ((index + 0.5) / len(methods) - 0.5)
            marks = [(seconds, rows.index(where[one]) + lane) for one, _, seconds in points if one.method == method]
            look["linestyle"] = "none"
            handles += ax.plot(*np.array(marks).T, **look)
        ax.set(xscale="log", ylim=(len(rows) - 0.5, -0.5))
        ax.set_yticks(range(len(rows)), rows)
        ax.hlines(np.arange(len(rows)) - 0.5, *ax.get_xlim(), color="#bbbbbb", linewidth=0.5)
        style.log_ticks(ax.xaxis, sparse=True)
        style.name_axes(ax, "time (s)", "")
        ax.grid(False, axis="y")
        canvas.legend(ax, dict(zip(handles, methods, strict=True)))
        pictures.append(
            canvas.save(ax, f"{name} {race[0].problem}", "Median times. A run that did not finish has no mark.")
        )
    return pictures
