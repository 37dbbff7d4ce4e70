"""Where an algorithm of a lower degree overtakes the others: measured where it does, and extrapolated where not."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from kclique.experiments.analysis import style
from kclique.experiments.analysis.contests import paired
from kclique.experiments.analysis.crossover import ahead_from
from kclique.experiments.analysis.series import Measured, grouped
from kclique.experiments.report.canvas import Canvas, Picture

_DOUBT = 4 / 3  # ratios of times move by a third from run to run, so a smaller lead is none


@dataclass(frozen=True)
class Overtaking:
    rival: Measured
    ratios: dict[float, float]  # n -> the challenger's time over the rival's
    gap: float  # between their degrees

    @property
    def ahead_from(self) -> float | None:
        return ahead_from(self.ratios)

    def log_n(self, factor: float = 1.0) -> float:
        """log₂ of the n at which the ratio, times `factor`, reaches 1 if it goes on from the largest size by degree."""
        size = max(self.ratios)
        return math.log2(size) + max(0, math.log2(factor * self.ratios[size])) / self.gap

    @property
    def sentence(self) -> str:
        size, ratio = max(self.ratios.items())
        measured = f"It takes {ratio:.3g} times as long as {self.rival.method} at n = {size:,.0f}"
        if self.ahead_from is not None:
            doubt = ", by a margin within the noise of the clock" if ratio * _DOUBT > 1 else ""
            first = " (the smallest measured)" if self.ahead_from == min(self.ratios) else ""
            return f"{measured}, and is ahead from n = {self.ahead_from:,.0f}{first}{doubt}."
        ends = (self.log_n(factor) for factor in (1, 1 / _DOUBT, _DOUBT))
        return "{}; extrapolated, it would overtake near n = 2^{:.0f} (2^{:.0f} to 2^{:.0f}).".format(measured, *ends)


def overtakings(challenger: Measured, arena: Sequence[Measured]) -> list[Overtaking]:
    found = []
    for rival in arena:
        gap = rival.get("degree", 0) - challenger.get("degree", math.inf)
        times = paired(challenger.runs("seconds"), rival.runs("seconds")) if gap > 0 else {}
        if ratios := {n: own / other for n, (own, other) in times.items() if n > 1 and own * other > 0}:
            found.append(Overtaking(rival, ratios, gap))
    return found


def _figure(canvas: Canvas, challenger: Measured, found: Sequence[Overtaking], name: str) -> Picture:
    ax = canvas.axes(f"{challenger.method} on {challenger.instances}")
    handles, measured = [], math.log2(max(max(one.ratios) for one in found))
    start = math.log2(min(min(one.ratios) for one in found))
    end = 1.05 * max(one.log_n() for one in found)
    for one, look in zip(found, style.looks([one.rival.algo for one in found]), strict=True):
        handles += ax.plot([math.log2(n) for n in one.ratios], list(one.ratios.values()), **look)
        if one.ahead_from is None:
            size, ratio = max(one.ratios.items())
            ax.plot(
                np.linspace(math.log2(size), one.log_n()), np.geomspace(ratio, 1), color=look["color"], linestyle=":"
            )
            ax.plot(one.log_n(), 1, color=look["color"], marker="|", markersize=8 * canvas.scale)
    ax.axhline(1, color="black", linewidth=0.6 * canvas.scale, zorder=0.9)
    if any(one.ahead_from is None for one in found):
        ax.axvspan(measured, end, color="#f0f0f0", zorder=0)
        ax.annotate("extrapolated", (0.97, 0.95), xycoords="axes fraction", ha="right", va="top", style="italic")
    ax.set(xscale="log", yscale="log", xlim=(0.95 * start, end))  # so that the measured sizes keep some room
    style.log_ticks(ax.yaxis)
    powers = np.unique(np.geomspace(math.ceil(start), max(math.ceil(start), math.floor(end)), 7).round())
    ax.set_xticks(powers, [f"2{style.raised(power)}" for power in powers])
    ax.set_xticks([], minor=True)
    style.name_axes(ax, "n, on a scale of log log n", "time over the rival's")
    canvas.legend(ax, {handle: one.rival.method for handle, one in zip(handles, found, strict=True)})
    caption = " ".join(
        [
            f"{challenger.method} has the degree {challenger.get('degree'):.3g}.",
            *(one.sentence for one in found),
            "Dotted lines go on from the largest size by the degrees alone, as if memory had no limit and no log "
            "factor grew. The ranges allow for an error of a third in the last ratio.",
        ]
    )
    return canvas.save(ax, f"{name} overtaking {challenger.method} {challenger.instances}", caption)


def degree_figures(canvas: Canvas, series: Sequence[Measured], name: str) -> list[Picture]:
    """A search that stops at its first clique does not show its degree."""
    timed = (one for one in series if one.axis == "n" and one.trusted and not one.stops_early)
    contests = ((one, overtakings(one, arena)) for arena in grouped(timed, lambda one: one.arena) for one in arena)
    return [_figure(canvas, challenger, found, name) for challenger, found in contests if found]
