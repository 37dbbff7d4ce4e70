"""Edge lists (SNAP, KONECT, CSV, TSV): an edge a line."""

import re
from collections.abc import Iterator
from functools import partial

import numpy as np

from kclique.graphs.formats.core.comments import declaration, declared_edges, refuse_missing_rows
from kclique.graphs.formats.core.header import is_count_line
from kclique.graphs.formats.core.konect import apply_removals, refuse_bipartite
from kclique.graphs.formats.core.labels import misplaced_row, read_labels
from kclique.graphs.formats.core.layout import Layout, without_brackets
from kclique.graphs.formats.core.parsed import Parsed, quantity
from kclique.graphs.formats.core.registry import register
from kclique.graphs.formats.core.source import Source
from kclique.graphs.formats.core.stated import Stated
from kclique.graphs.formats.hyperedge_list import read_hyperedge_list
from kclique.graphs.graph import Graph
from kclique.graphs.lines import LineFormatter
from kclique.graphs.numbering import as_text
from kclique.graphs.tables.column_choice import named_ends
from kclique.graphs.tables.contradictions import check_reading
from kclique.graphs.tables.names import named_pairs
from kclique.graphs.tables.table import LARGE_SAMPLE_ROWS, Table, jaccard
from kclique.graphs.tables.weights import check_weights, lists_all_pairs, rows_with_edges
from kclique.graphs.text.cells import is_number
from kclique.graphs.text.fields import Fields, excerpt, sample_fields, split_column, split_fields
from kclique.graphs.text.separators import guess_separator
from kclique.support.errors import InputError
from kclique.support.notices import notify

_SEPARATOR_NAMES = {" ": "white space", "\t": "a tab", ",": "a comma", ";": "a semicolon", "|": "'|'"}
_BARE_LABEL = re.compile(r"[\w.+-]+")
_HEADERS = (("source", "target"), ("from", "to"), ("src", "dst"), ("head", "tail"))
_OPENING_ROWS = 1000  # further rows only speak against a title


def read_edge_list(source: Source, preferred: str | None = None) -> Parsed:
    if source.stated.r not in (None, 2):
        return read_hyperedge_list(source, preferred)
    refuse_bipartite(source.text)
    source = without_brackets(source)
    separator, notes = guess_separator(source.lines, preferred)
    layout = Layout(source, separator)
    if separator == "\t" and _tabs_are_padding(layout):
        layout = Layout(source, " ")
    return _read(layout, notes)


def _read(layout: Layout, notes: list[str]) -> Parsed:
    text, stated, sample = layout.source.text, layout.source.stated, layout.sample
    named = None if stated.columns else named_ends(layout.table(sample.between(layout.above, len(sample))))
    ends = layout.stated_columns() or named or (0, 1)
    rows = _edge_rows(layout, ends, notes)
    broken = _broken_rows(rows)
    table = _table(layout, rows.select(~broken), is_chosen=bool(stated.columns or named))
    if len(table.sample) and not stated.columns:
        check_reading(table, named, is_a_list=stated.format in ("edge-list", "snap", "konect"))
    if broken.any():
        raise _broken_error(rows, int(broken.argmax()), layout, ends)

    width = int(rows.widths.max(initial=2))
    labels, ids = read_labels(text, layout.separator, rows, slice(None), notes, width)
    parsed = Parsed(labels, ids.reshape(-1, 2), notes)
    refuse_missing_rows(text, len(rows), layout.above)
    if declared_edges(text) != len(rows) and (problem := misplaced_row(text, rows, parsed)):
        if not stated.columns:
            raise InputError(f"{problem}. To keep it, pass --columns {ends[0] + 1},{ends[1] + 1}")
        notes.append(f"kept a row that may be no edge ({problem})")
    if named and named != (0, 1):
        notes.append(f"by the header, took the edges from columns {named[0] + 1} and {named[1] + 1}")
    elif not (named or stated.columns or stated.weight) and width > 2:
        notes.append("ignored the columns after the second" + " (hyperedges need r)" * (np.ptp(rows.widths) > 0).item())
    if stated.weight:
        kept = _rows_with_edges(layout, rows, ends)
        notes.append(f"{quantity(len(kept) - int(kept.sum()), 'row')} had no edge")
        rows, parsed.edges = rows.select(kept), parsed.edges[kept]
    elif stated.weight is None and width > 2:
        check_weights(table, ends, lists_all_pairs(parsed.edges))
    if ends == (0, 1):
        apply_removals(text, layout.separator, rows, parsed)
    return parsed


