"""The answer in a few sentences, for the report's first screen and the terminal."""

from collections import Counter
from collections.abc import Mapping, Sequence

import pandas as pd

from kclique.algos.core.registry import Role
from kclique.experiments.analysis.computed import FITTED_FROM
from kclique.experiments.analysis.crossover import Crossover
from kclique.experiments.analysis.measured import Measured, grouped, labels
from kclique.experiments.analysis.points import numbers, stopped_early
from kclique.experiments.analysis.races import Race, Ranking, Tuning
from kclique.experiments.evidence.claim_results import STEP_ONLY, VERDICTS, ClaimResult
from kclique.experiments.predicting import MOST_BITS
from kclique.experiments.report import cells
from kclique.experiments.report.evidence import lead_on_the_clock, short_title

_MOST_RACES = 3  # of more, only the tally is told
_MOST_CURVES = 4
_OTHERS = {"differs": "Differs", "undecided": "Undecided", STEP_ONLY: "Only a step of the proof is shown for"}
_EXACT = (
    f"Exact exponents are computed, not run: for n from 2^{FITTED_FROM} to 2^{MOST_BITS}, on the worst of a few "
    "families of graphs. Real runs check the computed counters."
)
NONE = "Nothing to compare or fit: that takes two algorithms on the same instances, or four sizes."


def warnings(runs: pd.DataFrame, unfinished: int) -> list[str]:
    crowded = int((numbers(runs, "threads") > numbers(runs, "cores")).sum())
    incomplete = (
        f"{unfinished} {'run is' if unfinished == 1 else 'runs are'} unfinished, so these results are incomplete"
    )
    return [
        *[f"{incomplete}; the sweep's command resumes it."] * bool(unfinished),
        *[f"{crowded} of the runs had more threads than cores, so their times do not show how threads scale."]
        * bool(crowded),
    ]


def on_claims(claims: Sequence[ClaimResult]) -> list[str]:
    if not claims:
        return []
    named = {word: [short_title(one) for one in claims if one.verdict == word] for word in VERDICTS}
    sentence = f"{len(named.pop('matches'))} of {len(claims)} claims match their theory."
    sentence += "".join(f" {_OTHERS[word]}: {cells.joined(names)}." for word, names in named.items() if names)
    if len(claims) == 1:
        sentence = f"{short_title(claims[0])}: {claims[0].verdict}."
    how = [_EXACT] * any(one.kind == "exact" for claim in claims for one in claim.outcomes)
    timed = [
        f"{one.measured.value:.1f} for {short_title(claim)} (theory {one.theory:.3g}, {one.verdict})"
        for claim in claims
        if (one := lead_on_the_clock(claim)) and one.measured
    ]
    clock = [f"On the clock, the exponent is {cells.joined(timed)}."] if timed else []
    return [sentence, *how, *clock]


def _margin(ranking: Ranking, place: int, name: str) -> str:
    ratio = ranking[0][1] / ranking[place][1]
    return f"{cells.against(ratio)} {'as' if cells.is_close(ratio) else 'than'} {name}"


def winner(race: Race) -> str:
    at, ranking = list(race.rankings.items())[-1]
    (name, seconds), (second, _) = ranking[:2]
    where = cells.where(race.first, at)
    if at in race.ties:
        return f"{name} and {second} tie at {where} ({cells.duration(seconds)}; {cells.duration(ranking[1][1])})."
    return f"{name} is fastest at {where} ({cells.duration(seconds)}), {_margin(ranking, 1, second)}."


def last_times(named: Mapping[str, Measured]) -> list[str]:
    """For series among which there is no winner."""
    return [
        f"{name} takes {cells.duration(seconds)} at {cells.where(one, at)}."
        for name, one in named.items()
        for at, seconds in list(one.curve("seconds").items())[-1:]
    ]


def best_value(tuning: Tuning) -> str:
    series, parameter, where, ranking = tuning
    best = f"{series.algo} is best with {parameter} = {ranking[0][0]}{where and f' at {where}'}"
    return f"{best} ({cells.duration(ranking[0][1])}), {_margin(ranking, 1, f'with {ranking[1][0]}')}."


def on_speed(races: Sequence[Race]) -> list[str]:
    decided = [one for one in races if one.rankings]
    if len(decided) <= _MOST_RACES:
        return [f"On {one.first.instances}, {winner(one)}" for one in decided]
    ends = [(one, list(one.rankings)[-1]) for one in decided]
    wins = Counter(one.winner(at) for one, at in ends if at not in one.ties).most_common()
    if not wins:
        return [f"All {len(decided)} comparisons are ties."]
    tied = sum(at in one.ties for one, at in ends)
    (name, count), others = wins[0], [f"{name} ({count})" for name, count in wins[1:4]]
    rest = f", ahead of {cells.joined(others)}" if others else ""
    return [
        f"In practice {name} is fastest in {count} of {len(decided)} comparisons{rest}."
        + f" Ties: {tied}." * bool(tied)
    ]


def on_faithful(crossovers: Mapping[Measured, Crossover], over: str) -> list[str]:
    results = [result for one, result in crossovers.items() if one.role is Role.FAITHFUL]
    ratios = sorted(result.ratio for result in results)
    if len(ratios) <= _MOST_RACES:
        return []
    middle, ahead = cells.against(ratios[len(ratios) // 2]), sum(bool(result.ahead_from) for result in results)
    tally = f"ahead on {ahead or 'none'} of {len(ratios)} curves"
    return [f"Against {over}, the algorithms as published are typically {middle}, and {tally}."]


def on_tunings(tunings: Sequence[Tuning]) -> list[str]:
    return [f"On {one.series.instances}, {best_value(one)}" for one in tunings] if len(tunings) <= _MOST_RACES else []


def on_searches(all_series: Sequence[Measured]) -> list[str]:
    groups = grouped((one for one in all_series if one.stops_early), lambda one: one.conditions)
    if not 0 < len(groups) <= _MOST_RACES:
        return []
    found = [stopped for group in groups for one in group for stopped in stopped_early(one.ok)]
    return [f"{sum(found)} of {len(found)} searches stopped at a clique: they get a spread of times, and no exponent."]


def on_exponents(all_series: Sequence[Measured]) -> list[str]:
    """Only of a few curves: the exponents of many are a table."""
    curves = [one for one in all_series if one.axis == "n" and one.trusted]
    if len({one.conditions for one in curves}) != 1 or len(curves) > _MOST_CURVES:
        return []
    sentences = []
    for name, one in zip(labels(curves), curves, strict=True):
        y, theory = "work" if one.has("work") else "seconds", one.get("a_theory")
        if words := cells.without_exponent(one, y):
            sentences.append(f"{name} has no log exponent here: {words}.")
        elif (exponent := cells.plain_exponent(one, y)) != cells.NOTHING:
            on, beside = "counted work" if y == "work" else "time", "" if theory is None else f" (theory: {theory:.3g})"
            sentences.append(f"Log exponent of {name}, on {on}: {exponent}{beside}.")
    return sentences
