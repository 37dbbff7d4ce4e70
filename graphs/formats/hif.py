"""The Hypergraph Interchange Format: JSON that lists which node lies in which edge."""

import numpy as np

from kclique.graphs.formats.core.labels import merge_equivalent
from kclique.graphs.formats.core.markup import json_ids, json_object, number_ids
from kclique.graphs.formats.core.parsed import Parsed, hypergraph
from kclique.graphs.formats.core.registry import register
from kclique.graphs.formats.core.source import Source
from kclique.graphs.numbering import number_labels
from kclique.support.errors import InputError


def _is_hif(source: Source) -> bool:
    return source.name.endswith(".hif.json") or (source.opening.startswith(b"{") and b'"incidences"' in source.text)


@register("hif", signature=_is_hif, extensions=(".hif",), graphs=False, hypergraphs=True)
def read_hif(source: Source) -> Parsed:
    document = json_object(source)
    if "incidences" not in document:
        raise InputError("it is JSON but not HIF, which has a list of 'incidences'")
    declared = json_ids(document, "nodes", "node")
    labels, nodes = merge_equivalent(*number_ids(declared + json_ids(document, "incidences", "node")))
    edges, owners = number_labels(json_ids(document, "incidences", "edge"))
    if all(isinstance(edge, str) for edge in edges):
        owners = merge_equivalent(edges, owners)[1]
    return hypergraph(labels, nodes[len(declared) :].astype(np.int64), owners, source.stated.r)
