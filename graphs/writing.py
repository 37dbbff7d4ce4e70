"""Writing a graph to a file, whole or not at all."""

import gzip
import os
import sys
from collections.abc import Iterable
from pathlib import Path

from kclique.graphs.formats.core.registry import Format, format_of_name, formats
from kclique.graphs.graph import Graph
from kclique.support.errors import InputError, unknown_name


def writable() -> list[str]:
    return [name for name, format in formats().items() if format.write]


def output_format(path: str, name: str | None) -> Format:
    """The format to write: the one named, else the extension's, else an edge list."""
    if name is not None and name not in writable():
        raise unknown_name("output format", name, writable())
    format = format_of_name(path.lower().removesuffix(".gz")) if name is None else formats()[name]
    if not format.write:
        raise InputError(f"{format.name} files cannot be written; use one of {', '.join(writable())}")
    return format


def write(graph: Graph, path: str, format: str | None = None) -> None:
    """Write to `path`, gzipped if it ends in .gz, or to standard output if it is "-"."""
    chosen = output_format(path, format)
    if graph.r != 2 and not chosen.hypergraphs:
        raise InputError(f"{chosen.name} cannot hold hyperedges (r = {graph.r}); use an edge list")
    assert chosen.write
    chunks = chosen.write(graph)
    if path == "-":
        sys.stdout.buffer.writelines(chunks)
        return
    try:
        _save(chunks, Path(path))
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}") from None


def _save(chunks: Iterable[bytes], path: Path) -> None:
    """Replace a file only once the new one is whole: half an edge list would read as a smaller graph."""
    packed = path.suffix.lower() == ".gz"
    if path.exists() and not path.is_file():
        _pour(chunks, path, packed)
        return
    path = path.resolve()
    path.parent.mkdir(parents=True, exist_ok=True)
    unfinished = path.with_name(f".kclique-{os.getpid()}.part")
    try:
        _pour(chunks, unfinished, packed)
        unfinished.replace(path)
    finally:
        unfinished.unlink(missing_ok=True)


def _pour(chunks: Iterable[bytes], path: Path, packed: bool) -> None:
    with path.open("wb") as file:
        if packed:
            # No name and no time, so that a seed always gives the same bytes.
            with gzip.GzipFile("", "wb", compresslevel=6, fileobj=file, mtime=0) as packer:
                packer.writelines(chunks)
        else:
            file.writelines(chunks)
