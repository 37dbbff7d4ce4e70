"""From the records of a test to its number, its control's, and a verdict."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from kclique.experiments.analysis.computed import FITTED_FROM, Computed
from kclique.experiments.analysis.points import numbers, stopped_early
from kclique.experiments.analysis.regression import Estimate, Floats, regress
from kclique.experiments.evidence.declaration import ARMS, FIELDS, Declaration
from kclique.experiments.evidence.exact import RunChecks, computed_curves
from kclique.experiments.formulas import columns_in, evaluate
from kclique.experiments.predicting import MOST_BITS
from kclique.experiments.store.frames import current_runs
from kclique.support.errors import InputError

Curve = tuple[Floats, Floats]
_TWIN_COLUMNS = {"measured": "detail.twin_ratio", "control": "detail.self_ratio"}
_ROUNDING = 1e-9
_OFFSETS = np.arange(-3, 3.1, 0.25)  # of a block from log₂ n


@dataclass(frozen=True, kw_only=True)
class Outcome(Declaration):
    verdict: str
    reason: str
    runs: int
    measured: Estimate | None
    control: Estimate | None
    curves: dict[str, Curve] = field(compare=False)  # by arm; a straight line on log-log axes
    sizes: tuple[int, ...] = ()  # of the measured runs, in order
    works: tuple[int, ...] = ()  # their total work, in order
    computed: dict[str, list[Computed]] = field(default_factory=dict, compare=False)  # by arm, in an exact test
    run_checks: RunChecks | None = None
    loglog_power: float = 0.0  # divided out of an exact test's curves

    @property
    def direction(self) -> str:
        """Of a measurement that differs from the claim."""
        if self.verdict != "differs" or not self.measured or _side(self, self.measured) != "outside":
            return ""
        return {True: "(better)", False: "(worse)", None: ""}[_is_better(self, self.measured)]

    @property
    def y_label(self) -> str:
        grouped = self.y if self.y.replace(".", "_").isidentifier() else f"({self.y})"
        own = {"growth": f"{grouped} / n^{self.degree:g}", "twin_time": "time / the twin's time"}
        return "share of the bound" if self.kind == "certificate" else own.get(self.kind, _plain(self.y))

    @property
    def x_label(self) -> str:
        return "runs, in order" if self.kind == "certificate" else "log₂ n" if self.over_log_n else _plain(self.x)

    @property
    def slope(self) -> float | None:
        """The theory's, on the curves."""
        return None if self.kind == "certificate" else -self.theory if self.over_log_n else self.theory

    @property
    def quantity(self) -> str:
        y = "time" if self.kind == "twin_time" else _plain(self.y)
        if self.kind == "exact":
            divided = f" / (log log n)^{self.loglog_power:g}" * bool(self.loglog_power)
            return f"computed log exponent of work{divided} ({self.label})"
        if self.kind == "certificate":
            return f"{y} as a share of its bound ({self.label})"
        return (
            f"log exponent of {y} ({self.label})"
            if self.over_log_n
            else f"power of {self.x_label} in {y} ({self.label})"
        )

    @property
    def derived(self) -> Estimate | None:
        """The log exponent that follows once the proof sets x to a power of log n."""
        if self.measured is None or not self.log_power:
            return None
        value, *ends = (self.other_logs - self.log_power * power for power in self.measured)
        return Estimate(value, *sorted(ends))

    @property
    def scale(self) -> str:
        """The n and the total work of its runs, which a test of one step could otherwise hide."""
        n, work = (
            " to ".join(dict.fromkeys(f"{end:,}" for end in own[:1] + own[-1:])) for own in (self.sizes, self.works)
        )
        return ", ".join([f"n = {n}"] * bool(n) + [f"total work {work}"] * bool(work))

    @property
    def _measurement(self) -> list[tuple[str, str]]:
        if self.kind != "exact":
            worst = {"envelope": ", in the worst instance at each value", "certificate": ", at most"}.get(self.kind, "")
            return [("Measured", f"{self._shown(self.measured)}{worst}, over {self.runs} runs; {self.scale}.")]
        families = {curve.families[-1] for curve in self.computed.get("measured", [])}
        where = f"for n from 2^{FITTED_FROM} to 2^{MOST_BITS}{''.join(f', on {name}' for name in families)}"
        return [
            ("Computed", f"{self._shown(self.measured)}, {where}. Not run."),
            ("Run", f"{self.run_checks}.".capitalize()),
        ]

    @property
    def steps(self) -> list[tuple[str, str]]:
        """The steps from the proof to the verdict, as headings and sentences."""
        wanted = "at most 1" if self.kind == "certificate" else f"{self.theory:g} ± {self.tolerance:g}"
        off = f"With {self.off.rstrip('.')}: " if self.off else ""
        steps = [
            ("Proof", f"{self.says} The {self.quantity} should be {wanted}.".strip()),
            *self._measurement,
            (
                "Control",
                f"{'The twin against itself: ' if self.kind == 'twin_time' else off}{self._shown(self.control)}.",
            ),
        ]
        if self.derived:
            rest = f", and its other steps give {self.other_logs:g}" if self.other_logs else ""
            power = "" if self.log_power == 1 else f"^{self.log_power:g}"
            setting = f"The proof sets {self.x_label} to about log{power} n{rest}"
            in_theory = self.other_logs - self.log_power * self.theory
            steps.append(("Derived", f"{setting}: a log exponent of {self.derived}, for the theory's {in_theory:g}."))
        return [*steps, ("Verdict", f"{self.verdict}: {self.reason}.")]

    def _shown(self, estimate: Estimate | None) -> str:
        return (
            "nothing" if estimate is None else f"{estimate.value:.3g}" if self.kind == "certificate" else str(estimate)
        )


