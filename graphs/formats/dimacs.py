"""DIMACS graphs: text (`p edge N M`, then `e U V`), PACE's variant, and binary (half a bit matrix)."""

import re
from collections.abc import Iterator

import numpy as np

from kclique.graphs.formats.core.parsed import Parsed, ends_early, numbered_labels, require_vertices
from kclique.graphs.formats.core.registry import register
from kclique.graphs.formats.core.source import Source
from kclique.graphs.graph import Graph
from kclique.graphs.lines import LineFormatter
from kclique.graphs.text.fields import Fields, is_whole, split_fields
from kclique.support.errors import InputError

_EDGE_LINES = ("e", "a")
_IGNORED_LINES = ("n", "d", "v", "x")  # weights, geometry and the generator's parameters
_PROBLEM_LINE = "'p edge VERTICES EDGES'"
_PROBLEM = re.compile(rb"p\s+(edges?|col|clq|sp|max|min|asn)\s+\d+\s+\d+\s*")
_PACE_PROBLEM = re.compile(rb"p\s+[a-z]+\s+\d+\s+\d+\s*")
_EDGE = re.compile(rb"e\s+\d+\s+\d+\s*")
_PREAMBLE = re.compile(rb" *\d+ *\n(c.*\n|\n)*p[ \t]+\w+[ \t]+\d+[ \t]+\d+\s")


def _is_dimacs(source: Source) -> bool:
    body = [line for line in source.lines if not line.startswith(b"c")]
    has_problem = any(map(_PROBLEM.fullmatch, body)) and not _is_pace(source)
    return has_problem or (len(body) > 2 and all(map(_EDGE.fullmatch, body[1:])))


def _write(graph: Graph) -> Iterator[bytes]:
    yield f"p edge {graph.num_vertices} {graph.num_edges}\n".encode()
    yield from LineFormatter(numbered_labels(graph.num_vertices), opening="e ").format(np.sort(graph.edge_indices()))


@register("dimacs", signature=_is_dimacs, extensions=(".clq", ".col", ".dimacs"), write=_write)
def read_dimacs(source: Source) -> Parsed:
    fields = split_fields(source.text, comment="c")
    problem, vertices, declared = _problem(fields)
    early = np.flatnonzero(_starts_with(fields, _EDGE_LINES)[:problem])
    if len(early):
        raise fields.error(early[0], "an edge comes before the p line")
    body = fields.between(problem + 1, len(fields))
    body = body.select(~_starts_with(body, _IGNORED_LINES))
    if (wrong := ~_starts_with(body, _EDGE_LINES) | (body.counts < 3)).any():
        raise body.expected(int(wrong.argmax()), "'e VERTEX VERTEX'")
    columns = body.columns()
    edges = body.integers((columns == 1) | (columns == 2), 1, vertices, "a vertex").reshape(-1, 2) - 1
    notes = [f"skipped the text above line {fields.lines[problem]}"] if problem else []
    return Parsed(numbered_labels(vertices), edges, notes + _check_count(declared, edges))


def _is_pace(source: Source) -> bool:
    body = [line for line in source.lines if not line.startswith(b"c")]
    return len(body) > 1 and bool(_PACE_PROBLEM.fullmatch(body[0])) and all(line[:1].isdigit() for line in body[1:])


@register("pace", signature=_is_pace, extensions=(".gr",))
def read_pace(source: Source) -> Parsed:
    """As DIMACS, with any problem and no `e` before an edge. The 9th DIMACS Challenge also names its files .gr."""
    fields = split_fields(source.text, comment="c")
    problem, vertices, declared = _problem(fields)
    body = fields.between(problem + 1, len(fields))
    if _starts_with(body, _EDGE_LINES).any():
        return read_dimacs(source)
    if problem or (body.counts < 2).any():
        raise fields.expected(0 if problem else int((fields.counts < 2).argmax()), "a p line, then 'VERTEX VERTEX'")
    edges = body.integers(body.columns() < 2, 1, vertices, "a vertex").reshape(-1, 2) - 1
    return Parsed(numbered_labels(vertices), edges, _check_count(declared, edges))


def _starts_with(fields: Fields, words: tuple[str, ...]) -> np.ndarray:
    return np.array([word in words for word in fields.words], dtype=bool)[fields.ids[fields.starts[:-1]]]


def _problem(fields: Fields) -> tuple[int, int, int]:
    """The row of the p line, and its numbers of vertices and edges."""
    rows = np.flatnonzero(_starts_with(fields, ("p",)))
    if len(rows) == 0:
        raise InputError(f"a DIMACS file needs a line {_PROBLEM_LINE}")
    row = fields.row(rows[0])
    if len(row) != 4 or not all(map(is_whole, row[2:])):
        raise fields.expected(rows[0], _PROBLEM_LINE)
    require_vertices(int(row[2]))
    return int(rows[0]), int(row[2]), int(row[3])


def _check_count(declared: int, edges: np.ndarray) -> list[str]:
    found = len(edges)
    if found == declared:
        return []
    if found > declared:
        return [] if found == 2 * declared else [f"the header declares {declared} edges, not the {found} read"]
    loops = int((edges[:, 0] == edges[:, 1]).sum())
    # A doubled count is only credible if no edge is listed in both directions.
    if declared in (2 * found, 2 * found - loops) and len(np.unique(np.sort(edges), axis=0)) == found:
        return [f"took the header's {declared} edges to count each of the {found} twice"]
    raise ends_early(declared, found, "edges")


@register("dimacs-binary", magic=lambda file: file.name.endswith(".b") or _PREAMBLE.match(file.raw), extensions=(".b",))
def read_binary_dimacs(source: Source) -> Parsed:
    """Row i holds columns 0 to i in whole bytes, highest bit first."""
    length = re.match(rb" *(\d{1,9}) *\n", source.raw)
    if not length:
        raise InputError("line 1: a binary DIMACS file starts with the length of its preamble")
    start = length.end() + int(length[1])
    preamble = Source(None, b"\n" + source.raw[length.end() : start].rstrip(b"\0"))
    _, vertices, declared = _problem(split_fields(preamble.text, comment="c"))
    matrix = np.frombuffer(source.raw[start:], dtype=np.uint8)
    full, rest = divmod(vertices, 8)
    size = (full + 1) * (4 * full + rest)
    if len(matrix) < size:
        raise ends_early(size, len(matrix), "bytes of edges")
    if matrix[size:].tobytes().strip():
        raise InputError(f"it holds {len(matrix)} bytes of edges, but {vertices} vertices have {size}")
    starts = 8 * np.cumsum([0, *(np.arange(vertices) // 8 + 1)])
    bits = np.flatnonzero(np.unpackbits(matrix[:size]))
    higher = np.searchsorted(starts, bits, side="right") - 1
    lower = bits - starts[higher]
    parsed = Parsed(numbered_labels(vertices), np.column_stack((lower, higher))[lower <= higher])
    if declared not in (len(parsed.edges), 2 * len(parsed.edges)):
        parsed.notes.append(f"the header declares {declared} edges, not the {len(parsed.edges)} read")
    return parsed
