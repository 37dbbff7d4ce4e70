"""What the formats in XML and JSON share: safe parsing, and vertices that edges name by an id."""

import json
from collections.abc import Iterable
from itertools import chain
from typing import Any

import numpy as np
from defusedxml import DefusedXmlException, ElementTree

from kclique.graphs.formats.core.parsed import Parsed, excerpt
from kclique.graphs.formats.core.source import Source
from kclique.graphs.numbering import as_text, number_labels
from kclique.support.errors import InputError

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


def xml_graphs(source: Source, root_name: str) -> list[Parsed]:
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


def by_ids(nodes: Iterable[Any], ends: list[Any]) -> Parsed:
    """`ends` has the two ids of each edge in turn."""
    declared = dict.fromkeys(nodes)
    labels, ids = number_ids(chain(declared, ends))
    notes = [
        f"edges name undeclared nodes, such as {excerpt(name)}" for name in labels[len(declared) :][:1] if declared
    ]
    return Parsed(labels, ids[len(declared) :].reshape(-1, 2), notes)


def json_object(source: Source) -> dict[str, Any]:
    text = source.text
    try:
        document = json.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(f"it is not valid JSON ({error})") from None
    return document if isinstance(document, dict) else {}


def json_ids(document: dict[str, Any], section: str, *keys: str) -> list[Any]:
    """The values of `keys` in each record of a list. NetworkX writes a tuple as a list, which becomes its text."""
    records = document.get(section, [])
    if not isinstance(records, list):
        raise InputError(f"{section!r} must be a list")
    ids = []
    for number, record in enumerate(records, 1):
        for key in keys:
            if (
                not isinstance(record, dict)
                or type(value := record.get(key)) not in (str, int, float, list)
                or value != value
            ):
                raise InputError(f"item {number} of {section!r} needs {key!r}, as text or a number")
            ids.append(str(value) if isinstance(value, list) else value)
    return ids


def number_ids(ids: Iterable[Any]) -> tuple[list[str], np.ndarray]:
    """As `number_labels`, with each id as text."""
    distinct, numbers = number_labels(ids)
    return as_text(distinct), numbers
