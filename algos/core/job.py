"""One search in progress: its limit, its threads, its counters, and where its cliques go.

An algorithm prepares in Python and passes serial kernels to `Job.search`. It never sees tasks, threads or
labels: detecting is a limit of 1, and counting has no buffer.
"""

import ctypes
import math
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from itertools import chain
from typing import Any

import numpy as np

from kclique.algos.core.counters import COUNTERS
from kclique.algos.core.sink import (
    BUFFER,
    CAPACITY,
    COUNTER_SLOTS,
    FILLED,
    FOUND,
    HAND_OVER,
    LIMIT,
    SINK_SLOTS,
    SPARE_ROWS,
    STOP,
    THREAD,
)
from kclique.algos.core.threads import in_threads
from kclique.simd.jit import Kernel

Relabel = Callable[[np.ndarray], np.ndarray]
Deliver = Callable[[np.ndarray], None]

_BUFFER_WORDS = 2**16
_NO_LIMIT = 2**63 - 1
_WORTH_THREADS = 2e6  # steps; a thread costs a tenth of a millisecond to start
_TOO_LONG_TO_WAIT = 3e8  # steps; no signal reaches a kernel, so a longer one leaves the main thread free
_RANGES_PER_THREAD = 32
_RANGES_IF_WATCHED = 200
_HandOver = ctypes.CFUNCTYPE(None, ctypes.c_int64)


@dataclass
class Ledger:
    """What a job shares with the jobs that it starts."""

    counters: dict[str, int] = field(default_factory=lambda: dict.fromkeys(COUNTERS, 0))
    details: dict[str, Any] = field(default_factory=dict)
    cancelled: bool = False
    running: np.ndarray | None = None  # the sinks of the search in progress
    watched: bool = False  # whether anybody reads `share_done`
    share_done: float = 0.0  # of that search's units

    def cancel(self) -> None:
        """Stop soon. Any thread may call this."""
        self.cancelled = True
        if (sinks := self.running) is not None:
            sinks[:, STOP] = 1


class Job:
    def __init__(
        self, limit: int | None, threads: int, deliver: Deliver | None = None, ledger: Ledger | None = None
    ) -> None:
        """`deliver` takes (t, k) batches, which are then its own."""
        self.limit = limit
        self.threads = threads
        self.ledger = ledger or Ledger()
        self.found = 0
        self._deliver = deliver
        self._relabels: list[Relabel] = []

    @property
    def listing(self) -> bool:
        return self._deliver is not None

    @property
    def detecting(self) -> bool:
        return self.limit == 1 and not self.listing

    @property
    def remaining(self) -> int:
        return _NO_LIMIT if self.limit is None else min(_NO_LIMIT, self.limit - self.found)

    @property
    def done(self) -> bool:
        return self.ledger.cancelled or self.remaining <= 0

    def spend(self, **counters: int) -> None:
        for name, amount in counters.items():
            self.ledger.counters[name] = self.ledger.counters.get(name, 0) + int(amount)

    def note(self, **details: Any) -> None:
        self.ledger.details.update(details)

    def accumulate(self, **details: float) -> None:
        for name, amount in details.items():
            self.ledger.details[name] = self.ledger.details.get(name, 0) + amount

    def tally(self, cliques: int) -> None:
        """Report a number of cliques, while not listing."""
        self.found += cliques if self.limit is None else min(cliques, self.remaining)

    def emit(self, cliques: np.ndarray) -> None:
        """Report (t, k) cliques, in the indices of the graph being searched."""
        cliques = cliques[: self.remaining]
        self.found += len(cliques)
        if self._deliver is not None and len(cliques):
            self.spend(outputs=len(cliques))
            for relabel in reversed(self._relabels):
                cliques = relabel(cliques)
            self._deliver(cliques)

    @contextmanager
    def within(self, relabel: Relabel) -> Iterator[None]:
        """Search a derived graph, whose cliques `relabel` turns into those of the present one."""
        self._relabels.append(relabel)
        try:
            yield
        finally:
            self._relabels.pop()

    def aside(self, limit: int | None, deliver: Deliver | None = None) -> "Job":
        """A job for a question on the way. Its work counts, and its cliques do not."""
        return Job(limit, self.threads, deliver, self.ledger)

    def detect_side_by_side(self, tasks: Iterator[Callable[["Job"], None]]) -> None:
        """Give each thread whole detections, which are too short for threads to share. One at a time draws a task."""
        if (first := next(tasks, None)) is None:
            return
        helpers, waiting, lock = [Job(1, 1) for _ in range(self.threads)], chain([first], tasks), threading.Lock()

        def work(thread: int) -> None:
            while not self.done and not any(other.done for other in helpers):
                with lock:
                    task = next(waiting, None)
                if task is None:
                    return
                task(helpers[thread])

        in_threads(work, self.threads, self.ledger.cancel)
        for helper in helpers:
            self.spend(**helper.ledger.counters)
            self.accumulate(**helper.ledger.details)
            self.tally(helper.found)

    def search(
        self,
        kernel: Kernel,
        *arguments: Any,
        units: int,
        k: int,
        effort: float = math.inf,
        scratch: Callable[[], tuple[Any, ...]] = tuple,
    ) -> None:
        """Call `kernel(*arguments, *scratch(), start, stop, sink)` on ranges that cover `range(units)`.

        Units are independent. `scratch` makes one thread's working memory. `effort` is roughly the most steps
        that the whole search can take, and decides only which threads run it.
        """
        if self.done or units <= 0:
            return
        threads = min(self.threads, units) if effort > _WORTH_THREADS else 1
        ranges = 1 if threads == 1 else threads * _RANGES_PER_THREAD
        if self.ledger.watched and effort > _TOO_LONG_TO_WAIT:
            ranges = max(ranges, _RANGES_IF_WATCHED)
        search = _Search(self, k, units, threads, ranges)
        calls = [(*arguments, *scratch()) for _ in range(threads)]
        # A hand-over runs Python code, where the main thread would swallow a KeyboardInterrupt.
        blocks_signals = effort > _TOO_LONG_TO_WAIT or search.may_hand_over
        if threads == 1 and not (blocks_signals and threading.current_thread() is threading.main_thread()):
            search.work(kernel, calls[0], 0)
        else:
            in_threads(lambda thread: search.work(kernel, calls[thread], thread), threads, search.stop)
        search.finish()


