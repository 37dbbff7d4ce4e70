"""Edge lists (SNAP, KONECT, CSV, TSV): an edge a line."""

import re
from collections.abc import Iterator
from functools import partial

import numpy as np

from kclique.graphs.formats.core import headers, strays
from kclique.graphs.formats.core.fields import Fields, sample_fields, split_fields
from kclique.graphs.formats.core.konect import apply_konect
from kclique.graphs.formats.core.labels import clean_labels, merge_float_columns, note_suspects, quoted_labels
from kclique.graphs.formats.core.layout import Layout, as_declared, declaration, declared_edges, find_layout
from kclique.graphs.formats.core.parsed import Parsed, excerpt
from kclique.graphs.formats.core.registry import register
from kclique.graphs.formats.core.separators import guess_separator
from kclique.graphs.formats.core.shape import doubt_below_names, shape_doubt
from kclique.graphs.formats.core.source import Source
from kclique.graphs.formats.core.stated import Stated
from kclique.graphs.formats.core.table import Table
from kclique.graphs.formats.hyperedge_list import read_hyperedge_list
from kclique.graphs.graph import Graph
from kclique.graphs.lines import LineFormatter
from kclique.graphs.numbering import as_text
from kclique.support.errors import InputError
from kclique.support.notices import notify

_SEPARATOR_NAMES = {" ": "white space", "\t": "a tab", ",": "a comma", ";": "a semicolon", "|": "'|'"}
_BARE_LABEL = re.compile(r"[\w.+-]+")
_FEW_ROWS, _MANY_ROWS = 20_000, 500_000  # that the check of shape sees
_OPENING_ROWS = 1000  # further rows only speak against a title


def read_edge_list(source: Source, preferred: str | None = None) -> Parsed:
    if source.stated.r not in (None, 2):
        return read_hyperedge_list(source, preferred)
    text, declared = source.text, declared_edges(source) or 0
    separator, notes = guess_separator(source, preferred)
    rows, layout = _edge_rows(source, separator)
    if separator == "\t" and _broken_rows(rows).any() and _tabs_are_padding(text, rows):
        separator = " "
        rows, layout = _edge_rows(source, separator)
    notes += layout.notes
    if (broken := _broken_rows(rows)).any():
        if layout.columns is None:
            _check_shape(source, separator, rows.select(~broken), layout)
        raise _broken_error(rows, int(broken.argmax()), separator, layout)
    ids = merge_float_columns(rows, notes)
    labels, ids = clean_labels(text, rows.words, ids)
    parsed = Parsed(labels, ids.reshape(-1, 2), notes)
    if "//" in labels and "//" not in quoted_labels(text):
        raise InputError("it has a field '//'; comments start with # or %")
    strays.refuse_hashtags(text, labels)
    strays.refuse_odd_spaces(text, separator, labels)
    if not source.stated.columns:
        _check_shape(source, separator, rows, layout)
        if layout.columns is None and len(rows) and rows.widths.max() > 2:
            ragged = rows.widths.min() != rows.widths.max()
            notes.append("ignored the columns after the second" + (" (hyperedges need r)" if ragged else ""))
        if declared != len(rows):
            strays.refuse_remarks(rows, labels, parsed.edges)
    if len(rows) < declared != 2 * len(rows):  # a comment binds nothing, so this is no error
        notes.append(f"a comment declares {declared} edges but there are {len(rows)}: is it cut short?")
    if layout.columns in (None, (0, 1)):
        apply_konect(text, rows, parsed)
    note_suspects(parsed)
    return parsed


def _edge_rows(source: Source, separator: str) -> tuple[Fields, Layout]:
    """The two ends of every row below the title and header."""
    layout = find_layout(source, separator)
    first, second = layout.columns or (0, 1)
    fields = split_fields(source.text, separator, columns=(first, second))
    layout = as_declared(layout, source, len(fields))
    head, above = layout.head, layout.above
    if above is None:
        above = headers.count_title_rows(fields, head.fronted(first, second))
        is_counted = above < len(head) and strays.is_count_line(head.row(above), fields.between(above, len(fields)))
        layout.notes += headers.describe_skipped(head, above + is_counted)
        rows = fields.between(above + is_counted, len(fields))
        ends = rows.row(0) if len(rows) > 1 else []
        are_words = ends and not any(map(headers.is_number, ends))
        if are_words and (not any(map(headers.recurrence(rows, 1), ends)) or headers.named_columns(ends)):
            line = f"line {rows.lines[0]} ({excerpt(' '.join(ends))})"
            layout.notes.append(f"read {line} as an edge; if it is a header, pass --header")
        return rows, layout
    rows = fields.between(above, len(fields))
    if 0 < above <= len(fields) and not all(map(headers.is_number, names := fields.row(above - 1))):
        rows = _without_repeated_header(rows, names)
        if len(rows) and re.fullmatch(r"(:?[-=]{2,}:?)+", "".join(rows.row(0))):
            rows = rows.between(1, len(rows))  # the rule of a table in Markdown
        if not source.stated.header and any((rows.ids == rows.words.index(name)).any() for name in names):
            layout.notes.append(f"took line {fields.lines[above - 1]} for a header, though its names are labels too")
    return rows, layout