def _edge_rows(layout: Layout, ends: tuple[int, ...], notes: list[str]) -> Fields:
    """The two ends of every row below the title and header."""
    text, stated = layout.source.text, layout.source.stated
    fields = layout.first_two if ends == (0, 1) else split_fields(text, layout.separator, columns=(ends[0], ends[1]))
    rows = fields.between(layout.above, len(fields))
    if layout.is_guessed and layout.above < len(layout.head) and declared_edges(text) != len(fields):
        layout.above += is_count_line(layout.head[layout.above], rows, may_refuse=not layout.source.skips_numbers())
        rows = fields.between(layout.above, len(fields))
    notes += layout.skipped()
    header = fields.row(layout.above - 1) if 0 < layout.above <= len(fields) else []
    if len(header) == 2 and not all(map(is_number, header)) and (rows.counts == 2).all():
        first, second = map(rows.words.index, header)
        rows = rows.select((rows.ids[::2] != first) | (rows.ids[1::2] != second))  # cat repeats a header
        if len(rows) and re.fullmatch(r"(:?[-=]{2,}:?)+", "".join(rows.row(0))):
            rows = rows.between(1, len(rows))  # the rule of a table in Markdown
        if not stated.header and np.isin((first, second), rows.ids).any():
            notes.append(f"took line {fields.lines[layout.above - 1]} for a header, though its names are labels too")
    elif layout.is_guessed and len(rows) > 1 and not any(map(is_number, opening := rows.row(0))):
        line = f"line {rows.lines[0]} ({excerpt(' '.join(opening))})"
        if named_pairs(opening) or not np.isin(rows.ids[:2], rows.ids[2:]).any():
            notes.append(f"read {line} as an edge; if it is a header, pass --header")
    return rows


def _table(layout: Layout, rows: Fields, is_chosen: bool) -> Table:
    table = layout.table(rows)
    if not is_chosen and len(rows) > len(table.sample) and rows.widths.max() > 2:
        overlap = jaccard(rows.ids[::2], rows.ids[1::2])
        is_ragged = np.ptp(rows.widths) > 0 and not any(word[:1] == "{" for word in layout.sample.words)
        if overlap < 0.2 or is_ragged:
            table = layout.table(rows, sample_fields(layout.source.text, layout.separator, LARGE_SAMPLE_ROWS))
        table.overlap = overlap
    return table


def _rows_with_edges(layout: Layout, rows: Fields, ends: tuple[int, ...]) -> np.ndarray:
    place = layout.place(layout.source.stated.weight or 0)
    weights = split_column(layout.source.text, layout.separator, place, rows)
    if (lacking := weights.counts == 0).any():
        raise weights.error(int(lacking.argmax()), f"it has no column {place + 1}")
    return rows_with_edges(weights.words, weights.ids, place, ends, lambda row: f"line {rows.lines[row]}")


