"""What the formats in XML and JSON share: safe parsing, and vertices that edges name by an id."""

import json
from collections.abc import Iterable
from itertools import chain
from typing import Any

from defusedxml import DefusedXmlException, ElementTree

from kclique.graphs.formats.core.parsed import Parsed, excerpt
from kclique.graphs.formats.core.source import Source
from kclique.graphs.numbering import number_labels
from kclique.support.errors import InputError


def xml_graphs(source: Source, root_name: str) -> list[Parsed]:
    """Each `graph` under the root, with those nested in its nodes. Only ids are read, so no attribute can be wrong."""
    try:
        root = ElementTree.fromstring((source.text if source.stated.skip else source.raw).lstrip())
    except DefusedXmlException:
        raise InputError("it declares XML entities, which are not expanded") from None
    except (ElementTree.ParseError, LookupError, ValueError) as error:
        raise InputError(f"it is not well-formed XML ({error})") from None
    if (name := root.tag.rpartition("}")[2]) != root_name:
        raise InputError(f"expected <{root_name}>, found an XML document of {excerpt(name)}; save it as an edge list")
    if root.find(".//{*}hyperedge") is not None:
        raise InputError("GraphML's hyperedges are not supported; use HIF or a hyperedge list")
    return [
        by_ids(_attributes(graph, "node", "id"), _attributes(graph, "edge", "source", "target"))
        for graph in root.iterfind("{*}graph")
    ]


def _attributes(graph: Any, tag: str, *names: str) -> list[str]:
    try:
        return [element.attrib[name] for element in graph.iter(graph.tag.removesuffix("graph") + tag) for name in names]
    except KeyError as error:
        raise InputError(f"a <{tag}> has no {error.args[0]}") from None


def by_ids(nodes: Iterable[str], ends: list[str]) -> Parsed:
    """`ends` has the two ids of each edge in turn."""
    declared = dict.fromkeys(nodes)
    labels, ids = number_labels(chain(declared, ends))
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


def as_labels(ids: list[Any]) -> list[str]:
    spelling = {one: str(one) for one in dict.fromkeys(ids)}
    if len(set(spelling.values())) < len(spelling):
        raise InputError("a node's id is written both as a number and as text")
    return list(map(spelling.__getitem__, ids))
