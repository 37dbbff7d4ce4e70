"""Abboud, Fischer and Shechter's reduction from k-cliques to triangles (§3, Theorem 1).

Each k past 3 shaves one more factor log n / log log n off the `base`: over Yu's algorithm, that is
O(n^k (log log n)^(k+3) / log^(k+1) n). A vertex of V₁ is heavy if its neighbours span a share α of V₂ × ... × V_k.
Searching them once rules that corner out for all of V₁, and the other 2^(k-1) - 1 corners are solved recursively.
Without a heavy vertex, every neighbourhood is small and goes to the algorithm for k - 1.
"""

import math
from collections.abc import Mapping
from fractions import Fraction
from functools import cache, partial
from typing import Any

import numpy as np

from kclique.algos.core.driver import run_base
from kclique.algos.core.job import Job
from kclique.algos.core.models import Aims, Model, Work
from kclique.algos.core.plugins import base_parameter
from kclique.algos.core.registry import Algorithm, Base, Growth, Look, Role, graphs_from, lookup, register
from kclique.algos.core.schedules import SCHEDULES, Parameter, Shape, at_least, at_most_one, share, whole
from kclique.algos.recursion.boxes import take
from kclique.algos.recursion.clique_rec import advance, new_recursion
from kclique.algos.recursion.clique_rec_model import clique_rec_work
from kclique.algos.recursion.probing import new_prober
from kclique.algos.recursion.rectangle_search import rule_out_in_tiles
from kclique.algos.recursion.rectangles import rule_of
from kclique.algos.recursion.stats import RecursionStats, new_tallies
from kclique.graphs.blow_up import BlowUp, Box, UnpredictableError
from kclique.graphs.packed import PackedGraph
from kclique.support.errors import InputError

_BY_PRODUCT = {"chan": False, "yu": True}  # these bases and `naive` run in kernels, and the others tile by tile
_FOR_THE_BASE = ("threshold", "cutoff", "subset", "block")
_TILES_AT_ONCE = 64
_JUST_OVER, _JUST_UNDER = 1.001, 1 - 1e-9
_CERTIFIED = ("small_nodes", "small_share", "deepest_share", "light_share", "step_1_work", "step_2_work", "step_3_work")


def _base_growth(shape: Shape) -> Growth | None:
    return shape.chosen["base"].algorithm.growth(3, 2, {})


def _shaved(shape: Shape) -> float:
    return growth.log_power if (growth := _base_growth(shape)) else 0


def _paper_depth(shape: Shape) -> float:
    return shape.log / (4 * shape.k)


def _paper_alpha(shape: Shape) -> float:
    """The paper prints log((k - a) log n) / D, but its next line needs (k - a) log log n / D."""
    given = shape.given.get("depth")
    depth = given if isinstance(given, int | np.integer) else int(_paper_depth(shape))
    return (shape.k + _shaved(shape)) * shape.loglog / max(1, int(depth))


def _theory_alpha(shape: Shape) -> float:
    """Degrees fall below √n after ½ log n splits, and then a share α of what is left is searched exhaustively.

    So (1 − α)^(½ log n) must make up for all the log factors of the bound but one.
    """
    return min(1.0, 2 * max(1, _shaved(shape) + shape.k - 4) * math.log(shape.log) / shape.log)


def _practical_depth(shape: Shape) -> int:
    """ln(1/s) / α, so that step 1 is left a share s: what step 3 costs, less one more factor log n."""
    alpha, endless = shape.chosen["alpha"], shape.k * shape.n  # each level takes a vertex away
    if not alpha:
        return endless
    needed = (max(0, _shaved(shape)) + 1) * math.log(shape.log) - (shape.k - 3) * math.log(alpha)
    return max(1, math.ceil(min(endless, needed / alpha)))


def _for_the_base(name: str, value: Any, shape: Shape) -> Any:
    base = shape.chosen["base"].algorithm
    if name not in base.schedules:
        raise InputError(f"afs hands {name} to its base, and {base.name} has no such parameter")
    base.shape(shape.n, 3, 2, {name: value}, shape.word_ram)
    return value


_SCHEDULES = {
    "base": base_parameter("yu", handed=("schedule", *_FOR_THE_BASE)),
    "alpha": Parameter(
        share,
        practical=lambda shape: shape.loglog / (5 * shape.log),
        theory=_theory_alpha,
        paper=lambda shape: at_most_one(_paper_alpha(shape)),
        keeps_bound=("theory", "paper"),
    ),
    "depth": Parameter(
        whole(0), _practical_depth, paper=lambda shape: at_least(_paper_depth(shape), useful=1), keeps_bound=SCHEDULES
    ),
    **dict.fromkeys(_FOR_THE_BASE, Parameter(_for_the_base, practical=None)),
}


