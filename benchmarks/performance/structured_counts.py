"""Counts in graphs whose complement falls apart, at once or after a few branches."""

import contextlib
import io
import math
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

import kclique
from benchmarks.performance.timing import Row, counting_with, median_seconds, real_file, speed_up
from kclique._cli import main

_NO_SLOWER = 0.9  # two equal times can differ by this much


def _within(what: str, seconds: float, call: Callable[[], Any]) -> Row:
    (own,) = median_seconds(call, same_answers=False)
    return Row(what, f"{seconds} s", f"{1000 * own:,.1f} ms", own / seconds, at_most=1)


def _commands(path: Path, *sizes: str) -> None:
    with contextlib.redirect_stdout(io.TextIOWrapper(io.BytesIO())), contextlib.redirect_stderr(io.StringIO()):
        if any(main(["count", str(path), "-k", k, "--threads", "1"]) for k in sizes):
            raise SystemExit(f"kclique count failed on {path}")


def _social(path: Path) -> Iterator[Row]:
    g = kclique.read(path)
    every = partial(kclique.count_by_size, g, threads=1)
    against_every = partial(speed_up, against="`count_by_size`", theirs=every, same_answers=False)
    yield _within(f"`count_by_size` of {path.stem}", 1.75, every)
    yield speed_up("the same on two threads", partial(every, threads=2), "one thread", every, 1.7)
    for k in (10, 20, 30, 40, 50, 62):
        yield against_every(f"`count` at k = {k}", counting_with(g, k), at_least=_NO_SLOWER)
    for k in (10, 30, 50):
        by_vertex = partial(kclique.count_by_vertex, g, k, threads=1)
        yield against_every(f"`count_by_vertex` at k = {k}", by_vertex, at_least=1 / 5)
    together, apart = partial(_commands, path, "3,69"), partial(_commands, path, "3", "69")
    yield speed_up("`kclique count -k 3,69`", together, "the two apart", apart, _NO_SLOWER)


def structured() -> Iterator[Row]:
    if path := real_file("facebook_combined.txt"):
        yield from _social(path)
    for parts, size in ((10, 10), (40, 2)):
        owner = np.arange(parts * size) // size
        g = kclique.from_edges(np.argwhere(owner[:, None] < owner))
        for function in (kclique.count, kclique.count_by_vertex):
            for k in (parts, parts + 1):
                what = f"`{function.__name__}` at k = {k} in {parts} parts of {size}"
                yield _within(what, 0.1, partial(function, g, k, threads=1))
    by_edge = partial(kclique.count_by_edge, kclique.generate("gnp", n=2000, p=1), 5, threads=1)
    if set(by_edge().tolist()) != {math.comb(1998, 3)}:
        raise SystemExit("the counts by edge of the complete graph are wrong")
    yield _within("`count_by_edge` at k = 5 in the complete graph on 2000", 2, by_edge)
