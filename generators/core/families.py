"""For the families that start from another, clique-free one."""

import numpy as np

from kclique.generators.core.registry import lookup
from kclique.graphs.packed import PackedGraph
from kclique.support.errors import unknown_name

CLIQUE_FREE = ("turan", "parity", "circle", "product")


def check_family(family: object, k: int, r: int, others: tuple[str, ...] = ()) -> None:
    if family not in CLIQUE_FREE + others:
        raise unknown_name("clique-free family", family, CLIQUE_FREE + others)
    lookup(family).check(k, r, {})


def clique_free(family: str, n: int, k: int, r: int, rng: np.random.Generator, p: float) -> PackedGraph:
    return lookup(family).make(n, k, r, rng, p=p)[0]
