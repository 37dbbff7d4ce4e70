"""One benchmark for each algorithm, family of instances and quantity.

The algorithm is part of the name. As one of asv's `params` it would be passed by position, so a commit with another
list of algorithms would file one algorithm's result under another's name.
"""

import gc
import json
import math
import os
import sys
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any

import kclique

from . import evidence, quantities, tasks
from .cases import Case, cases_of, cases_of_other_tasks

# asv hides results of another version. Raise it when a quantity or an instance changes and its name does not.
_VERSION = "2"
_TIMING = {"rounds": 3, "repeat": (3, 7, 0.15), "warmup_time": 0}


def _benchmark(name: str, title: str, source: str, quantity: Callable[..., Any], **attributes: Any) -> Any:
    def benchmark(*size: int) -> Any:
        return quantity(*size)

    vars(benchmark).update(benchmark_name=name, pretty_name=title, pretty_source=source, version=_VERSION, **attributes)
    return benchmark


def _benchmarks_of(case: Case, fitted: bool) -> Iterator[Any]:
    def one(kind: str, title: str, quantity: Callable[..., Any], **attributes: Any) -> Any:
        name = f"{case.algo}.{kind}_{case.name}" + ("" if "params" in attributes else f"_n{case.n}")
        source = f"{case.task} with {case.algo} on {case.family}: k = {case.k}, r = {case.r}, n up to {case.n}"
        return _benchmark(name, f"{case.algo}: {title}", source, partial(quantity, case), **attributes)

    problem = f"{case.task}, k = {case.k}" if tasks.takes_k(case.task) else case.task
    curve = {"params": case.sizes, "param_names": ["n"]}
    yield one(
        "time", f"time; {problem}", quantities.solve, setup=lambda n: quantities.warm_up(case, n), **curve, **_TIMING
    )
    yield one("track_work", f"work; {problem}", quantities.work, unit="steps", **curve)
    yield one("track_memory", f"memory; {problem}", quantities.memory, unit="bytes")
    if fitted:
        for y, quantity in (("work", quantities.fit_on_work), ("time", quantities.fit_on_time)):
            theory = partial(quantities.theory, case) if y == "work" else None
            title = f"a on {y}, higher is better"
            yield one(f"track_fit_{y}", title, quantity, unit="logs; higher is better", theory=theory)


def _benchmarks() -> Iterator[Any]:
    for entry in kclique.algorithms().values():
        for place, case in enumerate(cases_of(entry)):
            yield from _benchmarks_of(case, fitted=place == 0)
    for case in cases_of_other_tasks():
        yield from _benchmarks_of(case, fitted=False)
    for (claim, kind), exponent in evidence.exponents().items():
        title = f"{claim}: exponent ({kind}), higher is better"
        source, unit = f"kclique sweep experiment={claim}", "(higher is better)"
        name = f"evidence.track_exponent_{claim}_{kind}"
        yield _benchmark(name, title, source, exponent, unit=unit, theory=partial(evidence.theory, *exponent.args))


def theories() -> dict[str, float]:
    """What each exponent should be, where a theorem says."""
    found = {one.benchmark_name: one.theory() for one in _benchmarks() if getattr(one, "theory", None)}
    return {name: theory for name, theory in found.items() if theory is not None}


def _not_yet_there() -> Iterator[Any]:
    """asv lists the benchmarks on one commit, and would call those that another lacks failures. These are skipped."""
    for name, listed in json.loads(Path(os.environ["KCLIQUE_ASV_BENCHMARKS"]).read_text("utf-8")).items():
        if name != "version" and name not in globals():
            yield _benchmark(name, name, "", lambda *size: math.nan, params=listed["params"], setup=_skip)


def _skip(*size: str) -> None:
    raise NotImplementedError("this commit lacks it")


def _load_once() -> None:
    """What every benchmark needs, before asv's server forks for each: it takes longer than most of them."""
    quantities.fit_on_work(Case("naive", "detect", "circle", 3, 2, 64))
    gc.freeze()


globals().update((benchmark.benchmark_name, benchmark) for benchmark in _benchmarks())
if sys.argv[1:2] in (["run"], ["run_server"]):
    globals().update({benchmark.benchmark_name: benchmark for benchmark in _not_yet_there()})
if sys.argv[1:2] == ["run_server"]:
    _load_once()
