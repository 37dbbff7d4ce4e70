"""Boolean products against BLAS, `bitset` and M4RI, on one thread."""

import ctypes
import os
import sys
from collections.abc import Callable, Iterator
from functools import partial

import kclique
from benchmarks.performance.timing import Row, blas_product, in_milliseconds, median_seconds, speed_up
from kclique.algos.core.job import Job
from kclique.algos.products.by_words import multiply_by_words
from kclique.algos.tables.packed_tables import multiply_by_tables, practical_block


def m4ri_products(path: str, n: int) -> list[Callable[[], object]]:
    """Its Four-Russians product, and that under Strassen's at three cutoffs, into a matrix that exists.

    It multiplies over GF(2), by the same tables with XOR for OR, and takes as long on any dense matrices.
    """
    library, matrix = ctypes.CDLL(path), ctypes.c_void_p
    library.mzd_init.restype = matrix
    product, a, b = (matrix(library.mzd_init(n, n)) for _ in range(3))
    library.mzd_randomize(a)
    library.mzd_randomize(b)
    recursive = [partial(library.mzd_mul, product, a, b, cutoff) for cutoff in (0, n // 2, n // 4)]
    return [partial(library.mzd_mul_m4rm, product, a, b, 0), *recursive]


def products(n: int = 4096) -> Iterator[Row]:
    g = kclique.generate("circle", n=n, k=3, seed=1)
    whole = partial(kclique.boolean_product, g.matrix(0, 1), g.matrix(1, 2), threads=1)
    what = f"`boolean_product` of two boolean arrays from `circle`, n = {n}"
    yield speed_up(what, whole, "a float32 BLAS product", blas_product(n), 30, same_answers=False)

    def by_tables() -> object:
        return multiply_by_tables(Job(None, 1), g, 3, block=practical_block(n, 3))

    what, by_words = (
        f"their packed product by `four_russians_packed`, n = {n}",
        lambda: multiply_by_words(Job(None, 1), g, 3),
    )
    yield speed_up(what, by_tables, "`bitset`", by_words, None, same_answers=False)
    if not (paths := os.environ.get("KCLIQUE_M4RI")):
        print("left out: KCLIQUE_M4RI does not name a build of libm4ri.so", file=sys.stderr)
        return
    theirs = [call for path in paths.split(os.pathsep) for call in m4ri_products(path, n)]
    own, *others = median_seconds(by_tables, *theirs, same_answers=False)
    yield Row(what, "M4RI, in its fastest way", in_milliseconds(own, min(others)), min(others) / own, 3)
