"""The exact test: a computed exponent, which counts only as far as real runs tie its model to code that is right."""

from typing import NamedTuple

import pandas as pd

from kclique.experiments.analysis.computed import Computed
from kclique.experiments.analysis.measured import Measured
from kclique.experiments.evidence.declaration import CURVE_ARMS
from kclique.experiments.store.validation import WRONG


class RunChecks(NamedTuple):
    """The runs of an exact test."""

    compared: int  # with their prediction, counter by counter
    unequal: int
    planted: int
    wrong: int

    @classmethod
    def of(cls, rows: pd.DataFrame) -> "RunChecks":
        equal = rows.reindex(columns=["test.equal"])["test.equal"].dropna().astype(bool)
        wrong = rows["status"].isin(WRONG)
        planted = (rows["test.arm"] == "planted") & (wrong | (rows["answer"].fillna(0) > 0))
        return cls(len(equal), int((~equal).sum()), int(planted.sum()), int(wrong.sum()))

    @property
    def broken(self) -> str:
        faults = [f"{self.wrong} runs gave a wrong answer"] * bool(self.wrong)
        faults += [f"{self.unequal} of {self.compared} runs counted other work than was predicted"] * bool(self.unequal)
        return ", and ".join(faults)

    def __str__(self) -> str:
        equal = f"every counter equals its prediction in {self.compared} runs"
        return self.broken or f"{equal}, and the cliques planted in {self.planted} more were found"


def computed_curves(good: pd.DataFrame) -> dict[str, list[Computed]]:
    """By arm, each with the runs that lie on it."""
    curves: dict[str, list[Computed]] = {}
    for arm in CURVE_ARMS:
        for _, rows in good[good["test.arm"] == arm].groupby("series", sort=False):
            series, runs = Measured.of(rows), dict(zip(rows["n"], rows["work"], strict=True))
            curves.setdefault(arm, []).append(
                Computed.stored(series.method, series.algo, series.get("test.curve"), runs)
            )
    return curves