def _plain(formula: str) -> str:
    return formula.replace("algo.", "").replace("generator.", "").replace("detail.", "")


def _values(formula: str, rows: pd.DataFrame) -> Floats:
    rows = rows.reindex(columns=sorted(set(columns_in(formula))))
    cells = {name: numbers(rows, name) for name in rows.columns}
    if lacking := [name for name, column in cells.items() if np.isnan(column).any()]:
        raise InputError(f"not every run has a number for {lacking[0]}")
    try:
        runs = [{name: float(column[run]) for name, column in cells.items()} for run in range(len(rows))]
        return np.array([evaluate(formula, run) for run in runs], np.float64)
    except InputError as error:
        raise InputError(f"{formula} fails: {error}") from None


def _curve(test: Declaration, arm: str, rows: pd.DataFrame) -> Curve:
    if rows.empty:
        raise InputError("there are no runs")
    y = _values(_TWIN_COLUMNS[arm] if test.kind == "twin_time" else test.y, rows)
    if test.kind == "certificate":
        with np.errstate(all="ignore"):
            shares = np.where(y == 0, 0.0, y / _values(test.bound, rows))
        if not (shares >= 0).all():
            raise InputError(f"{test.y} over {test.bound} is not always a share")
        return np.arange(1.0, len(y) + 1), np.sort(shares)
    x = _values(test.x, rows)
    points = pd.Series(y / x**test.degree if test.kind == "growth" else y).groupby(x, dropna=False)
    summary = points.max() if test.kind == "envelope" else points.median()
    x, y = np.array([summary.index, summary], float)
    return np.log2(x) if test.over_log_n else x, y


def _estimate(test: Declaration, x: Floats, y: Floats) -> Estimate:
    if test.kind == "certificate":
        return Estimate(*[float(y.max())] * 3)
    if not (np.isfinite([x, y]).all() and x.min() > 0 and y.min() > 0):
        raise InputError(f"a power needs {test.y} and {test.x} to be above 0")
    if len(x) < 3:
        raise InputError(f"a power needs three values of {test.x}, and there are {len(x)}")
    return regress(np.log(y), -np.log(x) if test.over_log_n else np.log(x)).coefficient(1)


def _side(test: Declaration, found: Estimate) -> str:
    """Where the whole interval lies."""
    if test.kind == "certificate":
        return "inside" if found.value <= 1 + _ROUNDING else "outside"
    low, high = test.theory - test.tolerance - _ROUNDING, test.theory + test.tolerance + _ROUNDING
    if low <= found.low and found.high <= high:
        return "inside"
    return "outside" if found.high < low or found.low > high else "across"


def _is_better(test: Declaration, measured: Estimate) -> bool | None:
    """Whether the runs saved more than was claimed; None if a larger power is neither better nor worse."""
    if test.kind == "certificate":
        return False
    if not (test.over_log_n or test.log_power):
        return None
    return (measured.value > test.theory) == (test.over_log_n or test.log_power < 0)


def _explaining_offset(test: Declaration, log_n: Floats, y: Floats) -> tuple[float, Estimate] | None:
    """A c with which the runs fit the theory as powers of log n + c. Blocks of log n + c keep a bound, but bend it."""
    fits = [(c, _estimate(test, log_n + c, y)) for c in _OFFSETS if log_n.min() + c >= 1]
    margin = test.tolerance / 2  # the offset is free, so it must do better than the tolerance
    possible = [(c, found) for c, found in fits if abs(found.value - test.theory) <= margin]
    return min(possible, key=lambda pair: abs(pair[1].value - test.theory), default=None)


