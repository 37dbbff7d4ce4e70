"""What the formats in XML and JSON share: vertices that edges name by an id, and the records of JSON."""

import json
from collections.abc import Iterable
from itertools import chain
from typing import Any

import numpy as np

from kclique.graphs.formats.core.parsed import Parsed
from kclique.graphs.formats.core.source import Source
from kclique.graphs.numbering import as_text, number_labels
from kclique.graphs.text.fields import excerpt
from kclique.support.errors import InputError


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
