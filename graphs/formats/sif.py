"""Cytoscape's SIF: a vertex, a relation, and the vertices that it leads to. Tabs separate them, if there is one."""

from kclique.graphs.formats.core.comments import refuse_hidden_rows
from kclique.graphs.formats.core.labels import neighbour_lists, refuse_odd_spaces
from kclique.graphs.formats.core.parsed import Parsed
from kclique.graphs.formats.core.registry import register
from kclique.graphs.formats.core.source import Source
from kclique.graphs.text.fields import split_fields


@register("sif", extensions=(".sif",))
def read_sif(source: Source) -> Parsed:
    separator = "\t" if b"\t" in source.text else " "
    rows = split_fields(source.text, separator)
    refuse_odd_spaces(source.text, separator, rows.words)
    if (short := rows.widths == 2).any():
        raise rows.expected(int(short.argmax()), "'VERTEX RELATION VERTEX ...' (for pairs, pass --format edge-list)")
    refuse_hidden_rows(source.text, separator, rows.words, None)  # here, a known relation shows a row too
    return neighbour_lists(source.text, separator, rows, 2, [])
