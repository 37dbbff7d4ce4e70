"""One timed run: everything from the graph in memory to the answer, and nothing else."""

import os
import reprlib
import threading
import time
from dataclasses import dataclass
from typing import Any

from numba.core import event

from kclique.algos.core.plugin_calls import OWN_SECONDS, PREPARING
from kclique.algos.core.request import Outcome, Request
from kclique.algos.core.watching import COMPILING
from kclique.experiments.predicting import model_work

_CHEAP_TO_REPEAT = 2.0  # seconds


@dataclass(frozen=True, repr=False)
class Measurement:
    """`work` is the sum of the `counters`, `params` are the values used, and `details` what the algorithm noted.

    `model_work` is the work that `predict` gives for this graph, were it without cliques; None where it cannot.
    Where `seconds` is a plug-in's own figure, `details` has `timed_by` and the `wall_seconds`.

    >>> import kclique
    >>> kclique.measure(kclique.generate("gnp", n=9, p=1), 3, algo="naive", task="list")  # doctest: +ELLIPSIS
    <Measurement: naive gave an array of 84 × 3 in ... s, work ...>
    """

    algo: str
    answer: Any
    seconds: float
    cpu_seconds: float
    work: int
    counters: dict[str, int]
    params: dict[str, Any]
    details: dict[str, Any]
    model_work: int | None

    def __repr__(self) -> str:
        shape = " × ".join(map(str, getattr(self.answer, "shape", ())))
        answer = f"an array of {shape}" if shape else reprlib.repr(self.answer)
        clock = " by its own clock" if "timed_by" in self.details else ""
        return f"<Measurement: {self.algo} gave {answer} in {self.seconds:.3g} s{clock}, work {self.work:,}>"

    def _repr_html_(self) -> str:
        from kclique.experiments.spreadsheet import html_table  # a worker should not wait for pandas

        counted = {name: f"{count:,}" for name, count in self.counters.items() if count}
        notes = {name: f"{value:.4g}" if isinstance(value, float) else value for name, value in self.details.items()}
        return html_table(repr(self).strip("<>"), counted | self.params | notes)


def _now() -> tuple[float, float]:
    """Seconds on the wall, and of CPU, with those of the child processes that have ended."""
    others = os.times()
    return time.perf_counter(), time.process_time() + others.children_user + others.children_system


class Pauses(event.Listener):
    """Adds up the time during which any of the events that it hears goes on, in whichever thread."""

    def __init__(self) -> None:
        self.seconds, self.cpu_seconds, self.kinds = 0.0, 0.0, set[str]()
        self._depth, self._lock = 0, threading.Lock()

    def changed(self, kind: str, paused: bool) -> None:
        """For a subclass, as each pause begins and ends."""

    def on_start(self, heard: Any) -> None:
        with self._lock:
            self.kinds.add(heard.kind)
            self._depth += 1
            if self._depth == 1:
                self._since = _now()
                self.changed(heard.kind, True)

    def on_end(self, heard: Any) -> None:
        with self._lock:
            self._depth -= 1
            if self._depth == 0:
                self.changed(heard.kind, False)
                wall, cpu = _now()
                self.seconds += wall - self._since[0]
                self.cpu_seconds += cpu - self._since[1]


def _timed(request: Request) -> tuple[Outcome, float, float, bool]:
    """The seconds on the wall and of CPU, without compiling and a plug-in's `prepare`; and whether it compiled."""
    pauses = Pauses()
    with event.install_listener(COMPILING, pauses), event.install_listener(PREPARING, pauses):
        cpu_start, start = _now()[1], time.perf_counter()
        outcome = request.run()
        seconds, cpu_seconds = time.perf_counter() - start, _now()[1] - cpu_start
    return outcome, seconds - pauses.seconds, max(0.0, cpu_seconds - pauses.cpu_seconds), COMPILING in pauses.kinds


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

    `g`, `k`, `algo`, `threads`, `limit` and the algorithm's `params` are as in the `task`'s own function.
    Compiling is left out: a short run that compiled is made again, and a long one has that time taken off.

    >>> import kclique
    >>> m = measure(kclique.generate("circle", n=64, k=3), 3, algo="four_russians", block=4)
    >>> m.answer, m.counters["lookups"], m.params["block"]
    (False, 16384, 4)
    """
    return measure_request(Request(g, k, task, algo, threads, limit, params))


def measure_request(request: Request) -> Measurement:
    outcome, seconds, cpu_seconds, compiled = _timed(request)
    if compiled and seconds < _CHEAP_TO_REPEAT:
        del outcome  # it may be a long list
        outcome, seconds, cpu_seconds, compiled = _timed(request)
    if own := outcome.details.pop(OWN_SECONDS, 0):  # a clock too coarse to move says nothing
        outcome.details.update(timed_by="plug-in", wall_seconds=seconds)
    return Measurement(
        algo=request.algorithm.name,
        answer=outcome.answer,
        seconds=own or seconds,
        cpu_seconds=cpu_seconds,
        work=sum(outcome.counters.values()),
        counters=outcome.counters,
        params=outcome.params,
        details=outcome.details,
        model_work=model_work(request, outcome.shape),
    )
