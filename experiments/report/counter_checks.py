"""The check of the counters: each claim's curves over n against its cost model. It decides no claim."""

from collections.abc import Sequence
from dataclasses import dataclass

from kclique.algos.core.registry import Role
from kclique.experiments.analysis.fitting import is_structural
from kclique.experiments.analysis.regression import two_places
from kclique.experiments.analysis.series import Measured, playing
from kclique.experiments.analysis.table import Fitted, constant_block, density_drift
from kclique.experiments.analysis.verdicts import COUNTED_TOLERANCE, SPOKEN, TIMED_TOLERANCE
from kclique.experiments.claims import CounterCheck, checks
from kclique.experiments.report import cells
from kclique.experiments.report.tables import Formula, Table, Worded

CONTROL = CounterCheck("The control: exhaustive search (§1)", "n^k", playing(Role.CONTROL))


def is_checked_by(check: CounterCheck, series: Measured) -> bool:
    """A fixed block or threshold is not the algorithm that the claim is about, nor a lucky search its cost."""
    if series.stops_early:
        return False
    if (series.algo, series.axis) != (check.algo, "n") or series.fixed["task"] not in check.tasks:
        return False
    if check.needs and str(series.get(f"algo.{check.needs[0]}")) != check.needs[1]:
        return False
    return {name for name, value in series.chosen("algo").items() if value != "practical"} <= set(check.needs or ())


@dataclass(frozen=True)
class Finding:
    """The fits of every series that tests a claim. The row shows those of the least favourable one."""

    claim: CounterCheck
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
        return "is faster than the bound (a lower degree, not a log factor)"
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
    # Only a cause that the runs show is given.
    places = [
        _where(one, list(work)) + (" (whose density changes with n)" if density_drift(one) else "") for one in off
    ]
    return f"{tally}, but not on {cells.joined(places)}." if off else f"{tally}." if work else ""


def _sentence(claim: CounterCheck, fitted: list[Fitted], shown_fits: list[Fitted], all_fits: Sequence[Fitted]) -> str:
    shown, expected = shown_fits[0].series, cells.expected(shown_fits)
    counted = [found for found in fitted if found.y != "seconds"]
    parts = [
        _control_clause(counted) if claim == CONTROL else _clause("Counted work", counted),
        _clause("Time", [found for found in fitted if found.y == "seconds"]),
    ]
    lead = shown_fits[0]
    if claim != CONTROL and lead.fit and lead.verdict == "inconclusive":
        parts.append(lead.fit.explanation)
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
            results.append(Finding(claim, shown, _sentence(claim, fitted, shown, all_fits)))
    return results


def _with_verdict(found: Fitted | None) -> str:
    number = cells.measured(found)
    return (
        Worded(f"{number}\n{found.verdict}", f"{number}\n{SPOKEN[found.verdict]}")
        if found and found.verdict
        else number
    )


def table(results: Sequence[Finding]) -> Table:
    header = ("claim", "bound", "shown for", "theorem", "expected", "on work", "on time", "verdict")
    checks = Table("claims", header)
    for result in results:
        first = result.shown[0]
        theory = cells.exponent(first.a_theory), cells.exponent(cells.expected(result.shown))
        numbers = (*theory, *map(_with_verdict, cells.sides(result.shown)))
        checks.rows.append(
            (result.claim.name, Formula(result.claim.bound), first.series.instances, *numbers, result.sentence)
        )
    return checks
