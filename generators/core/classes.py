"""For the families that are blow-ups."""

import numpy as np

from kclique.generators.core.dense import along_axes, fill_clique_free
from kclique.graphs.blow_up import BlowUp
from kclique.graphs.packed import PackedGraph, Parts


def fill_blow_up(
    g: PackedGraph, blow_up: BlowUp, rng: np.random.Generator, p: float, noise: float
) -> tuple[PackedGraph, int | None]:
    classes = [part.classes() for part in blow_up.parts]

    def joined(parts: Parts, rows: slice) -> np.ndarray:
        return blow_up.edges[parts][tuple(along_axes(classes, parts, rows))]

    return fill_clique_free(g, joined, rng, p, noise)
