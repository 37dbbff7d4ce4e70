"""Reading files, and building graphs from Python objects."""

import json
import tempfile
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import networkx as nx
import numpy as np
import scipy.sparse

import kclique
from benchmarks.performance.timing import Row, in_milliseconds, median_seconds, speed_up
from kclique.graphs.conversion import as_graph


def _edges(count: int) -> np.ndarray:
    return np.random.default_rng(0).integers(1, count // 10 + 1, (count, 2))


def _text(opening: str, line: str, between: str = "\n", closing: str = "\n") -> Callable[[Path, np.ndarray], object]:
    return lambda path, edges: path.write_text(
        opening.format(n=edges.max()) + between.join(line.format(*edge) for edge in edges.tolist()) + closing
    )


def _matrix(path: Path, edges: np.ndarray) -> None:
    side = round((10 * len(edges)) ** 0.5)
    np.savetxt(path, np.random.default_rng(0).random((side, side)) < 0.1, fmt="%d")


_WRITERS: dict[str, Callable[[Path, np.ndarray], object]] = {
    "g.net": _text("*Vertices {n}\n*Edges\n", "{} {}"),
    "g.sif": _text("", "{} pp {}"),
    "g.adjlist": _text("", "{}: {}"),
    "g.gexf": _text("<gexf><graph>", '<edge source="{}" target="{}"/>', closing="</graph></gexf>"),
    "g.json": lambda path, edges: path.write_text(
        json.dumps({"edges": [{"source": u, "target": v} for u, v in edges.tolist()]})
    ),
    "g.npz": lambda path, edges: scipy.sparse.save_npz(
        path, scipy.sparse.coo_array((np.ones(len(edges)), edges.T), (edges.max() + 1,) * 2)
    ),
    "g.adjacency": _matrix,
    "g.txt.bz2": lambda path, edges: kclique.write(kclique.from_edges(edges), path),
    "g.txt.xz": lambda path, edges: kclique.write(kclique.from_edges(edges), path),
}


def readers(usual: int = 50_000) -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as folder:
        for name, write in _WRITERS.items():
            paths = {count: Path(folder, f"{count}-{name}") for count in (10 * usual, usual)}
            for count, path in paths.items():
                write(path, _edges(count))
            ten, one = median_seconds(*(partial(kclique.read, path) for path in paths.values()), same_answers=False)
            yield Row(f"`{name}`, {10 * usual:,} edges", "a tenth", in_milliseconds(ten, one), ten / one, at_most=15)


def building(count: int = 10**6) -> Iterator[Row]:
    pairs = [(f"v{u}", f"v{v}") for u, v in _edges(count).tolist()]
    theirs = nx.Graph(_edges(count).tolist())
    for what, ours, against, other in (
        ("`from_edges`, text labels", partial(kclique.from_edges, pairs), "`networkx.Graph`", partial(nx.Graph, pairs)),
        (
            "from NetworkX",
            partial(as_graph, theirs),
            "`to_scipy_sparse_array`",
            partial(nx.to_scipy_sparse_array, theirs),
        ),
    ):
        yield speed_up(f"{what}, {count:,} edges", ours, against, other, 3, same_answers=False)
