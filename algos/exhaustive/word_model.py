"""The work of the two word-parallel searches on a blow-up."""

import math
from functools import cache
from itertools import combinations

from kclique.algos.core.models import StepLimit, Work, added
from kclique.algos.core.schedules import Shape
from kclique.algos.exhaustive.tile_search import TILE_WORDS
from kclique.graphs.blow_up import BlowUp, Box
from kclique.graphs.subgraphs import MASK_LANES


def tile_search_work(g: BlowUp, shape: Shape) -> Work:
    """Detecting, for r = 2."""
    a, b, c = range(g.k - 3, g.k)
    widths, step_limit = [shape.words(size) for size in g.sizes], StepLimit(shape.n)
    lanes = next((lanes for lanes in (1, 4, 8) if widths[c] <= lanes), 16 if widths[c] < MASK_LANES else MASK_LANES)
    strips, spans = g.parts[c].blocks(shape.word * lanes), g.parts[b].blocks(shape.word * (TILE_WORDS // 64 // lanes))

    def last_three_parts(firsts: dict[int, int], middles: dict[int, int], lasts: dict[int, int]) -> int:
        words = 0
        for strip, strip_copies in strips.items():
            wanted, rows = strip.counts.keys() & lasts, 0
            for span, span_copies in spans.items() if wanted else ():
                tile = span.keep(middles)
                asked = 0
                if any(g.seen((b, c), (kind,)) & wanted for kind in tile.counts):
                    asked = sum(count * tile.count_of(g.seen((a, b), (kind,))) for kind, count in firsts.items())
                rows += span_copies * (tile.size + asked)
            step_limit.spend()
            words += strip_copies * shape.words(strip.size) * rows
        return words

    @cache
    def search(box: Box) -> Work:
        if len(box) == 3:
            return Work(word_ops=last_three_parts(*(part.counts for part in box)))
        work = box[0].size * Work(nodes=1, word_ops=sum(widths[1 - len(box) :]))
        inner = ((count, g.around(box, kind)) for kind, count in box[0].counts.items())
        return work + added(count * search(own) for count, own in inner if all(part.size for part in own))

    return search(g.parts)


def word_search_work(g: BlowUp, shape: Shape) -> Work:
    """For hypergraphs."""
    widths, step_limit = [shape.words(size) for size in g.sizes], StepLimit(shape.n)

    def choose(masks: Box, chosen: tuple[int, ...]) -> Work:
        """The work under one vertex, of the last of these classes."""
        step_limit.spend()
        depth, below, words = len(chosen) - 1, list(masks), 0
        for front in combinations(range(depth), g.r - 2):
            for part in range(depth + 1, g.k):
                face = (*front, depth)
                below[part] = below[part].keep(g.seen((*face, part), tuple(chosen[earlier] for earlier in face)))
                words += widths[part]
        own, later = Work(nodes=1, word_ops=words), below[depth + 1]
        if not all(part.size for part in below):
            return own
        if depth == g.k - 3:
            return own + Work(word_ops=later.size * widths[-1] * math.comb(g.k - 2, g.r - 2))
        return own + added(count * choose(tuple(below), (*chosen, kind)) for kind, count in later.counts.items())

    return added(count * choose(g.parts, (kind,)) for kind, count in g.parts[0].counts.items())
