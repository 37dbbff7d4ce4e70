"""Abboud, Fischer and Shechter's reduction from k-cliques to triangles (§3, Theorem 1).

Each k past 3 shaves one more factor log n / log log n off the `base`: over Yu's algorithm, that is
O(n^k (log log n)^(k+3) / log^(k+1) n). A vertex of V₁ is heavy if its neighbours span a share α of V₂ × ... × V_k.
Searching them once rules that corner out for all of V₁, and the other 2^(k-1) - 1 corners are solved recursively.
Without a heavy vertex, every neighbourhood is small and goes to the algorithm for k - 1.
"""

import math
from functools import cache, partial
from typing import Any

import numpy as np

from kclique.algos.core.driver import run_base
from kclique.algos.core.job import Job
from kclique.algos.core.plugins import base_parameter
from kclique.algos.core.registry import Algorithm, Base, Family, Growth, Look, Role, graphs_from, lookup, register
from kclique.algos.core.schedules import Parameter, Shape, at_least, at_most_one, share, whole
from kclique.algos.naive import probe_cost
from kclique.algos.recursion.boxes import take
from kclique.algos.recursion.census import Census, new_tallies
from kclique.algos.recursion.clique_rec import advance, is_relevant, new_recursion
from kclique.algos.recursion.probing import new_prober
from kclique.algos.recursion.rectangle_search import rule_out_in_tiles
from kclique.algos.recursion.rectangles import rule_of
from kclique.graphs.packed import PackedGraph
from kclique.simd.words import words_for
from kclique.support.errors import InputError

_BY_PRODUCT = {"chan": False, "yu": True}  # these bases and `naive` run in kernels, and the others tile by tile
_TILES_AT_ONCE = 64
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
    base.choose(shape.n, 3, 2, {name: value})
    return value


_SCHEDULES = {
    "base": base_parameter("yu"),
    "alpha": Parameter(
        share,
        practical=lambda shape: shape.loglog / (5 * shape.log),
        paper=lambda shape: at_most_one(_paper_alpha(shape)),
    ),
    "depth": Parameter(whole(0), _practical_depth, paper=lambda shape: at_least(_paper_depth(shape), useful=1)),
    **dict.fromkeys(("threshold", "cutoff", "subset", "block"), Parameter(_for_the_base, practical=None)),
}


def _growth(shape: Shape) -> Growth | None:
    base, extra = _base_growth(shape), shape.k - 3
    if base is None or base.degree != 3:
        return None  # the theorem is about bases that shave logs
    return Growth(shape.k, base.log_power + extra, base.loglog_power + extra)


def _cost(shape: Shape, density: float) -> float | None:
    """Where every level is a leaf. With heavy vertices the work depends on structure, and only the bound holds."""
    n, base, work, calls = shape.n, shape.chosen["base"].algorithm, 0.0, 1.0
    if base.cost is None or density**3 >= shape.chosen["alpha"]:
        return None
    for k in range(shape.k, 3, -1):
        work += calls * n * words_for(shape.n) * 3 * (k - 1)  # a scan, a neighbourhood and its tiling
        before, n, calls = n, max(1, round(n * density)), calls * n
        if not is_relevant(n, before):
            return work + calls * probe_cost(Shape(n, k - 1), density)
    side = 1 << n.bit_length() - 1 if base.name in _BY_PRODUCT else n
    given = {name: value for name, value in shape.chosen.items() if name in base.schedules}
    each = base.cost(Shape(n, 3, 2, base.choose(side, 3, 2, given)), density)
    packing = 0 if base.name == "naive" else 3 * n * words_for(shape.n)
    return None if each is None else work + calls * (packing + each)


@cache
def _rules(name: str, levels: int, **given: Any) -> np.ndarray:
    """The parameters of `chan` or `yu` for tiles whose side is 1, 2, 4, ..."""
    base = lookup(name)
    chosen = (base.arguments(base.choose(1 << level, 3, 2, given)) for level in range(levels))
    return np.array([rule_of(by_product=_BY_PRODUCT[name], **own) for own in chosen])


def afs(job: Job, g: PackedGraph, *, base: Base, depth: int, alpha: float, **given: Any) -> None:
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
            rules, unread = _rules(name, max(g.sizes).bit_length(), **given), new_tallies(sum(g.sizes))
            rule_out_in_tiles(g.words, last_three().layout, tiles[:filled], rules, unread, sinks)

    while run.top[0] >= 0 and not job.done:
        job.search(search, units=1, k=g.k, effort=g.volume)
        while waiting and not job.done:
            run_base(job, Base(base.algorithm, given), take(job, last_three(), waiting.pop()))
    totals, census = tallies.totals, Census(g.volume)
    totals["step_3_work"] = sum(job.ledger.counters.values()) - before - totals["step_1_work"] - totals["step_2_work"]
    census.add(tallies, *_CERTIFIED)
    census.report(job)


register(
    Algorithm(
        name="afs",
        summary="Rules out a heavy vertex's neighbourhood and recurses, down to any triangle detector.",
        source="§3",
        bound="n^k (log log n)^(k+3) / log^(k+1) n, over yu",
        domain=graphs_from(4),
        role=Role.FAITHFUL,
        family=Family.RECURSION,
        look=Look("green", "P"),
        native=("detect",),
        partite=afs,
        schedules=_SCHEDULES,
        order=_growth,
        cost=_cost,
    )
)
