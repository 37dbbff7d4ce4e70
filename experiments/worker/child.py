"""The inside of a worker process: it loads the plug-ins, then runs what it is sent."""

import contextlib
import os
import signal
import sys
import threading
import traceback
from multiprocessing.connection import Connection
from pathlib import Path

from numba.core import event

from kclique.algos.core.plugin_calls import PREPARING
from kclique.algos.core.watching import COMPILING
from kclique.experiments.measuring import Pauses
from kclique.experiments.worker.plugins import load_plugins
from kclique.experiments.worker.supervisor import RunFailedError
from kclique.support.errors import InputError
from kclique.support.memory import TooLargeError
from kclique.support.streams import ignoring_broken_pipes

_LONGEST_REASON = 300

_connection: Connection | None = None
_sending = threading.Lock()  # kernels compile in whichever thread calls them first


def _send(kind: str, value: object) -> None:
    if _connection is not None:
        with _sending:
            _connection.send((kind, value))


def enter_phase(name: str) -> None:
    """Tell the sweep what happens next, which starts the clock of that phase's allowance."""
    _send("phase", name)


class _Reported(Pauses):
    def changed(self, kind: str, paused: bool) -> None:
        _send("pause", ("compiling" if kind == COMPILING else "converting", paused))


_compiling = _Reported()


def seconds_compiling() -> float:
    return _compiling.seconds


def describe_error(error: BaseException) -> str:
    """One short line, without the paths of this machine."""
    text = " ".join(str(error).split())
    if not isinstance(error, InputError):
        frames = traceback.extract_tb(error.__traceback__)
        place = f" ({Path(frames[-1].filename).name}, line {frames[-1].lineno})" if frames else ""
        text = f"{type(error).__name__}{place}: {text}".removesuffix(": ")
    for folder in sorted({os.getcwd(), sys.prefix, str(Path.home()), *sys.path}, key=len, reverse=True):
        if len(folder) > 1 and os.path.isabs(folder):
            text = text.replace(folder + os.sep, "")
    return text[:_LONGEST_REASON]


def _failure(error: BaseException) -> tuple[str, str]:
    if isinstance(error, RunFailedError):
        return error.status, error.reason
    return "memory" if isinstance(error, MemoryError | TooLargeError) else "error", describe_error(error)


def serve(descriptor: int) -> None:
    global _connection
    os.set_inheritable(descriptor, False)
    os.dup2(2, 1)  # what a plug-in prints is no answer
    sys.stdout = sys.stderr
    _connection = Connection(descriptor)

    signal.signal(signal.SIGINT, signal.SIG_DFL)  # a stop from outside, and no fault of the run's
    event.register(COMPILING, _compiling)
    event.register(PREPARING, _Reported())
    with ignoring_broken_pipes(), contextlib.suppress(EOFError, ConnectionError):
        plugins = _connection.recv()
        while True:
            function, arguments = _connection.recv()
            try:
                load_plugins(plugins)
                plugins = ()
                outcome = "done", function(*arguments)
            except BaseException as error:  # a plug-in may even call sys.exit
                outcome = "failed", _failure(error)
            _send(*outcome)
