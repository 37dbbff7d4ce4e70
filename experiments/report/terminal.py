"""The closing lines of `sweep` and of `reproduce`."""

import textwrap
from collections.abc import Sequence

from kclique.experiments.analysis.contests import contests, tunings
from kclique.experiments.analysis.points import cut_short
from kclique.experiments.analysis.series import Measured, grouped, labels
from kclique.experiments.analysis.table import block_power, why_no_fit
from kclique.experiments.evidence.chains import Chain
from kclique.experiments.report import cells, evidence, findings
from kclique.experiments.report.comparisons import machine
from kclique.support.cells import aligned, shortened

_WIDTH, _LINES = 100, 21  # the progress bar, the tally of runs and the report's path make it 25
_HEADER = ("", "on counted work", "on time", "theory")
_KEY = "Exponents, with 95% intervals: a in n^k / (log n)^a, or the power of the parameter swept."
_FIXED_COSTS = "At small n, the fixed cost of a call flatters the exponent on time."
_MORE = "The rest is in the report."
Arenas = dict[str, dict[str, Measured]]  # what is said of some instances -> the series on them, by name


def _wrapped(sentences: Sequence[str]) -> list[str]:
    return [line for sentence in sentences for line in textwrap.wrap(sentence, _WIDTH, subsequent_indent="  ")]


def _exponents(series: Measured, interval: bool = True) -> tuple[str, str]:
    counted = "work" if block_power(series, series.axis) is None else "lookups"
    return cells.plain_exponent(series, counted, interval), cells.plain_exponent(series, "seconds", interval)


def _row(series: Measured, name: str) -> tuple[str, ...]:
    name = "  " + shortened(name, 38)
    if why_no_fit(series, series.axis) and series.stops_early:
        spread = " to ".join(map(cells.duration, series.ok["seconds"].agg(["min", "max"])))
        return name, f"found in {cut_short(series.ok).mean():.0%}", spread, ""
    theorem = series.get("a_theory") if series.axis == "n" else block_power(series, series.axis)
    return (
        name,
        *_exponents(series),
        "" if theorem is None or cells.without_exponent(series, "work") else f"{theorem:.3g}",
    )


def of_claims(chains: Sequence[Chain]) -> list[str]:
    """A line a claim, with the numbers of its leading test."""
    rows = [("claim", "verdict", "test", "theory", "exponent", "control", "matching")]
    for chain in chains:
        test, matching = chain.lead, sum(one.verdict == "matches" for one in chain.outcomes)
        numbers = (
            evidence.theory(test),
            evidence.number(test, test.measured),
            evidence.number(test, test.control, False),
        )
        name = shortened(chain.name, 26)
        rows.append(
            (
                name,
                f"{chain.verdict} {test.direction}".strip(),
                test.kind,
                *numbers,
                f"{matching} of {len(chain.outcomes)}",
            )
        )
    return aligned(rows) if chains else []


def of_reproduce(chains: Sequence[Chain], everyone: Sequence[Measured]) -> str:
    sentences = [*findings.on_speed(contests(everyone)), *findings.on_claims(chains)]
    return "\n".join(["", *_wrapped(sentences), "", *of_claims(chains)])


def _in_full(arenas: Arenas) -> list[str]:
    rows = {head: [_row(one, name) for name, one in own.items()] for head, own in arenas.items()}
    rows = {head: [row for row in own if set(row[1:3]) != {cells.NOTHING}] for head, own in rows.items()}
    table = iter(aligned([_HEADER, *(row for own in rows.values() for row in own)]))
    header, lines = next(table), []
    for head, own in rows.items():
        lines += [*_wrapped([head]), *(next(table) for _ in own)]
    fitted = any(rows[head] and not one.stops_early for head, own in arenas.items() for one in own.values())
    over_n = any(one.axis == "n" for own in arenas.values() for one in own.values())
    above = len(_wrapped(list(arenas))) if len(arenas) == 1 else 0  # a lone finding leads, and the table stays whole
    return [*lines[:above], _KEY, *[_FIXED_COSTS] * over_n, header, *lines[above:]] if fitted else lines


def _in_brief(arenas: Arenas) -> list[str]:
    lines = ["Exponents on counted work/on time; their intervals are in the report."]
    for head, own in arenas.items():
        values = {name: _exponents(one, interval=False) for name, one in own.items()}
        told = ", ".join(f"{name} {'/'.join(both)}" for name, both in values.items() if set(both) != {cells.NOTHING})
        lines += _wrapped([head, told and f"  {told}"])
    return lines


def of_sweep(chains: Sequence[Chain], everyone: Sequence[Measured]) -> str:
    """Who won, and each exponent, as fully as there is room for."""
    said = {one.first.arena: [findings.winner(one)] for one in contests(everyone) if one.rankings}
    for tuning in tunings(everyone):
        said.setdefault(tuning.series.arena, []).append(findings.best_value(tuning))
    arenas = {}
    for own in grouped((one for one in everyone if one.trusted), lambda one: one.arena):
        named = dict(zip(labels(own), own, strict=True))
        sentences = said.get(own[0].arena) or findings.last_times(named)
        arenas[" ".join([f"{cells.heading(own[0])}{machine(own[0], everyone)}:", *sentences])] = named
    claims = of_claims(chains)
    for form in (_in_full, _in_brief):
        if len(lines := [*claims, *form(arenas)]) <= _LINES:
            break
    else:
        lines = [*(lines if len(arenas) == 1 else claims + _wrapped(list(arenas)))[: _LINES - 1], _MORE]
    return "\n".join(line[:_WIDTH] for line in lines or ["No series finished with a right answer."])
