"""Exhaustive search, the paper's baseline (§1): O(n^k), for graphs and hypergraphs.

Part by part, try every vertex: probe its edges to the vertices already chosen, one at a time, and drop it at
the first that is missing. All the vertices of a part take their first probe before any takes its second. The
probes are the same ones, but no branch depends on an edge, so the baseline loses no time to wrong guesses.
"""

import numpy as np

from kclique.algos.core.job import Job
from kclique.algos.core.models import Model, StepLimit, Work
from kclique.algos.core.registry import EVERYTHING, Algorithm, Growth, Look, Role, register
from kclique.algos.core.schedules import Shape
from kclique.algos.core.sink import PROBES, emit, listing, tally
from kclique.algos.exhaustive.constraints import constraint_row, constraints_of
from kclique.algos.exhaustive.probe_model import Probes, hypergraph_probes
from kclique.algos.exhaustive.probes import keep_neighbours
from kclique.graphs.blow_up import BlowUp
from kclique.graphs.packed import PackedGraph
from kclique.simd.jit import bare_kernel, step
from kclique.simd.words import Pointer, at


def _work(g: BlowUp, shape: Shape) -> Work:
    step_limit = StepLimit(shape.n)
    return Work(probes=Probes(g, step_limit)(g.parts) if g.r == 2 else hypergraph_probes(g, step_limit))


@step
def _probe_all(row: Pointer, size: int, survivors: Pointer) -> int:
    kept = 0
    for first in range(0, size, 64):
        word = row[first >> 6]
        for vertex in range(first, min(size, first + 64)):
            survivors[kept] = vertex
            kept += word & 1
            word >>= 1
    return kept


@bare_kernel
def _search(
    words: np.ndarray,
    sizes: np.ndarray,
    constraints: np.ndarray,
    ending: np.ndarray,
    survivors: np.ndarray,
    waiting: np.ndarray,
    chosen: np.ndarray,
    start: int,
    stop: int,
    sinks: np.ndarray,
) -> None:
    """A unit is a vertex of the first part. `waiting[part]` of `survivors[part]` are still to be tried."""
    sink, clique, k = at(sinks, 0), at(chosen, 0), len(sizes)
    for root in range(start, stop):
        clique[0], part = root, 1
        while part:
            alive, left = at(survivors, part * survivors.shape[1]), sizes[part]
            if ending[part] == ending[part + 1]:
                for vertex in range(left):
                    alive[vertex] = vertex
            for constraint in range(ending[part], ending[part + 1]):
                row = constraint_row(words, constraints, constraint, clique)
                sink[PROBES] += left
                left = (
                    _probe_all(row, left, alive)
                    if constraint == ending[part]
                    else keep_neighbours(row, alive, left, alive)
                )
            if part == k - 1:
                for place in range(left if listing(sink) else 0):
                    clique[part] = alive[place]
                    if emit(sink, clique, k):
                        return
                if tally(sink, 0 if listing(sink) else left):
                    return
                left = 0
            waiting[part] = left
            while part and waiting[part] == 0:
                part -= 1
            if part:
                waiting[part] -= 1
                clique[part] = survivors[part, waiting[part]]
                part += 1
            if tally(sink, 0):
                return


def naive(job: Job, g: PackedGraph) -> None:
    def scratch() -> tuple[np.ndarray, ...]:
        return np.empty((g.k, max(g.sizes)), np.int32), np.zeros(g.k, np.int64), np.zeros(g.k, np.int64)

    arguments = (g.words, np.array(g.sizes), *constraints_of(g, grouped_by=-1))
    job.search(_search, *arguments, units=g.sizes[0], k=g.k, effort=g.volume, scratch=scratch)


register(
    Algorithm(
        name="naive",
        summary="Exhaustive search, one edge at a time.",
        source="§1",
        bound="n^k",
        domain=EVERYTHING,
        role=Role.CONTROL,
        look=Look("grey", "o"),
        partite=naive,
        order=lambda shape: Growth(shape.k),
        model=Model(_work),
    )
)
