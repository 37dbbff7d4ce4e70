"""Gephi's GEXF, of any version. NetworkX's reader knows only some, and expands XML entities."""

import re

from kclique.graphs.formats.core.markup import xml_graphs
from kclique.graphs.formats.core.parsed import Parsed
from kclique.graphs.formats.core.registry import register
from kclique.graphs.formats.core.source import Source

_SIGNATURE = re.compile(rb"(?s)\s*(<[?!].{0,2000})?<gexf\b")


@register("gexf", signature=lambda source: _SIGNATURE.match(source.text), extensions=(".gexf",))
def read_gexf(source: Source) -> list[Parsed]:
    return xml_graphs(source, "gexf")
