"""When a benchmark's value has got worse. The dashboard, `asv continuous` and `make compare` all ask here."""

import math

from kclique.experiments.choices import SLOWDOWN

# By how much a value may rise, as a share; or an exponent may fall. A fit on time is too noisy to be judged.
ALLOWED = {
    "time": SLOWDOWN - 1,
    "track_work": 0.01,
    "track_memory": 0.1,
    "track_fit_work": 0.15,
    "track_fit_time": math.inf,
    "track_exponent": 0.15,
}
# One commit's time is a step by itself only from this ratio on, which is beyond a shared machine's drift.
LONE_SLOWDOWN = 2.0
_EXPONENTS = ("track_fit_work", "track_fit_time", "track_exponent")


def kind_of(name: str) -> str:
    return next(kind for kind in ALLOWED if name.rpartition(".")[2].startswith(f"{kind}_"))


def is_exponent(name: str) -> bool:
    return kind_of(name) in _EXPONENTS


def is_judged(name: str, place: int, sizes: int) -> bool:
    """A time counts at its largest size only. Below it a call is mostly fixed cost, and noise."""
    return math.isfinite(ALLOWED[kind_of(name)]) and (kind_of(name) != "time" or place == sizes - 1)


def got_worse(name: str, before: float, after: float) -> bool:
    allowed = ALLOWED[kind_of(name)]
    return after < before - allowed if is_exponent(name) else after > before * (1 + allowed)


class Exponent(float):
    """A stored exponent. It knows its benchmark, whose name asv does not pass to its comparison."""

    benchmark: str

    def __new__(cls, value: float, benchmark: str = "") -> "Exponent":
        exponent = super().__new__(cls, value)
        exponent.benchmark = benchmark
        return exponent
