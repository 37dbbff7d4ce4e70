"""nauty's graph6 and sparse6: a graph a line, six bits a character, vertices from 0."""

import io
import re
from collections.abc import Iterator

import numpy as np

from kclique.graphs.formats.core.parsed import Parsed, numbered_labels, require_vertices
from kclique.graphs.formats.core.registry import register
from kclique.graphs.formats.core.source import Source
from kclique.graphs.text.fields import excerpt
from kclique.support.errors import InputError

_LINE = re.compile(rb"(?:>>(?:graph|sparse)6<<)?(:?)(~~[?-~]{6}|~[?-}][?-~]{2}|[?-}])([?-~]*)")
_OFFSET = ord("?")
_NETWORKX_MEMORY_PER_VERTEX = 600


def _is_graph6(source: Source) -> bool:
    """Whether the first line is a whole graph in either format, and no line has two fields."""
    match = source.lines and not re.search(rb"[ \t,]", b"".join(source.lines)) and _LINE.fullmatch(source.lines[0])
    return bool(match and (match[1] or len(match[3]) == _dense_length(_order(match[2]))))


@register("graph6", extensions=(".g6", ".graph6"), hint=_is_graph6)
@register("sparse6", extensions=(".s6", ".sparse6"))
def read_graph6(source: Source) -> Iterator[Parsed]:
    for number, padded in enumerate(io.BytesIO(source.text), 1):
        line = padded.strip()
        if line in (b"", b">>graph6<<", b">>sparse6<<") or line.startswith((b"#", b"%")):
            continue
        try:
            parsed = _decode(line)
        except InputError as error:
            raise type(error)(f"line {number}: {error}") from None
        yield parsed


def _decode(line: bytes) -> Parsed:
    match = _LINE.fullmatch(line)
    if not match:
        raise InputError(f"expected a graph in graph6 or sparse6, found {excerpt(line)}")
    vertices = _order(match[2])
    edges = _sparse_edges(vertices, line[match.start(1) :]) if match[1] else _dense_edges(vertices, match[3])
    return Parsed(numbered_labels(vertices, first=0), edges)


def _order(digits: bytes) -> int:
    order = 0
    for digit in digits[{1: 0, 4: 1, 8: 2}[len(digits)] :]:
        order = 64 * order + digit - _OFFSET
    return order


def _dense_length(vertices: int) -> int:
    return (vertices * (vertices - 1) // 2 + 5) // 6


def _dense_edges(vertices: int, digits: bytes) -> np.ndarray:
    """The bits are the pairs (0, 1), (0, 2), (1, 2), (0, 3), ... NetworkX would loop over them in Python."""
    if len(digits) != _dense_length(vertices):
        raise InputError(f"{vertices} vertices need {_dense_length(vertices)} characters of edges, not {len(digits)}")
    sixes = np.frombuffer(digits, dtype=np.uint8) - np.uint8(_OFFSET)
    bits = np.unpackbits(sixes[:, None], axis=1)[:, 2:].ravel()
    pairs = np.flatnonzero(bits[: vertices * (vertices - 1) // 2])
    firsts = np.arange(vertices) * (np.arange(vertices) - 1) // 2
    higher = np.searchsorted(firsts, pairs, side="right") - 1
    return np.column_stack((pairs - firsts[higher], higher))


def _sparse_edges(vertices: int, line: bytes) -> np.ndarray:
    require_vertices(vertices, _NETWORKX_MEMORY_PER_VERTEX)
    import networkx

    return np.array(list(networkx.from_sparse6_bytes(line).edges()), dtype=np.int64).reshape(-1, 2)
