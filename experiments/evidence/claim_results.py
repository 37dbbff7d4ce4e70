"""Each claim with the outcomes of its tests."""

from dataclasses import dataclass

import pandas as pd

from kclique.experiments.evidence.claims import Claim, claims
from kclique.experiments.evidence.declaration import KINDS
from kclique.experiments.evidence.outcomes import Outcome, outcomes

STEP_ONLY = "step only"
VERDICTS = ("differs", "undecided", STEP_ONLY, "matches")  # worst first
_COLUMNS = ["claim", "test", "quantity", "theory", "measured", "low", "high", "control", "verdict", "n", "work"]


@dataclass(frozen=True)
class ClaimResult:
    name: str
    title: str
    bound: str
    statement: str
    outcomes: list[Outcome]
    is_ours: bool  # a theorem, and not a user's own test

    @property
    def lead(self) -> Outcome:
        """The worst of its counted tests. A bound is on steps, so the clock decides only where nothing was counted."""
        return min(self.outcomes, key=lambda one: (one.on_the_clock, VERDICTS.index(one.verdict), one.slope is None))

    @property
    def verdict(self) -> str:
        """A theorem matches only by an exact test, since sizes that run do not show how its parameters grow."""
        is_a_step = self.is_ours and all(one.kind != "exact" for one in self.outcomes)
        return STEP_ONLY if is_a_step and self.lead.verdict == "matches" else self.lead.verdict


def claim_results(frame: pd.DataFrame) -> list[ClaimResult]:
    """The claims that have runs in the frame: the paper's in reading order, then the user's own."""
    found = sorted(outcomes(frame), key=lambda one: (one.on_the_clock, KINDS.index(one.kind)))
    known = claims()
    known = known | {one.claim: Claim(one.claim) for one in found if one.claim not in known}
    return [
        ClaimResult(name, claim.title, claim.bound, claim.statement, own, name in claims())
        for name, claim in known.items()
        if (own := [one for one in found if one.claim == name])
    ]


def evidence_frame(found: list[ClaimResult]) -> pd.DataFrame:
    """tables/evidence.csv: a row a test."""
    rows = []
    for one in (outcome for claim in found for outcome in claim.outcomes):
        numbers = [*(one.measured or [None] * 3), one.control and one.control.value]
        rounded = [None if number is None else round(number, 4) + 0.0 for number in numbers]
        largest = [max(own, default=None) for own in (one.sizes, one.works)]
        rows.append([one.claim, one.kind, one.quantity, one.theory, *rounded, one.verdict, *largest])
    return pd.DataFrame(rows, columns=_COLUMNS).astype({"n": "Int64", "work": "Int64"})
