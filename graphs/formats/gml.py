"""GML: nested lists of keys and values. NetworkX's reader refuses repeated edges and UTF-8; this does not."""

import html
import re
from collections.abc import Iterator

import numpy as np

from kclique.graphs.formats.core.parsed import Parsed
from kclique.graphs.formats.core.registry import register
from kclique.graphs.formats.core.source import Source, line_at
from kclique.graphs.text.fields import excerpt
from kclique.support.errors import InputError

_TOKEN = re.compile(rb'#.*|"[^"]*"|[\[\]"]|[^\s\[\]"]+')
_KEY = re.compile(rb"[A-Za-z_]\w*")
_ENTITY = re.compile(r"&#?\w{1,10};")
_SIGNATURE = re.compile(rb"((Creator|Version)\b.*\n)*graph\s*\[(\s|$)", re.IGNORECASE)

_Record = tuple[int, dict[bytes, bytes]]  # where a node or an edge starts, and its plain values


@register("gml", signature=lambda source: _SIGNATURE.match(source.opening), extensions=(".gml",))
def read_gml(source: Source) -> Iterator[Parsed]:
    text = source.text
    nodes: list[_Record] = []
    edges: list[_Record] = []
    for path, record in _lists(text):
        if path == [b"graph", b"node"]:
            nodes.append(record)
        elif path == [b"graph", b"edge"]:
            edges.append(record)
        elif path == [b"graph"]:
            yield _graph(text, nodes, edges)
            nodes, edges = [], []


def _error(text: bytes, position: int, problem: str) -> InputError:
    return InputError(f"line {line_at(text, position)}: {problem}")


def _lists(text: bytes) -> Iterator[tuple[list[bytes], _Record]]:
    """Each list as it closes, with the keys that lead to it."""
    path: list[bytes] = []
    records: list[_Record] = [(0, {})]
    key = None
    for match in _TOKEN.finditer(text):
        token = match[0]
        if token.startswith(b"#"):
            continue
        if token == b'"':
            raise _error(text, match.start(), "a quote is never closed")
        if key is None and token == b"]" and path:
            yield path, records.pop()
            path.pop()
        elif key is None:
            if not _KEY.fullmatch(token):
                raise _error(text, match.start(), f"expected a GML key, found {excerpt(token)}")
            key = token.lower()
        elif token == b"]":
            raise _error(text, match.start(), f"{excerpt(key)} has no value")
        else:
            if token == b"[":
                path.append(key)
                records.append((match.start(), {}))
            else:
                records[-1][1][key] = token.strip(b'"')
            key = None
    if path or key is not None:
        raise InputError("the file ends early: a list is never closed, or a key has no value")


def _graph(text: bytes, nodes: list[_Record], edges: list[_Record]) -> Parsed:
    index: dict[bytes, int] = {}
    for position, values in nodes:
        if b"id" not in values or values[b"id"] in index:
            raise _error(text, position, "a node needs an id of its own")
        index[values[b"id"]] = len(index)
    ends = []
    for position, values in edges:
        for end in (b"source", b"target"):
            if end not in values or values[end] not in index:
                raise _error(text, position, f"the edge's {end.decode()} is missing, or no node's id")
            ends.append(index[values[end]])
    labels = [_decode(values[b"label"]) for _, values in nodes if b"label" in values]
    notes = []
    if len(set(labels)) < len(nodes):
        notes = ["labels are missing or repeated, so the vertices go by their ids"] if labels else []
        labels = [_decode(name) for name in index]
    return Parsed(labels, np.array(ends, dtype=np.int64).reshape(-1, 2), notes)


def _decode(value: bytes) -> str:
    return _ENTITY.sub(lambda entity: html.unescape(entity[0]), value.decode())
