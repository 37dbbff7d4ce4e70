"""The table, crossovers and figure of `kclique predict`."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from itertools import groupby
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from kclique.algos.core.registry import lookup
from kclique.experiments.analysis.computed import FITTED_FROM, Computed, crossings
from kclique.experiments.analysis.regression import two_places
from kclique.experiments.analysis.style import rendered
from kclique.experiments.curves import in_logarithms
from kclique.experiments.predicting import Prediction, power_of_two
from kclique.experiments.report import cells
from kclique.experiments.report.canvas import canvas
from kclique.experiments.report.computed_figure import draw_computed
from kclique.experiments.spreadsheet import as_csv
from kclique.support.cells import aligned
from kclique.support.files import write_bytes


@dataclass(frozen=True)
class Predicted:
    """An algorithm with its parameters as they were given, at each size."""

    params: Mapping[str, Any]
    points: Sequence[Prediction]

    @cached_property
    def curve(self) -> Computed:
        algo, (log_n, log_work, families) = self.points[0].algo, zip(*map(in_logarithms, self.points), strict=True)
        name = " ".join([algo, *(f"{key}={value}" for key, value in self.params.items())])
        return Computed(name, algo, np.array(log_n), np.array(log_work), families)

    def exponents(self) -> tuple[str, ...]:
        """As it stands; and where the parameters keep a bound with a log factor, without its log log n, and its own."""
        first = self.points[0]
        algorithm = lookup(first.algo)
        bound = algorithm.growth(first.k, first.r, self.params)
        degree = bound.degree if bound else first.k
        if (plain := self.curve.exponent(degree)) is None:
            return ()
        if not (bound and bound.log_power and algorithm.keeps_bound(self.params)):
            return two_places(plain.value), cells.NOTHING, cells.NOTHING
        reduced = self.curve.exponent(degree, bound.loglog_power) or plain
        return two_places(plain.value), two_places(reduced.value), f"{bound.log_power:.3g}"

    def families(self) -> str:
        stretches = [(name, list(own)) for name, own in groupby(self.points, lambda point: point.generator)]
        first, *later = (f"{name} from {power_of_two(own[0].n)}" for name, own in stretches)
        return ", ".join([first, *later]) if later else stretches[0][0]


def _machine(word_ram: int) -> str:
    if not word_ram:
        return "with the kernels' own 64-bit words and caps"
    return "with words of log n bits" + f" (at least {word_ram})" * (word_ram > 1) + " and no caps"


def summary(predicted: Sequence[Predicted], word_ram: int) -> str:
    first, curves = predicted[0].points[0], [one.curve for one in predicted]
    rows = [["n", *(one.points[0].algo for one in predicted)]]
    if any(one.params for one in predicted):
        rows.append(["", *(" ".join(f"{key}={value}" for key, value in one.params.items()) for one in predicted)])
    for place, point in enumerate(predicted[0].points):
        shares = (Decimal(2) ** Decimal(curve.log_share(first.k)[place]) for curve in curves)
        rows.append([power_of_two(point.n), *(f"{share:.2e}" for share in shares)])
    exponents = list(zip(*(one.exponents() for one in predicted), strict=True))
    rows += [
        [name, *own] for name, own in zip(("log exponent", "  less log log n", "  theorem"), exponents, strict=False)
    ]
    lines = [
        f"Computed, not run: counted work / n^{first.k} at k = {first.k}, r = {first.r}, {_machine(word_ram)}.",
        "",
    ]
    lines += [*aligned(rows), ""]
    if exponents:
        lines.append(
            f"Exponents are fitted from n = 2^{FITTED_FROM} on. Only parameters that keep a theorem have its rows."
        )
    if precision := max(point.precision for one in predicted for point in one.points):
        lines.append(f"Past n = 2^1024, work on a staircase has a relative error of at most {precision:g}.")
    lines += [f"{one.curve.name} is on {one.families()}." for one in predicted]
    if len(curves) > 1:
        found = [f"  {crossing}" for crossing in crossings(curves)]
        lines += ["", "Crossovers, computed and not run:", *(found or ["  none between these sizes"])]
    return "\n".join(lines)


def write_table(predicted: Sequence[Predicted], out: Path) -> None:
    rows = [
        {"name": one.curve.name, "algo": point.algo, "k": point.k, "r": point.r, "generator": point.generator}
        | {"log2_n": math.log2(point.n), "log2_work": math.log2(point.work), "precision": point.precision}
        | {"source": "computed, not run"}
        for one in predicted
        for point in one.points
    ]
    write_bytes(out, as_csv(pd.DataFrame(rows)))


def write_figure(predicted: Sequence[Predicted], out: Path, style: str) -> None:
    first, curves = predicted[0].points[0], [one.curve for one in predicted]
    with canvas(style) as figures:
        ax = draw_computed(
            figures, f"k = {first.k}" + f", r = {first.r}" * (first.r > 2), curves, first.k, crossings(curves)
        )
        write_bytes(out, rendered(ax.figure, out.suffix, dpi=300))
