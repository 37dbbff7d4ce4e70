"""The theorems' tests as a reader meets them: a figure a test, one of all claims, and their table."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from kclique.experiments.analysis import style
from kclique.experiments.analysis.regression import Estimate, two_places
from kclique.experiments.evidence.claim_results import STEP_ONLY, VERDICTS, ClaimResult
from kclique.experiments.evidence.outcomes import Outcome
from kclique.experiments.report import cells
from kclique.experiments.report.canvas import Canvas, Picture
from kclique.experiments.report.computed_figure import draw_computed
from kclique.experiments.report.tables import Formula, Table
from kclique.support.cells import shortened

_FARTHEST = 5
_BLUE, _GREY = style.PALETTE["blue"], style.PALETTE["grey"]
_INKS = {"matches": _BLUE, "differs": style.PALETTE["red"], "undecided": style.PALETTE["orange"]}
_INKS[STEP_ONLY] = style.PALETTE["sky"]


class Shown(NamedTuple):
    """A claim with the figures of its tests. A certificate has one only where it leads, or fails."""

    claim: ClaimResult
    lead: Outcome
    pictures: dict[Outcome, Picture]


def short_title(claim: ClaimResult) -> str:
    """A user's own claim has no title but its name, which stays as typed."""
    return claim.name if claim.title == claim.name else claim.name.replace("_", " ").title()


def lead_on_the_clock(claim: ClaimResult) -> Outcome | None:
    """Its least favourable timed exponent; of equals, one that measures the log factor itself."""
    timed = (one for one in claim.outcomes if one.on_the_clock and one.slope is not None)
    return min(timed, key=lambda one: (VERDICTS.index(one.verdict), not one.over_log_n), default=None)


def number(test: Outcome, estimate: Estimate | None, interval: bool = True) -> str:
    if estimate is None:
        return cells.NOTHING
    return str(estimate) if interval and test.slope is not None and test.kind != "exact" else two_places(estimate.value)


def theory(test: Outcome) -> str:
    return "≤ 1" if test.slope is None else f"{test.theory:.3g}"


def _test_figure(canvas: Canvas, claim: ClaimResult, test: Outcome) -> Picture:
    title, file = f"{claim.title}: {test.label}".removesuffix(": "), f"{claim.name} {test.kind} {test.label}"
    if test.kind == "exact":
        named = {"measured": "", "control": "control: "}
        curves = [replace(one, name=named[arm] + one.name) for arm in named for one in test.computed.get(arm, [])]
        return canvas.save(draw_computed(canvas, title, curves, test.degree), file, f"The {test.quantity}.")
    ax, names = canvas.axes(title, height=1.6), {}
    for arm, marker, colour in (("measured", "o", _BLUE), ("control", "x", _GREY)):
        if arm in test.curves:
            (points,) = ax.plot(*test.curves[arm], marker, color=colour, zorder=3 if arm == "measured" else 2)
            names[points] = f"{arm}: {number(test, getattr(test, arm))}"
    x, y = test.curves["measured"]
    if test.slope is None:
        names[ax.axhline(1, color="black", linewidth=0.8)] = "the proof's bound"
        ax.set_yscale("symlog", linthresh=1)
        ax.set_ylim(bottom=0)
        style.plain_ticks(ax.yaxis)
    else:
        # A theorem gives the slope alone, so its line goes through the middle of the points.
        height = np.exp(np.mean(np.log(y) - test.slope * np.log(x)))
        names[ax.plot(x, height * x**test.slope, color="black", linewidth=0.8)[0]] = f"theory: {theory(test)}"
        ax.set(xscale="log", yscale="log")
        style.log_ticks(ax.yaxis)
        style.log_ticks(ax.xaxis)
        if test.over_log_n:
            ax.set_xticks(np.unique(x.round()))
    style.name_axes(ax, test.x_label, test.y_label)
    canvas.legend(ax, names)
    return canvas.save(ax, file, f"The {test.quantity}.")


def shown(canvas: Canvas, claim: ClaimResult) -> Shown:
    first = claim.lead
    drawn = (one for one in claim.outcomes if one is first or one.slope is not None or one.verdict == "differs")
    return Shown(claim, first, {one: _test_figure(canvas, claim, one) for one in drawn if one.measured})


def overview(canvas: Canvas, claims: Sequence[ClaimResult]) -> Picture | None:
    """A row a claim: its leading test's exponent, beside the theory's and the control's."""
    rows = [(claim, test) for claim in claims if (test := claim.lead).measured and test.slope is not None]
    if not rows:
        return None
    ax, names = canvas.axes(height=0.19 * len(rows) + 0.1, left=1.35), {}
    for row, (claim, test) in enumerate(rows):
        assert test.measured
        band = ax.barh(row, 2 * test.tolerance, 0.7, test.theory - test.tolerance, color="#cfcfcf")
        names["theory ± tolerance"] = band[0]
        ax.plot(test.measured[1:], [row, row], color=_INKS[claim.verdict])
        (names[claim.verdict],) = ax.plot(test.measured.value, row, "o", color=_INKS[claim.verdict])
        if test.control:  # one far off stands at the edge
            near = np.clip(test.control.value, test.theory - _FARTHEST, test.theory + _FARTHEST)
            far = "" if near == test.control.value else ", far off"
            (names[f"control{far}"],) = ax.plot(near, row, "<" if far else "x", color=_GREY)
    ax.set_yticks(range(len(rows)), [shortened(short_title(claim), 26) for claim, _ in rows])
    ax.use_sticky_edges = False
    ax.set_ylim(len(rows) - 0.5, -0.5)
    style.name_axes(ax, "exponent of log n or of a parameter", "")
    canvas.legend(ax, {handle: name for name, handle in names.items()})
    return canvas.save(ax, "claims", "Each claim's leading test. An exact test's exponent is computed, not run.")


def table(claims: Sequence[ClaimResult]) -> Table:
    header = ("claim", "bound", "test", "quantity", "runs", "theory", "measured", "control", "verdict")
    rows = [_row(claim, test) for claim in claims for test in claim.outcomes]
    return Table("evidence", header, rows, on_screen=("bound", "runs"))


def _row(claim: ClaimResult, test: Outcome) -> tuple[str, ...]:
    naming = (claim.title, Formula(claim.bound)) if test is claim.outcomes[0] else ("", "")
    numbers = theory(test), number(test, test.measured), number(test, test.control, interval=False)
    return *naming, test.kind, test.quantity, test.scale, *numbers, test.verdict
