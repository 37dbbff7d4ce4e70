"""Time-outs and progress: the search runs in a thread, and the caller watches it."""

import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import Future, wait
from contextlib import contextmanager, nullcontext
from typing import Any, NamedTuple, TypeVar

from numba.core import event

from kclique.algos.core.job import Ledger
from kclique.support.errors import InputError, real_number

Progress = bool | Callable[[float], object]
Answer = TypeVar("Answer")
COMPILING = "numba:compiler_lock"  # Numba's event for compiling, or for reading its cache
_SECONDS_BETWEEN_LOOKS = 0.05


@contextmanager
def progress_bar(delay: float = 0) -> Iterator[Callable[[float], object]]:
    """Without a time left, since the parts of a search differ in length by orders of magnitude."""
    from tqdm import tqdm

    look = "searching {percentage:3.0f}%|{bar}| {elapsed}"
    with tqdm(total=1.0, delay=delay, leave=False, miniters=0, bar_format=look) as bar:
        yield lambda share: bar.update(share - bar.n)


class _Compiling(event.Listener):
    depth = 0

    def on_start(self, _: object) -> None:
        self.depth += 1

    def on_end(self, _: object) -> None:
        self.depth = max(0, self.depth - 1)


class Watch(NamedTuple):
    progress: Progress = False
    timeout: float | None = None

    @classmethod
    def checked(cls, progress: Any = False, timeout: Any = None) -> "Watch":
        if not (progress is None or isinstance(progress, bool) or callable(progress)):
            raise InputError(f"progress must be True, False or a function of the share done, not {progress!r}")
        return cls(progress or False, None if timeout is None else real_number("timeout", timeout, 0))

    def run(self, search: Callable[[], Answer], ledger: Ledger) -> Answer:
        if self.progress is False and self.timeout is None:
            return search()
        outcome: Future[Answer] = Future()

        def work() -> None:
            try:
                outcome.set_result(search())
            except BaseException as error:
                outcome.set_exception(error)

        ledger.watched = self.progress is not False
        shown = progress_bar() if self.progress is True else nullcontext(self.progress or bool)
        with shown as show, event.install_listener(COMPILING, compiling := _Compiling()):
            try:
                threading.Thread(target=work, daemon=True).start()
                self._wait(outcome, ledger, show, compiling)
            except BaseException:
                ledger.cancel()
                raise
            show(1.0)
        return outcome.result()

    def _wait(
        self, outcome: Future[Any], ledger: Ledger, show: Callable[[float], object], compiling: _Compiling
    ) -> None:
        """Compiling is left out, or a command with a short time-out would never fill its cache."""
        left, last = float("inf") if self.timeout is None else self.timeout, time.monotonic()
        while wait([outcome], min(left, _SECONDS_BETWEEN_LOOKS)).not_done:
            now = time.monotonic()
            left, last = left - (0 if compiling.depth else now - last), now
            if left <= 0:
                raise TimeoutError(f"no answer after {self.timeout:g} s")
            show(ledger.share_done)
