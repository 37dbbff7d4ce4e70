"""The figures that any sweep gets: curves along its axis, with fits where a line says something."""

from collections.abc import Sequence

import numpy as np
from matplotlib.lines import Line2D

from kclique.experiments.analysis import style
from kclique.experiments.analysis.plotting import draw
from kclique.experiments.analysis.regression import two_places
from kclique.experiments.analysis.series import Measured, grouped, labels
from kclique.experiments.analysis.table import Fitted
from kclique.experiments.report import cells
from kclique.experiments.report.canvas import Canvas, Picture
from kclique.experiments.report.comparisons import is_trusted, machine

_MOST_CURVES = 14
_BAND = "Medians, with a band between the quartiles."
_FITS = {
    "power": ("lookups", "Look-ups, and the fitted power. Blocks of unequal sides stand at their geometric mean."),
    "linear": ("output", "Time against the number of cliques, with the fitted fixed cost and cost of each clique."),
}


def curves(canvas: Canvas, arena: Sequence[Measured], name: str, work: bool = True) -> list[Picture]:
    axis = arena[0].axis
    views = [("seconds", False, "time", f"Time. {_BAND}")]
    if axis == "n":
        views.append(("seconds", True, "time-scaled", "Time over the plain power of n: a log factor makes it fall."))
    if work:
        views.append(("work", axis == "n", "work", "Counted work, which no cache or busy machine affects."))
    names = dict(zip(arena, labels(arena), strict=True))
    pictures = []
    for y, normalize, suffix, caption in views:
        drawn = [one for one in arena if one.has(y) and one.curve(y)]
        for start in range(0, len(drawn), _MOST_CURVES):
            some = drawn[start : start + _MOST_CURVES]
            ax = canvas.axes(arena[0].instances, [names[one] for one in some])
            lines = draw(ax, some, axis, y, normalize)
            canvas.legend(ax, list(lines.values()), [names[one] for one in lines])
            pictures.append(canvas.save(ax, f"{name} {suffix}", caption))
    return pictures


def _fit_in_words(found: Fitted) -> str:
    assert found.fit
    if found.model == "linear":
        return f"{cells.duration(found.fit.c)} + {cells.duration(found.fit.a)} · t"
    return f"power {two_places(found.fit.a)}, theorem {found.a_theory:g}"


def with_fits(canvas: Canvas, fitted: Sequence[Fitted], name: str) -> Picture:
    named = zip(labels([found.series for found in fitted]), fitted, strict=True)
    names = [f"{label}: {_fit_in_words(found)}" for label, found in named]
    ax = canvas.axes(fitted[0].series.instances, names)
    x, y = fitted[0].x, fitted[0].y
    lines = draw(ax, [found.series for found in fitted], x, y)
    for found in fitted:
        assert found.fit
        sizes, line = list(found.fit.residuals), lines[found.series]
        between = np.geomspace(max(sizes[0], 1), sizes[-1])
        ax.plot(
            between, found.fit.predict(between), color=line.get_color(), linestyle=line.get_linestyle(), scaley=False
        )
    handles = [Line2D([], []) for _ in lines]
    for handle, line in zip(handles, lines.values(), strict=True):
        handle.update_from(line)
        line.set_linestyle("none")
    canvas.legend(ax, handles, names)
    suffix, caption = _FITS[fitted[0].model]
    return canvas.save(ax, f"{name} {suffix}", caption)


def race_figures(canvas: Canvas, entrants: Sequence[Measured], name: str) -> list[Picture]:
    """For series of one point each: a row for each instance, and a mark for each algorithm."""
    pictures = []
    timed = [one for one in entrants if is_trusted(one) and one.curve("seconds")]
    for race in grouped(timed, lambda one: (one.problem, one.axis)):
        points = [(one, *next(iter(one.curve("seconds").items()))) for one in race]
        axis = race[0].axis.rpartition(".")[2]
        where = {one: f"{(one.family + machine(one, race))[-26:]}\n{axis}={at}" for one, at, _ in points}
        rows = list(dict.fromkeys(where.values()))
        methods = {one.method: one.algo for one in race}
        ax = canvas.axes(race[0].problem, list(methods), height=0.3 * len(rows) + 0.2, left=1.05)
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
        canvas.legend(ax, handles, list(methods))
        pictures.append(
            canvas.save(ax, f"{name} {race[0].problem}", "Median times. A run that did not finish has no mark.")
        )
    return pictures
