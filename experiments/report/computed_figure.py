"""The figure of computed work against log n, with real runs as marks and the crossovers as rings."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.ticker import FuncFormatter, MaxNLocator

from kclique.experiments.analysis import style
from kclique.experiments.analysis.computed import Computed, Crossing
from kclique.experiments.report.canvas import Canvas

_DECADES = math.log10(2)  # in a bit. Shares such as 2^-10000 are no floats, so the axis holds their logarithms
_LABEL_ROOM = 2.5  # the least ratio of two labelled crossovers' log n


def _draw_curves(canvas: Canvas, ax: Axes, curves: Sequence[Computed], degree: float) -> dict[Any, str]:
    names = {}
    for curve, look in zip(curves, style.looks([curve.algo for curve in curves]), strict=True):
        alone = look["marker"] if len(curve.log_n) == 1 else ""
        ax.plot(curve.log_n, _DECADES * curve.log_share(degree), **{**look, "marker": alone, "markerfacecolor": "none"})
        log_n, log_work = np.log2(np.array([list(curve.runs), list(curve.runs.values())], float))
        ax.plot(log_n, _DECADES * (log_work - degree * log_n), **{**look, "linestyle": "none"}, ms=3 * canvas.scale)
        names[Line2D([], [], **{**look, "marker": look["marker"] if curve.runs else alone})] = curve.name
    ax.yaxis.set_major_locator(MaxNLocator(7, integer=True))
    ax.yaxis.set_major_formatter(FuncFormatter(lambda power, _: _share(power)))
    return names


def magnify_runs(canvas: Canvas, ax: Axes, curves: Sequence[Computed], degree: float) -> None:
    """In the corner that falling curves leave empty."""
    inset = ax.inset_axes((0.13, 0.09, 0.33, 0.36))
    _draw_curves(canvas, inset, curves, degree)
    shares = [_DECADES * (math.log2(work) - degree * math.log2(n)) for one in curves for n, work in one.runs.items()]
    sizes = [math.log2(n) for curve in curves for n in curve.runs]
    inset.set(xlim=(min(sizes) - 0.3, max(sizes) + 0.3), ylim=(min(shares) - 0.2, max(shares) + 0.2))
    inset.xaxis.set_major_locator(MaxNLocator(5, integer=True))
    inset.tick_params(labelsize="x-small", pad=1, length=2)
    inset.set_title("sizes that run", fontsize="x-small", pad=2)


def draw_computed(
    canvas: Canvas, title: str, curves: Sequence[Computed], degree: float, crossings: Sequence[Crossing] = ()
) -> Axes:
    note = "Lines are computed, not run" + "; marks are runs" * any(curve.runs for curve in curves)
    ax = canvas.axes(f"{title}. {note}", height=2.2)
    names = _draw_curves(canvas, ax, curves, degree)
    labelled = math.inf
    for crossing in reversed(crossings):
        own = crossing.winner
        point = crossing.log_n, _DECADES * np.interp(np.log(crossing.log_n), np.log(own.log_n), own.log_share(degree))
        (ring,) = ax.plot(*point, "o", color="black", markerfacecolor="none", markersize=6 * canvas.scale)
        if labelled == math.inf:
            names[ring] = "crossover, with its n"
        if _LABEL_ROOM * crossing.log_n < labelled:
            labelled, offset = crossing.log_n, (3 * canvas.scale, 3 * canvas.scale)
            label = f"2{style.raised(crossing.rounded)}"
            ax.annotate(label, point, offset, textcoords="offset points", va="bottom", fontsize="small")
    ax.set_xscale("log", base=2)
    style.log_ticks(ax.xaxis, base=2)
    style.name_axes(ax, "log₂ n", f"counted work / n{style.raised(round(degree, 3))}")
    canvas.legend(ax, names)
    return ax


def _share(power: float) -> str:
    return "1" if power == 0 else f"10{style.raised(round(power))}" if power == round(power) else f"{10**power:.2g}"
