"""Timing an algorithm against its twin, back to back, so that the machine's drift cancels."""

import statistics
import time
from collections.abc import Callable

from kclique.experiments.measuring import Measurement

_ENOUGH = 0.05  # seconds; shorter calls take turns until they have had this long together
_MOST_ROUNDS = 50


def time_ratios(
    just_made: Measurement, own: Callable[[], Measurement], twin: Callable[[], Measurement]
) -> tuple[dict[str, float], Measurement]:
    """The columns of a run, and a call of the twin to be checked. The control is the twin in the algorithm's place."""
    end = time.perf_counter() + _ENOUGH - just_made.seconds  # by our clock, as a plug-in may report its own
    sample = twin()
    rounds = [(just_made.seconds, sample.seconds, twin().seconds)]
    while time.perf_counter() < end and len(rounds) < _MOST_ROUNDS:
        rounds.append((own().seconds, twin().seconds, twin().seconds))
    return {
        "detail.twin_ratio": statistics.median(first / second for first, second, _ in rounds),
        "detail.self_ratio": statistics.median(third / second for _, second, third in rounds),
    }, sample
