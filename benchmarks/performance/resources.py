"""Memory, and whole commands on files."""

import os
import subprocess
import sys
import tempfile
import tracemalloc
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import kclique
from benchmarks.performance.timing import Row, detecting, median_seconds, real_file, speed_up

_GIB = 2**30
_STREAM = "import kclique, sys; print(sum(map(len, kclique.iter_cliques(kclique.read(sys.argv[1]), 5))))"
_IGRAPH = """
import igraph, sys
g = igraph.Graph.Read_Edgelist(sys.argv[1], directed=False)
paths = sum(d * (d - 1) // 2 for d in g.degree())
print(round(g.transitivity_undirected() * paths / 3))
"""
# A child starts with its parent's peak, so a small process starts the one that is measured.
_PEAK = """
import resource, subprocess, sys
subprocess.run(sys.argv[1:], check=True, stdout=subprocess.DEVNULL)
print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss * (1 if sys.platform == "darwin" else 1024))
"""


def _python(*arguments: str | Path) -> str:
    environment = os.environ | {"OMP_NUM_THREADS": "1"}
    return subprocess.run(
        [sys.executable, *arguments], check=True, capture_output=True, text=True, env=environment
    ).stdout


def _peak_row(what: str, gibibytes: float, *arguments: str | Path) -> Row:
    peak = int(_python("-c", _PEAK, sys.executable, *arguments))
    return Row(what, f"{gibibytes} GiB", f"{peak / 2**20:.0f} MiB", peak / (gibibytes * _GIB), at_most=1)


def memory() -> Iterator[Row]:
    cases = [("four_russians_packed", "circle", 1.0, 4096, 3, 2)]
    for algo, n, k in (("yu_packed", 8192, 3), ("afs_packed", 1024, 4)):
        cases += [(algo, family, p, n, k, 4) for family, p in (("circle", 1), ("turan", 0.9), ("parity", 0.5))]
    for algo, family, p, n, k, at_most in cases:
        call, packed = detecting(kclique.generate(family, n=n, k=k, p=p), k, algo), k * (k - 1) * n * n / 16
        call()
        tracemalloc.start()
        call()
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        what, figures = (
            f"`{algo}`, `{family}` at p = {p:g}, n = {n}",
            f"{peak / 2**20:.1f} MiB, {packed / 2**20:.1f} MiB",
        )
        yield Row(what, "the packed graph", figures, peak / packed, at_most=at_most)
    if path := real_file("facebook_combined.txt"):
        yield _peak_row("streaming the 5-cliques of facebook_combined, whole process", 1, "-c", _STREAM, path)


def files() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as folder:
        paths = {n: Path(folder, f"{n}.txt") for n in (10, 101_000, 1_005_000)}
        for n, path in paths.items():
            _python("-m", "kclique", "generate", "power_law", f"n={n}", "--out", path)
            lines = [line for line in path.read_bytes().splitlines(keepends=True) if line[:1].isdigit()]
            path.write_bytes(b"".join(lines))  # igraph reads no comments
        del lines
        commands = {n: ("-m", "kclique", "count", path, "-k", "3", "--threads", "1") for n, path in paths.items()}
        tiny, small, large = (partial(_python, *command) for command in commands.values())
        what = "read 10 million edges and count their triangles"
        yield speed_up(what, large, "igraph", partial(_python, "-c", _IGRAPH, paths[1_005_000]), 1)
        yield _peak_row(f"{what}, whole process", 1.5, *commands[1_005_000])

        def in_process(n: int) -> int:
            return kclique.count(kclique.read(paths[n]), 3, threads=1)

        for label, calls in (
            ("the command", (small, large)),
            ("without start-up", (partial(in_process, 101_000), partial(in_process, 1_005_000))),
        ):
            one, ten = median_seconds(*calls, same_answers=False)
            yield Row(f"10 million edges, {label}", "1 million", f"{ten:.2f} s, {one:.2f} s", ten / one, at_most=15)
        ours, numba = median_seconds(tiny, partial(_python, "-c", "import numba"), same_answers=False)
        allowed, figures = 2 * numba + 0.5, f"{ours:.2f} s, {numba:.2f} s"
        yield Row("`kclique count` on a small file", "2 × `import numba` + 0.5 s", figures, ours / allowed, at_most=1)
