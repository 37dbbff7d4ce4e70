"""Seeing to it that a worker, and every process that a plug-in starts in it, ends with the sweep."""

import contextlib
import ctypes
import os
import signal
import sys
import threading
import time

import psutil

_PR_SET_PDEATHSIG, _PR_SET_CHILD_SUBREAPER = 1, 36
_SECONDS_BETWEEN_LOOKS = 0.05


def _prctl(option: int, value: int) -> None:
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(option, value, 0, 0, 0)


def die_with(parent: int) -> None:
    """End this process when `parent` ends, even if that is killed and this one is deep in a kernel."""
    _prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)

    def watch() -> None:
        while os.getppid() == parent:
            time.sleep(0.5)
        os._exit(1)

    if sys.platform != "linux" or os.getppid() != parent:
        threading.Thread(target=watch, daemon=True).start()


def living_below(process: psutil.Process) -> list[psutil.Process]:
    living = []
    with contextlib.suppress(psutil.Error):
        for child in process.children(recursive=True):
            with contextlib.suppress(psutil.Error):
                living += [child] if child.status() != psutil.STATUS_ZOMBIE else []
    return living


def _wait_for(worker: int, parent: int) -> int:
    while os.getppid() == parent:
        ended, status = os.waitpid(-1, os.WNOHANG)
        if ended == worker:
            return os.waitstatus_to_exitcode(status)
        time.sleep(0 if ended else _SECONDS_BETWEEN_LOOKS)
    return -signal.SIGTERM


def fork_a_watchdog(parent: int) -> None:
    """Returns in a new process, the worker. This one stays behind, adopts its orphans, and ends the way it does.

    A worker that is killed, or deep in a kernel, cannot clear up after itself. The watchdog kills all that are left
    when the worker ends, when `parent` does, or on SIGTERM.
    """
    watchdog, code = os.getpid(), -signal.SIGTERM.value
    _prctl(_PR_SET_CHILD_SUBREAPER, 1)
    if not (worker := os.fork()):
        die_with(watchdog)
        return
    with contextlib.suppress(KeyboardInterrupt):
        for stop in (signal.SIGTERM, signal.SIGINT, signal.SIGHUP):
            signal.signal(stop, signal.default_int_handler)
        code = _wait_for(worker, parent)
    blocked = signal.pthread_sigmask(signal.SIG_BLOCK, signal.valid_signals())
    while left := living_below(psutil.Process()):
        for process in left:
            with contextlib.suppress(psutil.Error):
                process.kill()
        if psutil.wait_procs(left, 1)[1] == left:
            break
    if code < 0:
        with contextlib.suppress(OSError):  # SIGKILL has no handler to remove
            signal.signal(-code, signal.SIG_DFL)
        signal.pthread_sigmask(signal.SIG_SETMASK, blocked)
        os.kill(watchdog, -code)
    os._exit(code)
