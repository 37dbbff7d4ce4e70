"""Blow-ups: partite graphs of a few classes of identical vertices, in which r classes are complete or empty.

They are described without their vertices, so an algorithm's work on one can be computed at any size.
"""

import math
from collections.abc import Mapping, Sequence
from functools import cached_property
from itertools import combinations

import numpy as np

from kclique.graphs.class_words import Part
from kclique.support.errors import InputError

Box = tuple[Part, ...]  # some vertices of each of the last so many parts
Edges = Mapping[tuple[int, ...], np.ndarray]  # r parts, ascending -> booleans, with an axis for each part's classes


class UnpredictableError(InputError):
    """The work of this algorithm on this graph cannot be computed."""


class BlowUp:
    def __init__(self, parts: Sequence[Part], edges: Edges, r: int = 2) -> None:
        self.sizes, self.r, self._classes = tuple(part.size for part in parts), r, (tuple(parts), edges)

    @property
    def k(self) -> int:
        return len(self.sizes)

    @property
    def parts(self) -> Box:
        return self._classes[0]

    @property
    def edges(self) -> Edges:
        return self._classes[1]

    def with_every_class(self) -> "BlowUp":
        """The same graph with all its classes listed, which a subclass may not have done."""
        return self

    @cached_property
    def _seen(self) -> dict[tuple[tuple[int, ...], ...], frozenset[int]]:
        return {}

    def seen(self, parts: tuple[int, ...], classes: tuple[int, ...]) -> frozenset[int]:
        """The classes of the last of r parts that make an edge with these classes of the others."""
        if (parts, classes) not in self._seen:
            self._seen[parts, classes] = frozenset(np.flatnonzero(self.edges[parts][classes]).tolist())
        return self._seen[parts, classes]

    def around(self, box: Box, kind: int) -> Box:
        """For r = 2: the neighbourhood in the box of a class of its first part."""
        first = self.k - len(box)
        return tuple(part.keep(self.seen((first, later), (kind,))) for later, part in enumerate(box[1:], first + 1))

    def on(self, box: Box, order: Sequence[int] | None = None) -> "BlowUp":
        """For r = 2: the subgraph on a box, perhaps with its parts in another order."""
        first, order = self.k - len(box), order or range(len(box))
        edges: dict[tuple[int, ...], np.ndarray] = {}
        for (i, one), (j, other) in combinations(enumerate(first + place for place in order), 2):
            edges[i, j] = self.edges[one, other] if one < other else self.edges[other, one].T
        return BlowUp([box[place] for place in order], edges)


def volume(box: Box) -> int:
    return math.prod(part.size for part in box)


def all_but_the_last_pair(classes: Sequence[int]) -> dict[tuple[int, ...], np.ndarray]:
    """Edges for parts with so many classes. They leave no clique, and no search learns that before its last step."""
    pairs = list(combinations(range(len(classes)), 2))
    return {(i, j): np.full((classes[i], classes[j]), (i, j) != pairs[-1]) for i, j in pairs}
