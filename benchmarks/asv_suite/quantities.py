"""The quantities that are tracked, each on one thread. asv wants them positive, and better when lower."""

import math
import random
import tracemalloc
from functools import cache
from typing import Any

import pandas as pd

import kclique

from .cases import Case

_TIMED_SIZES = 5  # the top of the ladder; below it, fixed costs drown the search
_TIMED_ROUNDS = 3


def solve(case: Case) -> Any:
    task = kclique.list_cliques if case.task == "list" else getattr(kclique, case.task)
    return task(case.graph(), case.k, algo=case.algo, threads=1)


@cache
def warm_up(case: Case) -> None:
    """Generate and compile. Cached, as asv sets up again before every sample."""
    solve(case)


def _measure(case: Case, n: int) -> Any:
    return kclique.measure(case.graph(n), case.k, algo=case.algo, task=case.task, threads=1)


def work(case: Case) -> int:
    """The counted work. A wrong answer fails the benchmark, or a search that skips cases would look like a gain."""
    result = _measure(case, case.n)
    found = len(result.answer) if case.task == "list" else result.answer or 0
    expected = kclique.count(case.graph(), case.k, algo="naive") if case.family == "gnp" else 0
    if found != expected:
        raise AssertionError(f"{case.algo} answered {found} on {case.name}, where {expected} is right")
    return result.work


def memory(case: Case) -> int:
    """The most that one call holds at once, beyond its graph. The process's own peak would show only Numba."""
    warm_up(case)
    tracemalloc.start()  # NumPy's arrays and those made inside kernels both report to it
    try:
        solve(case)
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


def _log_factor(case: Case, sizes: list[int], costs: list[float]) -> float:
    if min(costs) <= 0:
        return math.nan  # asv's "does not apply"
    return 2.0 ** -kclique.fit(pd.DataFrame({"n": sizes, "cost": costs}), x="n", y="cost", degree=case.k).a


def fit_on_work(case: Case) -> float:
    """2^-a, where the counted work grows as n^k / (log n)^a."""
    return _log_factor(case, case.ladder, [_measure(case, n).work for n in case.ladder])


def fit_on_time(case: Case) -> float:
    """2^-a, where the time grows as n^k / (log n)^a. Rounds are shuffled, so that drift cannot pose as a log."""
    warm_up(case)
    shuffler, top = random.Random(0), case.ladder[-_TIMED_SIZES:]
    sizes = [n for _ in range(_TIMED_ROUNDS) for n in shuffler.sample(top, len(top))]
    return _log_factor(case, sizes, [_measure(case, n).seconds for n in sizes])
