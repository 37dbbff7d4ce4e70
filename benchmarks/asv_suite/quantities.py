"""The quantities that are tracked, each on one thread."""

import math
import random
import tracemalloc
from functools import cache
from typing import Any

import pandas as pd

import kclique

from . import tasks
from .cases import Case

_TIMED_SIZES = 5  # the top of the ladder; below it, fixed costs drown the search
_TIMED_ROUNDS = 3


def solve(case: Case, n: int) -> Any:
    return tasks.solve(case.graph(n), case.k, case.task, case.algo)


@cache
def warm_up(case: Case, n: int) -> None:
    """Generate and compile. Cached, as asv sets up again before every sample."""
    solve(case, n)


def _measure(case: Case, n: int) -> Any:
    return kclique.measure(case.graph(n), case.k, algo=case.algo, task=case.task, threads=1)


def work(case: Case, n: int) -> int:
    """The counted work. A wrong answer fails the benchmark, or a search that skips cases would look like a gain."""
    result = _measure(case, n)
    if fault := tasks.fault(result.answer, case.graph(n), case.k, case.task, case.algo):
        raise AssertionError(f"{case.algo} on {case.name}, n = {n}: {fault}")
    return result.work


def memory(case: Case) -> int:
    """The most that one call holds at once, beyond its graph. The process's own peak would show only Numba."""
    warm_up(case, case.n)
    tracemalloc.start()  # NumPy's arrays and those made inside kernels both report to it
    try:
        solve(case, case.n)
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


def _log_exponent(case: Case, sizes: list[int], costs: list[float]) -> float:
    if min(costs) <= 0:
        return math.nan  # asv's "does not apply"
    return round(kclique.fit(pd.DataFrame({"n": sizes, "cost": costs}), x="n", y="cost", degree=case.k).a, 6)


def fit_on_work(case: Case) -> float:
    """a, where the counted work grows as n^k / (log n)^a."""
    return _log_exponent(case, case.ladder, [_measure(case, n).work for n in case.ladder])


def fit_on_time(case: Case) -> float:
    """a, where the time grows as n^k / (log n)^a. Rounds are shuffled, so that drift cannot pose as a log."""
    warm_up(case, case.n)
    shuffler, top = random.Random(0), case.ladder[-_TIMED_SIZES:]
    sizes = [n for _ in range(_TIMED_ROUNDS) for n in shuffler.sample(top, len(top))]
    return _log_exponent(case, sizes, [_measure(case, n).seconds for n in sizes])


def theory(case: Case) -> float | None:
    """The a of the algorithm's bound, if that has the degree k."""
    growth = kclique.algorithms()[case.algo].growth(case.k, case.r, {})
    return float(growth.log_power) if growth and growth.degree == case.k else None
