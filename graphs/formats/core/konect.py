"""What the opening comment of a KONECT file says about its rows."""

import re

import numpy as np

from kclique.graphs.formats.core.cells import is_number
from kclique.graphs.formats.core.fields import Fields, split_fields
from kclique.graphs.formats.core.parsed import Parsed, quantity
from kclique.support.errors import InputError

# The other kinds of weight are signs and ratings, of which -1 is one like any other.
_WITH_REMOVALS = re.compile(rb"(?m)^ *% *(a?sym)[ \t]+(dynamic|unweighted|positive)\s")
_BIPARTITE = re.compile(rb"(?mi)^ *% *bip\s")


def apply_konect(text: bytes, rows: Fields, parsed: Parsed) -> None:
    """In a dynamic network a weight of -1 removes an edge. Keep those that the last event leaves in place."""
    if _BIPARTITE.search(text, 0, 4000):
        raise InputError("KONECT's bipartite files number both sides from 1, so a label names two vertices")
    if not (kind := _WITH_REMOVALS.search(text, 0, 4000)) or b"-1" not in text:
        return
    events = split_fields(text, columns=(2, 3))
    events = events.select(np.isin(events.lines, rows.lines))
    values = np.array([float(word.replace(",", ".")) if is_number(word) else 0 for word in events.words] + [0])
    weights, times = (
        values[np.where(events.counts > place, np.append(events.ids, [0, 0])[events.starts[:-1] + place], -1)]
        for place in (0, 1)
    )
    edges = np.sort(parsed.edges) if kind[1] == b"sym" else parsed.edges
    keys = edges[:, 0].astype(np.int64) << 32 | edges[:, 1]
    order = np.lexsort((times, keys))
    last = order[np.diff(keys[order], append=-1) != 0]
    parsed.edges = edges[last[weights[last] != -1]]
    if removed := len(last) - len(parsed.edges):
        parsed.notes.append(f"a last weight of -1 removed {quantity(removed, 'edge')}")
