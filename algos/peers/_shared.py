"""What the peers' adapters have in common."""

from collections.abc import Iterable, Sequence
from itertools import chain, islice

import numpy as np

from kclique.algos.core.job import Job
from kclique.algos.core.ordering import degrees_of
from kclique.graphs.sparse import SparseGraph

SOURCE = "peer library"
_BATCH_ROWS = 2**14
_SKEWED = 4  # largest degree over mean degree


def wide_degrees(g: SparseGraph) -> np.ndarray:
    """As int64, so that their squares do not overflow."""
    return degrees_of(g).astype(np.int64)


def is_skewed(degrees: np.ndarray) -> bool:
    """Whether it pays to orient the edges by degree, rather than by index."""
    return bool(degrees.max() > _SKEWED * degrees.mean())


def triangles_from_clustering(coefficients: Sequence[float], degrees: np.ndarray) -> int:
    """Exact: a vertex is in no more triangles than there are edges, far too few for a float to lose one."""
    return int(np.rint(np.asarray(coefficients) * (degrees * (degrees - 1) // 2)).astype(np.int64).sum()) // 3


def report(job: Job, cliques: Iterable[Sequence[int]], k: int) -> None:
    """Count or list cliques of k vertices, drawing no more of them than the job wants."""
    cliques = iter(cliques)
    while not job.done and (batch := list(islice(cliques, min(job.remaining, _BATCH_ROWS)))):
        if job.listing:
            job.emit(np.fromiter(chain.from_iterable(batch), np.int64, k * len(batch)).reshape(-1, k))
        else:
            job.tally(len(batch))
