"""The closing lines of `sweep` and of `reproduce`."""

import textwrap
from collections.abc import Sequence

from kclique.experiments.analysis.measured import Measured, grouped, labels
from kclique.experiments.analysis.points import stopped_early
from kclique.experiments.analysis.races import races_among, tunings
from kclique.experiments.analysis.table import block_power, why_no_fit
from kclique.experiments.evidence.claim_results import ClaimResult
from kclique.experiments.report import cells, evidence, findings
from kclique.experiments.report.comparisons import machine
from kclique.support.cells import aligned, shortened

_WIDTH, _LINES = 100, 21  # the progress bar, the tally of runs and the report's path make it 25
_HEADER = ("", "on counted work", "on time", "theory")
_KEY = "Exponents, with 95% intervals: a in n^k / (log n)^a, or the power of the parameter swept."
_FIXED_COSTS = "At small n, the fixed cost of a call flatters the exponent on time."
_MORE = "The rest is in the report."
Groups = dict[str, dict[str, Measured]]  # what is said of some instances -> the series on them, by name


def _wrapped(sentences: Sequence[str]) -> list[str]:
    return [line for sentence in sentences for line in textwrap.wrap(sentence, _WIDTH, subsequent_indent="  ")]


def _exponents(series: Measured, interval: bool = True) -> tuple[str, str]:
    counted = "work" if block_power(series, series.axis) is None else "lookups"
    return cells.plain_exponent(series, counted, interval), cells.plain_exponent(series, "seconds", interval)


def _row(series: Measured, name: str) -> tuple[str, ...]:
    name = "  " + shortened(name, 38)
    if why_no_fit(series, series.axis) and series.stops_early:
        spread = " to ".join(map(cells.duration, series.ok["seconds"].agg(["min", "max"])))
        return name, f"found in {stopped_early(series.ok).mean():.0%}", spread, ""
    theorem = series.get("a_theory") if series.axis == "n" else block_power(series, series.axis)
    return (
        name,
        *_exponents(series),
        "" if theorem is None or cells.without_exponent(series, "work") else f"{theorem:.3g}",
    )


def of_claims(claims: Sequence[ClaimResult]) -> list[str]:
    """A line a claim, with the numbers of its leading test."""
    rows = [("claim", "verdict", "test", "theory", "exponent", "control", "matching")]
    for claim in claims:
        test, matching = claim.lead, sum(one.verdict == "matches" for one in claim.outcomes)
        numbers = (
            evidence.theory(test),
            evidence.number(test, test.measured),
            evidence.number(test, test.control, False),
        )
        name = shortened(claim.name, 26)
        rows.append(
            (
                name,
                f"{claim.verdict} {test.direction}".strip(),
                test.kind,
                *numbers,
                f"{matching} of {len(claim.outcomes)}",
            )
        )
    return aligned(rows) if claims else []


def of_reproduce(claims: Sequence[ClaimResult], all_series: Sequence[Measured]) -> str:
    sentences = [*findings.on_speed(races_among(all_series)), *findings.on_claims(claims)]
    return "\n".join(["", *_wrapped(sentences), "", *of_claims(claims)])


def _in_full(groups: Groups) -> list[str]:
    rows = {head: [_row(one, name) for name, one in own.items()] for head, own in groups.items()}
    rows = {head: [row for row in own if set(row[1:3]) != {cells.NOTHING}] for head, own in rows.items()}
    table = iter(aligned([_HEADER, *(row for own in rows.values() for row in own)]))
    header, lines = next(table), []
    for head, own in rows.items():
        lines += [*_wrapped([head]), *(next(table) for _ in own)]
    fitted = any(rows[head] and not one.stops_early for head, own in groups.items() for one in own.values())
    over_n = any(one.axis == "n" for own in groups.values() for one in own.values())
    above = len(_wrapped(list(groups))) if len(groups) == 1 else 0  # a lone finding leads, and the table stays whole
    return [*lines[:above], _KEY, *[_FIXED_COSTS] * over_n, header, *lines[above:]] if fitted else lines


def _in_brief(groups: Groups) -> list[str]:
    lines = ["Exponents on counted work/on time; their intervals are in the report."]
    for head, own in groups.items():
        values = {name: _exponents(one, interval=False) for name, one in own.items()}
        told = ", ".join(f"{name} {'/'.join(both)}" for name, both in values.items() if set(both) != {cells.NOTHING})
        lines += _wrapped([head, told and f"  {told}"])
    return lines


def of_sweep(claims: Sequence[ClaimResult], all_series: Sequence[Measured]) -> str:
    """Who won, and each exponent, as fully as there is room for."""
    said = {one.first.conditions: [findings.winner(one)] for one in races_among(all_series) if one.rankings}
    for tuning in tunings(all_series):
        said.setdefault(tuning.series.conditions, []).append(findings.best_value(tuning))
    groups = {}
    for own in grouped((one for one in all_series if one.trusted), lambda one: one.conditions):
        named = dict(zip(labels(own), own, strict=True))
        sentences = said.get(own[0].conditions) or findings.last_times(named)
        groups[" ".join([f"{cells.heading(own[0])}{machine(own[0], all_series)}:", *sentences])] = named
    opening = of_claims(claims)
    for form in (_in_full, _in_brief):
        if len(lines := [*opening, *form(groups)]) <= _LINES:
            break
    else:
        lines = [*(lines if len(groups) == 1 else opening + _wrapped(list(groups)))[: _LINES - 1], _MORE]
    return "\n".join(line[:_WIDTH] for line in lines or ["No series finished with a right answer."])
