"""The verdicts of `test=growth` on simulated algorithms whose work is n³ / ⌊log n + c⌋^a, for true and false claims."""

import itertools
from collections import Counter

import numpy as np
import pandas as pd

from kclique.experiments.evidence.declaration import Declaration
from kclique.experiments.evidence.outcomes import outcomes

_SIZES = (2.0 ** np.arange(7, 12), 2.0 ** np.arange(6, 11), 2.0 ** np.arange(8, 14))


def verdict(n: np.ndarray, work: np.ndarray, claimed: float) -> str:
    test = Declaration("growth", "mine", "", theory=claimed, tolerance=0.25, degree=3)
    shared = {f"test.{name}": value for name, value in vars(test).items()} | {"test.runs": 2 * len(n), "n": n}
    shared |= {"axis": "n", "seed": 0, "repeat": 0, "status": "ok", "task": "count"}
    arms = {"measured": work, "control": n**3}
    (found,) = outcomes(
        pd.concat(pd.DataFrame(shared | {"series": arm, "test.arm": arm, "work": arms[arm]}) for arm in arms)
    )
    return f"{found.verdict} {found.direction}".strip()


def verdicts(excess: float, offsets: tuple[int, ...]) -> Counter[str]:
    """The claim is `excess` above the truth. Work has no noise, or 1%."""
    rng, found = np.random.default_rng(0), Counter[str]()
    for n, a, c, noise in itertools.product(_SIZES, (1, 2, 3), offsets, (0, 0.01)):
        found[verdict(n, n**3 / (np.log2(n) + c) ** a * rng.lognormal(0, noise, len(n)), a + excess)] += 1
    return found


if __name__ == "__main__":
    words = ("matches", "undecided", "differs (worse)", "differs (better)")
    print("| the claim is | blocks |", " | ".join(words), "|\n" + "|---" * 6 + "|")
    claims = {"true": 0, "one log too good": 1, "one log too weak": -1}
    for (claim, excess), offsets in itertools.product(claims.items(), ((0,), (-3, -2, -1, 1, 2, 3))):
        found = verdicts(excess, offsets)
        shares = (f"{found[word] / found.total():.0%}" for word in words)
        print(f"| {claim} | log n{' ± 1 to 3' * any(offsets)} |", " | ".join(shares), "|")