def _check_shape(source: Source, separator: str, rows: Fields, layout: Layout) -> None:
    if len(rows) == 0:
        return
    is_wide = layout.columns is None and rows.widths.max() > 2
    count = 1000 if not is_wide else _MANY_ROWS if len(rows) > _FEW_ROWS and _is_doubtful(rows, layout) else _FEW_ROWS
    sample = sample_fields(source.text, separator, count + headers.HEAD_ROWS)
    sample = sample.select(np.isin(sample.lines, rows.lines[: len(sample)]))
    if len(sample) == 0:
        return
    table, is_a_list = Table(sample, len(rows)), source.stated.format in ("edge-list", "snap", "konect")
    if layout.columns is None:
        doubt = shape_doubt(table, is_a_list)
    else:
        names = int(layout.head.widths[max((layout.above or 0) - 1, 0)])
        doubt = None if is_a_list else doubt_below_names(table, names, layout.columns)
    if doubt:
        raise InputError(f"{doubt.cause}: {doubt.remedy}. If the first two columns are the edges, pass --columns 1,2")
    if layout.columns is None and headers.is_above_an_index(layout.head) and layout.head.row(0)[0] == "":
        raise InputError("line 1, column 1 is empty, as above a table's index: name the edges, as in --columns 2,3")


def _is_doubtful(rows: Fields, layout: Layout) -> bool:
    """Whether a large file is worth a long look: its ends share few labels, the first is a key, or it is ragged."""
    first, second = (np.bincount(rows.ids[end::2], minlength=len(rows.words)) > 0 for end in (0, 1))
    is_ragged = rows.widths.min() < rows.widths.max() and not any(word[:1] == "{" for word in layout.head.words)
    return bool(is_ragged or first.sum() == len(rows) or 5 * (first & second).sum() < (first | second).sum())


def _broken_error(rows: Fields, row: int, separator: str, layout: Layout) -> InputError:
    cells, columns = rows.row(row), layout.columns or (0, 1)
    if "" in cells and (rows.widths[row] > 1 or len(cells) == 2):
        advice = (
            "; for a header above an index, pass --header --columns 2,3"
            if row == 0 and not (cells[0] or layout.above)
            else ""
        )
        return InputError(f"line {rows.lines[row]}, column {columns[cells.index('')] + 1} is empty{advice}")
    if columns != (0, 1):
        return rows.error(
            row, f"it has no column {columns[len(cells)] + 1}, with {_SEPARATOR_NAMES[separator]} between"
        )
    opening = int((rows.counts > 1).argmax())
    advice = "for lists of neighbours or lone vertices, pass --format adjacency-list"
    if row < opening and (rows.counts[opening:] > 1).all():
        advice = f"if it is a count or a title, pass --skip {rows.lines[opening - 1]}"
    return InputError(f"{rows.expected(row, f'two labels with {_SEPARATOR_NAMES[separator]} between')}; {advice}")


def _without_repeated_header(rows: Fields, names: list[str]) -> Fields:
    """Files joined by cat repeat their header."""
    if len(names) != 2 or (rows.counts != 2).any():
        return rows
    first, second = (rows.words.index(name) for name in names)
    return rows.select((rows.ids[::2] != first) | (rows.ids[1::2] != second))


def _broken_rows(rows: Fields) -> np.ndarray:
    broken = rows.counts < 2
    if "" in rows.words:
        broken[rows.owners()[rows.ids == rows.words.index("")]] = True
    return broken


def _tabs_are_padding(text: bytes, rows: Fields) -> bool:
    """Whether a list that tabs alone do not split mixes them with spaces, or aligns columns with them."""
    broken = _broken_rows(rows)
    if any(" " in rows.words[word] for word in np.unique(rows.select(~broken).ids)):
        return False
    if (rows.counts[broken] == 1).all():
        return True
    # An empty field is a missing label, unless every line is as wide without such fields.
    widths = split_fields(text, columns=(0, 1)).widths
    return bool(widths.min() == widths.max())


def _write(graph: Graph, separator: str) -> Iterator[bytes]:
    edges, texts = graph.edge_indices(), as_text(graph.labels.tolist())
    words = list(map(_quoted, texts))
    linked = np.zeros(graph.num_vertices, dtype=bool)
    linked[edges] = True
    if not linked.all():
        notify(f"vertices without edges are not in an edge list: {np.count_nonzero(~linked)} left out")
    lines = LineFormatter(words, separator)
    if separator != " ":
        yield f"{separator.join(headers.unlike(texts, graph.r))}\n".encode()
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


register("edge-list", hypergraphs=True, takes=("columns", "header"), write=partial(_write, separator=" "))(
    read_edge_list
)
for _name, _mark in {"snap": " ", "konect": " ", "csv": ",", "tsv": "\t"}.items():
    _writer = None if _mark == " " else partial(_write, separator=_mark)
    register(_name, hypergraphs=True, takes=("columns", "header"), write=_writer)(
        partial(read_edge_list, preferred=_mark)
    )
