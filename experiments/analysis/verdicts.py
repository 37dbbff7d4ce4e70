"""The rule that turns an interval into a verdict, and the sentence that explains it."""

import math

from kclique.algos.core.counters import COUNTERS
from kclique.experiments.analysis.regression import Estimate, two_places

COUNTED = ("work", *COUNTERS, "model_work")
COUNTED_TOLERANCE = 0.15
TIMED_TOLERANCE = 0.5
LINEAR_TOLERANCE = 0.25  # a share of the expected slope, which has a unit
# The stored verdicts, as a person reads them.
IN_WORDS = {
    "consistent": "consistent",
    "below": "faster than the bound",
    "above": "slower than the bound",
    "inconclusive": "inconclusive",
}


def tolerance(model: str, y: str, expected: float) -> float:
    if model == "linear":
        return LINEAR_TOLERANCE * abs(expected)
    return TIMED_TOLERANCE if model == "log" and y not in COUNTED else COUNTED_TOLERANCE


def judge(a: Estimate, expected: float, within: float, model: str) -> str:
    """The three firm verdicts cover disjoint ranges, so two overlapping intervals never contradict."""
    if expected - within <= a.low and a.high <= expected + within:
        return "consistent"
    # In the log model alone, a larger a is a slower growth.
    if a.low > expected + within:
        return "below" if model == "log" else "above"
    if a.high < expected - within:
        return "above" if model == "log" else "below"
    return "inconclusive"


def _remedy(a: Estimate, expected: float, within: float, sizes: int, model: str) -> str:
    margin = abs(abs(a.value - expected) - within)
    narrowing = (a.high - a.value) / max(margin, 1e-12)
    if narrowing > 3 and a.high - a.value > within:
        return "a wider range of sizes, or runs that scatter less, would settle it"
    if narrowing > 3:
        return "a is near the edge of that range, and only a much wider range of sizes would settle it"
    wider = "larger sizes" if model == "log" else "a wider range"
    needed = max(math.ceil(sizes * narrowing**2), sizes + 1)
    return f"about {needed} sizes in this range instead of {sizes}, or {wider}, would settle it"


def explain(verdict: str, a: Estimate, expected: float, within: float, sizes: int, model: str) -> str:
    target = f"{expected:.3g}" if model == "linear" else two_places(expected)
    if verdict == "consistent":
        return f"The interval lies within {within:.3g} of the expected {target}."
    if verdict == "inconclusive":
        remedy = _remedy(a, expected, within, sizes, model)
        return f"Too noisy to tell whether a is {target} ± {within:.3g}: {remedy}."
    return f"{IN_WORDS[verdict].capitalize()}: the whole interval is over {within:.3g} away from the expected {target}."
