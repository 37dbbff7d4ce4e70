"""The Boolean product of a tripartite graph's first two matrices: which of V₁ and V₃ have a common neighbour in V₂."""

from typing import Any
from weakref import WeakKeyDictionary

import numpy as np

from kclique.algos.core.job import Job
from kclique.algos.core.registry import UnsupportedError
from kclique.algos.core.request import Request, Run
from kclique.algos.core.task import Oracle, Task
from kclique.algos.core.watching import Progress
from kclique.algos.products.by_triangles import block_side, multiply_by_triangles
from kclique.algos.products.factors import as_factors, require_product
from kclique.graphs.graph import Graph
from kclique.graphs.packing import unpack
from kclique.graphs.storage import as_packed

_ROWS_AT_ONCE = 1024
_expected: WeakKeyDictionary[Graph, np.ndarray] = WeakKeyDictionary()  # a sweep asks again for each run


def _by_numpy(g: Graph) -> np.ndarray:
    """Packed by bytes. A sum of ones may be rounded, but never to zero."""
    if g not in _expected:
        a, b = g.matrix(0, 1), g.matrix(1, 2).astype(np.float32)
        pieces = np.array_split(a, len(a) // _ROWS_AT_ONCE + 1)
        _expected[g] = np.vstack([np.packbits(rows.astype(np.float32) @ b > 0, axis=1) for rows in pieces])
    return _expected[g]


class Product(Task):
    name, function = "product", "boolean_product"
    listed = modelled = False
    rests_on = "detect"

    def holds(self, k: int, r: int) -> bool:
        return (k, r) == (3, 2)

    def solve(self, run: Run) -> np.ndarray:
        call, sizes = run.request.call, run.request.g.part_sizes or ()
        if len(sizes) != 3:
            raise UnsupportedError(
                "a product needs a graph with three parts", "; choose a partite family, such as circle"
            )
        require_product(sizes[0], sizes[2])
        g, job = as_packed(call.g), Job(None, run.request.threads, None, run.ledger)
        direct = call.algorithm.special.get(self.name)
        run.shape = call.shape(max(sizes) if direct else block_side(sizes[1]))
        if not g.volume:
            return np.zeros((sizes[0], sizes[2]), bool)
        if direct:
            return unpack(direct(job, g, 3, **call.algorithm.arguments(run.shape.chosen)), sizes[2])
        return unpack(multiply_by_triangles(job, g, call.algorithm, call.given), sizes[2])

    def number(self, answer: Any) -> int:
        return int(np.count_nonzero(answer))

    def fault(self, answer: Any, oracle: Oracle, k: int, limit: int | None) -> str:
        oracle.source, shape = "numpy", (oracle.graph.part_sizes or ())[::2]
        if answer.shape != shape:
            return f"gave a product of shape {answer.shape}, not {shape}"
        differing = np.packbits(answer, axis=1) ^ _by_numpy(oracle.graph)
        if not differing.any():
            return ""
        row = int(differing.any(axis=1).argmax())
        column = int(np.unpackbits(differing[row]).argmax())
        return f"gave {answer[row, column]} in row {row}, column {column} of the product; numpy gives the opposite"


def boolean_product(
    a: Any,
    b: Any,
    algo: Any = "auto",
    *,
    threads: int | None = None,
    progress: Progress = False,
    timeout: float | None = None,
    **params: Any,
) -> np.ndarray:
    """The boolean array whose entry (i, j) says whether `a[i, m]` and `b[m, j]` are both nonzero for some m.

    Args:
        a: an (n, m) matrix of booleans or numbers, of NumPy or SciPy, or as lists.
        b: an (m, p) matrix, likewise.
        algo: `auto`, `bitset`, `four_russians_packed`, `matmul` and `strassen` multiply directly. Any other triangle
            detector, a plug-in too, is called at least once for each 1 of the product, and so suits small matrices.
        threads, progress, timeout, **params: as for `count`.

    >>> boolean_product([[1, 0], [1, 1]], [[0, 1, 0], [1, 0, 0]]).astype(int)
    array([[0, 1, 0],
           [1, 1, 0]])

    The reduction to triangles is that of Vassilevska Williams and Williams, "Subcubic equivalences between path,
    matrix, and triangle problems".
    """
    request = Request(as_factors(a, b), 3, "product", algo, threads, None, params, progress=progress, timeout=timeout)
    return request.run().answer
