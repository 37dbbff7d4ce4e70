"""One benchmark for each algorithm, instance and quantity.

Each has a name of its own. asv's `params` would not do: it passes them by position, so on a commit with another
list of algorithms it would file one algorithm's result under another's name.
"""

from collections.abc import Callable, Iterator
from typing import Any

import kclique

from . import quantities
from .cases import Case, cases_of

# asv hides results of another version. Raise it when a quantity or an instance changes and its name does not.
_VERSION = "1"
_TIMING = {"rounds": 2, "repeat": (3, 7, 0.5), "sample_time": 0.02, "warmup_time": 0}
_FIT_UNIT = "2^-a"


def _benchmark(case: Case, kind: str, title: str, quantity: Callable[[Case], Any], **attributes: Any) -> Any:
    def benchmark() -> Any:
        return quantity(case)

    vars(benchmark).update(
        benchmark_name=f"{case.algo}.{kind}_{case.name}",
        pretty_name=f"{case.algo}: {title}, k = {case.k}",
        pretty_source=f"{case.task} with {case.algo} on {case.family}: k = {case.k}, r = {case.r}, n = {case.n}",
        version=_VERSION,
        **attributes,
    )
    return benchmark


def _benchmarks_of(case: Case, fitted: bool) -> Iterator[Any]:
    yield _benchmark(case, "time", "time", quantities.solve, setup=lambda: quantities.warm_up(case), **_TIMING)
    yield _benchmark(case, "track_work", "work", quantities.work, unit="steps")
    yield _benchmark(case, "track_memory", "memory", quantities.memory, unit="bytes")
    if fitted:
        yield _benchmark(case, "track_fit_work", "fit on work", quantities.fit_on_work, unit=_FIT_UNIT)
        yield _benchmark(case, "track_fit_time", "fit on time", quantities.fit_on_time, unit=_FIT_UNIT)


globals().update(
    (benchmark.benchmark_name, benchmark)
    for entry in kclique.algorithms().values()
    for place, case in enumerate(cases_of(entry))
    for benchmark in _benchmarks_of(case, fitted=place == 0)
)
