"""A blow-up on which the recursions branch as long as they can, and rule out as little as they must.

Each node of the recursion has its own *splitter*: a vertex of V₁ that sees a piece of the node's interval of V₂, and a
slice, the top `share` of what is left of the last part. The rest of V₁, the *bulk*, sees all of V₂ and the bottom of
the last part. It is light in every box, and is what makes the many small boxes cost. Other pairs of parts are complete,
but the last two share no edge.

- For k ≥ 4 a piece is half of the interval, and both halves go on without the slice.
- For k = 3 an interval of 2^e loses `pieces` pieces, one by one, until half is left. Only they go on without the slice.
  Pieces are that thin because Yu's algorithm splits V₂ first only if the piece is the thinner side.

V₂ is halved at most until it is under √n (for k = 3, down to 8 · `pieces`), or until the last part has lost a quarter
of its bits, or 512.

There are up to n classes, but boxes of one size are alike, and `boxes` lists those with their numbers.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator
from fractions import Fraction
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from kclique.graphs.blow_up import BlowUp, Box, Edges, UnpredictableError, all_but_the_last_pair
from kclique.graphs.class_words import Part
from kclique.support.memory import require_memory

EXACT_UP_TO = 2**1024  # past it, `boxes` has only the deepest ones, and their sizes are rounded
PRECISION = 1e-9  # of the work that is then computed from them
_DEEPEST_LEVELS = 64  # the work in a level doubles from each to the next
_MOST_LOST_BITS = 512  # by the last part, so that its shares stay floats
_FEW_SPLITTERS = 256


class Boxes(NamedTuple):
    """Alike boxes, by what they have of the last part."""

    width: int
    rest: int  # without the slice
    copies: int


def _times(size: int, share: float) -> int:
    return math.ceil(size * Fraction(share))


class Staircase(BlowUp):
    def __init__(self, n: int, k: int, share: float, pieces: int, levels: int | None, inner: float) -> None:
        """V₂ is halved `levels` times, or as often as leaves enough of both parts. The bulk sees under `inner`."""
        self.sizes, self.r, self.n, self.share, self.pieces = (n,) * k, 2, n, share, pieces
        self.is_exact, top = n <= EXACT_UP_TO, max(0, n - 1).bit_length()
        jump = pieces.bit_length() if k == 3 else 1  # the levels from one slice to the next
        slices = int(min(top, min(top / 4, _MOST_LOST_BITS) / max(1e-300, -math.log2(1 - share))))
        most = min(top - jump - 2, slices * jump) if k == 3 else min(top // 2 + 1, top - 1, slices)
        self.levels = max(0, most if levels is None else min(most, levels))
        self.slices, self.smallest = -(-self.levels // jump), 1 << top - self.levels
        self.bulk_degree = min(n, max(1, _times(self.width(self.slices), inner) - 1))

    @cached_property
    def _widths(self) -> list[int]:
        widths = [self.n]
        for _ in range(self.slices + 1):
            widths.append(widths[-1] - _times(widths[-1], self.share))
        return widths

    def width(self, slices: int) -> int:
        """What is left of the last part after so many slices."""
        return self._widths[slices] if self.is_exact else _times(self.n, math.exp(slices * math.log1p(-self.share)))

    def peel(self, length: int) -> tuple[int, int]:
        """For k = 3: the size and number of the pieces that take an interval down to the next power of two."""
        half = 1 << (length - 1).bit_length() - 1
        piece = half // self.pieces
        return piece, -((half - length) // piece)

    def halves(self, depth: int) -> Counter[int]:
        """For k ≥ 4: the lengths of the intervals at a depth."""
        length, longer = self.n >> depth, self.n & (1 << depth) - 1
        return +Counter({length: (1 << depth) - longer, length + 1: longer})

    @cached_property
    def boxes(self) -> dict[int, list[Boxes]]:
        """For k = 3, by their length in V₂: those that begin to be peeled, and those up to `smallest`, the leaves."""
        if not self.is_exact:
            return self._deepest_boxes()
        waiting: dict[int, Counter[int]] = defaultdict(Counter, {self.n: Counter([0])})  # by length, then by slices
        boxes = {}
        while waiting:
            own = waiting.pop(length := max(waiting))
            boxes[length] = [Boxes(self.width(gone), self.width(gone + 1), copies) for gone, copies in own.items()]
            if length > self.smallest:
                piece, count = self.peel(length)
                waiting[length - count * piece].update(own)
                waiting[piece].update({gone + 1: count * copies for gone, copies in own.items()})
        return boxes

    def _deepest_boxes(self) -> dict[int, list[Boxes]]:
        """Work is linear in the width, so one box of the mean width stands for all of its length."""
        if self.levels < 4 * _DEEPEST_LEVELS:
            raise UnpredictableError(f"past n = 2^1024 a staircase needs {4 * _DEEPEST_LEVELS} levels; lower its share")
        shares: dict[int, np.ndarray] = defaultdict(lambda: np.zeros(2))  # of V₂ and of the volume, in boxes of 2^e
        sliced, length, jump = np.array([1, 1 - self.share]), self.n, self.pieces.bit_length()
        for _ in range(_DEEPEST_LEVELS):  # until nothing is left of the one interval that is no power of two
            piece, count = self.peel(length)
            shares[piece.bit_length() - 1] += count * piece / self.n * sliced
            length -= count * piece
        bottom, boxes = self.smallest.bit_length() - 1, {}
        for power in range(max(shares), bottom - jump, -1):
            own = shares.pop(power, np.zeros(2))
            if power > bottom:
                shares[power - 1] += own / 2
                shares[power - jump] += own / 2 * sliced
            if power < bottom + _DEEPEST_LEVELS and own[0]:
                width = _times(self.n, own[1] / own[0])
                boxes[1 << power] = [Boxes(width, _times(width, 1 - self.share), _times(self.n >> power, own[0]))]
        return boxes

    @cached_property
    def splitters(self) -> int:
        if self.k > 3:
            return (1 << self.levels) - 1
        return sum(one.copies for length, own in self.boxes.items() if length <= self.smallest for one in own) - 1

    def _nodes(self, start: int, length: int, gone: int) -> Iterator[tuple[int, int, int]]:
        """Each splitter's piece and slice. Of two that are equally heavy, the first in this order is chosen."""
        while length > self.smallest if self.k == 3 else gone < self.levels:
            piece = self.peel(length)[0] if self.k == 3 else -(-length // 2)
            yield start, start + piece, gone
            yield from self._nodes(start, piece, gone + 1)
            start, length, gone = start + piece, length - piece, gone + (self.k > 3)

    def with_every_class(self) -> BlowUp:
        require_memory(self.splitters**2, f"a staircase of {self.splitters} splitters", "lower n or levels")
        nodes, n = list(self._nodes(0, self.n, 0)), self.n
        cuts = sorted({0, n, *(end for node in nodes for end in node[:2])})
        steps = sorted({0, self.bulk_degree, *self._widths[: self.slices + 1]})
        first = Part.of_runs([*((splitter, 1) for splitter in range(len(nodes))), (len(nodes), n - len(nodes))])
        second, last = (Part.of_runs(enumerate(b - a for a, b in pairwise(x))) for x in (cuts, steps))
        edges = all_but_the_last_pair([len(nodes) + 1, len(cuts) - 1, *[1] * (self.k - 3), len(steps) - 1])
        to_second, to_last, place = edges[0, 1], edges[0, self.k - 1], {cut: kind for kind, cut in enumerate(cuts)}
        to_second[:-1], to_last[:-1], to_last[-1, steps.index(self.bulk_degree) :] = False, False, False
        for splitter, (start, stop, gone) in enumerate(nodes):
            to_second[splitter, place[start] : place[stop]] = True
            to_last[splitter, steps.index(self.width(gone + 1)) : steps.index(self.width(gone))] = True
        return BlowUp([first, second, *[Part.of_runs([(0, n)])] * (self.k - 3), last], edges)

    @property
    def has_few_classes(self) -> bool:
        return self.is_exact and self.splitters < _FEW_SPLITTERS

    @cached_property
    def _classes(self) -> tuple[Box, Edges]:  # type: ignore[override]
        if not self.has_few_classes:
            raise UnpredictableError(
                f"a staircase of {_FEW_SPLITTERS} splitters or more can be predicted only for the recursion and the "
                "parameters that it is aimed at; lower n or its levels, or choose another family"
            )
        return self.with_every_class()._classes
