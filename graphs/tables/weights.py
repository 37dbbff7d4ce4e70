"""Columns in which 0 means that a row is no edge."""

from collections.abc import Callable, Sequence

import numpy as np

from kclique.graphs.tables.ambiguity import Readings
from kclique.graphs.tables.names import says_presence
from kclique.graphs.tables.table import Table
from kclique.graphs.text.cells import weight_value
from kclique.graphs.text.fields import excerpt
from kclique.support.errors import InputError


def rows_with_edges(
    words: list[str], ids: np.ndarray, place: int, ends: Sequence[int], locate: Callable[[int], str]
) -> np.ndarray:
    """Which rows are edges by the stated column `place`, whose cells are `words[ids]`. `locate` names a row."""
    if place in ends:
        raise InputError(f"column {place + 1} cannot hold both the weight and a vertex; state the vertices' columns")
    values = np.array(list(map(weight_value, words)), dtype=float)[ids]
    for row in np.flatnonzero(np.isnan(values))[:1]:
        raise InputError(f"{locate(row)}: expected a weight, found {excerpt(words[ids[row]])}")
    return values != 0


def lists_all_pairs(edges: np.ndarray) -> bool:
    """Whether nearly every pair of vertices is listed, or of the two sides, if the ends share no vertex."""
    one, other = (np.bincount(edges[:, end], minlength=edges.max() + 1) > 0 for end in (0, 1))
    n, sides = int((one | other).sum()), (int(one.sum()), int(other.sum()))
    needed = 0.95 * (n * (n - 1) / 2 if (one & other).any() else sides[0] * sides[1])
    return min(sides) > 1 and len(edges) >= needed and len(np.unique(np.sort(edges) @ [1 << 32, 1])) >= needed


def check_weights(table: Table, ends: Sequence[int], is_full: bool) -> None:
    """Refuse where a weight of 0 seems to mean "no edge": all pairs are listed (`is_full`), or the header says so."""
    for place, column in enumerate(table.columns):
        if place not in ends and (is_full or says_presence(table.names[place:])) and not column.is_index:
            values = list(map(weight_value, table.labels(place)))
            if 0 in values and None not in values and any(values):
                readings: Readings = {"no edge at 0": {"weight": place + 1}, "an edge in every row": {"weight": False}}
                raise table.refusal(f"column {place + 1} seems to say which of the listed pairs are edges", readings)
