"""Random edges of general graphs, in time proportional to their number."""

import math

import numpy as np

from kclique.support.errors import InputError
from kclique.support.memory import require_memory

_BYTES_PER_END = 32  # of an edge, while it is drawn and sorted


def require_edges(edges: float, r: int, remedy: str) -> None:
    require_memory(_BYTES_PER_END * r * edges, f"about {edges:.3g} edges", remedy)


def sample_below(total: int, p: float, rng: np.random.Generator) -> np.ndarray:
    """Each number below `total` with probability p, in ascending order, found by geometric jumps."""
    if p == 0 or total == 0:
        return np.empty(0, np.int64)
    pieces, position = [], -1
    while position < total:
        expected = (total - position) * p
        jumps = np.minimum(rng.geometric(p, int(expected + 4 * math.sqrt(expected)) + 1), total + 1)
        reached = position + np.cumsum(jumps)
        past = np.flatnonzero(reached >= total)  # sums beyond the first of these may have overflowed
        pieces.append(reached[: past[0]] if len(past) else reached)
        position = total if len(past) else int(reached[-1])
    return np.concatenate(pieces)


def random_subsets(n: int, r: int, p: float, rng: np.random.Generator) -> np.ndarray:
    """(m, r): each r-subset of n vertices with probability p."""
    total = math.comb(n, r)
    if max(total, math.comb(n, min(r, n // 2))) >= 2**61:
        raise InputError(f"{n} vertices have too many {r}-subsets to sample from; lower n or r")
    require_edges(total * p + n, r, "lower n or p")
    ranks = sample_below(total, p, rng)
    binomials = [np.ones(n, np.int64)]  # binomials[size][v] = C(v, size)
    for _ in range(r):
        binomials.append(np.cumsum(binomials[-1]) - binomials[-1])
    subsets = np.empty((len(ranks), r), np.int32)
    for size in range(r, 0, -1):
        largest = ranks if size == 1 else np.searchsorted(binomials[size], ranks, side="right") - 1
        subsets[:, size - 1] = largest
        ranks = ranks - binomials[size][largest]
    return subsets
