"""The Ruzsa–Szemerédi graph, in which every edge lies in exactly one triangle: regularity's worst case.

Each part is the integers modulo n, and the triangles are (x, x + a, x + 2a) for a in a set without three-term
progressions. At every size that fits in memory, the numbers without a digit 2 in base 3 are a larger such set
than Behrend's spheres, so they stand in for them.
"""

import numpy as np

from kclique.generators.core.dense import along_axes, empty_graph, fill
from kclique.generators.core.registry import register
from kclique.graphs.packed import PackedGraph, Parts


def _progression_free(below: int) -> np.ndarray:
    numbers, digit = np.zeros(1, np.int64), 1
    while digit < below:
        numbers, digit = np.concatenate([numbers, numbers + digit]), 3 * digit
    return numbers[numbers < below]


@register("behrend", partite=True, only_k=3, only_r=2)
def behrend(n: int, k: int, r: int, rng: np.random.Generator, *, p: float = 1.0) -> tuple[PackedGraph, int | None]:
    """Every edge lies in exactly one triangle."""
    g = empty_graph(n, k, r)
    steps = _progression_free((n + 1) // 2)  # so that no sum of two wraps around
    residues = [rng.permutation(n) for _ in range(k)]

    def a_step_apart(parts: Parts, rows: slice) -> np.ndarray:
        allowed = np.zeros(n, bool)
        allowed[steps * (parts[1] - parts[0])] = True
        one, other = along_axes(residues, parts, rows)
        return allowed[other - one]  # a negative index wraps, as the residues do

    return fill(g, a_step_apart, rng, p), n * len(steps) if p == 1 else None
