"""For the families that start from another, clique-free one."""

import numpy as np

from kclique.generators.core.registry import generators, lookup
from kclique.graphs.packed import PackedGraph
from kclique.support.errors import unknown_name


def check_family(family: object, k: int, r: int, caller: str) -> None:
    known = [name for name, one in generators().items() if one.clique_free and name != caller]
    if family not in known:
        raise unknown_name("clique-free family", family, known)
    lookup(family).check(k, r, {})


def clique_free(family: str, n: int, k: int, r: int, rng: np.random.Generator, p: float) -> PackedGraph:
    return lookup(family).make(n, k, r, rng, p=p)[0]
