"""The figure of `kclique fit`: the points with their fitted curves, over the residuals."""

from collections.abc import Sequence

import numpy as np
from matplotlib.figure import Figure

from kclique.experiments.analysis import style
from kclique.experiments.analysis.csv_fits import GroupFit
from kclique.experiments.analysis.fitting import interval_text


def fit_figure(results: Sequence[GroupFit]) -> Figure:
    figure = Figure(figsize=(5, 4.5), layout="constrained")
    above, below = figure.subplots(2, sharex=True, height_ratios=(3, 1))
    first = results[0]
    degree = first.fit.degree or 0
    handles, names = [], []
    for result, look in zip(results, style.looks([" ".join(one.group.values()) for one in results]), strict=True):
        found = result.fit
        sizes, residuals = np.array(list(found.residuals.items())).T
        measured = found.predict(sizes) / (1 - residuals)
        between = (np.linspace if found.model == "linear" else np.geomspace)(sizes[0], sizes[-1])
        handles += above.plot(sizes, measured / sizes**degree, **look | {"linestyle": "none"})
        above.plot(between, found.predict(between) / between**degree, **look | {"marker": ""})
        below.plot(sizes, 100 * residuals, **look)
        names.append(f"{result.name}  a = {interval_text(found)}".strip())
    below.axhline(0, color="black", linewidth=0.6)
    if first.fit.model != "linear":
        above.set_xscale("log", base=2)
        above.set_yscale("log")
        style.log_ticks(above.yaxis)
        style.log_ticks(below.xaxis, 2)
    style.name_axes(above, "", first.y + (f" / {first.x}{style.raised(degree)}" if degree else ""))
    style.name_axes(below, first.x, "residual (%)")
    style.legend(above, handles, names, fontsize="small", loc="lower left", bbox_to_anchor=(0, 1))
    return figure