def _growth(shape: Shape) -> Growth | None:
    base, extra = _base_growth(shape), shape.k - 3
    if base is None or base.degree != 3:
        return None  # the theorem is about bases that shave logs
    return Growth(shape.k, base.log_power + extra, base.loglog_power + extra)


def _on_tile(base: Base, side: int, word_ram: int) -> Shape:
    """The compiled bases take their schedule at a power of two."""
    if base.algorithm.name in _BY_PRODUCT:
        side = 1 << side.bit_length() - 1
    return base.algorithm.shape(side, 3, 2, base.given, word_ram)


def _work(g: BlowUp, shape: Shape) -> Work:
    base = shape.chosen["base"]
    if (model := base.algorithm.model) is None:
        raise UnpredictableError(f"the work of afs cannot be predicted over {base.algorithm.name}, which has no model")

    def triangles(g: BlowUp, tile: Box) -> Work:
        own = _on_tile(base, max(part.size for part in tile), shape.word_ram and shape.word)
        second, third = (shape.words(size) for size in g.sizes[-2:])
        return Work(word_ops=tile[0].size * (second + third) + tile[1].size * third) + model.work(g.on(tile), own)

    return clique_rec_work(g, shape, None if base.algorithm.name == "naive" else triangles)


def _aims(shape: Shape) -> Aims:
    alpha, base = shape.chosen["alpha"], shape.chosen["base"]
    light = _JUST_UNDER * alpha  # even once a share is rounded to a float
    side = math.ceil(shape.n * Fraction(alpha) ** (shape.k - 3))
    inner = _on_tile(base, max(1, side), shape.word_ram).chosen.get("threshold", 1.0)
    aims: dict[str, Mapping[str, Any]] = {"cross": {"share": light, "inner": inner}}
    levels = min(shape.chosen["depth"], shape.n.bit_length())
    if levels and 0 < (share := _JUST_OVER * 2 * alpha) < 1:  # a splitter sees half of V₂
        are_split = 1.5 * shape.log + 2 * math.log2(alpha) > 10  # and not too small for that, down to a side of √n
        aims["staircase"] = {"share": share, "levels": levels if are_split else min(levels, 7), "inner": light}
    return aims


@cache
def _rules(name: str, levels: int, **given: Any) -> np.ndarray:
    """The parameters of `chan` or `yu` for tiles whose side is 1, 2, 4, ..."""
    base = lookup(name)
    chosen = (base.arguments(base.choose(1 << level, 3, 2, given)) for level in range(levels))
    return np.array([rule_of(by_product=_BY_PRODUCT[name], **own) for own in chosen])


def afs(job: Job, g: PackedGraph, *, base: Base, depth: int, alpha: float, **_for_the_base: Any) -> None:
    """The kernel stops whenever it has a batch of tiles, which is how the base can be any function."""
    name, tallies = base.algorithm.name if base.algorithm.function is None else "", new_tallies(sum(g.sizes) + 1)
    prober, run = new_prober(g), new_recursion(g, alpha, depth, tallies)
    tiles, waiting = np.empty((_TILES_AT_ONCE, 3, run.boxes.shape[2]), np.int64), list[np.ndarray]()
    last_three, before = partial(g.select, range(g.k - 3, g.k)), sum(job.ledger.counters.values())

    def search(_start: int, _stop: int, sinks: np.ndarray) -> None:
        while run.top[0] >= 0 and (filled := advance(prober, run, name == "naive", tiles, sinks)):
            if name not in _BY_PRODUCT:
                waiting.extend(reversed(tiles[:filled]))
                return
            rules, unread = _rules(name, max(g.sizes).bit_length(), **base.given), new_tallies(sum(g.sizes))
            rule_out_in_tiles(g.words, last_three().layout, tiles[:filled], rules, unread, sinks)

    while run.top[0] >= 0 and not job.done:
        job.search(search, units=1, k=g.k, effort=g.volume)
        while waiting and not job.done:
            run_base(job, base, take(job, last_three(), waiting.pop()))
    totals, stats = tallies.totals, RecursionStats(g.volume)
    totals["step_3_work"] = sum(job.ledger.counters.values()) - before - totals["step_1_work"] - totals["step_2_work"]
    stats.add(tallies, *_CERTIFIED)
    stats.report(job)


register(
    Algorithm(
        name="afs",
        summary="Rules out a heavy vertex's neighbourhood and recurses, down to any triangle detector.",
        source="§3",
        bound="n^k (log log n)^(k+3) / log^(k+1) n, over yu, with schedule=theory",
        domain=graphs_from(4),
        role=Role.FAITHFUL,
        look=Look("green", "P"),
        native=("detect",),
        partite=afs,
        schedules=_SCHEDULES,
        order=_growth,
        model=Model(_work, _aims),
    )
)
