"""The paper's claims, and what the measurements say of each."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from kclique.algos.core.registry import Role
from kclique.experiments.analysis.crossover import Crossover
from kclique.experiments.analysis.fitting import is_structural
from kclique.experiments.analysis.regression import two_places
from kclique.experiments.analysis.series import Measured, playing
from kclique.experiments.analysis.table import Fitted, constant_block
from kclique.experiments.analysis.verdicts import COUNTED_TOLERANCE, TIMED_TOLERANCE
from kclique.experiments.claims import CounterCheck, checks
from kclique.experiments.report import cells
from kclique.experiments.report.comparisons import BASELINE
from kclique.experiments.report.tables import Table

CONTROL = CounterCheck("The control: exhaustive search (§1)", "n^k", playing(Role.CONTROL))


def is_checked_by(check: CounterCheck, series: Measured) -> bool:
    """A fixed block or threshold is not the algorithm that the claim is about."""
    if (series.algo, series.axis) != (check.algo, "n") or series.fixed["task"] not in check.tasks:
        return False
    if check.needs and str(series.get(f"algo.{check.needs[0]}")) != check.needs[1]:
        return False
    return {name for name, value in series.chosen("algo").items() if value != "practical"} <= set(check.needs or ())


@dataclass(frozen=True)
class Finding:
    """The fits of every series that tests a claim. The row shows those of the least favourable one."""

    claim: CounterCheck
    fitted: list[Fitted]
    shown: list[Fitted]
    sentence: str


def _lead(found: Fitted) -> tuple[bool, bool, float]:
    """Smallest for the fit on work that falls furthest short of what was expected."""
    if found.fit is None or found.fit.a_expected is None:
        return True, True, 0.0
    lead = -abs(found.fit.a) if found.series.role is Role.CONTROL else found.fit.a - found.fit.a_expected
    return False, found.y == "seconds", lead


def _outcome(found: Fitted) -> str:
    source = "the cost model" if found.expected_from == "cost model" else "the whole bound"
    if found.fit is None:
        return "has too few sizes for a fit"
    if is_structural(found.fit):
        return "is below the bound (a lower degree, not a log factor)"
    return {
        "consistent": f"follows {source}",
        "below": f"grows more slowly than {source}",
        "above": f"grows faster than {source}",
    }.get(found.verdict or "", "is inconclusive")


def _where(series: Measured, among: Sequence[Measured]) -> str:
    several = len({one.problem for one in among}) > 1
    shape = f"k={series.get('k')}" + (f" r={series.get('r')}" if series.get("r", 2) != 2 else "")
    return f"{series.family} ({shape})" if several else series.family


def _clause(subject: str, fitted: Sequence[Fitted]) -> str:
    among = [found.series for found in fitted]
    places: dict[str, list[str]] = {}
    for found in fitted:
        places.setdefault(_outcome(found), []).append(_where(found.series, among))
    if len(places) == 1:
        everywhere = {1: "", 2: " on both series"}.get(len(among), f" on all {len(among)} series")
        return f"{subject} {next(iter(places))}{everywhere}."
    parts = (f"{outcome} on {cells.joined(names)}" for outcome, names in places.items())
    return f"{subject} {'; '.join(parts)}." if places else ""


def _control_clause(fitted: Sequence[Fitted]) -> str:
    work = {found.series: found.fit for found in fitted if found.fit}
    off = [one for one, result in work.items() if max(-result.a_low, result.a_high) > COUNTED_TOLERANCE]
    tally = f"On work, a is within {COUNTED_TOLERANCE} of 0 on {len(work) - len(off)} of {len(work)} series"
    places = [_where(one, list(work)) for one in off]
    return f"{tally}; the sizes are too small on {cells.joined(places)}." if off else f"{tally}." if work else ""


def _span(values: Sequence[float]) -> str:
    return " to ".join(dict.fromkeys(two_places(value) for value in (min(values), max(values))))


def _sentence(claim: CounterCheck, fitted: list[Fitted], shown_fits: list[Fitted], all_fits: Sequence[Fitted]) -> str:
    shown, expected = shown_fits[0].series, cells.expected(shown_fits)
    counted = [found for found in fitted if found.y != "seconds"]
    parts = [
        _control_clause(counted) if claim == CONTROL else _clause("Counted work", counted),
        _clause("Time", [found for found in fitted if found.y == "seconds"]),
    ]
    lead = shown_fits[0]
    if claim != CONTROL and lead.fit and lead.verdict == "inconclusive":
        parts.append(f"On the {'time' if lead.y == 'seconds' else 'work'} shown: {lead.fit.explanation}")
    if shown.get("a_theory") and (constant := constant_block(shown)):
        parts.append(constant)
    elif shown.get("a_theory") and (expected or 0) > shown.get("a_theory") + TIMED_TOLERANCE:
        parts.append("What is expected beyond the theorem's exponent is an effect of these sizes, not a better bound.")
    for found in all_fits:
        same = found.series.algo == claim.algo and found.series.get("k") == shown.get("k")
        if same and found.expected_from == "theorem" and found.fit and found.a_theory is not None:
            parts.append(
                f"At fixed n, look-ups go as the {found.x.removeprefix('algo.')} size to the power "
                f"{two_places(found.fit.a)} (theorem: {found.a_theory:g})."
            )
            break
    return " ".join(filter(None, parts))


def findings(all_fits: Sequence[Fitted]) -> list[Finding]:
    results = []
    for claim in (*checks(), CONTROL):
        if fitted := [found for found in all_fits if is_checked_by(claim, found.series)]:
            series = min(fitted, key=_lead).series
            shown = [found for found in fitted if found.series is series]
            results.append(Finding(claim, fitted, shown, _sentence(claim, fitted, shown, all_fits)))
    return results


def claims_table(results: Sequence[Finding]) -> Table:
    header = ("claim", "bound", "shown for", "theorem", "expected", "on work", "on time", "verdict")
    table = Table("claims", header)
    for result in results:
        first = result.shown[0]
        theory = cells.exponent(first.a_theory), cells.exponent(cells.expected(result.shown))
        sides = cells.sides(result.shown)
        numbers = (
            *theory,
            *(cells.measured(side) + (f"\n{side.verdict}" if side and side.verdict else "") for side in sides),
        )
        table.rows.append((result.claim.name, result.claim.bound, first.series.instances, *numbers, result.sentence))
    return table


def losses(results: Sequence[Finding], crossovers: Mapping[Measured, Crossover]) -> list[str]:
    """Where the measurements go against the theory, a sentence for each way in which they do."""
    fitted = [found for result in results if result.claim != CONTROL for found in result.fitted]
    ratios: dict[str, list[float]] = {}
    for series in dict.fromkeys(found.series for found in fitted if found.series in crossovers):
        ratios.setdefault(series.algo, []).append(crossovers[series].ratio)
    slower = [
        f"{algo} on {len(lost)} of {len(own)} series (by up to {cells.factor(max(lost))})"
        for algo, own in ratios.items()
        if (lost := [ratio for ratio in own if ratio > 1])
    ]
    short: dict[str, list[float]] = {}
    for found in fitted:
        expected = found.fit.a_expected if found.fit else None
        if expected is not None and found.a_theory is not None and expected < found.a_theory - TIMED_TOLERANCE:
            short.setdefault(found.series.algo, []).append(found.a_theory - expected)
    above = {
        y: [found.series.method for found in fitted if (found.y, found.verdict) == (y, "above")]
        for y in ("work", "seconds")
    }
    ways = {
        f"Slower than plain {BASELINE} search, at the largest size that both reached": slower,
        "At these sizes, even the expected exponent falls short of the theorem's": [
            f"{algo} ({_span(gaps)} less)" for algo, gaps in short.items()
        ],
        "Counted work grows faster than expected on at least one family": above["work"],
        "Time grows faster than expected on at least one family": above["seconds"],
    }
    return [f"{way}: {cells.joined(names)}." for way, names in ways.items() if names]
