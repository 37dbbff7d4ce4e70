"""How often an extrapolated ratio of times covers the measured one, when the largest sizes of real curves are hidden.

python benchmarks/crossover_coverage.py results/reference
"""

import itertools
import sys

import kclique
from kclique.experiments.analysis.crossover import extrapolated
from kclique.experiments.analysis.measured import grouped, split
from kclique.experiments.analysis.points import MIN_SIZES
from kclique.experiments.analysis.races import paired
from kclique.experiments.store.frames import without_tests


def curves(folder: str) -> list[dict[float, float]]:
    """The ratios of every two algorithms of one degree on the same instances."""
    own = [one for one in split(without_tests(kclique.load(folder))) if one.axis == "n" and not one.stops_early]
    pairs = (
        pair
        for alike in grouped(own, lambda one: (one.conditions, one.degree))
        for pair in itertools.combinations(alike, 2)
    )
    return [
        {n: a / b for n, (a, b) in paired(one.runs("seconds"), other.runs("seconds")).items()} for one, other in pairs
    ]


if __name__ == "__main__":
    found = [ratios for folder in sys.argv[1:] for ratios in curves(folder)]
    print("| reach | curves | covered |\n|---|---|---|")
    for reach in (2, 4, 8):
        covered = []
        for ratios in filter(None, found):
            largest = max(ratios)
            if len(shown := {n: ratio for n, ratio in ratios.items() if n <= 1.01 * largest / reach}) >= MIN_SIZES:
                _, low, high = extrapolated(shown, largest)
                covered.append(low <= ratios[largest] <= high)
        print(f"| {reach}× | {len(covered)} | {sum(covered) / max(len(covered), 1):.0%} |")
