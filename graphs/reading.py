"""Reading graph files: the table of formats, and the rules that hold for all of them."""

import os
from collections.abc import Callable, Iterable, Iterator
from functools import partial

import numpy as np

from kclique.graphs.formats.detection import detect_format
from kclique.graphs.formats.dimacs import read_binary_dimacs, read_dimacs
from kclique.graphs.formats.edge_list import read_edge_list, read_hyperedge_list
from kclique.graphs.formats.gml import read_gml
from kclique.graphs.formats.graph6 import read_graph6
from kclique.graphs.formats.graphml import read_graphml
from kclique.graphs.formats.hif import read_hif
from kclique.graphs.formats.matrix_market import read_matrix_market
from kclique.graphs.formats.metis import read_hmetis, read_metis
from kclique.graphs.formats.parsed import Parsed, quantity
from kclique.graphs.formats.simplices import read_simplices
from kclique.graphs.formats.source import STANDARD_INPUT, Source, load
from kclique.graphs.graph import Graph
from kclique.graphs.sparse import SparseGraph
from kclique.support.errors import InputError, unknown_name, whole_number
from kclique.support.notices import notify

_LARGEST_R = 64
_LIST_SEPARATORS = {"edge-list": None, "snap": " ", "konect": " ", "csv": ",", "tsv": "\t"}
_GRAPH_READERS: dict[str, Callable[[Source], Parsed | Iterator[Parsed]]] = {
    **{name: partial(read_edge_list, preferred=mark) for name, mark in _LIST_SEPARATORS.items()},
    "dimacs": read_dimacs,
    "dimacs-binary": read_binary_dimacs,
    "mtx": read_matrix_market,
    "metis": read_metis,
    "graph6": read_graph6,
    "sparse6": read_graph6,
    "gml": read_gml,
    "graphml": read_graphml,
}
_HYPERGRAPH_READERS: dict[str, Callable[[Source, int], Parsed]] = {
    "hyperedge-list": read_hyperedge_list,
    "nverts-simplices": read_simplices,
    "hmetis": read_hmetis,
    "hif": read_hif,
}
FORMATS = (*_GRAPH_READERS, *_HYPERGRAPH_READERS)


def read(path: str | os.PathLike[str], *, format: str | None = None, r: int | None = None) -> Graph:
    """Read a simple undirected graph, or an r-uniform hypergraph, whose labels are text.

    `path` may be gzipped, or "-" for standard input. `format` is found from the name and the content unless
    given. A hypergraph needs `r`, and keeps its hyperedges of exactly r vertices. What was dropped goes to
    the logger "kclique" as one warning. Of a file of several graphs, this is the first.

    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "friends.csv")
    ...     _ = path.write_text("source,target\\nann,bob\\nbob,007\\n")
    ...     read(path).labels.tolist()
    ['ann', 'bob', '007']
    """
    graphs = read_all(path, format=format, r=r)
    first = next(graphs)
    if next(graphs, None) is not None:
        notify(f"{_shown(os.fsdecode(path))}: read only the first of its graphs")
    return first


def read_all(path: str | os.PathLike[str], *, format: str | None = None, r: int | None = None) -> Iterator[Graph]:
    """Each graph of a file in turn; there is at least one."""
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"path must be a file's name, not {type(path).__name__}")
    if format is not None and format not in FORMATS:
        raise unknown_name("format", format, FORMATS)
    if r is not None:
        r = whole_number("r", r, 2, _LARGEST_R)
    name = os.fsdecode(path)
    found = 0
    try:
        for parsed in _parse(name, format, r):
            found += 1
            yield _build(parsed, _shown(name) if found == 1 else f"{_shown(name)}, graph {found}")
        if not found:
            raise InputError("it holds no graph")
    except InputError as error:
        raise type(error)(f"{_shown(name)}: {error}") from None


def _shown(name: str) -> str:
    if name == STANDARD_INPUT:
        return "standard input"
    return name if name and name.isprintable() else repr(name)


def _parse(name: str, format: str | None, r: int | None) -> Iterable[Parsed]:
    """Kept apart from `read_all`, so that a large file's text is freed before its graph is built."""
    source = load(name)
    format = format or detect_format(source)
    if format in _HYPERGRAPH_READERS:
        if r is None:
            raise InputError(f"a hypergraph ({format}) needs r, the size of the hyperedges to keep, as in -r 3")
        return [_HYPERGRAPH_READERS[format](source, r)]
    if r not in (None, 2):
        if format not in _LIST_SEPARATORS:
            raise InputError(f"a {format} file holds a graph, so r must be 2, not {r}")
        return [read_hyperedge_list(source, r, _LIST_SEPARATORS[format])]
    parsed = _GRAPH_READERS[format](source)
    return [parsed] if isinstance(parsed, Parsed) else parsed


def _build(parsed: Parsed, name: str) -> Graph:
    edges = parsed.edges
    graph = SparseGraph.build(len(parsed.labels), edges, np.array(parsed.labels, dtype=object))
    loops = int(np.count_nonzero(edges[:, 0] == edges[:, 1]))
    repeats = len(edges) - loops - graph.num_edges
    notes = [f"dropped {quantity(loops, 'self-loop')}"] if loops else []
    if repeats:
        notes.append(f"merged {quantity(repeats, 'repeated or reversed edge')}")
    if notes or parsed.notes:
        notify(f"{name}: {'; '.join(notes + parsed.notes)}")
    return graph
