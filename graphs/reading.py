"""Reading graph files: the rules that hold for every format."""

import os
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import numpy as np

from kclique.graphs.formats.core.parsed import Parsed, quantity
from kclique.graphs.formats.core.registry import detect_format, format_named
from kclique.graphs.formats.core.source import STANDARD_INPUT, load
from kclique.graphs.formats.core.stated import Stated
from kclique.graphs.graph import Graph
from kclique.graphs.sparse import SparseGraph
from kclique.support.errors import InputError
from kclique.support.notices import notify


def read(
    path: str | os.PathLike[str],
    *,
    format: str | None = None,
    r: int | None = None,
    columns: Sequence[int | str] | None = None,
    header: bool | None = None,
    skip: int = 0,
    weight: int | str | None = None,
) -> Graph:
    """Read a simple undirected graph, or an r-uniform hypergraph, whose labels are text.

    A file that could mean another graph raises InputError, which names the argument that settles it. What was
    dropped goes to the logger "kclique" as one warning. Of a file of several graphs, this is the first.

    Args:
        path: the file, compressed or not, or "-" for standard input.
        format: such as "dimacs" or "adjacency-list"; by default found from the name and the content.
        r: read a hypergraph, and keep its hyperedges of exactly r vertices.
        columns: the columns of a table that hold the vertices: names, or positions from 1.
        header: whether a table's first row names its columns; by default judged from the file.
        skip: how many lines at the top to pass over.
        weight: the column in which 0 means that a row is no edge; False if every row is one.

    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "friends.csv")
    ...     _ = path.write_text("source,target\\nann,bob\\nbob,007\\n")
    ...     read(path).labels.tolist()
    ['ann', 'bob', '007']
    """
    graphs = read_all(path, format=format, r=r, columns=columns, header=header, skip=skip, weight=weight)
    first = next(graphs)
    if next(graphs, None) is not None:
        notify(f"{_shown(os.fsdecode(path))}: read only the first of its graphs")
    return first


def read_all(path: str | os.PathLike[str], **options: Any) -> Iterator[Graph]:
    """Each graph of a file in turn; there is at least one. The options are those of `read`."""
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"path must be a file's name, not {type(path).__name__}")
    stated = Stated(**options)
    if stated.format is not None:
        format_named(stated.format)
    name = os.fsdecode(path)
    found = 0
    try:
        for parsed in _parse(name, stated):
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


def _parse(name: str, stated: Stated) -> Iterable[Parsed]:
    """Kept apart from `read_all`, so that a large file's text is freed before its graph is built."""
    source, r = load(name, stated), stated.r
    format = format_named(stated.format) if stated.format else detect_format(source)
    for option in ("columns", "header", "weight"):
        if getattr(stated, option) is not None and option not in format.takes:
            raise InputError(f"--{option} does not apply to the format {format.name}")
    if r is None and not format.graphs:
        raise InputError(f"a hypergraph ({format.name}) needs r, the size of the hyperedges to keep, as in -r 3")
    if r not in (None, 2) and not format.hypergraphs:
        raise InputError(f"a {format.name} file holds a graph, so r must be 2, not {r}")
    parsed = format.read(source)
    return [parsed] if isinstance(parsed, Parsed) else parsed


def _build(parsed: Parsed, name: str) -> Graph:
    edges = parsed.edges
    graph = SparseGraph.build(len(parsed.labels), edges, np.array(parsed.labels, dtype=object))
    loops = int(np.count_nonzero(edges[:, 0] == edges[:, 1]))
    repeats = len(edges) - loops - graph.num_edges
    notes = [f"dropped {quantity(loops, 'self-loop')}"] if loops else []
    if repeats:
        notes.append(f"merged {quantity(repeats, 'repeated or reversed edge')}")
    if not parsed.labels:
        notes.append("it is empty: there are no vertices or edges")
    if notes or parsed.notes:
        notify(f"{name}: {'; '.join(notes + parsed.notes)}")
    return graph
