"""The Chung–Lu graph, whose degrees have the heavy tail of real networks."""

import numpy as np

from kclique.generators.core.registry import register
from kclique.generators.core.sampling import require_edges
from kclique.graphs.sparse import SparseGraph
from kclique.support.errors import real_number


def _validate(k: int | None, r: int, *, degree: float, exponent: float) -> None:
    real_number("degree", degree, 0)
    real_number("exponent", exponent, 2)


@register("power_law", only_r=2, validate=_validate)
def power_law(
    n: int, k: int | None, r: int, rng: np.random.Generator, *, degree: float = 20.0, exponent: float = 2.5
) -> SparseGraph:
    """n · degree / 2 edges, whose ends are drawn by power-law weights; repeats merge, so a few less remain."""
    require_edges(n * (degree / 2 + 1), r, "lower n or degree")
    cumulative = np.cumsum(np.arange(1, n + 1) ** (-1 / (exponent - 1)))
    draws = rng.random((round(n * degree / 2), 2)) * cumulative.max(initial=0)
    ends = np.minimum(np.searchsorted(cumulative, draws), n - 1)
    return SparseGraph.build(n, rng.permutation(n)[ends])
