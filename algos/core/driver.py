"""The one driver: it checks a call, brings the graph into the form that the algorithm takes, and runs it."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from kclique.algos.core.halving import find_by_halving
from kclique.algos.core.job import Job
from kclique.algos.core.reductions import Instances, keeps_its_parts, partite_instances
from kclique.algos.core.registry import Algorithm, Base
from kclique.algos.core.schedules import Shape
from kclique.graphs.graph import Graph
from kclique.graphs.packed import PackedGraph
from kclique.graphs.storage import as_sparse

_BATCH_ROWS = 2**15


def run_partite(job: Job, algorithm: Algorithm, g: PackedGraph, chosen: Mapping[str, Any]) -> None:
    """Search one packed instance, whose k parts each give a vertex."""
    search, arguments = algorithm.partite, algorithm.arguments(chosen)
    assert search is not None
    if job.done or not g.volume:
        return
    if not job.listing or algorithm.reports_cliques:
        search(job, g, **arguments)
        return

    def detects(subgraph: PackedGraph) -> bool:
        question = job.aside(limit=1)
        search(question, subgraph, **arguments)
        return question.found > 0

    clique = find_by_halving(g, detects)
    if clique is not None:
        job.emit(clique[None])


def run_instances(job: Job, algorithm: Algorithm, instances: Instances, chosen: Mapping[str, Any]) -> None:
    for instance, relabel in instances.graphs:
        with job.within(relabel):
            run_partite(job, algorithm, instance, chosen)
        if job.done:
            return


def run_base(job: Job, base: Base, g: PackedGraph) -> None:
    """Search an instance with another algorithm, whose schedules see that instance's size."""
    details, job.ledger.details = job.ledger.details, {}  # the measurement describes the caller
    try:
        run_partite(job, base.algorithm, g, base.algorithm.choose(max(g.sizes), g.k, g.r, base.given))
    finally:
        job.ledger.details = details


def _vertices_or_edges(job: Job, g: Graph, k: int) -> None:
    job.note(chosen="vertices" if k == 1 else "edges")
    if not job.listing:
        job.tally(g.num_vertices if k == 1 else g.num_edges)
        return
    if k == 1:
        pieces: Any = [np.arange(g.num_vertices)[:, None]]
    else:
        pieces = g.edge_batches() if isinstance(g, PackedGraph) else [g.edge_indices()]
    for piece in pieces:
        for start in range(0, len(piece), _BATCH_ROWS):
            if job.done:
                return
            job.emit(piece[start : start + _BATCH_ROWS].astype(np.int64))


@dataclass
class Call:
    """A checked request. Making one converts the graph for a peer; `run` does all that is timed."""

    g: Graph
    k: int
    algorithm: Algorithm
    given: Mapping[str, Any]

    def __post_init__(self) -> None:
        convert = self.algorithm.convert
        self._converted = convert(as_sparse(self.g)) if convert and self.k > self.g.r else None

    def run(self, job: Job) -> Shape:
        """Report the cliques to the job, as vertex indices. Returns the size and parameters used."""
        g, k, algorithm = self.g, self.k, self.algorithm
        if k <= g.r:
            _vertices_or_edges(job, g, k)
        elif k > g.num_vertices or not job.remaining:
            pass
        elif algorithm.general is not None and self._takes_general():
            shape = self.shape(g.num_vertices)
            graph = as_sparse(g) if algorithm.convert is None else self._converted
            algorithm.general(job, graph, k, **algorithm.arguments(shape.chosen))
            return shape
        else:
            instances = partite_instances(g, k)
            shape = self.shape(instances.n)
            run_instances(job, algorithm, instances, shape.chosen)
            return shape
        return self.shape(g.num_vertices)

    def _takes_general(self) -> bool:
        if self.algorithm.partite is None:
            return True
        if self.algorithm.prefers_general is not None:
            return self.algorithm.prefers_general(self.g, self.k)
        return self.g.r == 2 and not keeps_its_parts(self.g, self.k)

    def shape(self, n: int) -> Shape:
        return Shape(n, self.k, self.g.r, self.algorithm.choose(n, max(self.k, self.g.r + 1), self.g.r, self.given))
