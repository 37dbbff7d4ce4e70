"""Edge lists (SNAP, KONECT, CSV, TSV) and hyperedge lists: an edge a line."""

import re
from collections.abc import Iterator
from functools import partial

import numpy as np

from kclique.graphs.formats.core import headers
from kclique.graphs.formats.core.fields import Fields, is_whole, split_fields
from kclique.graphs.formats.core.labels import clean_labels, note_suspects
from kclique.graphs.formats.core.parsed import Parsed, excerpt, hypergraph
from kclique.graphs.formats.core.registry import register
from kclique.graphs.formats.core.separators import guess_separator
from kclique.graphs.formats.core.source import Source, line_at
from kclique.graphs.graph import Graph
from kclique.graphs.lines import LineFormatter
from kclique.support.errors import InputError
from kclique.support.notices import notify

_SEPARATOR_NAMES = {" ": "white space", "\t": "a tab", ",": "a comma", ";": "a semicolon", "|": "'|'"}
_DECLARED_EDGES = re.compile(rb"# Nodes: \d+ Edges: (\d{1,18})\b|% a?sym .*\n% (\d{1,18}) \d+ \d+\s")
_ERROR_CELL = re.compile(rb"#(?<![^\n]#)(N/A|REF!|VALUE!|NAME\?|DIV/0!|NUM!|NULL!)")
_BARE_LABEL = re.compile(r"[\w.+-]+")


def read_edge_list(source: Source, preferred: str | None = None) -> Parsed:
    if source.r not in (None, 2):
        return read_hyperedge_list(source, preferred)
    text = source.text
    separator, notes = guess_separator(source, preferred)
    rows, skipped = _edge_rows(text, separator)
    if separator == "\t" and _broken_rows(rows).any() and _tabs_are_padding(text, rows):
        separator = " "
        rows, skipped = _edge_rows(text, separator)
    if (broken := _broken_rows(rows)).any():
        raise rows.expected(int(broken.argmax()), f"two labels with {_SEPARATOR_NAMES[separator]} between")
    labels, ids = clean_labels(rows.words, rows.ids)
    _refuse_lookalike_formats(text, rows, labels)
    _refuse_hashtags(text, labels)
    notes += skipped + _doubts(text, rows)
    parsed = Parsed(labels, ids.reshape(-1, 2), notes)
    note_suspects(parsed)
    return parsed


def _edge_rows(text: bytes, separator: str) -> tuple[Fields, list[str]]:
    """The two ends of every row below the title and header, and notes on what was left out."""
    head = _head(text, separator)
    if header := headers.find_header(head):
        index, columns = header
        notes = headers.describe_skipped(head, index)
        if _has_row_names(text, head, index):
            columns = (columns[0] + 1, columns[1] + 1)
        if columns != (0, 1):
            notes.append(f"by the header, took the edges from columns {columns[0] + 1} and {columns[1] + 1}")
        fields = split_fields(text, separator, columns=columns)
        names = fields.row(index)
        rows = _without_repeated_header(fields.select(slice(index + 1, None)), names)
        if any((rows.ids == rows.words.index(name)).any() for name in names):
            notes.append(f"took line {fields.lines[index]} for a header, though its names are labels too")
        return rows, notes
    fields = split_fields(text, separator, columns=(0, 1))
    titles = headers.count_title_rows(fields, head)
    notes = headers.describe_skipped(head, titles)
    rows = fields.select(slice(titles, None))
    if len(rows) > 1 and not any(map(headers.is_number, first := rows.row(0))):
        recurs = headers.recurrence(rows, 1)
        if not any(map(recurs, first)) or headers.named_columns(first):
            notes.append(
                f"read line {rows.lines[0]} ({excerpt(' '.join(first))}) as an edge; if it is a header, start it with #"
            )
    if len(rows) and rows.widths.max() > 2:
        ragged = rows.widths.min() != rows.widths.max()
        notes.append("ignored the columns after the second" + (" (hyperedges need r)" if ragged else ""))
    return rows, notes


def _head(text: bytes, separator: str) -> Fields:
    """The first rows with all their columns, unless an ignored column has a stray quote."""
    try:
        return split_fields(text, separator, max_rows=headers.HEAD_ROWS)
    except InputError:
        return split_fields(text, separator, columns=(0, 1), max_rows=headers.HEAD_ROWS)


def _has_row_names(text: bytes, head: Fields, header: int) -> bool:
    """R's write.table numbers the rows in a first column, for which its header has no name."""
    below = range(header + 1, len(head))
    return (
        text.startswith(b'"')
        and len(below) > 0
        and all(head.counts[row] == head.counts[header] + 1 for row in below)
        and all(head.row(row)[0] == str(row - header) for row in below)
    )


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


