"""The figure of `kclique plot`."""

from collections.abc import Sequence
from pathlib import Path

import pandas as pd

from kclique.experiments.analysis.measured import split
from kclique.experiments.analysis.plotting import draw
from kclique.experiments.analysis.points import require_columns
from kclique.experiments.analysis.selection import select
from kclique.experiments.analysis.speedups import BASELINE, speedups
from kclique.experiments.analysis.style import rendered
from kclique.experiments.report.canvas import canvas
from kclique.experiments.store.frames import load, without_tests
from kclique.support.errors import InputError
from kclique.support.files import write_bytes
from kclique.support.notices import notify


def _on_one_axis(frame: pd.DataFrame, x: str | None) -> tuple[pd.DataFrame, str]:
    axes = list(frame["axis"].unique())
    axis = x if x in axes else "n" if "n" in axes else axes[0]
    if others := [other for other in axes if other != axis]:
        notify(f"left out the series over {', '.join(others)}; to draw those, add axis={others[0]}")
    return frame[frame["axis"] == axis], x or str(axis)


def write_figure(
    folder: str, words: Sequence[str], x: str | None, y: str, over: str | None, style: str, out: Path, **options: bool
) -> None:
    """`options` are those of `draw`."""
    frame = load(folder)
    chosen = select(frame, words)
    if len(plain := without_tests(chosen)):  # the runs of a theorem's test are drawn only if nothing else is chosen
        chosen = plain
    if y == "speedup":
        table = speedups(frame, over := over or BASELINE)
        chosen = table.merge(chosen[["series", "n"]].drop_duplicates())
        if chosen.empty:
            raise InputError(f"none of the chosen series finished on the same instances as {over}")
    chosen, x = _on_one_axis(chosen, x)
    require_columns(chosen, x, y)
    with canvas(style) as figures:
        ax = figures.axes()
        figures.legend(ax, draw(ax, split(chosen, x), x, y, **options))
        if over:
            ax.set_ylabel(f"speed-up over {over}")
        write_bytes(out, rendered(ax.figure, out.suffix, dpi=300))
