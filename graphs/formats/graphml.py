"""GraphML. NetworkX's reader stops at an attribute of a wrong type, and expands XML entities."""

import re

from kclique.graphs.formats.core.markup import xml_graphs
from kclique.graphs.formats.core.parsed import Parsed
from kclique.graphs.formats.core.registry import register
from kclique.graphs.formats.core.source import Source

_SIGNATURE = re.compile(rb"<(\?xml|graphml|!--|!DOCTYPE(?!\s+(?i:html)))")


@register("graphml", signature=lambda source: _SIGNATURE.match(source.opening), extensions=(".graphml", ".graphmlz"))
def read_graphml(source: Source) -> list[Parsed]:
    return xml_graphs(source, "graphml")
