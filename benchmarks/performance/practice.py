"""`auto` against the tools that people use today, and against itself on more threads."""

from collections.abc import Callable, Iterator
from functools import partial

from llvmlite.binding import get_host_cpu_features

import kclique
from benchmarks.performance.plain_search import plain_count
from benchmarks.performance.timing import Row, blas_product, case_name, counting_with, real_file, speed_up
from kclique.algos.core.request import Request
from kclique.graphs.storage import as_sparse


def _peer(g: kclique.Graph, k: int, name: str) -> Callable[[], int]:
    request = Request(g, k, "count", name, 1, None, {})  # converts the graph, off the clock
    return lambda: request.run().answer


def counting() -> Iterator[Row]:
    ours = counting_with(kclique.generate("gnp", n=4096, seed=1), 3)
    yield speed_up(
        "triangles of G(4096, ½)", ours, "a float32 BLAS product", blas_product(4096), 25, same_answers=False
    )
    g = kclique.generate("power_law", n=101_000, degree=20, seed=1)
    for peer, at_least in (("igraph", 4), ("networkit", 1.5), ("graphblas", 1.5)):
        what = f"triangles of `power_law`, {g.num_edges:,} edges"
        yield speed_up(what, counting_with(g, 3), peer, _peer(g, 3, peer), at_least)
    if path := real_file("CA-GrQc.txt"):
        g = kclique.read(path)
        yield speed_up("4-cliques of CA-GrQc", counting_with(g, 4), "igraph", _peer(g, 4, "igraph"), 20)
    graphs = {"G(512, ½)": kclique.generate("gnp", n=512, seed=1)}
    if path := real_file("facebook_combined.txt"):
        graphs["facebook_combined"] = kclique.read(path)
    over_plain = 3 if get_host_cpu_features().get("avx512vpopcntdq") else 1.5
    for name, g in graphs.items():
        plain = partial(plain_count, as_sparse(g), 5)
        yield speed_up(f"5-cliques of {name}", counting_with(g, 5), "a plain Numba search", plain, over_plain)


def threads() -> Iterator[Row]:
    """Each takes over a second on one thread."""
    cases = [
        ("four_russians_packed", "detect", 3, "circle", {"n": 20_000}),
        ("yu_packed", "detect", 3, "circle", {"n": 20_000, "p": 0.5}),
        ("vassilevska_packed", "detect", 4, "turan", {"n": 2048, "p": 0.9}),
        ("afs_packed", "detect", 4, "turan", {"n": 2048, "p": 0.5}),
        ("afs_packed", "detect", 4, "circle", {"n": 3072, "p": 0.9}),
        ("bitset", "count", 4, "gnp_partite", {"n": 1280}),
        ("degeneracy", "count", 5, "gnp", {"n": 1200}),
        ("pivot", "count", 6, "gnp", {"n": 500}),
    ]
    for algo, task, k, family, params in cases:
        call = partial(getattr(kclique, task), kclique.generate(family, k=k, seed=1, **params), k, algo=algo)
        what = case_name(algo, family, task, k=k, **params)
        yield speed_up(what, partial(call, threads=2), "one thread", partial(call, threads=1), 1.6)
