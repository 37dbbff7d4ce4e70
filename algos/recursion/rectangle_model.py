"""The work of Chan's and Yu's recursion on a blow-up: the recurrence of `rectangle_search.py`, over whole numbers."""

import math
from collections.abc import Mapping
from functools import cache
from typing import Any

import numpy as np

from kclique.algos.core.models import Aims, StepLimit, Work
from kclique.algos.core.schedules import Shape
from kclique.algos.sparse_four_russians import lemma_work
from kclique.graphs.blow_up import BlowUp, Box, all_but_the_last_pair, volume
from kclique.graphs.class_words import Part
from kclique.graphs.staircase import Staircase

_JUST_OVER = 1.01


class Rectangles:
    """On the last three parts of `g`, with the parameters in `shape`."""

    def __init__(self, g: BlowUp, shape: Shape, by_product: bool, step_limit: StepLimit) -> None:
        self._g, self._words, self._by_product, self._step_limit = g, shape.words, by_product, step_limit
        self._rule, self.work = shape.chosen, cache(self._work)

    def is_heavy(self, in_b: int, b: int, in_c: int, c: int) -> bool:
        share = in_b / b * (in_c / c) if b * c >> 53 else in_b * in_c / (b * c)  # as exactly as the kernel's floats
        return (share if self._by_product else min(in_b / b, in_c / c)) > self._rule["threshold"]

    def splits_c_first(self, in_b: int, b: int, in_c: int, c: int) -> bool:
        return self._by_product and in_b * c > in_c * b

    def packing(self, box: Box, b: int, c: int) -> Work:
        """Out of parts of b and c vertices."""
        return Work(word_ops=box[0].size * (self._words(b) + self._words(c)) + box[1].size * self._words(c))

    def leaf(self, box: Box, dropped: bool) -> Work:
        if not box[0].size:
            return Work()
        lemma = lemma_work(self._g, box, self._rule["subset"], self._rule["block"])
        return lemma + dropped * self.packing(box, box[1].size, box[2].size)

    def _work(self, box: Box) -> Work:
        self._step_limit.spend(10)
        a, b, c = (part.size for part in box)
        work = Work(nodes=1, word_ops=a * (self._words(b) + self._words(c)))
        seen = {kind: self._g.around(box, kind) for kind in box[0].counts}
        seen = {kind: own for kind, own in seen.items() if own[0].size and own[1].size}
        heavy = [own for own in seen.values() if self.is_heavy(own[0].size, b, own[1].size, c)]
        rest = [box[0].keep(seen), *box[1:]]
        if not heavy or min(b, c) <= self._rule["cutoff"]:
            return work + self.leaf(tuple(rest), dropped=rest[0].size < a)
        in_b, in_c = heaviest = max(heavy, key=volume)
        work += Work(word_ops=in_b.size * self._words(c))
        for part in (2, 1) if self.splits_c_first(in_b.size, b, in_c.size, c) else (1, 2):
            rest[part] = rest[part].without(heaviest[part - 1])
            if rest[part].size:
                work += self.packing(tuple(rest), b, c) + self.work(tuple(rest))
            rest[part] = heaviest[part - 1]
        return work


def _follows_the_stairs(g: Staircase, rule: Rectangles, cutoff: int) -> bool:
    """Whether every splitter is heavy and has V₂ split first, while the bulk is light in every box."""
    steps = {(own.width - own.rest, own.width) for length in g.boxes if length > g.smallest for own in g.boxes[length]}
    narrowest = g.width(g.slices)
    return (
        g.smallest >= cutoff < g.width(g.slices - 1)
        and all(rule.is_heavy(1, 2 * g.pieces, *step) for step in steps)
        and not any(rule.splits_c_first(1, g.pieces, *step) for step in steps if g.is_exact)
        and not rule.splits_c_first(1, g.pieces, *g.share.as_integer_ratio())
        and not rule.is_heavy(1, 1, g.bulk_degree, narrowest)
    )


def _peeling(first: int, piece: int, weights: np.ndarray, word: int) -> int:
    """Σ weights[i] · the words of first − i · piece vertices, with no long number in the loop."""
    places = np.arange(len(weights))
    padding = (places * (piece % word) - first % word) % word
    return (first * int(weights.sum()) - piece * int(weights @ places) + int(weights @ padding)) // word


def _staircase_work(g: Staircase, shape: Shape, rule: Rectangles) -> Work:
    """The same recurrence, summed over each interval's pieces at once. A node pays for its children's scans."""
    words, bulk, inside = shape.words, g.n - g.splitters, dict.fromkeys(g.boxes, 0)  # the splitters in a box
    work = Work(nodes=2 * g.splitters + 1, word_ops=2 * g.n * words(g.n))
    for length in sorted(g.boxes):
        if length <= g.smallest:
            for width, _, copies in g.boxes[length]:
                last = Part.of_runs([(0, g.bulk_degree), (1, width - g.bulk_degree)])
                work += copies * rule.leaf((Part.of_runs([(0, bulk)]), Part.of_runs([(0, length)]), last), dropped=True)
            continue
        piece, count = g.peel(length)
        stay, leave = bulk + inside[length - count * piece], 1 + inside[piece]  # of V₁: to the end, and with each piece
        inside[length] = stay - bulk + count * leave
        in_b = kept = 0
        for vertices, weights in ((stay, np.ones(count, np.int64)), (leave, np.arange(count, 0, -1))):
            rows = 2 * _peeling(length, piece, weights, shape.word) + _peeling(
                length - piece, piece, weights, shape.word
            )
            in_b += vertices * (rows + int(weights.sum()) * words(piece))
            kept += vertices * int(weights.sum())
        across = 3 * kept + count * (length + piece) - piece * math.comb(count, 2)
        own = (copies * (in_b + across * words(width) + kept * words(rest)) for width, rest, copies in g.boxes[length])
        work += Work(word_ops=sum(own))
    return work


def rectangles_work(g: BlowUp, shape: Shape, *, by_product: bool) -> Work:
    if isinstance(g, Staircase) and g.levels:
        edges = all_but_the_last_pair([1, 1, 2])
        edges[0, 2][0, 1] = False
        bulk_alone = Rectangles(BlowUp([Part([])] * 3, edges), shape, by_product, StepLimit(shape.n))
        if _follows_the_stairs(g, bulk_alone, shape.chosen["cutoff"]):
            return _staircase_work(g, shape, bulk_alone)
    return Rectangles(g, shape, by_product, StepLimit(shape.n)).work(g.parts)


def _stairs(threshold: float, by_product: bool) -> Mapping[str, Any]:
    """A piece is at least 1 / 2q of its interval and under 1 / q, and Yu must find it thinner than the slice."""
    counts = [2**power for power in range(17) if 2 * 2**power * threshold < 1]
    if by_product:
        shares = {pieces: max(1 / pieces, _JUST_OVER * 2 * pieces * threshold) for pieces in counts}
    else:
        shares = dict.fromkeys(counts[-1:], _JUST_OVER * threshold)
    return min(({"share": own, "pieces": q} for q, own in shares.items()), key=lambda aim: aim["share"], default={})


def rectangles_aims(shape: Shape, *, by_product: bool) -> Aims:
    threshold = shape.chosen["threshold"]
    aims: dict[str, Mapping[str, Any]] = {"cross": {"share": threshold}}
    if threshold and (stairs := _stairs(threshold, by_product)).get("share", 1) <= 1 / 2:
        levels = (shape.n - 1).bit_length() - max(0, shape.chosen["cutoff"] - 1).bit_length()
        aims["staircase"] = {**stairs, "levels": max(0, levels), "inner": threshold}
    return aims
