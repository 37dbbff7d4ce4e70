"""Timing an algorithm against its twin, back to back, so that the machine's drift cancels."""

import statistics
from collections.abc import Callable

_ENOUGH = 0.05  # seconds; shorter calls take turns until they have had this long together
_MOST_ROUNDS = 50


def time_ratios(own: Callable[[], float], twin: Callable[[], float]) -> dict[str, float]:
    """Each argument makes a call and gives its seconds. The control is the twin in the algorithm's place."""
    rounds: list[tuple[float, float, float]] = []
    while sum(map(sum, rounds)) < _ENOUGH and len(rounds) < _MOST_ROUNDS:
        rounds.append((own(), twin(), twin()))
    return {
        "detail.twin_ratio": statistics.median(first / second for first, second, _ in rounds),
        "detail.self_ratio": statistics.median(third / second for _, second, third in rounds),
    }
