"""Building a partite family straight into packed form, a few rows at a time."""

from collections.abc import Callable, Sequence

import numpy as np

from kclique.graphs.packed import PackedGraph, Parts
from kclique.graphs.packing import pack, unpack
from kclique.support.memory import require_memory

# Given r parts and a slice of the first, which r-sets are edges: booleans that broadcast to (rows, n, ..., n).
Rule = Callable[[Parts, slice], np.ndarray]
_CELLS_AT_ONCE = 2**21


def empty_graph(n: int, k: int, r: int) -> PackedGraph:
    """Call this first: it refuses an instance that would not fit before anything else is drawn."""
    require_memory(200 * k, f"{k} parts", "lower k")
    return PackedGraph.empty([n] * k, r)


def bernoulli(rng: np.random.Generator, shape: Sequence[int], p: float | np.ndarray) -> np.ndarray:
    return rng.random(shape, dtype=np.float32) < p


def equal_shares(rng: np.random.Generator, n: int, kinds: int) -> np.ndarray:
    """n values below `kinds`, in shares as equal as can be, so that seeds differ little, and in random order."""
    return rng.permutation(((np.arange(n) + rng.integers(kinds)) % kinds).astype(np.min_scalar_type(kinds)))


def along_axes(values: Sequence[np.ndarray], parts: Parts, rows: slice) -> list[np.ndarray]:
    """Each part's values, one for each vertex, laid along that part's axis of a block."""
    picked = [values[parts[0]][rows], *(values[part] for part in parts[1:])]
    return [own.reshape([-1 if axis == place else 1 for axis in range(len(parts))]) for place, own in enumerate(picked)]


def fill(g: PackedGraph, rule: Rule, rng: np.random.Generator, p: float, noise: float = 0.0) -> PackedGraph:
    """Keep each edge of the rule with probability p, then add each non-edge with probability `noise`."""
    n = g.sizes[0]
    stride = max(1, _CELLS_AT_ONCE // max(1, n ** (g.r - 1)))
    for parts in g.offsets:
        for start in range(0, n, stride):
            rows = slice(start, min(n, start + stride))
            shape = (rows.stop - start, *[n] * (g.r - 1))
            edges = np.broadcast_to(rule(parts, rows), shape)
            if p < 1:
                edges = edges & bernoulli(rng, shape, p)
            if noise:
                edges = edges | bernoulli(rng, shape, noise)
            g.block(*parts)[rows] = pack(edges)
    return g


def thin(g: PackedGraph, rng: np.random.Generator, p: float, noise: float = 0.0) -> PackedGraph:
    """`fill`, with the graph's own edges as the rule."""
    return fill(g, lambda parts, rows: unpack(g.block(*parts)[rows], g.sizes[0]), rng, p, noise)
