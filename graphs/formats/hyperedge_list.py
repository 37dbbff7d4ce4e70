"""Hyperedge lists: the vertices of a hyperedge a line."""

import re

import numpy as np

from kclique.graphs.formats.core import headers
from kclique.graphs.formats.core.fields import Fields, split_fields
from kclique.graphs.formats.core.labels import clean_labels, merge_float_columns, note_suspects
from kclique.graphs.formats.core.layout import as_declared, find_layout
from kclique.graphs.formats.core.parsed import Parsed, hypergraph
from kclique.graphs.formats.core.registry import register
from kclique.graphs.formats.core.separators import guess_separator
from kclique.graphs.formats.core.source import Source
from kclique.graphs.formats.core.strays import refuse_hashtags, refuse_odd_spaces
from kclique.support.errors import InputError


def _is_named_so(source: Source) -> bool:
    return source.name.startswith("hyperedges")


@register("hyperedge-list", hint=_is_named_so, graphs=False, hypergraphs=True, takes=("columns", "header"))
def read_hyperedge_list(source: Source, preferred: str | None = None) -> Parsed:
    text, stated = source.text, source.stated
    separator, notes = guess_separator(source, preferred)
    if separator == "\t" and not re.search(rb"(?m)^[^#%\n]*?[^\d\s#%]", text):
        separator = " "  # among bare numbers, a space is never part of a label
    fields = split_fields(text, separator)
    layout = as_declared(find_layout(source, separator), source, len(fields))
    above = layout.above
    if above is None:
        above = headers.count_titles_above_numbers(fields, layout.head) or int(headers.is_unlike_labels(fields))
    rows = fields.between(above, len(fields))
    chosen = rows.filled()
    if stated.columns and layout.columns:
        if len(rows) and rows.counts.max() <= layout.columns[-1]:
            raise InputError(f"it has no column {layout.columns[-1] + 1}")
        chosen &= np.isin(rows.columns(), layout.columns)
    elif stated.format != "hyperedge-list":
        _refuse_a_table(rows, stated.r or 2)
    members = merge_float_columns(rows, notes)[chosen]
    labels, members = clean_labels(text, rows.words, members)
    refuse_hashtags(text, labels)
    refuse_odd_spaces(text, separator, labels)
    parsed = hypergraph(labels, members, rows.owners()[chosen], stated.r)
    parsed.notes += notes + ([] if stated.header else headers.describe_skipped(layout.head, above))
    note_suspects(parsed)
    return parsed


def _refuse_a_table(rows: Fields, r: int) -> None:
    """An index or a weight would count as a vertex, and so drop the hyperedges that were meant."""
    if len(rows) < 2 or not r < rows.widths.min() == rows.widths.max():
        return
    columns = list(zip(*rows.rows(range(min(len(rows), 200))), strict=False))
    is_indexed = [cell.zfill(9) for cell in columns[0]] in (
        [f"{i + first:09}" for i in range(len(columns[0]))] for first in (0, 1)
    )
    kinds = {(all(map(headers.is_number, cells)), all(map(str.isdigit, cells))) for cells in columns if any(cells)}
    if is_indexed or len(kinds) > 1:
        raise InputError(
            f"every row has {rows.widths[0]} fields, and not all look like vertices: name {r} of them with --columns, "
            "or pass --format hyperedge-list"
        )
