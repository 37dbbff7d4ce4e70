"""python-graphblas over SuiteSparse: triangles as a masked sparse product, in parallel.

With the edges oriented without cycles as D, the entry (u, w) of D·D, kept only where D has one, is the number of
triangles that start at u and end at w. To detect, the rows are multiplied in growing blocks, until one has an entry.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np

from kclique.algos.core.job import Job
from kclique.algos.core.registry import TRIANGLES, Algorithm, Look, Role, register
from kclique.algos.peers._shared import SOURCE, is_skewed, report
from kclique.graphs.sparse import SparseGraph

_DENSE = 0.4
_BLOCK_ENDS = (512, 64, 8, 1)  # the blocks end at these fractions of the rows


def _convert(g: SparseGraph) -> Any:
    """The whole symmetric matrix: orienting it is part of the algorithm."""
    import graphblas

    for name in ("monoid", "select", "semiring", "ss"):
        getattr(graphblas, name)  # each loads on first use, which must not be timed
    rows, columns = g.edge_array.T.ravel(), g.edge_array.T[::-1].ravel()
    size = max(1, g.num_vertices)
    matrix = graphblas.Matrix.from_coo(rows, columns, True, bool, nrows=size, ncols=size)
    matrix.wait()
    return matrix


@contextmanager
def _threads(count: int) -> Iterator[None]:
    import graphblas

    usual = graphblas.ss.config["nthreads"]
    graphblas.ss.config["nthreads"] = count
    try:
        yield
    finally:
        graphblas.ss.config["nthreads"] = usual


def _oriented(adjacency: Any) -> Any:
    """Towards the larger degree where degrees are skewed. Filtering the rows saves permuting the matrix."""
    import graphblas

    n = adjacency.nrows
    degrees = adjacency.reduce_rowwise(graphblas.agg.count).new().to_dense(fill_value=0)
    if not is_skewed(degrees):
        return graphblas.select.triu(adjacency, 1).new()
    ranks = degrees * n + np.arange(n)
    starts, columns, _ = adjacency.to_csr()
    starts, columns = starts.view(np.int64), columns.view(np.int64)
    kept = np.flatnonzero(np.repeat(ranks, degrees) < ranks[columns])
    return graphblas.Matrix.from_csr(np.searchsorted(kept, starts), columns[kept], True, bool, ncols=n)


def _count(oriented: Any) -> int:
    import graphblas

    # The transpose counts each triangle at another of its edges, by dot products, which win on dense matrices.
    other = oriented.T if 2 * oriented.nvals > _DENSE * oriented.nrows**2 else oriented
    closing = oriented.mxm(other, graphblas.semiring.plus_pair["INT64"]).new(mask=oriented.S)
    return int(closing.reduce_scalar(graphblas.monoid.plus, allow_empty=False).new().value)


def _closing_entries(oriented: Any) -> tuple[int, Any] | None:
    """The first row of the first block that holds a triangle, and that block of the product."""
    import graphblas

    start = 0
    for stop in (oriented.nrows // fraction for fraction in _BLOCK_ENDS):
        if stop > start:
            rows = oriented[start:stop, :].new()
            closing = rows.mxm(oriented, graphblas.semiring.any_pair["BOOL"]).new(mask=rows.S)
            if closing.nvals:
                return start, closing
            start = stop
    return None


def _triangle(adjacency: Any, start: int, closing: Any) -> list[int]:
    rows, columns, _ = closing.to_coo(values=False, sort=False)
    ends = [start + int(rows[0]), int(columns[0])]
    one, other = (adjacency[end, :].new().to_coo(values=False)[0] for end in ends)
    return [*ends, int(np.intersect1d(one, other, assume_unique=True)[0])]


def _search(job: Job, adjacency: Any, k: int) -> None:
    with _threads(job.threads):
        oriented = _oriented(adjacency)
        if job.remaining > 1:
            job.tally(_count(oriented))
        elif found := _closing_entries(oriented):
            if job.listing:
                report(job, [_triangle(adjacency, *found)], k)
            else:
                job.tally(1)


register(
    Algorithm(
        name="graphblas",
        summary="python-graphblas: triangles as a masked sparse matrix product, in parallel.",
        source=SOURCE,
        bound="n³",
        domain=TRIANGLES,
        role=Role.PEER,
        look=Look("pink", "2"),
        native=("detect", "find", "count"),
        general=_search,
        convert=_convert,
        libraries=("graphblas", "suitesparse_graphblas"),
    )
)
