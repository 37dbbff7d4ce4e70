"""GraphML. Only ids and edges are read, so attributes of a wrong type, which stop NetworkX, do no harm."""

import re
from collections.abc import Iterator
from typing import Any

import numpy as np
from defusedxml import DefusedXmlException, ElementTree

from kclique.graphs.formats.core.parsed import Parsed, excerpt
from kclique.graphs.formats.core.registry import register
from kclique.graphs.formats.core.source import Source
from kclique.support.errors import InputError

_SIGNATURE = re.compile(rb"<(\?xml|graphml|!--|!DOCTYPE(?!\s+(?i:html)))")


@register("graphml", signature=lambda source: _SIGNATURE.match(source.opening), extensions=(".graphml",))
def read_graphml(source: Source) -> Iterator[Parsed]:
    try:
        root = ElementTree.fromstring(source.raw.lstrip())
    except DefusedXmlException:
        raise InputError("it declares XML entities, which are not expanded") from None
    except (ElementTree.ParseError, LookupError, ValueError) as error:
        raise InputError(f"it is not well-formed XML ({error})") from None
    if _name(root) != "graphml":
        raise InputError(f"expected GraphML, found an XML document of {excerpt(_name(root))}")
    for child in root:
        if _name(child) == "graph":
            yield _graph(child)


def _name(element: Any) -> str:
    return element.tag.rpartition("}")[2]


def _graph(graph: Any) -> Parsed:
    """The graph with those nested in its nodes."""
    namespace = graph.tag.removesuffix("graph")
    if next(graph.iter(f"{namespace}hyperedge"), None) is not None:
        raise InputError("GraphML's hyperedges are not supported; use HIF or a hyperedge list")
    index: dict[str, int] = {}

    def vertex(element: Any, attribute: str) -> int:
        if attribute not in element.attrib:
            raise InputError(f"a GraphML {_name(element)} has no {attribute}")
        return index.setdefault(element.attrib[attribute], len(index))

    for node in graph.iter(f"{namespace}node"):
        vertex(node, "id")
    declared = len(index)
    ends = [vertex(edge, end) for edge in graph.iter(f"{namespace}edge") for end in ("source", "target")]
    labels = list(index)
    notes = [f"edges name undeclared nodes, such as {excerpt(name)}" for name in labels[declared:][:1]]
    return Parsed(labels, np.array(ends, dtype=np.int64).reshape(-1, 2), notes)
