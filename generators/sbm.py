"""The stochastic block model: dense communities in a sparse graph."""

import numpy as np

from kclique.generators.core.dense import equal_shares
from kclique.generators.core.registry import register
from kclique.generators.core.sampling import random_subsets
from kclique.graphs.sparse import SparseGraph
from kclique.support.errors import whole_number


def _validate(k: int | None, r: int, *, communities: int, **_: float) -> None:
    whole_number("communities", communities, 1, 2**31)


@register("sbm", only_r=2, validate=_validate)
def sbm(
    n: int,
    k: int | None,
    r: int,
    rng: np.random.Generator,
    *,
    communities: int = 4,
    inside: float = 0.5,
    between: float = 0.05,
) -> SparseGraph:
    """Equal communities, with edges of probability `inside` within one and `between` across two."""
    across = random_subsets(n, 2, between, rng)
    community = equal_shares(rng, n, communities)
    edges = [across[community[across[:, 0]] != community[across[:, 1]]]]
    order = np.argsort(community, kind="stable")
    for own in np.split(order, np.flatnonzero(np.diff(community[order])) + 1):
        edges.append(own[random_subsets(len(own), 2, inside, rng)])
    return SparseGraph.build(n, np.concatenate(edges))