class _Search:
    """The sinks, buffers and threads of one `Job.search`."""

    def __init__(self, job: Job, k: int, units: int, threads: int, ranges: int) -> None:
        self.job, self.units = job, units
        self.failure: BaseException | None = None
        self.sinks = np.zeros((threads, SINK_SLOTS), np.int64)
        self.sinks[:, LIMIT] = job.remaining
        self.may_hand_over = False
        size = max(1, units // ranges)
        self.ranges = iter([(start, min(units, start + size)) for start in range(0, units, size)])
        if job.listing:
            self._add_buffers(k)
        job.ledger.running = self.sinks
        if job.ledger.cancelled:
            job.ledger.cancel()

    def _add_buffers(self, k: int) -> None:
        capacity = min(max(1, _BUFFER_WORDS // k), self.job.remaining + SPARE_ROWS)
        self.may_hand_over = capacity < self.job.remaining + SPARE_ROWS
        self.buffers = [np.empty((capacity + SPARE_ROWS, k), np.int64) for _ in self.sinks]
        self.lock = threading.Lock()
        self.callback: Any = _HandOver(self._hand_over)
        self.sinks[:, BUFFER] = [buffer.ctypes.data for buffer in self.buffers]
        self.sinks[:, CAPACITY] = capacity
        # Not ctypes.cast, whose reference cycle would keep a whole list alive after its owner drops it.
        self.sinks[:, HAND_OVER] = ctypes.c_ssize_t.from_address(ctypes.addressof(self.callback)).value
        self.sinks[:, THREAD] = range(len(self.sinks))

    def stop(self) -> None:
        self.sinks[:, STOP] = 1

    def _take_batch(self, thread: int) -> np.ndarray:
        """A full buffer is given away rather than copied."""
        sink, buffer = self.sinks[thread], self.buffers[thread]
        if sink[FILLED] < sink[CAPACITY]:
            return buffer[: sink[FILLED]].copy()
        self.buffers[thread] = np.empty_like(buffer)
        sink[BUFFER] = self.buffers[thread].ctypes.data
        return buffer[: sink[FILLED]]

    def _hand_over(self, thread: int) -> None:
        sink = self.sinks[thread]
        try:
            with self.lock:
                if self.failure is None and not self.job.done:
                    self.job.emit(self._take_batch(thread))
        except BaseException as error:  # it cannot travel up through the kernel
            self.failure = self.failure or error
        if self.failure is not None or self.job.done:
            self.stop()
        sink[FILLED] = 0

    def work(self, kernel: Kernel, arguments: tuple[Any, ...], thread: int) -> None:
        sink = self.sinks[thread]
        for start, stop in self.ranges:
            if not sink[STOP]:
                self.job.ledger.share_done = start / self.units
                kernel(*arguments, start, stop, sink)
            if sink[STOP]:
                self.stop()
                break

    def finish(self) -> None:
        self.job.ledger.running = None
        if self.job.listing:
            for thread in range(len(self.sinks)):
                self._hand_over(thread)
            self.callback = None  # it refers back to us, and would keep the buffers alive
        if self.failure is not None:
            raise self.failure
        for sink in self.sinks.tolist():
            for name, slot in COUNTER_SLOTS.items():
                self.job.ledger.counters[name] += sink[slot]
            if not self.job.listing:
                self.job.tally(sink[FOUND])
