"""Timing two things against each other on a noisy machine, and printing the rows."""

import os
import statistics
import sys
import time
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from threadpoolctl import threadpool_limits

import kclique

_ROUNDS = (3, 15)
_SECONDS_A_ROW = 3


class Row(NamedTuple):
    what: str
    against: str
    figures: str
    ratio: float
    at_least: float | None = None
    at_most: float | None = None

    @property
    def met(self) -> bool:
        return (self.at_least or 0) <= self.ratio <= (self.at_most or float("inf"))


def case_name(algo: str, family: str, task: str = "detect", **params: Any) -> str:
    settings = ", ".join(f"{name} = {value}" for name, value in params.items())
    return f"`{algo}` {'on' if task == 'detect' else 'counting in'} `{family}`, {settings}"


def median_seconds(*calls: Callable[[], Any], same_answers: bool = True, twice: bool = False) -> list[float]:
    """After a warm-up, which also compares the answers, the calls take turns; `twice`, each after itself."""
    answers = [call() for call in calls]
    if same_answers and any(answer != answers[0] for answer in answers):
        raise SystemExit(f"the answers differ: {answers}")
    del answers
    times: list[list[float]] = [[] for _ in calls]
    while len(times[0]) < _ROUNDS[0] or (len(times[0]) < _ROUNDS[1] and sum(map(sum, times)) < _SECONDS_A_ROW):
        for call, own in zip(calls, times, strict=True):
            if twice:
                call()
            start = time.perf_counter()
            call()
            own.append(time.perf_counter() - start)
    return [statistics.median(own) for own in times]


def in_milliseconds(own: float, other: float) -> str:
    return f"{1000 * own:,.1f} ms, {1000 * other:,.1f} ms"


def speed_up(
    what: str, ours: Callable[[], Any], against: str, theirs: Callable[[], Any], at_least: float | None, **options: bool
) -> Row:
    own, other = median_seconds(ours, theirs, **options)
    return Row(what, against, in_milliseconds(own, other), other / own, at_least)


def blas_product(n: int) -> Callable[[], None]:
    """Only the product: one thread, float32, into an array that exists."""
    matrix = (np.random.default_rng(0).random((n, n)) < 0.5).astype(np.float32)
    other, out = matrix.T.copy(), np.empty_like(matrix)

    def multiply() -> None:
        with threadpool_limits(1):
            np.matmul(matrix, other, out=out)

    return multiply


def real_file(name: str) -> Path | None:
    if folder := os.environ.get("KCLIQUE_TEST_DATA"):
        for path in (Path(folder, name), *(Path(folder).parent / beside / name for beside in ("hard", "harder"))):
            if path.exists():
                return path
    print(
        f"left out: {name} is neither in the folder that KCLIQUE_TEST_DATA names, nor in `hard` or `harder` beside it",
        file=sys.stderr,
    )
    return None


def detecting(g: kclique.Graph, k: int, algo: str) -> Callable[[], bool]:
    return lambda: kclique.detect(g, k, algo=algo, threads=1)


def counting_with(g: kclique.Graph, k: int, algo: str = "auto", threads: int = 1) -> Callable[[], int]:
    return lambda: kclique.count(g, k, algo=algo, threads=threads)


def print_table(title: str, rows: Iterable[Row]) -> int:
    """Returns the number of targets missed."""
    print(f"\n{title}\n\n| what | against | measured | ratio | target |\n|---|---|---|---|---|")
    missed = 0
    for row in rows:
        target = f"≥ {row.at_least:g}" if row.at_least else f"≤ {row.at_most:g}" if row.at_most else ""
        ratio = f"{row.ratio:.3g}" if row.ratio < 1000 else f"{row.ratio:,.0f}"
        print(f"| {row.what} | {row.against} | {row.figures} | {ratio} | {target}{'' if row.met else ', **missed**'} |")
        sys.stdout.flush()
        missed += not row.met
    return missed
