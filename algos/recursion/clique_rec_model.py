"""The work of KCliqueRec (§3) on a blow-up: the recurrence of `clique_rec.py`, over whole numbers."""

import math
from collections.abc import Callable
from functools import cache
from itertools import product

from kclique.algos.core.models import StepLimit, Work, added
from kclique.algos.core.schedules import Shape
from kclique.algos.exhaustive.probe_model import Probes
from kclique.algos.recursion.clique_rec import CORNER_SCANS, is_relevant
from kclique.graphs.blow_up import BlowUp, Box, all_but_the_last_pair, volume
from kclique.graphs.class_words import Part
from kclique.graphs.staircase import Staircase

BaseWork = Callable[[BlowUp, Box], Work] | None  # on a tile; None for exhaustive search, which needs no copy of it
_SPLITTER, _BULK, _DROPPED = range(3)


class CliqueRec:
    def __init__(self, g: BlowUp, shape: Shape, base: BaseWork) -> None:
        self._g, self._alpha, self._deepest = g, shape.chosen["alpha"], shape.chosen["depth"]
        self._widths, self._step_limit = [shape.words(size) for size in g.sizes], StepLimit(shape.n)
        self._probes, self._base = Probes(g, self._step_limit), base
        self.call, self._tiles, self._triangles = cache(self._call), cache(self._tile_by_tile), cache(self._by_base)

    def _by_base(self, tile: Box) -> Work:
        if self._base is None:
            return self._exhaustive(tile)
        self._step_limit.spend(20)
        return self._base(self._g, tile)

    def _exhaustive(self, box: Box) -> Work:
        return Work(probes=self._probes(box), word_ops=sum(self._widths[-len(box) :]))

    def _call(self, box: Box, depth: int, n: int) -> Work:
        work, corners = self.node(box, depth, n)
        return work + added(self.call(corner, depth + 1, n) for corner in corners)

    def node(self, box: Box, depth: int, n: int) -> tuple[Work, list[Box]]:
        """The work of one call, and the corners on which it recurses."""
        self._step_limit.spend(4)
        if depth >= self._deepest:  # step 1
            return Work(nodes=1) + self._exhaustive(box), []
        row, others = sum(self._widths[1 - len(box) :]), volume(box[1:])
        seen = {kind: self._g.around(box, kind) for kind in box[0].counts}
        volumes = {kind: own for kind in seen if (own := volume(seen[kind]))}
        scan = box[0].size * row
        work, heaviest = Work(nodes=1, word_ops=scan), max(volumes, key=volumes.__getitem__, default=None)
        is_light = heaviest is None or volumes[heaviest] / others < self._alpha
        if heaviest is not None and not is_light:  # step 2
            work += Work(word_ops=row) + self._exhaustive(seen[heaviest])
            halves = zip(seen[heaviest], box[1:], strict=True)
            sides = ([side for side in (own, part.without(own)) if side.size] for own, part in halves)
            corners = [(box[0].keep(volumes), *corner) for corner in product(*sides)][1:]
            total = sum(box[0].counts[kind] * own for kind, own in volumes.items())
            is_small = depth and total <= n ** (len(box) - 1)
            if not (is_small and self._probes(seen[heaviest]) * total < CORNER_SCANS * scan * len(corners) * others):
                return work + Work(word_ops=(len(corners) + 1) * row), corners
        for kind in volumes:  # step 3
            relevant = is_light and is_relevant(min(part.size for part in seen[kind]), n)
            inside = self._tiles(seen[kind]) if relevant else self._exhaustive(seen[kind])
            work += box[0].counts[kind] * (Work(word_ops=row) + inside)
        return work, []

    def _tile_by_tile(self, box: Box) -> Work:
        """Observation 1."""
        side = min(part.size for part in box)
        count = math.prod(part.size // side for part in box)
        work = Work(word_ops=(2 * count - 1) * len(box) * max(self._widths))
        for choice in product(*(part.slabs(side).items() for part in box)):
            self._step_limit.spend()
            tile, copies = zip(*choice, strict=True)
            own = self._triangles(tile) if len(tile) == 3 else self.call(tile, 0, max(part.size for part in tile))
            work += math.prod(copies) * own
        return work


def _staircase_work(g: Staircase, shape: Shape, base: BaseWork) -> Work | None:
    """One box stands for all of its depth and length. None if the recursion does not follow the splitters."""
    k, n, bulk = g.k, g.n, g.n - g.splitters
    edges = all_but_the_last_pair([3, 2, *[1] * (k - 3), 3])  # V₂: the piece, the rest; V_k: the bottom, ..., the slice
    edges[0, 1][[_SPLITTER, _DROPPED], 1] = False
    edges[0, k - 1][:] = [[False, False, True], [True, False, False], [False, False, False]]
    three_classes = BlowUp([Part.of_runs([(0, n)])] * k, edges)
    work = Work()
    for depth in range(g.levels) if g.is_exact else [g.levels - 1]:
        recursion, deeper = CliqueRec(three_classes, shape, base), (1 << g.levels - depth) - 2
        width, rest, dropped = g.width(depth), g.width(depth + 1), deeper + 2 if depth else 0
        # A deeper splitter is only scanned here, and sees nothing of this slice. So it counts as bulk.
        first = Part.of_runs([(_SPLITTER, 1), (_BULK, bulk + deeper), (_DROPPED, dropped)])
        last = Part.of_runs(enumerate([g.bulk_degree, rest - g.bulk_degree, width - rest]))
        for length, copies in g.halves(depth).items():
            box = (
                first,
                Part.of_runs(enumerate([length - length // 2, length // 2])),
                *three_classes.parts[2:-1],
                last,
            )
            own, corners = recursion.node(box, depth, n)
            ends = [corner for corner in corners if not deeper or 2 in corner[-1].counts]
            if len(corners) != 3 or corners[0][1].size != length - length // 2 or 2 in corners[0][-1].counts:
                return None
            work += copies * (own + added(recursion.call(corner, depth + 1, n) for corner in ends))
    return work


def clique_rec_work(g: BlowUp, shape: Shape, base: BaseWork) -> Work:
    if isinstance(g, Staircase) and not g.has_few_classes and g.levels:
        work = _staircase_work(g, shape, base)
        if work is not None:
            return work
    return CliqueRec(g, shape, base).call(g.parts, 0, shape.n)
