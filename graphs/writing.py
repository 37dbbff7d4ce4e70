"""Writing a graph to a file, whole or not at all."""

import os
import sys
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from typing import Any

from kclique.graphs.conversion import as_graph
from kclique.graphs.formats.core.registry import Format, format_of_name, formats
from kclique.graphs.formats.core.source import COMPRESSED_SUFFIX
from kclique.support.errors import InputError, unknown_name
from kclique.support.files import writing


def writable() -> list[str]:
    return [name for name, format in formats().items() if format.write]


def output_format(path: str, name: str | None) -> Format:
    """The format to write: the one named, else the extension's, else an edge list."""
    if name is not None and name not in writable():
        raise unknown_name("output format", name, writable())
    format = format_of_name(COMPRESSED_SUFFIX.sub("", path.lower())) if name is None else formats()[name]
    if not format.write:
        raise InputError(f"{format.name} files cannot be written; use one of {', '.join(writable())}")
    return format


def write(g: object, path: str | os.PathLike[str], format: str | None = None) -> None:
    """Write a graph to a file, which is replaced only once the new one is whole.

    An edge list keeps the labels and leaves out vertices without edges. DIMACS and Matrix Market keep every vertex,
    numbered from 1 in the order of `g.labels`.

    Args:
        g: a graph of kclique, NetworkX or igraph, or an adjacency matrix.
        path: the file, compressed if it ends in .gz, .bz2 or .xz; or "-" for standard output.
        format: "edge-list", "csv", "tsv", "dimacs" or "mtx"; by default that of the extension, or else an edge list.

    >>> import kclique, pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "path.clq")
    ...     write(kclique.from_edges([("a", "b"), ("b", "c")]), path)
    ...     path.read_text().splitlines()
    ['p edge 3 2', 'e 1 2', 'e 2 3']
    """
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"path must be a file's name, not {type(path).__name__}")
    graph, path = as_graph(g), os.fsdecode(path)
    chosen = output_format(path, format)
    if graph.r != 2 and not chosen.hypergraphs:
        raise InputError(f"{chosen.name} cannot hold hyperedges (r = {graph.r}); use an edge list")
    assert chosen.write
    chunks = chosen.write(graph)
    if path == "-":
        sys.stdout.buffer.writelines(chunks)
        return
    with suppress(OSError):  # writing says what is wrong
        Path(path).resolve().parent.mkdir(parents=True, exist_ok=True)
    with writing(Path(path)) as unfinished:  # half an edge list would read as a smaller graph
        _write_chunks(chunks, unfinished, Path(path).suffix[1:].lower() if COMPRESSED_SUFFIX.search(path) else None)


def _write_chunks(chunks: Iterable[bytes], path: Path, codec: Any) -> None:
    from xopen import xopen

    # xopen stores no name and no time in a gzip file, so a seed always gives the same bytes.
    with path.open("wb") as file, xopen(file, "wb", 6, threads=0, format=codec) if codec else file as out:
        out.writelines(chunks)
