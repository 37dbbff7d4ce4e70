"""Writing graphs as edge lists, DIMACS and Matrix Market."""

import gzip
import os
import re
import sys
from collections.abc import Iterable, Iterator
from pathlib import Path, PurePath

import numpy as np

from kclique.graphs.formats.detection import EXTENSIONS
from kclique.graphs.formats.lines import LineFormatter
from kclique.graphs.graph import Graph
from kclique.support.errors import InputError, unknown_name
from kclique.support.notices import notify

_SEPARATORS = {"edge-list": " ", "csv": ",", "tsv": "\t"}
_FORMATS = (*_SEPARATORS, "dimacs", "mtx")
_BARE_LABEL = re.compile(r"[\w.+-]+")


def output_format(path: str, format: str | None) -> str:
    """The format to write: the one given, else the extension's, else an edge list."""
    if format is not None:
        if format not in _FORMATS:
            raise unknown_name("output format", format, _FORMATS)
        return format
    suffix = PurePath(path.lower().removesuffix(".gz")).suffix
    format = {**EXTENSIONS, ".csv": "csv", ".tsv": "tsv"}.get(suffix, "edge-list")
    if format not in _FORMATS:
        raise InputError(f"{format} files cannot be written; use .txt, .csv, .tsv, .clq or .mtx")
    return format


def write(graph: Graph, path: str, format: str | None = None) -> None:
    """Write to `path`, gzipped if it ends in .gz, or to standard output if it is "-"."""
    format = output_format(path, format)
    if graph.r != 2 and format not in _SEPARATORS:
        raise InputError(f"{format} cannot hold hyperedges (r = {graph.r}); use .txt, .csv or .tsv")
    chunks = _list(graph, format) if format in _SEPARATORS else _numbered(graph, format)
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


def _list(graph: Graph, format: str) -> Iterator[bytes]:
    edges = graph.edge_indices()
    linked = np.zeros(graph.num_vertices, dtype=bool)
    linked[edges] = True
    if not linked.all():
        notify(f"vertices without edges are not in an edge list: {np.count_nonzero(~linked)} left out")
    separator = _SEPARATORS[format]
    if format != "edge-list":
        names = ["source", "target"] if graph.r == 2 else [f"node{i + 1}" for i in range(graph.r)]
        yield f"{separator.join(names)}\n".encode()
    yield from LineFormatter([_quoted(str(label)) for label in graph.labels], separator).format(edges)


def _quoted(label: str) -> str:
    if "\0" in label or not label:
        raise InputError(f"an edge list cannot hold the label {label!r}; use .clq or .mtx")
    return label if _BARE_LABEL.fullmatch(label) else '"' + label.replace('"', '""') + '"'


def _numbered(graph: Graph, format: str) -> Iterator[bytes]:
    """Both formats number the vertices from 1; a symmetric matrix stores its lower half."""
    count = graph.num_vertices
    numbers = [str(number) for number in range(1, count + 1)]
    edges = np.sort(graph.edge_indices(), axis=1)
    if format == "dimacs":
        yield f"p edge {count} {len(edges)}\n".encode()
        yield from LineFormatter(numbers, opening="e ").format(edges)
    else:
        yield f"%%MatrixMarket matrix coordinate pattern symmetric\n{count} {count} {len(edges)}\n".encode()
        yield from LineFormatter(numbers).format(edges[:, ::-1])
