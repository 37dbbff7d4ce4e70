"""What the Frieze–Kannan partition gains and costs, and what it looks like."""

from collections.abc import Sequence

import numpy as np

from kclique.algos.core.registry import Family
from kclique.experiments.analysis import style
from kclique.experiments.analysis.contests import rival
from kclique.experiments.analysis.series import Measured, grouped
from kclique.experiments.report import cells
from kclique.experiments.report.canvas import Canvas, Picture
from kclique.support.errors import InputError

_PLAIN = "sparse_four_russians"  # the same search without the partition
_PICTURE_SIZE = 256  # vertices a part: about a pixel each


def _ratios(series: Measured, plain: Measured) -> tuple[str, float, float, float] | None:
    """The instance; then look-ups, time and the partition's time, each over the plain algorithm's."""
    own, other = series.curve("seconds"), plain.curve("seconds")
    n = max(own.keys() & other.keys(), default=None)
    if n is None or not plain.curve("lookups").get(n) or "detail.partition_share" not in series.rows:
        return None
    time, lookups = own[n] / other[n], series.curve("lookups")[n] / plain.curve("lookups")[n]
    return f"{series.family[:14]}\nn={n}", lookups, time, time * series.curve("detail.partition_share").get(n, 0)


def _gain_figure(canvas: Canvas, rows: Sequence[tuple[str, float, float, float]], problem: str, name: str) -> Picture:
    places, lookups, times, partitions = zip(*rows, strict=True)
    names = ["look-ups", "time, in all", "time of the partition"]
    ax = canvas.axes(f"With the partition, over {_PLAIN} ({problem})", below=0.38)
    at = np.arange(len(rows))
    bars = [
        ax.bar(at - 0.2, lookups, 0.38, color=style.PALETTE["blue"]),
        ax.bar(at + 0.2, times, 0.38, color=style.PALETTE["orange"]),
        ax.bar(at + 0.2, partitions, 0.38, color=style.PALETTE["wine"]),
    ]
    for group in bars[:2]:
        ax.bar_label(group, fmt="%.2f", size="small")
    ax.axhline(1, color="black", linewidth=0.6, zorder=0.9)
    top = 1.3 * max(1, *lookups, *times)
    ax.set_yscale("symlog", linthresh=1, linscale=1)  # a large loss must not flatten the gains
    ax.set_yticks([tick for tick in (0, 0.5, 1, 2, 5, 10, 20, 50, 100, 1000) if tick <= top])
    ax.set_ylim(0, top)
    style.plain_ticks(ax.yaxis)
    ax.set_xticks(at, places)
    style.name_axes(ax, "", "ratio (below 1: a gain)")
    ax.grid(False, axis="x")
    canvas.legend(ax, {group[0]: name for group, name in zip(bars, names, strict=True)})
    caption = (
        f"With the partition, look-ups range from {cells.factor(min(lookups))} to {cells.factor(max(lookups))} "
        f"of those without it. With its own time included, it wins on {sum(t < 1 for t in times)} of {len(rows)}."
    )
    return canvas.save(ax, f"{name} partition gain {problem}", caption)


def _matrix_figure(canvas: Canvas, series: Measured, name: str) -> Picture | None:
    """Only here does the report run anything: it makes the instance again, and partitions it."""
    from kclique.algos.regularity.frieze_kannan import partition
    from kclique.generators.core.registry import generate, generators

    family = generators().get(series.get("generator"))
    varies = (series.ok.filter(like="generator.").nunique() > 1).any()  # with n, so it is unknown at another size
    if family is None or not family.partite or varies:
        return None
    params = {key: series.get(f"generator.{key}", default) for key, default in family.parameters.items()}
    n = min(int(series.ok["n"].max()), _PICTURE_SIZE)
    try:
        g = generate(family.name, n=n, k=3, seed=int(series.get("seed", 0)), **params)
    except InputError:  # its parameters need more vertices, or more parts
        return None
    pieces = partition(g, epsilon=series.get("algo.epsilon") if "epsilon" in series.chosen("algo") else None)
    matrix = g.matrix(1, 2)
    ordered = matrix[np.ix_(np.argsort(pieces.rows, kind="stable"), np.argsort(pieces.columns, kind="stable"))]
    gap = max(1, n // 12)
    ax = canvas.axes(f"{series.family}, n={n}", height=1.5, left=0.14, below=0.25)
    both = np.hstack([matrix, np.zeros((n, gap)), ordered])
    ax.imshow(both, cmap="Greys", vmin=0, vmax=1.2, extent=(0, 2 * n + gap, n, 0), interpolation="none")
    borders = [np.unique(side, return_counts=True)[1].cumsum()[:-1] for side in (pieces.rows, pieces.columns)]
    ax.hlines(borders[0], n + gap, 2 * n + gap, color=style.PALETTE["orange"], linewidth=0.6 * canvas.scale)
    ax.vlines(borders[1] + n + gap, 0, n, color=style.PALETTE["orange"], linewidth=0.6 * canvas.scale)
    ax.set_xticks([n / 2, 1.5 * n + gap], ["as given", "ordered by the partition"])
    ax.set_yticks([])
    ax.tick_params(length=0)
    ax.spines[:].set_visible(False)
    caption = f"The edges between the last two parts, cut into {len(borders[0]) + 1} × {len(borders[1]) + 1} pieces."
    return canvas.save(ax, f"{name} partition matrix {series.family}", caption)


def partition_figures(canvas: Canvas, series: Sequence[Measured], name: str) -> list[Picture]:
    own = (one for one in series if one.algorithm and one.algorithm.family is Family.PARTITION)
    partitioned = [one for one in own if one.axis == "n" and one.trusted]
    pictures: list[Picture | None] = []
    for group in grouped(partitioned, lambda one: (one.method, one.problem, one.machine)):
        rows = [row for one in group if (plain := rival(one, series, _PLAIN)) and (row := _ratios(one, plain))]
        if rows:
            pictures.append(_gain_figure(canvas, rows, group[0].problem, name))
    for same_family in grouped(partitioned, lambda one: one.get("generator")):
        pictures.append(_matrix_figure(canvas, same_family[0], name))
    return [picture for picture in pictures if picture]
