"""How numbers and fits read in the report's tables and in the terminal."""

from collections.abc import Iterable, Sequence

from kclique.experiments.analysis.fitting import Fit, interval
from kclique.experiments.analysis.measured import Measured, labels
from kclique.experiments.analysis.points import left_out
from kclique.experiments.analysis.regression import two_places
from kclique.experiments.analysis.table import Fitted
from kclique.experiments.analysis.trends import lower_degree, plain_fit
from kclique.experiments.report.tables import Table
from kclique.support.errors import InputError

NOTHING = "–"
FIT_HEADER = ("algorithm", "theorem", "expected", "on work", "work verdict", "on time", "time verdict", "remarks")


def exponent(value: float | None) -> str:
    return NOTHING if value is None else two_places(value)


def factor(ratio: float) -> str:
    return f"{ratio:,.0f}×" if ratio >= 9.95 else f"{ratio:.1f}×" if ratio >= 0.95 else f"{ratio:.2g}×"


def is_close(ratio: float) -> bool:
    return 1 / 1.05 < ratio < 1.05


def against(ratio: float) -> str:
    """From a ratio of times."""
    if is_close(ratio):
        return "about as fast"
    return f"{factor(ratio)} slower" if ratio > 1 else f"{factor(1 / ratio)} faster"


def _time_unit(seconds: float) -> tuple[float, str]:
    units = ((1.0, "s"), (1e-3, "ms"), (1e-6, "µs"))
    return next((unit for unit in units if abs(seconds) >= unit[0]), (1e-9, "ns"))


def duration(seconds: float) -> str:
    unit, name = _time_unit(seconds)
    return f"{seconds / unit:.3g} {name}" if seconds < 999 else f"{seconds:,.0f} s"


def amount(y: str, value: float, low: float, high: float) -> str:
    unit, name = _time_unit(value) if y == "seconds" else (1.0, "")
    return f"{value / unit:.3g} [{low / unit:.3g}, {high / unit:.3g}] {name}".strip()


def joined(words: Iterable[str]) -> str:
    *others, last = dict.fromkeys(words)
    return f"{', '.join(others)} and {last}" if others else last


def point(at: object) -> str:
    return f"{at:.10g}" if isinstance(at, float) and at >= 1 else f"{at:.3g}" if isinstance(at, float) else str(at)


def where(series: Measured, *ends: object) -> str:
    return f"{series.axis.rpartition('.')[2]} = {' to '.join(dict.fromkeys(map(point, ends)))}"


def verdict(found: Fitted | None) -> str:
    return found.verdict if found and found.verdict else NOTHING


def _estimate(series: Measured, y: str, result: Fit, with_interval: bool = True) -> str:
    return lower_degree(series, y, result) or (str(interval(result)) if with_interval else two_places(result.a))


def measured(found: Fitted | None) -> str:
    if found is None or found.fit is None:
        return NOTHING
    if found.model == "linear":
        return f"{amount(found.y, *interval(found.fit))} a clique"
    return _estimate(found.series, found.y, found.fit)


def sides(fitted: Sequence[Fitted]) -> tuple[Fitted | None, Fitted | None]:
    """One series' fit on counted work, and its fit on time."""
    counted = next((found for found in fitted if found.y != "seconds"), None)
    return counted, next((found for found in fitted if found.y == "seconds"), None)


def expected(fitted: Sequence[Fitted]) -> float | None:
    return next((found.fit.a_expected for found in fitted if found.fit), None)


def _remarks(fitted: Sequence[Fitted]) -> str:
    """What holds for both quantities is said once."""
    said: dict[str, list[str]] = {}
    statuses = fitted[0].series.rows["status"]
    for found in fitted:
        notes = found.fit.notes if found.fit else [found.failure]
        # Budgets skip some sizes of most series, and the report lists those elsewhere.
        remarks = [note for note in notes if note != left_out(statuses[statuses == "skipped"])]
        if found.fit and found.verdict == "inconclusive":
            remarks.append(found.fit.explanation)
        if found.fit and found.fit.c_interval:
            remarks.append(f"Fixed cost {amount(found.y, found.fit.c, *found.fit.c_interval)}.")
        for remark in remarks:
            said.setdefault(remark, []).append("Time" if found.y == "seconds" else "Work")
    about: dict[str, list[str]] = {"": [], "Work: ": [], "Time: ": []}
    for text, quantities in said.items():
        about["" if len(quantities) == len(fitted) else f"{quantities[0]}: "].append(text)
    return " ".join(prefix + " ".join(texts) for prefix, texts in about.items() if texts)


def fit_table(series: Sequence[Measured], fitted: Sequence[Fitted]) -> Table:
    table = Table("fits", FIT_HEADER)
    for one, name in zip(series, labels(series), strict=True):
        if own := [found for found in fitted if found.series is one and found.model]:
            results = (cell for side in sides(own) for cell in (measured(side), verdict(side)))
            theory = exponent(own[0].a_theory), exponent(expected(own))
            table.rows.append((name, *theory, *results, _remarks(own)))
    return table


def heading(series: Measured) -> str:
    return series.instances + ("" if series.axis == "n" else f", over {series.axis}")


def plain_exponent(series: Measured, y: str, with_interval: bool = True) -> str:
    try:
        return _estimate(series, y, plain_fit(series, series.axis, y), with_interval)
    except InputError:
        return NOTHING


def without_exponent(series: Measured, y: str) -> str:
    """Why a lower degree describes the curve, if it does."""
    try:
        return lower_degree(series, y, plain_fit(series, series.axis, y))
    except InputError:
        return ""
