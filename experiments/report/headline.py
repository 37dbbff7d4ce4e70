"""The two figures that open the report of the paper's claims: its computed headline, and the clock."""

from collections.abc import Sequence

from kclique.experiments.analysis.computed import crossings
from kclique.experiments.analysis.measured import Measured
from kclique.experiments.analysis.plotting import draw
from kclique.experiments.analysis.races import races_among
from kclique.experiments.evidence.claim_results import ClaimResult
from kclique.experiments.evidence.outcomes import Outcome
from kclique.experiments.report import cells, findings
from kclique.experiments.report.canvas import Canvas, Picture
from kclique.experiments.report.computed_figure import draw_computed, magnify_runs

HEADLINE = "headline"  # the experiment that times the same algorithms
_PAPER = "Abboud, Fischer and Shechter's “Faster Combinatorial k-Clique Algorithms”"


def _work(canvas: Canvas, claim: ClaimResult, test: Outcome) -> Picture:
    """The baselines, the control and the claim's own algorithm, with the places at which that one takes the lead."""
    curves = [curve for arm in ("baseline", "control", "measured") for curve in test.computed.get(arm, [])]
    own, baselines = curves[-1], test.computed["baseline"]
    curves.sort(key=lambda curve: curve.name)  # as on the clock, so that both figures have the same dashes
    passed = [one for one in crossings(curves) if one.winner is own and one.loser in baselines]
    ahead = [curve.name for curve in baselines if curve.log_work[-1] < own.log_work[-1]]
    finding = f"{own.name} is still behind {cells.joined(ahead)} at the end" if ahead else passed and passed[-1]
    source = f", for the algorithm of {_PAPER} and those that it is to beat" * claim.is_ours
    caption = (
        f"Counted work on the worst of our families{source}: lines are computed, not run, and marks are real runs."
    )
    ax = draw_computed(canvas, test.label, curves, test.degree, passed)
    magnify_runs(canvas, ax, curves, test.degree)
    return canvas.save(ax, "headline work", f"{caption} By that count, {finding}." if finding else caption)


def _seconds(canvas: Canvas, series: Sequence[Measured]) -> Picture:
    ax = canvas.axes(f"{series[0].instances}. Measured time", height=2.2)
    canvas.legend(ax, draw(ax, sorted(series, key=lambda one: one.method), "n", "seconds", False))
    caption = f"Measured time at sizes that run, for the algorithm of {_PAPER} and the same others."
    winners = [f"Here {findings.winner(race)}" for race in races_among(series) if race.rankings]
    return canvas.save(ax, "headline seconds", " ".join([caption, *winners[:1]]))


def figures(canvas: Canvas, claims: Sequence[ClaimResult], all_series: Sequence[Measured]) -> list[Picture]:
    tests = [(claim, one) for claim in claims for one in claim.outcomes if one.measured and "baseline" in one.computed]
    timed = [one for one in all_series if one.experiment == HEADLINE and one.axis == "n" and one.trusted]
    timed = [one for one in timed if one.conditions == timed[-1].conditions]
    return [_work(canvas, *found) for found in tests[:1]] + ([_seconds(canvas, timed)] if timed else [])