def _broken_error(rows: Fields, row: int, layout: Layout, ends: tuple[int, ...]) -> InputError:
    cells, between = rows.row(row), _SEPARATOR_NAMES[layout.separator]
    if "" in cells and (rows.widths[row] > 1 or len(cells) == 2):
        is_corner = row == 0 and not (cells[0] or layout.above)
        advice = "; for a header above an index, pass --header --columns 2,3" * is_corner
        return InputError(f"line {rows.lines[row]}, column {ends[cells.index('')] + 1} is empty{advice}")
    if ends != (0, 1):
        return rows.error(row, f"it has no column {ends[len(cells)] + 1}, with {between} between")
    opening = int((rows.counts > 1).argmax())
    advice = "for lists of neighbours or lone vertices, pass --format adjacency-list"
    if row < opening and (rows.counts[opening:] > 1).all():
        advice = f"if it is a count or a title, pass --skip {rows.lines[opening - 1]}"
    return InputError(f"{rows.expected(row, f'two labels with {between} between')}; {advice}")


def _broken_rows(rows: Fields) -> np.ndarray:
    broken = rows.counts < 2
    if "" in rows.words:
        broken[rows.owners()[rows.ids == rows.words.index("")]] = True
    return broken


def _tabs_are_padding(layout: Layout) -> bool:
    """Whether a list that tabs alone do not split mixes them with spaces, or aligns columns with them."""
    if layout.source.stated.columns or layout.names[:1] == [""] or named_pairs(layout.names).keys() - {(0, 1)}:
        return False
    rows = layout.first_two.between(layout.above, len(layout.first_two))
    broken = _broken_rows(rows)
    if not broken.any() or any(" " in rows.words[word] for word in np.unique(rows.select(~broken).ids)):
        return False
    # An empty field is a missing label, unless every line is as wide without such fields.
    return bool(
        (rows.counts[broken] == 1).all() or np.ptp(split_fields(layout.source.text, columns=(0, 1)).widths) == 0
    )


def _header(labels: list[str], r: int) -> tuple[str, ...]:
    """Names for r columns that a reader takes for a header, since the labels do not resemble them."""
    if r == 2:
        return next(filter(set(labels).isdisjoint, _HEADERS), _HEADERS[0])
    free = (stem for stem in ("node", "vertex", "id") if not any(label.startswith(stem) for label in labels))
    stem = next(free, "node")
    return tuple(f"{stem}{place + 1}" for place in range(r))


def _write(graph: Graph, separator: str) -> Iterator[bytes]:
    edges, texts = graph.edge_indices(), as_text(graph.labels.tolist())
    words = list(map(_quoted, texts))
    linked = np.zeros(graph.num_vertices, dtype=bool)
    linked[edges] = True
    if not linked.all():
        notify(f"vertices without edges are not in an edge list: {np.count_nonzero(~linked)} left out")
    lines = LineFormatter(words, separator)
    if separator != " ":
        yield f"{separator.join(_header(texts, graph.r))}\n".encode()
    elif not _reads_back(lines, edges[:_OPENING_ROWS]):
        yield declaration(int(linked.sum()), len(edges))
    yield from lines.format(edges)


def _reads_back(lines: LineFormatter, edges: np.ndarray) -> bool:
    """Whether none of these edges passes for a title. Some programs refuse comments, so we add none without need."""
    try:
        opening = Source(None, b"".join(lines.format(edges)), Stated(r=edges.shape[1]))
        return len(read_edge_list(opening).edges) == len(edges)
    except InputError:
        return False


def _quoted(label: str) -> str:
    if "\0" in label or not label:
        raise InputError(f"an edge list cannot hold the label {label!r}; use .clq or .mtx")
    return label if _BARE_LABEL.fullmatch(label) else '"' + label.replace('"', '""') + '"'


for _name, _stated, _writer in [
    ("edge-list", None, partial(_write, separator=" ")),
    ("snap", " ", None),
    ("konect", " ", None),
    ("csv", ",", partial(_write, separator=",")),
    ("tsv", "\t", partial(_write, separator="\t")),
]:
    _reader = partial(read_edge_list, preferred=_stated)
    register(_name, hypergraphs=True, takes=("columns", "header", "weight"), write=_writer)(_reader)