def _refuse_lookalike_formats(text: bytes, rows: Fields, labels: list[str]) -> None:
    if re.match(rb"% bip\s", text):
        raise InputError("line 1: KONECT's bipartite files number both sides from 1, so a label names two vertices")
    if "//" in labels:
        raise InputError("it has a field '//'; comments start with # or %")
    if len(rows) >= 3 and set(labels[:3]) <= {"0", "1"} and (rows.widths == len(rows)).all():
        raise InputError("it looks like an adjacency matrix; load it with NumPy and pass the array")
    if len(rows) and rows.widths[0] > 2 and rows.row(0)[-1] in ("-", "--", "->", "<->", "=>"):
        raise rows.expected(0, "two labels, without a dash or an arrow")


def _refuse_hashtags(text: bytes, labels: list[str]) -> None:
    """A label that starts with # would silently turn its line into a comment."""
    if cell := _ERROR_CELL.search(text):
        raise InputError(f"line {line_at(text, cell.start())}: {excerpt(cell[0])} is a spreadsheet's error, no label")
    hashtag = None
    if not labels:
        hashtag = re.search(rb"(?m)^#\w+[,;\t ] ?#\w", text)
    elif "\0#" in "\0" + "\0".join(labels):
        hashtag = re.search(rb"(?m)^#\w", text)
    if hashtag:
        line = line_at(text, hashtag.start())
        raise InputError(f"line {line}: a comment, or a label that starts with #? Put such labels in quotes")


def _doubts(text: bytes, rows: Fields) -> list[str]:
    """Notes on counts that the file seems to state. Comments bind nothing, so these are no errors."""
    notes = []
    if stated := _DECLARED_EDGES.search(text, 0, 2000):
        declared = int(stated[1] or stated[2])
        if len(rows) < declared != 2 * len(rows):
            notes.append(f"a comment declares {declared} edges but there are {len(rows)}: is it cut short?")
    if len(rows) > 3 and all(map(is_whole, first := rows.row(0))) and int(first[1]) == len(rows) - 1:
        notes.append(f"read line {rows.lines[0]} as an edge; if it counts the vertices and edges, start it with #")
    return notes


@register("hyperedge-list", hint=lambda source: source.name.startswith("hyperedges"), graphs=False, hypergraphs=True)
def read_hyperedge_list(source: Source, preferred: str | None = None) -> Parsed:
    text = source.text
    separator, notes = guess_separator(source, preferred)
    if separator == "\t" and not re.search(rb"(?m)^[^#%\n]*?[^\d\s#%]", text):
        separator = " "  # among bare numbers, a space is never part of a label
    fields = split_fields(text, separator)
    head = _head(text, separator)
    header = headers.find_header(head)
    titles = header[0] + 1 if header else headers.count_titles_above_numbers(fields, head)
    rows = fields.select(slice(titles, None))
    filled = np.array([word != "" for word in rows.words], dtype=bool)[rows.ids]
    labels, members = clean_labels(rows.words, rows.ids[filled])
    _refuse_hashtags(text, labels)
    parsed = hypergraph(labels, members, rows.owners()[filled], source.r)
    parsed.notes += notes + headers.describe_skipped(head, titles)
    note_suspects(parsed)
    return parsed


def _write(graph: Graph, separator: str) -> Iterator[bytes]:
    edges = graph.edge_indices()
    linked = np.zeros(graph.num_vertices, dtype=bool)
    linked[edges] = True
    if not linked.all():
        notify(f"vertices without edges are not in an edge list: {np.count_nonzero(~linked)} left out")
    if separator != " ":
        names = ["source", "target"] if graph.r == 2 else [f"node{i + 1}" for i in range(graph.r)]
        yield f"{separator.join(names)}\n".encode()
    yield from LineFormatter([_quoted(str(label)) for label in graph.labels], separator).format(edges)


def _quoted(label: str) -> str:
    if "\0" in label or not label:
        raise InputError(f"an edge list cannot hold the label {label!r}; use .clq or .mtx")
    return label if _BARE_LABEL.fullmatch(label) else '"' + label.replace('"', '""') + '"'


register("edge-list", hypergraphs=True, write=partial(_write, separator=" "))(read_edge_list)
for _name, _mark in {"snap": " ", "konect": " ", "csv": ",", "tsv": "\t"}.items():
    _writer = None if _mark == " " else partial(_write, separator=_mark)
    register(_name, hypergraphs=True, write=_writer)(partial(read_edge_list, preferred=_mark))
