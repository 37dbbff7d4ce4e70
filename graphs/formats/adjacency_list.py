"""Adjacency lists: a vertex a line, then its neighbours, with or without a colon or an arrow between."""

import re

import numpy as np

from kclique.graphs.formats.core.konect import refuse_bipartite
from kclique.graphs.formats.core.labels import neighbour_lists
from kclique.graphs.formats.core.layout import Layout
from kclique.graphs.formats.core.parsed import Parsed
from kclique.graphs.formats.core.registry import register
from kclique.graphs.formats.core.source import Source
from kclique.graphs.numbering import number_labels
from kclique.graphs.text.fields import Fields, is_whole, split_fields
from kclique.graphs.text.separators import guess_separator

_LIST_MARKS = re.compile(r"[\s,;|\[\]{}()'\"]+")  # between the neighbours that one field lists
# An atomic group, since Python before 3.11.5 matches a possessive repeat of a group wrongly.
_VERTEX_AND_COLON = re.compile(
    rb'(?m)^([ \t]*+(?:"[^"\n]*"|[^"#%\n:,;|>-]++(?>(?:-(?!>)[^"\n:,;|>-]*+)*))[ \t]*)(?::|->)'
)


@register("adjacency-list", extensions=(".adjlist",), takes=("header",))
def read_adjacency_list(source: Source) -> Parsed:
    refuse_bipartite(source.text)
    may_have_counts = source.stated.header is None and not source.skips_numbers()
    lines = source.lines[bool(source.stated.header) :]
    # A label may have a colon of its own, but then the neighbours have too.
    has_colon = any(map(_VERTEX_AND_COLON.match, lines[-1:])) and all(line.count(b":") <= 1 for line in lines)
    bare = Source(None, _VERTEX_AND_COLON.sub(b"", source.text)) if has_colon else source
    separator, notes = guess_separator(bare.lines)
    if has_colon:
        source = Source(None, _VERTEX_AND_COLON.sub(rb"\1" + separator.encode(), source.text), source.stated)
    fields = split_fields(source.text, separator)
    layout = Layout(source, separator, is_ragged=True)
    rows = fields.between(layout.above or int(source.opening.startswith(b"sep=")), len(fields))
    if may_have_counts:
        _refuse_counts(rows)
    return neighbour_lists(source.text, separator, _split_lists(rows), 1, notes + layout.skipped())


def _refuse_counts(rows: Fields) -> None:
    first = rows.row(0) if len(rows) > 3 else []
    if 1 < len(first) < 4 and all(map(is_whole, first)) and int(first[0]) >= len(rows) - 1:
        arcs = len(rows.ids) - len(first)
        if int(first[1]) in (arcs / 2, arcs - len(rows) + 1, (arcs - len(rows) + 1) / 2):
            advice = f"pass --skip {rows.lines[0]}, --format metis or --no-header"
            raise rows.error(0, f"it may count vertices and edges: {advice}")


def _split_lists(rows: Fields) -> Fields:
    """The rows with a field for each neighbour, where they were listed in brackets or in one field."""
    heads = {rows.words[word] for word in rows.ids[rows.starts[:-1]]}
    others = [rows.words[word] for word in np.unique(rows.ids[rows.columns() > 0])]
    lists = {word for word in others if word not in heads and _LIST_MARKS.search(word)}
    if any(word == "{}" or (word.startswith("{") and ":" in word) for word in lists):
        raise rows.error(0, "below are attributes in braces, as in NetworkX's multiline lists; write an edge list")
    is_bracketed = any(word.startswith(("[", "{")) for word in lists)
    pieces = {word: _pieces(word) for word in lists}
    if not is_bracketed and not (
        rows.widths.max(initial=0) == 2 and any(heads.intersection(p) for p in pieces.values())
    ):
        return rows
    split = [
        [row[0], *(p for cell in row[1:] for p in pieces.get(cell, [cell]))] for row in rows.rows(range(len(rows)))
    ]
    counts = np.array(list(map(len, split)))
    return Fields(*number_labels([cell for row in split for cell in row]), rows.lines, counts, counts)


def _pieces(cell: str) -> list[str]:
    """A space only separates where nothing else does."""
    marks = "[,;|]" if re.search("[,;|'\"]", cell) else r"\s"
    return [piece.strip(" '\"") for piece in re.split(marks, cell.strip("[]{}()"))]