def _verdict(test: Declaration, measured: Estimate, control: Estimate | None, curve: Curve | None) -> tuple[str, str]:
    limit = "the bound" if test.kind == "certificate" else "the tolerance"
    number = "the computed exponent" if test.kind == "exact" else "the measurement"
    if _side(test, measured) == "outside":
        if curve and test.over_log_n and (offset := _explaining_offset(test, *curve)):
            fitting = f"in powers of log n {offset[0]:+g} the exponent is {offset[1]}"
            return "undecided", f"{fitting}, so an offset that fades may explain the gap; measure larger sizes"
        how = {True: ": better than claimed", False: ": worse than claimed", None: ""}[_is_better(test, measured)]
        return "differs", f"{number} lies outside {limit}{how}"
    if _side(test, measured) == "across":
        return "undecided", "the interval is partly outside the tolerance; measure a wider range"
    if control is None or _side(test, control) != "outside":
        return "undecided", "the control does not miss, so the test could not have failed"
    return "matches", f"{number} lies within {limit}, and the control outside"


def _distinct_runs(rows: pd.DataFrame) -> int:
    """A run that two folders or two machines hold does not make up for one that none does."""
    return sum(len(own.drop_duplicates([own["axis"].iloc[0], "seed", "repeat"])) for _, own in rows.groupby("series"))


def _doubt(test: Declaration, good: pd.DataFrame) -> str:
    """Why these runs can decide nothing. A bound on each run, or on the worst, holds for a search that stops too."""
    if test.kind not in ("exact", "envelope", "certificate") and stopped_early(good).any():
        return "some searches stopped at a clique, which measures luck; count, or use a clique-free family"
    if test.on_the_clock and "machine" in good and good.groupby("test.arm")["machine"].nunique().max() > 1:
        return "its times come from several machines"
    return ""


def _fitted(test: Declaration, good: pd.DataFrame) -> tuple[dict[str, Any], dict[str, str]]:
    """The fields of an Outcome that hold its numbers, and why an arm has none."""
    found: dict[str, Any] = {**dict.fromkeys(ARMS), "curves": {}}
    troubles = {}
    if test.kind == "exact":
        powers: Any = good.loc[good["test.arm"] == "measured"].get("test.loglog_power", [])
        found |= {"computed": computed_curves(good), "loglog_power": float(max(powers, default=0))}
    for arm in ARMS:
        try:
            if test.kind != "exact":
                found["curves"][arm] = _curve(
                    test, arm, good if test.kind == "twin_time" else good[good["test.arm"] == arm]
                )
                found[arm] = _estimate(test, *found["curves"][arm])
            elif len(own := found["computed"].get(arm, [])) == 1:
                found[arm] = own[0].exponent(test.degree, found["loglog_power"])
            else:
                raise InputError("there are several series, and not one" if own else "there are no runs")
        except InputError as error:
            troubles[arm] = f"for the {'control' if arm == 'control' else 'measurement'}, {error}"
    return found, troubles


def _outcome(test: Declaration, rows: pd.DataFrame) -> Outcome:
    good, run_checks = rows[rows["status"] == "ok"], RunChecks.of(rows) if test.kind == "exact" else None
    found, troubles = _fitted(test, good)
    verdict, reason = "undecided", troubles.get("measured", "")
    if found["measured"]:
        verdict, reason = _verdict(test, found["measured"], found["control"], found["curves"].get("measured"))
        if "control" in troubles and _side(test, found["measured"]) == "inside":
            reason = troubles["control"]
    if run_checks and not run_checks.planted and verdict == "matches":
        verdict, reason = "undecided", "no run had a clique to find; add a grid with test.arm=planted"
    if doubt := _doubt(test, good):
        verdict, reason = "undecided", doubt
    # The runs that fail are often the slowest, so the others would flatter. One broken certificate is enough, though.
    lost = rows.loc[rows["status"] != "ok", "status"].value_counts().to_dict()
    lost["missing"] = max(0, int(rows["test.runs"].max()) - _distinct_runs(rows))
    if any(lost.values()) and (test.kind, verdict) != ("certificate", "differs"):
        verdict, reason = "undecided", f"of its runs, {', '.join(f'{n} {status}' for status, n in lost.items() if n)}"
    if run_checks and run_checks.broken:
        verdict, reason = "differs", run_checks.broken
    own = good[good["test.arm"] == "measured"].reindex(columns=["n", "work"])
    sizes, works = (tuple(sorted(int(value) for value in own[name].dropna() if value)) for name in own)
    scale = {"runs": len(own), "sizes": sizes, "works": works}
    return Outcome(**vars(test), **found, **scale, verdict=verdict, reason=reason, run_checks=run_checks)  # type: ignore[arg-type]


def outcomes(frame: pd.DataFrame) -> list[Outcome]:
    """Every test in the frame. Of each series, its newest machine counts."""
    if "test.kind" not in frame:
        return []
    rows = current_runs(frame[frame["test.kind"].notna()], one_machine=True)
    tests = rows.groupby([f"test.{name}" for name in FIELDS])
    return [
        _outcome(Declaration(*(kind(cell) for kind, cell in zip(FIELDS.values(), key, strict=True))), own)
        for key, own in tests
    ]
