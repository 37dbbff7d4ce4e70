"""What the opening comment of a KONECT file says about its rows."""

import re

import numpy as np

from kclique.graphs.formats.core.parsed import Parsed, quantity
from kclique.graphs.text.cells import entry_value
from kclique.graphs.text.fields import Fields, split_column
from kclique.support.errors import InputError

# The other kinds of weight are signs and ratings, of which -1 is one like any other.
_WITH_REMOVALS = re.compile(rb"(?m)^ *% *(a?sym)[ \t]+(dynamic|unweighted|positive)\s")
_BIPARTITE = re.compile(rb"(?mi)^ *% *bip\s")


def refuse_bipartite(text: bytes) -> None:
    if _BIPARTITE.search(text, 0, 4000):
        raise InputError("KONECT's bipartite files number both sides from 1, so a label names two vertices")


def apply_removals(text: bytes, separator: str, rows: Fields, parsed: Parsed) -> None:
    """In a dynamic network a weight of -1 removes an edge. Keep those that the last event leaves in place."""
    if not (kind := _WITH_REMOVALS.search(text, 0, 4000)) or b"-1" not in text:
        return
    separator = separator.replace("\t", " ")  # KONECT mixes tabs and spaces
    weights, times = (_numbers(split_column(text, separator, place, rows)) for place in (2, 3))
    edges = np.sort(parsed.edges) if kind[1] == b"sym" else parsed.edges
    keys = edges[:, 0].astype(np.int64) << 32 | edges[:, 1]
    order = np.lexsort((times, keys))
    last = order[np.diff(keys[order], append=-1) != 0]
    parsed.edges = edges[last[weights[last] != -1]]
    if removed := len(last) - len(parsed.edges):
        parsed.notes.append(f"a last weight of -1 removed {quantity(removed, 'edge')}")


def _numbers(column: Fields) -> np.ndarray:
    """A row without a number gets 0."""
    numbers = np.zeros(len(column))
    numbers[column.counts > 0] = np.array([entry_value(word) or 0 for word in column.words])[column.ids]
    return numbers
