"""The paper's algorithms against their baselines, on one thread and on graphs without a clique."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np

import kclique
from benchmarks.performance.timing import (
    Row,
    blas_product,
    case_name,
    detecting,
    in_milliseconds,
    median_seconds,
    speed_up,
)

_INSTANCES = 5


def _race(algo: str, baseline: str, family: str, n: int, k: int, at_least: float | None, **params: Any) -> Row:
    """Over several instances, since a recursion's time differs between them by up to a factor of two."""
    graphs = [kclique.generate(family, n=n, k=k, seed=seed, **params) for seed in range(_INSTANCES)]
    calls = [detecting(g, k, name) for g in graphs for name in (algo, baseline)]
    seconds = np.reshape(median_seconds(*calls), (_INSTANCES, 2))
    (own, other), each = seconds.mean(axis=0), seconds[:, 1] / seconds[:, 0]
    figures = f"{in_milliseconds(own, other)}; {each.min():.3g} to {each.max():.3g}"
    return Row(case_name(algo, family, k=k, n=n, **params), f"`{baseline}`", figures, other / own, at_least)


def triangles() -> Iterator[Row]:
    for family in ("parity", "circle"):
        yield _race("four_russians", "naive", family, 1024, 3, 10)
        packed = detecting(kclique.generate(family, n=4096, k=3, seed=1), 3, "four_russians_packed")
        what = case_name("four_russians_packed", family, k=3, n=4096)
        yield speed_up(what, packed, "a float32 BLAS product", blas_product(4096), 30, same_answers=False)
        yield _race("four_russians_packed", "bitset", family, 4096, 3, 2)


def recursions() -> Iterator[Row]:
    yield _race("yu_packed", "four_russians_packed", "parity", 8192, 3, 5)
    yield _race("yu_packed", "four_russians_packed", "circle", 8192, 3, 2)
    yield _race("afs_packed", "bitset", "turan", 1024, 4, 100)
    yield _race("afs_packed", "bitset", "turan", 1024, 4, 3, p=0.9)
    yield _race("afs_packed", "bitset", "parity", 1024, 4, 3, p=0.9)
    yield _race("afs_packed", "bitset", "circle", 1024, 4, 2)
    yield _race("vassilevska_packed", "bitset", "turan", 1024, 4, 1.5, p=0.9)
    yield _race("vassilevska", "naive", "turan", 256, 4, 5, p=0.9)


def unsplittable() -> Iterator[Row]:
    """Where splitting cannot pay, a recursion may take 1.5 times as long as its baseline."""
    for algo, baseline, n, k in (("yu_packed", "four_russians_packed", 8192, 3), ("afs_packed", "bitset", 1024, 4)):
        own_threshold = kclique.algorithms()[algo].choose(n, k, 2, {})["threshold"]
        yield _race(algo, baseline, "light", n, k, 0.667, threshold=own_threshold)
        for family in ("turan", "parity", "circle"):
            yield _race(algo, baseline, family, n, k, 0.667, p=0.5)


def listing() -> Iterator[Row]:
    import igraph

    yield _race("hyperclique", "naive", "parity", 128, 4, 10, r=3)
    yield _race("hyperclique", "bitset", "parity", 128, 4, None, r=3)
    g = kclique.generate("gnp", n=1024, seed=1)
    theirs = igraph.Graph(n=1024, edges=g.edges())
    ours, other = lambda: len(kclique.list_cliques(g, 3, threads=1)), lambda: len(theirs.list_triangles())
    what, against = "list the 22 million triangles of G(1024, ½)", "igraph's `list_triangles`"
    # A virtual machine may give idle pages back to its host, and then the array's first touch is most of the time.
    yield speed_up(f"{what}, each call after itself", ours, against, other, 50, twice=True)
    yield speed_up(f"{what}, each call after the other", ours, against, other, 50)
    fill = partial(np.ones, (kclique.count(g, 3), 3), np.int64)
    yield speed_up(
        "only fill an array of that size, each call after the other", fill, against, other, None, same_answers=False
    )
