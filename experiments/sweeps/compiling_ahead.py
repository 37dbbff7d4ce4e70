"""Compiling kernels on a spare core, while a sweep is still at its first series. The cache hands them over."""

import contextlib
import subprocess
import sys
from collections.abc import Iterable, Iterator

import joblib

from kclique.algos.tasks.detect import detect
from kclique.generators.core.registry import generate


@contextlib.contextmanager
def compiling_ahead(problems: Iterable[tuple[str, int, int]]) -> Iterator[None]:
    """Of each algorithm, k and r in turn. Whatever fails here is compiled by the run that needs it."""
    words = [f"{algo},{k},{r}" for algo, k, r in dict.fromkeys(problems)] if joblib.cpu_count() > 1 else []
    if not words:
        yield
        return
    quiet = subprocess.DEVNULL
    with subprocess.Popen([sys.executable, "-P", "-m", __name__, *words], stdin=quiet, stderr=quiet) as process:
        try:
            yield
        finally:
            process.kill()


if __name__ == "__main__":
    for algo, k, r in (word.split(",") for word in sys.argv[1:]):
        detect(generate("turan", n=24, k=int(k), r=int(r)), int(k), algo=algo, threads=1)
