"""Node-link JSON, as NetworkX and D3 write it. NetworkX's reader knows neither D3's positions nor both list names."""

import re

from kclique.graphs.formats.core.markup import by_ids, json_ids, json_object
from kclique.graphs.formats.core.parsed import Parsed
from kclique.graphs.formats.core.registry import register
from kclique.graphs.formats.core.source import Source
from kclique.support.errors import InputError


@register("node-link", signature=lambda source: re.match(rb'\{\s*["}]', source.opening), extensions=(".json",))
def read_node_link(source: Source) -> Parsed:
    document = json_object(source)
    sections = [name for name in ("edges", "links") if name in document]
    if not sections:
        raise InputError("it is JSON but neither node-link, which has 'edges' or 'links', nor HIF ('incidences')")
    ends = [end for name in sections for end in json_ids(document, name, "source", "target")]
    records = document.get("nodes")
    records = records if isinstance(records, list) else []
    first = records[0] if records and isinstance(records[0], dict) else {}
    key = next((key for key in ("id", "key", "name") if key in first), None)
    nodes = json_ids(document, "nodes", key) if key else list(range(len(records) if first else 0))
    if all(type(end) is int and 0 <= end < len(nodes) for end in ends) and not set(nodes).issuperset(ends):
        # D3 names a node by its place in the list, and lets names repeat.
        nodes = nodes if len(set(nodes)) == len(nodes) else list(range(len(nodes)))
        ends = [nodes[end] for end in ends]
    return by_ids(nodes, ends)
