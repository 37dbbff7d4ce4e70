"""Where the recursions beat the baseline, and how much each depth rules out."""

from collections.abc import Sequence

import numpy as np
from matplotlib.colors import LogNorm

from kclique.experiments.analysis import style
from kclique.experiments.analysis.contests import paired, rival
from kclique.experiments.analysis.series import Measured, grouped
from kclique.experiments.analysis.speedups import BASELINE
from kclique.experiments.report import cells
from kclique.experiments.report.canvas import Canvas, Picture

_RULED_OUT = "detail.ruled_out_"
_COLOURS = [style.PALETTE[name] for name in ("blue", "red", "green", "orange", "pink", "indigo", "grey")]


def _map(canvas: Canvas, pairs: Sequence[tuple[Measured, Measured]], name: str) -> Picture:
    first = pairs[0][0]
    shares = sorted({p for series, _ in pairs for p in series.curve("seconds")})
    gains = np.full((len(pairs), len(shares)), np.nan)
    title = f"{first.method}: speed-up over {BASELINE} ({first.problem})"
    ax = canvas.axes(title, height=0.4 * len(pairs), left=0.7)
    for row, (series, baseline) in enumerate(pairs):
        times, density = paired(series.runs("seconds"), baseline.runs("seconds")), series.curve("density")
        for column, p in enumerate(shares):
            if p in times:
                gain = gains[row, column] = times[p][1] / times[p][0]
                ink = {"ha": "center", "va": "center", "color": "black" if 1 / 8 < gain < 8 else "white"}
                ax.text(column, row - 0.13, cells.factor(gain), **ink)  # type: ignore[arg-type]
                ax.text(column, row + 0.23, f"{density[p]:.2f}", size="x-small", **ink)  # type: ignore[arg-type]
    edges = (np.arange(count + 1) - 0.5 for count in (len(shares), len(pairs)))
    ax.pcolormesh(*edges, gains, cmap="RdBu", norm=LogNorm(1 / 32, 32), edgecolors="white", linewidth=1)
    ax.invert_yaxis()
    ax.set_xticks(range(len(shares)), [cells.point(p) for p in shares])
    ax.set_yticks(range(len(pairs)), [series.family.replace(" ", "\n") for series, _ in pairs])
    ax.set_xlabel("p (small figures: the density)")
    ax.tick_params(length=0)
    ax.spines[:].set_visible(False)
    wins, contests = int((gains > 1).sum()), int(np.isfinite(gains).sum())
    caption = f"{first.method} beats {BASELINE} in {wins} of {contests} cells (blue), and loses in the red ones."
    return canvas.save(ax, f"{name} map {first.method} {first.problem}", caption)


def density_maps(canvas: Canvas, series: Sequence[Measured], name: str) -> list[Picture]:
    """A map for each algorithm that ran beside the baseline over p."""
    swept = [
        one
        for one in series
        if one.axis == "generator.p" and one.algo != BASELINE and one.trusted and not one.stops_early
    ]
    rivals = {one: other for one in swept if (other := rival(one, series, BASELINE)) and one.curve("seconds")}
    groups = grouped(rivals, lambda one: (one.method, one.problem, one.machine))
    return [_map(canvas, [(one, rivals[one]) for one in group], name) for group in groups]


def _ruled_out(series: Measured, at: object) -> np.ndarray:
    """The mean share at each depth, over the runs at one value of the axis."""
    rows = series.ok[series.ok[series.axis] == at].filter(like=_RULED_OUT).dropna(axis=1, how="all")
    shares = {int(str(name).removeprefix(_RULED_OUT)): share for name, share in rows.fillna(0).mean().items()}
    return np.array([shares.get(depth, 0.0) for depth in range(max(shares, default=0) + 1)])


def depth_figures(canvas: Canvas, series: Sequence[Measured], name: str) -> list[Picture]:
    columns = [str(name) for name in series[0].rows if str(name).startswith(_RULED_OUT)]
    recursive = [one for one in series if any(one.has(column) for column in columns)]
    pictures = []
    for group in grouped(recursive, lambda one: (one.method, one.problem, one.axis)):
        axis = group[0].axis.rpartition(".")[2]
        # Along n only the largest size matters; along a parameter, the last two values show its effect.
        drawn = [
            (one, at, _COLOURS[index % len(_COLOURS)], dash)
            for index, one in enumerate(group)
            for at, dash in zip(reversed(one.curve("seconds")), ("-",) if axis == "n" else ("-", "--"), strict=False)
        ]
        names = [f"{one.family}, {axis}={at}" for one, at, _, _ in drawn]
        ax = canvas.axes(f"{group[0].method} ({group[0].problem})")
        handles = []
        for one, at, colour, dash in drawn:
            total = 100 * _ruled_out(one, at).cumsum()
            handles += ax.plot(total, color=colour, linestyle=dash, marker="o", markevery=[-1], clip_on=False)
        ax.set_ylim(0, 100)
        ax.xaxis.get_major_locator().set_params(integer=True, min_n_ticks=1)  # type: ignore[call-arg]
        style.name_axes(ax, "depth", "volume ruled out so far (%)")
        canvas.legend(ax, dict(zip(handles, names, strict=True)))
        caption = "The share of all k-tuples ruled out by heavy vertices, down to each depth."
        pictures.append(canvas.save(ax, f"{name} depth {group[0].method} {group[0].problem}", caption))
    return pictures
