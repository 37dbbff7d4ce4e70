"""How often the fit's interval covers the truth, and its verdicts are right, in seeded simulation.

python benchmarks/fit_coverage.py [--trials 400]      prints the table of docs/fitting.md
"""

import argparse
from typing import NamedTuple

import numpy as np
import pandas as pd

import kclique
from kclique.experiments.sweeps.order import rounds

SIZES = [round(2**power) for power in np.linspace(8, 12, 9)]
RUNS = 5
NOISE = 0.05
PLAIN, SLOW_RUNS, OFFSETS, DRIFT = SCENARIOS = (
    "5% noise",
    "and one run in twenty is 2× slow",
    "and each size has its own 5% offset",
    "and the machine slows by 30% during the series",
)


class Outcome(NamedTuple):
    coverage: float
    half_width: float
    consistent_when_true: float
    right_side_when_off: float


def series(scenario: str, a: float, rng: np.random.Generator) -> pd.DataFrame:
    """Times of n³ / (log n)^a, in the order in which a sweep takes its runs."""
    order = rounds(SIZES, range(RUNS), 1, key=rng.integers(2**32))
    n = np.array([size for runs in order for size, _, _ in runs], dtype=float)
    seconds = 1e-9 * n**3 / np.log2(n) ** a * rng.lognormal(0, NOISE, len(n))
    if scenario == SLOW_RUNS:
        seconds *= np.where(rng.random(len(n)) < 1 / 20, 2, 1)
    if scenario == OFFSETS:
        seconds *= rng.lognormal(0, NOISE, len(SIZES))[np.searchsorted(SIZES, n)]
    if scenario == DRIFT:
        seconds *= np.linspace(1, 1.3, len(n))
    return pd.DataFrame({"n": n, "seconds": seconds})


def simulate(scenario: str, trials: int) -> Outcome:
    rng = np.random.default_rng(SCENARIOS.index(scenario))
    rows = []
    for trial in range(trials):
        a = trial % 5
        frame = series(scenario, a, rng)
        true = kclique.fit(frame, degree=3, expected=a)
        off, side = (1, "above") if trial % 2 else (-1, "below")
        named = kclique.fit(frame, degree=3, expected=a + off).verdict == side
        rows.append((true.a_low <= a <= true.a_high, true.a_high - true.a, true.verdict == "consistent", named))
    covered, half_widths, consistent, right_side = np.array(rows, dtype=float).T
    return Outcome(covered.mean(), np.median(half_widths), consistent.mean(), right_side.mean())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--trials", type=int, default=400)
    trials = parser.parse_args().trials
    print("| scenario | covers a | median half-width | `consistent` when true | right side when off by 1 |")
    print("|---|---|---|---|---|")
    for scenario in SCENARIOS:
        print("| {} | {:.0%} | {:.2f} | {:.0%} | {:.0%} |".format(scenario, *simulate(scenario, trials)))


if __name__ == "__main__":
    main()
