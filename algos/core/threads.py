"""The one way in which a search starts threads."""

import os
import threading
from collections.abc import Callable


def all_threads() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def in_threads(work: Callable[[int], None], count: int, stop: Callable[[], None]) -> None:
    """Run `work(0)`, `work(1)`, ... side by side. The caller only waits, and so stays free to hear Ctrl-C.

    The first error calls `stop`, and is raised. After Ctrl-C each thread holds its arguments until it has stopped.
    """
    errors: list[BaseException] = []

    def guarded(thread: int) -> None:
        try:
            work(thread)
        except BaseException as error:
            errors.append(error)
            stop()

    threads = [threading.Thread(target=guarded, args=(thread,), daemon=True) for thread in range(count)]
    try:
        for thread in threads:
            thread.start()
        for thread in threads:
            thread.join()
    except BaseException:
        stop()
        raise
    if errors:
        raise errors[0]
