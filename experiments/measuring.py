"""One timed run: everything from the graph in memory to the answer, and nothing else."""

import time
from dataclasses import dataclass
from typing import Any

from numba.core import event

from kclique.algos.core.request import Outcome, Request

_CHEAP_TO_REPEAT = 2.0  # seconds


@dataclass(frozen=True)
class Measurement:
    """`work` is the sum of the `counters`, `params` are the values used, and `details` what the algorithm noted.

    `model_work` is the work that the algorithm's cost model expects on such a graph without cliques, or None.
    """

    algo: str
    answer: Any
    seconds: float
    cpu_seconds: float
    work: int
    counters: dict[str, int]
    params: dict[str, Any]
    details: dict[str, Any]
    model_work: float | None


def _timed(request: Request) -> tuple[Outcome, float, float, float]:
    """Also gives the seconds that Numba spent compiling or reading its cache."""
    compiling = event.TimingListener()
    with event.install_listener("numba:compiler_lock", compiling):
        cpu_start, start = time.process_time(), time.perf_counter()
        outcome = request.run()
        seconds, cpu_seconds = time.perf_counter() - start, time.process_time() - cpu_start
    return outcome, seconds, cpu_seconds, compiling.duration if compiling.done else 0.0


def measure(
    g: Any,
    k: int,
    *,
    algo: Any = "auto",
    task: str = "detect",
    threads: int | None = 1,
    limit: int | None = None,
    **params: Any,
) -> Measurement:
    """Run one task, and report its answer, time and counted work.

    Compiling is left out: a short run that compiled is made again, and a long one has that time taken off.

    >>> import kclique
    >>> m = measure(kclique.generate("circle", n=64, k=3), 3, algo="four_russians", block=4)
    >>> m.answer, m.counters["lookups"], m.params["block"]
    (False, 16384, 4)
    """
    return measure_request(Request(g, k, task, algo, threads, limit, params))


def measure_request(request: Request) -> Measurement:
    outcome, seconds, cpu_seconds, compiling = _timed(request)
    if compiling and seconds - compiling < _CHEAP_TO_REPEAT:
        del outcome  # it may be a long list
        outcome, seconds, cpu_seconds, compiling = _timed(request)
    cost, sizes, k = request.algorithm.cost, request.g.part_sizes or (), request.call.k
    modelled = cost is not None and k > request.g.r and len(sizes) == k and len(set(sizes)) == 1
    return Measurement(
        algo=request.algorithm.name,
        answer=outcome.answer,
        seconds=seconds - compiling,
        cpu_seconds=max(0.0, cpu_seconds - compiling),
        work=sum(outcome.counters.values()),
        counters=outcome.counters,
        params=outcome.params,
        details=outcome.details,
        model_work=cost(outcome.shape, request.g.density) if cost and modelled else None,
    )
