"""Each claim with the outcomes of its tests."""

from dataclasses import dataclass

import pandas as pd

from kclique.experiments.claims import Claim, claims
from kclique.experiments.evidence.declaration import KINDS
from kclique.experiments.evidence.outcomes import Outcome, outcomes

VERDICTS = ("differs", "undecided", "matches")  # worst first
_COLUMNS = ["claim", "test", "quantity", "theory", "measured", "low", "high", "control", "verdict"]


@dataclass(frozen=True)
class Chain:
    name: str
    title: str
    bound: str
    statement: str
    outcomes: list[Outcome]

    @property
    def verdict(self) -> str:
        """The worst of its counted tests. A bound is on steps, so the clock decides only where nothing was counted."""
        deciding = [one for one in self.outcomes if not one.on_the_clock] or self.outcomes
        return min((one.verdict for one in deciding), key=VERDICTS.index)


def chains(frame: pd.DataFrame) -> list[Chain]:
    """The claims that have runs in the frame: the paper's in reading order, then the user's own."""
    found = sorted(outcomes(frame), key=lambda one: (one.on_the_clock, KINDS.index(one.kind)))
    known = claims()
    known |= {one.claim: Claim(one.claim, 0, "") for one in found if one.claim not in known}
    return [
        Chain(name, claim.title, claim.bound, claim.statement, own)
        for name, claim in known.items()
        if (own := [one for one in found if one.claim == name])
    ]


def evidence_frame(found: list[Chain]) -> pd.DataFrame:
    """tables/evidence.csv: a row a test."""
    rows = []
    for one in (outcome for chain in found for outcome in chain.outcomes):
        numbers = [*(one.measured or [None] * 3), one.control and one.control.value]
        rounded = [None if number is None else round(number, 4) + 0.0 for number in numbers]
        rows.append([one.claim, one.kind, one.quantity, one.theory, *rounded, one.verdict])
    return pd.DataFrame(rows, columns=_COLUMNS)
