"""Where listed cliques go: into one array, or out to a consumer through a bounded queue."""

import queue
import threading
from collections.abc import Callable, Generator

import numpy as np

from kclique.algos.core.job import Deliver, Ledger
from kclique.support.memory import TooLargeError, available_memory, describe_size, require_memory

_SMALL_BYTES = 2**22
_WAITING_BATCHES = 2


class Collector:
    """Gathers batches into one (t, k) array, copying each once."""

    def __init__(self, k: int, limit: int | None, copies: int = 1) -> None:
        """`copies` is how many arrays of that size the caller will hold at once."""
        self._rows = np.empty((0, k), np.int64)
        self._filled = 0
        self._limit = limit
        self._copies = copies

    def __call__(self, batch: np.ndarray) -> None:
        needed = self._filled + len(batch)
        if needed > len(self._rows):
            self._grow(needed)
        self._rows[self._filled : needed] = batch
        self._filled = needed

    def _grow(self, needed: int) -> None:
        k = self._rows.shape[1]
        capacity = max(1, _SMALL_BYTES // (8 * k))
        if needed > capacity:
            # Pages cost nothing until they are written, so reserve far ahead rather than copy often.
            available = available_memory()
            capacity = min(256 * needed, (available + self._rows.nbytes) // (8 * k * self._copies))
            if capacity < needed + needed // 8 and needed != self._limit:
                raise TooLargeError(
                    f"the list has passed {needed} cliques and {describe_size(8 * k * needed)}, and only "
                    f"{describe_size(available)} more is available; set limit, or stream with iter_cliques"
                )
        capacity = max(needed, min(capacity, self._limit or capacity))
        try:
            grown = np.empty((capacity, k), np.int64)
        except MemoryError:  # a cap on the address space counts reserved pages too
            require_memory(
                16 * k * needed, f"room for more than {needed} cliques", "set limit, or stream with iter_cliques"
            )
            grown = np.empty((2 * needed, k), np.int64)
        grown[: self._filled] = self._rows[: self._filled]
        self._rows = grown

    def result(self) -> np.ndarray:
        self._rows.resize((self._filled, self._rows.shape[1]), refcheck=False)
        return self._rows


def stream(produce: Callable[[Deliver, Ledger], object]) -> Generator[np.ndarray, None, None]:
    """The batches that `produce` delivers, which it runs in a thread that waits for the consumer."""
    waiting: queue.Queue[np.ndarray | BaseException | None] = queue.Queue(_WAITING_BATCHES)
    ledger, closed = Ledger(), threading.Event()

    def offer(item: np.ndarray | BaseException | None) -> None:
        if not closed.is_set():
            waiting.put(item)

    def work() -> None:
        try:
            produce(offer, ledger)
            offer(None)
        except BaseException as error:
            offer(error)

    threading.Thread(target=work, daemon=True, name="kclique-stream").start()
    try:
        while (item := waiting.get()) is not None:
            if isinstance(item, BaseException):
                raise item
            yield item
    finally:
        closed.set()
        ledger.cancel()
        while not waiting.empty():  # frees a producer that is waiting for room
            waiting.get()
