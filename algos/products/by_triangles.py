"""A Boolean product from any triangle detector (Vassilevska Williams and Williams; §1): O(n² T(n^(1/3))).

Cut the three index sets into blocks of n^(1/3). In a triple of blocks, let the third side be the outputs not yet
known to be 1. A triangle there is a new 1: set it, delete its edge, and search again until there is none. So there is
one search for each 1 of the product, and one more for each triple. A detector that cannot find does so by halving.
"""

import math
from collections.abc import Mapping
from itertools import product
from typing import Any

import numpy as np

from kclique.algos.core.batches import Collector
from kclique.algos.core.driver import Call
from kclique.algos.core.halving import find_by_halving
from kclique.algos.core.job import Job, Ledger
from kclique.algos.core.registry import Algorithm
from kclique.graphs.packed import PackedGraph
from kclique.graphs.packing import pack


def block_side(inner: int) -> int:
    """The cube root of the inner dimension, rounded up. Then there are about as many triples as outputs."""
    side = max(1, round(inner ** (1 / 3)))
    return side + (side**3 < inner)


class _Detector:
    """It has a ledger of its own, since its notes and its progress are those of one triple."""

    def __init__(self, algorithm: Algorithm, given: Mapping[str, Any]) -> None:
        self.algorithm, self.given, self.ledger, self.calls = algorithm, given, Ledger(), 0

    def _ask(self, g: PackedGraph, collector: Collector | None = None) -> bool:
        self.calls += 1
        question = Job(1, 1, collector, self.ledger)
        Call(g, 3, self.algorithm, self.given).run(question)
        return question.found > 0

    def triangle(self, left: np.ndarray, right: np.ndarray, unknown: np.ndarray) -> np.ndarray | None:
        g = PackedGraph.empty([*left.shape, right.shape[1]])
        g.block(0, 1)[:], g.block(1, 2)[:], g.block(0, 2)[:] = pack(left), pack(right), pack(unknown)
        if not self.algorithm.reports_cliques:
            return find_by_halving(g, self._ask)
        collector = Collector(3, 1)
        if not self._ask(g, collector):
            return None
        first, second, third = triangle = np.sort(collector.result()[0]) - g.part_starts[:3]
        if not (left[first, second] and right[second, third] and unknown[first, third]):  # it would never end
            raise RuntimeError(f"{self.algorithm.name} found three vertices that are no triangle")
        return triangle


def multiply_by_triangles(job: Job, g: PackedGraph, algorithm: Algorithm, given: Mapping[str, Any]) -> np.ndarray:
    a, b = g.matrix(0, 1), g.matrix(1, 2)
    side, detector, unknown = block_side(len(b)), _Detector(algorithm, given), np.ones((len(a), b.shape[1]), bool)
    blocks = [[slice(start, start + side) for start in range(0, size, side)] for size in (*a.shape, b.shape[1])]
    for triple, (rows, inner, columns) in enumerate(product(*blocks)):
        if job.done:
            break
        job.ledger.share_done = triple / math.prod(map(len, blocks))
        left, right, waiting = a[rows, inner], b[inner, columns], unknown[rows, columns]
        while waiting.any() and left.any() and right.any() and not job.done:
            if (triangle := detector.triangle(left, right, waiting)) is None:
                break
            waiting[triangle[0], triangle[2]] = False
    job.spend(**detector.ledger.counters)
    job.note(side=side, detector_calls=detector.calls)
    return pack(~unknown)
