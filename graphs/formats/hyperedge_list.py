"""Hyperedge lists: the vertices of a hyperedge a line. Incidence lists: a hyperedge and one of its vertices a line."""

import re

import numpy as np

from kclique.graphs.formats.core.comments import refuse_missing_rows
from kclique.graphs.formats.core.konect import refuse_bipartite
from kclique.graphs.formats.core.labels import (
    read_labels,
)
from kclique.graphs.formats.core.layout import Layout, without_brackets
from kclique.graphs.formats.core.parsed import Parsed, hypergraph
from kclique.graphs.formats.core.registry import register
from kclique.graphs.formats.core.source import Source
from kclique.graphs.tables.column_choice import hyperedge_columns
from kclique.graphs.tables.names import names_items
from kclique.graphs.text.fields import Fields, split_fields
from kclique.graphs.text.separators import guess_separator
from kclique.support.errors import InputError


def _is_named_so(source: Source) -> bool:
    return source.name.startswith("hyperedges")


@register("hyperedge-list", hint=_is_named_so, graphs=False, hypergraphs=True, takes=("columns", "header"))
def read_hyperedge_list(source: Source, preferred: str | None = None) -> Parsed:
    if source.stated.weight:
        raise InputError("--weight does not apply to hyperedges")
    refuse_bipartite(source.text)
    layout, rows, notes = _rows(without_brackets(source), preferred)
    columns = layout.stated_columns()
    if not columns and len(rows):
        is_stated = source.stated.format == "hyperedge-list" or _is_named_so(source)
        columns = hyperedge_columns(layout.table(rows), source.stated.r or 2, is_a_list=is_stated)
    chosen = rows.filled()
    if columns:
        if len(rows) and rows.counts.max() <= columns[-1]:
            raise InputError(f"it has no column {columns[-1] + 1}")
        chosen &= np.isin(rows.columns(), columns)
    return _parsed(layout, rows, chosen, rows.owners()[chosen], notes)


@register("incidence-list", graphs=False, hypergraphs=True, takes=("header",))
def read_incidence_list(source: Source) -> Parsed:
    layout, rows, notes = _rows(source, None)
    if (short := rows.widths < 2).any() or (~rows.filled() & (rows.columns() < 2)).any():
        raise rows.expected(int(short.argmax()), "a hyperedge and a vertex in each row")
    edge, vertex = (1, 0) if list(map(names_items, layout.names[:2])) == [False, True] else (0, 1)
    return _parsed(layout, rows, rows.columns() == vertex, rows.ids[rows.columns() == edge], notes)


def _rows(source: Source, preferred: str | None) -> tuple[Layout, Fields, list[str]]:
    separator, notes = guess_separator(source.lines, preferred)
    if separator == "\t" and not re.search(rb"(?m)^[^#%\n]*?[^\d\s#%]", source.text):
        separator = " "  # among bare numbers, a space is never part of a label
    layout, fields = Layout(source, separator, is_ragged=True), split_fields(source.text, separator)
    return layout, fields.between(layout.above, len(fields)), notes + layout.skipped()


def _parsed(layout: Layout, rows: Fields, chosen: np.ndarray, owners: np.ndarray, notes: list[str]) -> Parsed:
    labels, members = read_labels(layout.source.text, layout.separator, rows, chosen, notes)
    refuse_missing_rows(layout.source.text, len(rows), layout.above)
    parsed = hypergraph(labels, members, owners, layout.source.stated.r)
    parsed.notes += notes
    return parsed
