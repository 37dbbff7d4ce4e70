"""Where a table's data starts, and which columns hold the vertices: as stated, or else by its header."""

import re
from dataclasses import dataclass, field

from kclique.graphs.formats.core import headers
from kclique.graphs.formats.core.fields import Fields, is_whole, sample_fields, split_fields
from kclique.graphs.formats.core.parsed import excerpt
from kclique.graphs.formats.core.source import Source
from kclique.graphs.formats.core.stated import Columns
from kclique.support.errors import InputError, unknown_name

_TOP_COMMENTS = re.compile(rb"(\s*[#%].*\n){0,100}")
_DECLARED_EDGES = re.compile(rb"# Nodes: \d+ Edges: (\d{1,18})\b|% a?sym .*\n% (\d{1,18}) \d+ \d+\s")


@dataclass
class Layout:
    head: Fields  # the first rows, with all their columns
    above: int | None = None  # rows of title and header, where that is known
    columns: tuple[int, ...] | None = None  # from 0 and rising, where they are known
    notes: list[str] = field(default_factory=list)


def declared_edges(source: Source) -> int | None:
    """The number in SNAP's or KONECT's opening comment."""
    found = _DECLARED_EDGES.search(source.text, 0, 2000)
    return int(found[1] or found[2]) if found else None


def declaration(vertices: int, edges: int) -> bytes:
    return f"# Nodes: {vertices} Edges: {edges}\n".encode()


def as_declared(layout: Layout, source: Source, rows: int) -> Layout:
    """A comment that counts every row as an edge leaves none for a title or header."""
    if source.stated.header or declared_edges(source) != rows:
        return layout
    return Layout(layout.head, 0, layout.columns, [] if layout.above else layout.notes)


def find_layout(source: Source, separator: str) -> Layout:
    stated = source.stated
    head = sample_fields(source.text, separator, headers.HEAD_ROWS)
    if stated.columns and any(isinstance(column, str) for column in stated.columns):
        return _by_names(source, separator, head, stated.columns)
    layout = Layout(head, None if stated.header is None else int(stated.header))
    if stated.header is not False and (header := headers.find_header(head)):
        layout.above, layout.notes = header[0] + 1, headers.describe_skipped(head, header[0])
        shift = _unnamed_columns(source, head, header[0])
        layout.columns = None if shift is None else tuple(column + shift for column in header[1])
    elif stated.header is None and headers.is_above_an_index(head):
        layout.above = 1
    elif len(head) and len(names := _commented_names(source, separator)) == head.counts[0]:
        layout.columns = headers.named_columns(names)
    if stated.columns:
        layout.columns = tuple(sorted(int(column) - 1 for column in stated.columns))
    elif layout.columns not in (None, (0, 1)) and headers.spans_time(head, layout.above or 0, layout.columns):
        layout.columns = None
    elif layout.columns and layout.columns != (0, 1) and stated.r in (None, 2):
        first, second = layout.columns
        layout.notes.append(f"by the header, took the edges from columns {first + 1} and {second + 1}")
    return layout


def _by_names(source: Source, separator: str, head: Fields, wanted: Columns) -> Layout:
    """The header is the first row that has every name, or else the comment above the data."""
    candidates = [*enumerate(head.rows(range(len(head)))), (-1, _commented_names(source, separator))]
    names = [name for name in wanted if isinstance(name, str)]
    for fold in (str, str.casefold):
        for index, row in candidates:
            cells = list(map(fold, row))
            if all(fold(name) in cells for name in names):
                if twice := [name for name in names if cells.count(fold(name)) > 1]:
                    raise InputError(f"two columns are named {twice[0]!r}; give --columns their positions")
                shift = index >= 0 and _unnamed_columns(source, head, index)
                places = {cells.index(fold(one)) + (shift or 0) if isinstance(one, str) else one - 1 for one in wanted}
                if len(places) < len(wanted):
                    raise InputError("--columns names one column twice")
                return Layout(head, index + 1, tuple(sorted(places)))
    nearest = max((row for _, row in candidates), key=lambda row: (sum(name in row for name in names), len(row)))
    raise unknown_name(
        "column", next(name for name in names if name not in nearest), [excerpt(cell)[1:-1] for cell in nearest[:30]]
    )


def _commented_names(source: Source, separator: str) -> list[str]:
    """The fields of the last comment above the data."""
    top = _TOP_COMMENTS.match(source.text)
    try:
        fields = split_fields(top[1].strip().lstrip(b"#% "), separator) if top and top[1] else None
    except InputError:
        return []
    return fields.row(0) if fields else []


def _unnamed_columns(source: Source, head: Fields, header: int) -> int | None:
    """1 where R or pandas number the rows in a column that the header leaves out; None where that is in doubt."""
    below = head.rows(range(header + 1, len(head)))
    if not below or any(len(row) != head.counts[header] + 1 for row in below):
        return 0
    firsts = [row[0] for row in below]
    is_numbered = all(map(is_whole, firsts)) and len(set(firsts)) == len(firsts)
    return 1 if is_numbered and source.text.startswith((b'"', b" ")) and len(below) > 1 else None
