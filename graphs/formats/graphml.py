"""GraphML, and Gephi's GEXF of any version: nodes and edges are the same elements in both.

NetworkX's readers expand XML entities, stop at an attribute of a wrong type, and know only some versions of GEXF.
"""

import re
from itertools import chain
from typing import Any

from defusedxml import DefusedXmlException, ElementTree

from kclique.graphs.formats.core.markup import by_ids
from kclique.graphs.formats.core.parsed import Parsed
from kclique.graphs.formats.core.registry import register
from kclique.graphs.formats.core.source import Source
from kclique.graphs.text.fields import excerpt
from kclique.support.errors import InputError

_XML = re.compile(rb"<(\?xml|graphml|!--|!DOCTYPE(?!\s+(?i:html)))")
_GEXF = re.compile(rb"(?s)\s*(<[?!].{0,2000})?<gexf\b")
_ID_ATTRIBUTES = {"node": ("id",), "edge": ("source", "target")}


class _Ids:
    """What the parser reports to, in place of a tree, which would take ten times the file's size."""

    def __init__(self) -> None:
        self.graphs: list[dict[str, list[Any]]] = []  # the ids in each kind of element; None where one is missing
        self.root, self.depth, self.has_hyperedges = "", 0, False
        self._wanted: dict[str, tuple[list[Any], tuple[str, ...]]] = {}

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        self.depth += 1
        if self.depth > 2 and (wanted := self._wanted.get(tag)):
            wanted[0].extend(map(attributes.get, wanted[1]))
            return
        name = tag.rpartition("}")[2]
        self.root, self.has_hyperedges = self.root or name, self.has_hyperedges or name == "hyperedge"
        if self.depth == 2:
            ids: dict[str, list[Any]] = {kind: [] for kind in _ID_ATTRIBUTES if name == "graph"}
            self._wanted = {tag.removesuffix(name) + kind: (ids[kind], _ID_ATTRIBUTES[kind]) for kind in ids}
            self.graphs += [ids] if ids else []

    def end(self, _tag: str) -> None:
        self.depth -= 1


@register("graphml", signature=lambda source: _XML.match(source.opening), extensions=(".graphml", ".graphmlz"))
def read_graphml(source: Source) -> list[Parsed]:
    return _graphs(source, "graphml")


@register("gexf", signature=lambda source: _GEXF.match(source.text), extensions=(".gexf",))
def read_gexf(source: Source) -> list[Parsed]:
    return _graphs(source, "gexf")


def _graphs(source: Source, root_name: str) -> list[Parsed]:
    """Each `graph` under the root, with those nested in its nodes. Only ids are read, so no attribute can be wrong."""
    parser = ElementTree.XMLParser(target=(found := _Ids()))
    try:
        parser.feed((source.text if source.stated.skip else source.raw).lstrip())
        parser.close()
    except DefusedXmlException:
        raise InputError("it declares XML entities, which are not expanded") from None
    except (ElementTree.ParseError, LookupError, ValueError) as error:
        raise InputError(f"it is not well-formed XML ({error})") from None
    if found.root != root_name:
        raise InputError(
            f"expected <{root_name}>, found an XML document of {excerpt(found.root)}; save it as an edge list"
        )
    if found.has_hyperedges:
        raise InputError("GraphML's hyperedges are not supported; use HIF or a hyperedge list")
    for kind, ids in chain.from_iterable(graph.items() for graph in found.graphs):
        if None in ids:
            raise InputError(f"a <{kind}> has no {_ID_ATTRIBUTES[kind][ids.index(None) % len(_ID_ATTRIBUTES[kind])]}")
    return [by_ids(graph["node"], graph["edge"]) for graph in found.graphs]
