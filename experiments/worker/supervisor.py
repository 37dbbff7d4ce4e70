"""A process that runs one function at a time, and is killed when it takes too long or too much.

No signal interrupts a Numba kernel, so only another process can enforce a limit. The function names
each phase that it enters, and each phase has its own allowance. Compiling, and a plug-in's
preparing, stop that clock and have their own.
"""

import contextlib
import json
import math
import os
import signal
import subprocess
import sys
import time
from collections.abc import Callable, Mapping
from multiprocessing import Pipe
from typing import Any

import psutil

from kclique.experiments.worker.watchdog import living_below
from kclique.support.memory import describe_size

_SECONDS_BETWEEN_LOOKS = 0.02
_SECONDS_BETWEEN_COUNTS = 0.1  # of the processes, which takes a look at every one on the machine
_MOST_GRACE = 1.0  # seconds; `measure` makes a short call again if it compiled
_ALLOWANCES = {"starting": 300.0, "compiling": 900.0, "converting": 300.0, "checking": math.inf}
_BOOTSTRAP = (
    "import json, sys; sys.path[:] = json.loads(sys.argv[1]); "
    "from kclique.experiments.worker import watchdog; getattr(watchdog, sys.argv[4])(int(sys.argv[3])); "
    "from kclique.experiments.worker.child import serve; serve(int(sys.argv[2]))"
)


class RunFailedError(Exception):
    """A call gave no result. `status` is timeout, memory, error, skipped, or stopped (from outside)."""

    def __init__(self, status: str, reason: str) -> None:
        super().__init__(status, reason)
        self.status, self.reason = status, reason


def _cause_of_death(code: int, phase: str) -> RunFailedError:
    if code == -signal.SIGKILL:
        return RunFailedError("memory", f"killed while {phase}, most likely by the system for lack of memory")
    if -code in (signal.SIGTERM, signal.SIGINT, signal.SIGHUP):
        return RunFailedError("stopped", f"told to stop while {phase}")
    if code < 0:
        return RunFailedError("error", f"crashed while {phase}: {signal.strsignal(-code)} (signal {-code})")
    return RunFailedError("error", f"exited with status {code} while {phase}")


class Worker:
    """Starts on the first call, serves any number of series, and starts again after a kill or a crash."""

    def __init__(self, plugins: tuple[str | bytes, ...] = ()) -> None:
        self._plugins = plugins
        self._process: subprocess.Popen[bytes] | None = None
        self._family: list[psutil.Process] = []
        self._counted = 0.0
        self.overhead = 0.0  # seconds spent starting, compiling and checking, which no budget pays for

    def __enter__(self) -> "Worker":
        return self

    def __exit__(self, *exception: object) -> None:
        self.stop()

    def _start(self) -> None:
        self._connection, theirs = Pipe()
        with theirs:
            paths = json.dumps([path for path in sys.path if isinstance(path, str)])
            guard = "fork_a_watchdog" if self._plugins else "die_with"  # only a plug-in starts processes
            self._process = subprocess.Popen(
                [sys.executable, "-P", "-c", _BOOTSTRAP, paths, str(theirs.fileno()), str(os.getpid()), guard],
                stdin=subprocess.DEVNULL,
                pass_fds=[theirs.fileno()],
                start_new_session=True,  # Ctrl-C goes to the sweep alone, which then kills this whole group
            )
        self._watched = psutil.Process(self._process.pid)
        with contextlib.suppress(ConnectionError):
            self._connection.send(self._plugins)

    def stop(self) -> None:
        if self._process is not None:
            if self._plugins:
                self._process.terminate()  # the watchdog also knows those that left the group
                with contextlib.suppress(subprocess.TimeoutExpired):
                    self._process.wait(1)
            with contextlib.suppress(ProcessLookupError, PermissionError):
                os.killpg(self._process.pid, signal.SIGKILL)
            self._process.wait()
            self._connection.close()
            self._process, self._family, self._counted = None, [], 0.0

    def stop_leftovers(self) -> bool:
        """Stop if a plug-in has left processes running, and say so. The next call loads it afresh."""
        if leftovers := bool(self._process and self._plugins and len(living_below(self._watched)) > 1):
            self.stop()
        return leftovers

    def resident_bytes(self, shared_once: bool = False) -> int:
        """With those of a plug-in's processes. To count the pages that they share only once takes longer."""
        if self._process and time.monotonic() - self._counted > _SECONDS_BETWEEN_COUNTS:
            self._family = living_below(self._watched) if self._plugins else [self._watched]
            self._counted = time.monotonic()
        total = 0
        for process in self._family:
            with contextlib.suppress(psutil.Error):
                info = process.memory_full_info() if shared_once and len(self._family) > 1 else process.memory_info()
                total += getattr(info, "pss", info.rss)
        return total

    def call(self, function: Callable[..., Any], *arguments: Any, seconds: Mapping[str, float], memory: float) -> Any:
        """`function(*arguments)` in the worker, within `seconds` for each phase and `memory` bytes."""
        if self._process is not None and self._process.poll() is not None:
            self.stop()
        if self._process is None:
            self._start()
        try:
            with contextlib.suppress(ConnectionError):  # a dead worker is diagnosed below
                self._connection.send((function, arguments))
            outcome, value = self._watch({**_ALLOWANCES, **seconds}, memory)
        except BaseException:
            self.stop()
            raise
        if outcome == "failed":
            if value[0] == "memory":
                self.stop()  # whatever it allocated may still be held
            raise RunFailedError(*value)
        return value

    def _watch(self, seconds: Mapping[str, float], memory: float) -> tuple[str, Any]:
        assert self._process is not None
        phase, grace, paused = "starting", 0.0, {"compiling": False, "converting": False}
        used = {"phase": 0.0, "compiling": 0.0, "converting": 0.0}
        last = time.monotonic()
        while True:
            ready = self._connection.poll(_SECONDS_BETWEEN_LOOKS)
            now = time.monotonic()
            used[next(filter(paused.get, paused), "phase")] += now - last
            self.overhead += now - last if paused["compiling"] or phase in ("starting", "checking") else 0.0
            last = now
            if ready:
                try:
                    kind, value = self._connection.recv()
                except (EOFError, ConnectionError):
                    with contextlib.suppress(subprocess.TimeoutExpired):
                        raise _cause_of_death(self._process.wait(5), phase) from None
                    raise RunFailedError("error", f"the worker's pipe was closed while {phase}") from None
                if kind == "phase":
                    phase, used["phase"], used["converting"], grace = value, 0.0, 0.0, 0.0
                elif kind == "pause":
                    paused.update([value])
                    grace = min(seconds[phase], _MOST_GRACE) if paused["compiling"] else grace
                else:
                    return kind, value
            elif (code := self._process.poll()) is not None:  # its children may hold the pipe open
                if not self._connection.poll():
                    raise _cause_of_death(code, phase)
            elif self.resident_bytes() > memory and self.resident_bytes(shared_once=True) > memory:
                raise RunFailedError("memory", f"took more than {describe_size(memory)} while {phase}")
            for name, spent in ((phase, used["phase"] - grace), *((name, used[name]) for name in paused)):
                if spent > seconds[name]:
                    raise RunFailedError("timeout", f"still {name} after {seconds[name]:g} s")
