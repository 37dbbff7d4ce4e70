"""METIS (a line of neighbours for each vertex) and hMETIS (a line of vertices for each hyperedge).

Sizes and weights are skipped. METIS lists every edge at both ends, or all at their lower or their higher end.
"""

import re

import numpy as np

from kclique.graphs.formats.core.parsed import Parsed, ends_early, hypergraph, numbered_labels, require_vertices
from kclique.graphs.formats.core.registry import register
from kclique.graphs.formats.core.source import Source
from kclique.graphs.text.fields import Fields, is_whole, split_fields
from kclique.support.errors import InputError

_COMMENT_LINE = re.compile(rb"^[ \t]*[%#].*", re.MULTILINE)


@register("metis", extensions=(".graph", ".metis"))
def read_metis(source: Source) -> Parsed:
    fields = split_fields(source.text)
    vertices, declared, code, constraints = _header(fields, "'VERTICES EDGES [FORMAT [WEIGHTS]]'", 4)
    # To METIS, format 100 puts a size first on each line. To the 10th DIMACS Challenge it marks a multigraph.
    has_sizes = len(fields.ids) - fields.counts[0] == vertices + 2 * declared
    first, second = (code, code) if code != 100 else (100, 0) if has_sizes else (0, 100)
    try:
        return _read(source.text, fields, vertices, declared, first, constraints)
    except InputError:
        if first == second:
            raise
        return _read(source.text, fields, vertices, declared, second, constraints)


def _read(text: bytes, fields: Fields, vertices: int, declared: int, code: int, constraints: int) -> Parsed:
    require_vertices(vertices)
    body = fields.between(1, len(fields))

    # A blank line is a vertex and a comment is not, so a row's vertex follows from its line.
    comments = _comment_lines(text)
    comments = comments[comments > fields.lines[0]]
    owners = body.lines - fields.lines[0] - 1 - np.searchsorted(comments, body.lines)
    if len(body) and owners[-1] >= vertices:
        raise body.error(
            int((owners >= vertices).argmax()),
            f"more lines than the {vertices} vertices of the METIS header (a blank line is a vertex)",
        )
    leading = code // 100 + (code // 10 % 10) * max(constraints, 1)  # the vertex's size and weights
    stride = 1 + code % 10  # a weight may follow each neighbour
    listed = body.counts.astype(np.int64) - leading
    if (wrong := (listed < 0) | (listed % stride != 0)).any():
        raise body.expected(int(wrong.argmax()), f"the weights that format {code:03} declares")
    places = body.columns() - leading
    chosen = (places >= 0) & (places % stride == 0)
    neighbours = body.integers(chosen, 1, vertices, "a vertex") - 1
    arcs = np.column_stack((owners[body.owners()[chosen]], neighbours))

    lines = text.count(b"\n") + (not text.endswith(b"\n")) - int(fields.lines[0]) - len(comments)
    # A last vertex without neighbours may lack its line end, if no edge is missing.
    if lines + (len(arcs) == 2 * declared) < vertices:
        raise ends_early(vertices, lines, "vertices")
    return _undirected(arcs, vertices, declared)


def _header(fields: Fields, shape: str, most: int) -> list[int]:
    """The first row's numbers, with zeros for those left out. The third is a code of binary digits."""
    if len(fields) == 0:
        raise InputError(f"the header {shape} is missing")
    row = fields.row(0)
    if not 2 <= len(row) <= most or not all(map(is_whole, row)):
        raise fields.expected(0, f"the header {shape}")
    if len(row) > 2 and not re.fullmatch(f"0*[01]{{1,{most - 1}}}", row[2]):
        raise fields.expected(0, f"the header {shape}, with a format such as 0, 1, 10 or 11")
    return [int(word) for word in row] + [0] * (most - len(row))


def _comment_lines(text: bytes) -> np.ndarray:
    if b"%" not in text and b"#" not in text:
        return np.empty(0, dtype=np.int64)
    line_ends = np.flatnonzero(np.frombuffer(text, dtype=np.uint8) == ord("\n"))
    return np.searchsorted(line_ends, [match.start() for match in _COMMENT_LINE.finditer(text)]) + 1


def _undirected(arcs: np.ndarray, vertices: int, declared: int) -> Parsed:
    """Each edge once. A lost or added line shifts every later vertex, which breaks the symmetry."""
    tails, heads = arcs.T
    if len(arcs) == declared and ((tails < heads).all() or (tails > heads).all()):
        return Parsed(numbered_labels(vertices), arcs)  # each edge is listed at one end only
    loops = int((tails == heads).sum())
    found = (len(arcs) - loops) // 2
    plausible = {found, found + loops, found + loops // 2, len(arcs), 2 * found}
    if declared not in plausible and declared > found:
        raise ends_early(declared, found, "edges")
    forward, backward = tails * vertices + heads, heads * vertices + tails
    if not np.array_equal(np.sort(forward), np.sort(backward)):
        one_sided = arcs[~np.isin(forward, backward)] + 1
        if len(one_sided):
            tail, head = one_sided[0]
            raise InputError(f"vertex {tail} lists {head} but {head} does not list {tail} (a blank line is a vertex)")
    notes = [] if declared in plausible else [f"the header declares {declared} edges, not the {found} read"]
    return Parsed(numbered_labels(vertices), arcs[tails <= heads], notes)


@register("hmetis", extensions=(".hgr", ".hmetis"), graphs=False, hypergraphs=True)
def read_hmetis(source: Source) -> Parsed:
    fields = split_fields(source.text)
    declared, vertices, code = _header(fields, "'HYPEREDGES VERTICES [FORMAT]'", 3)
    require_vertices(vertices)
    weight_lines = vertices * (code // 10)
    if len(fields) - 1 < declared + weight_lines:
        what = "lines of hyperedges and weights" if weight_lines else "hyperedges"
        raise ends_early(declared + weight_lines, len(fields) - 1, what)
    if len(fields) - 1 > declared + weight_lines:
        raise fields.error(1 + declared + weight_lines, f"more than the header's {declared} hyperedges")
    body = fields.between(1, 1 + declared)
    chosen = body.columns() >= code % 10  # a weight may come first
    members = body.integers(chosen, 1, vertices, "a vertex") - 1
    return hypergraph(numbered_labels(vertices), members, body.owners()[chosen], source.stated.r)
