"""Standard output and error that outlive their reader, as in `kclique sweep ... | head`."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stderr, redirect_stdout
from typing import Any


def discard(stream: Any) -> None:
    """Send what the stream still holds, and all that follows, nowhere."""
    with open(os.devnull, "wb") as nowhere:
        os.dup2(nowhere.fileno(), stream.fileno())


class PipeSafe:
    def __init__(self, stream: Any) -> None:
        self._stream = stream

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)

    def write(self, text: str) -> int:
        try:
            self._stream.write(text)
            self._stream.flush()
        except BrokenPipeError:
            discard(self._stream)
        return len(text)


@contextmanager
def ignoring_broken_pipes() -> Iterator[None]:
    """A reader that leaves neither stops the work nor changes its exit status."""
    with redirect_stdout(PipeSafe(sys.stdout)), redirect_stderr(PipeSafe(sys.stderr)):
        yield
