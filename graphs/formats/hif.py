"""The Hypergraph Interchange Format: JSON that lists which node lies in which edge."""

import json
import re
from typing import Any

import numpy as np

from kclique.graphs.formats.core.parsed import Parsed, hypergraph
from kclique.graphs.formats.core.registry import register
from kclique.graphs.formats.core.source import Source
from kclique.support.errors import InputError


def _is_json(source: Source) -> object:
    return re.match(rb'\{\s*["}]', source.opening)


@register("hif", signature=_is_json, extensions=(".hif", ".json"), graphs=False, hypergraphs=True)
def read_hif(source: Source) -> Parsed:
    text = source.text
    try:
        document = json.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(f"it is not valid JSON ({error})") from None
    if not isinstance(document, dict) or "incidences" not in document:
        raise InputError("it is JSON but not HIF, which has a list of 'incidences'")
    nodes = _numbered(_ids(document, "nodes", "node") + _ids(document, "incidences", "node"))
    owners = _ids(document, "incidences", "edge")
    edges = _numbered(owners)
    labels = [str(node) for node in nodes]
    if len(set(labels)) < len(labels):
        raise InputError("a node's id is written both as a number and as text")
    members = np.array([nodes[node] for node in _ids(document, "incidences", "node")], dtype=np.int64)
    return hypergraph(labels, members, np.array([edges[edge] for edge in owners], dtype=np.int64), source.r)


def _ids(document: dict[str, Any], section: str, key: str) -> list[str | int]:
    records = document.get(section, [])
    if not isinstance(records, list):
        raise InputError(f"{section!r} must be a list")
    for number, record in enumerate(records, 1):
        if not isinstance(record, dict) or type(record.get(key)) not in (str, int):
            raise InputError(f"item {number} of {section!r} needs {key!r}, as text or a whole number")
    return [record[key] for record in records]


def _numbered(ids: list[str | int]) -> dict[str | int, int]:
    return {name: number for number, name in enumerate(dict.fromkeys(ids))}
