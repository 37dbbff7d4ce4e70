"""Signs that the rows of a table list neighbours or hyperedges."""

import re

import numpy as np

from kclique.graphs.formats.core.headers import is_integer, is_number
from kclique.graphs.formats.core.table import Doubt, Table

LIST_MARKS = re.compile(r"[\s,;|\[\]{}()'\"]+")  # between the neighbours that one field lists
_PADDING = {"-1", "NA", "nan"}


def equal_lists(table: Table) -> Doubt | None:
    """An adjacency list whose rows need not differ in length."""
    seconds = [row[1].partition(" # ")[0].strip() for row in table.rows if len(row) > 1]
    listed = [piece for cell in seconds if LIST_MARKS.search(cell) for piece in LIST_MARKS.split(cell) if piece]
    is_in_one_field = len(table.rows) > 1 and 3 * sum(piece in table.heads for piece in listed) > len(listed)
    if is_in_one_field or _has_leads(table.rows, seconds) or _is_regular(table):
        return Doubt("each line seems to list neighbours", "pass --format adjacency-list")
    return None


def _has_leads(rows: list[list[str]], seconds: list[str]) -> bool:
    """Whether each row starts with another vertex and a colon or an arrow, which are no part of a label."""
    leads = [re.split(" ?(?::|->)", row[0], maxsplit=1) for row in rows]
    names = {lead[0] for lead in leads if len(lead) == 2}
    if len(names) < len(rows) or any(":" in cell for cell in seconds):
        return False
    return not names.isdisjoint(seconds) or all(re.match(r"\s|\d*$", lead[1]) for lead in leads)


def _is_regular(table: Table) -> bool:
    """Whether every field is a vertex with a row of its own, as for a regular graph, or in padded rows."""
    rows = [[cell for cell in row if cell not in _PADDING] for row in table.rows]
    if len(rows) < 3 or not all(0 < len(set(row)) == len(row) and table.heads.issuperset(row) for row in rows):
        return False
    if (width := max(map(len, rows))) != 3:
        return width > 3
    if len(rows) == len({frozenset(row[:2]) for row in rows}) == 3:
        return False  # a triangle in either reading
    arcs = {(row[0], cell) for row in rows for cell in row[1:]}  # or a weighted cycle, unless they are symmetric
    return not is_number(rows[0][0]) or all((v, u) in arcs for u, v in arcs)


def ragged_lists(table: Table) -> Doubt | None:
    """Rows of several lengths, whose further fields are labels rather than a weight or a remark."""
    widths = table.sample.widths
    wide = table.pick(np.flatnonzero(widths > 2)) if widths.min() < widths.max() else []
    lengths = {len(list(filter(None, row))) for row in [*wide, *table.pick(np.flatnonzero(widths == widths.min()))]}
    further = [cell for row in wide for cell in row[2:] if cell]
    if len(lengths) < 2 or not further:
        return None
    labels = table.words(table.grid[:, :2])
    if all(map(is_number, labels)):
        are_labels = all(map(is_integer, further))
        if not table.heads:  # no adjacency list, so hyperedges or weights that some rows lack
            is_repetitive = 2 * len(set(further)) <= min(len(further), len(labels))
            are_weights = is_repetitive or any(row[2] in row[:2] for row in wide if row[2:])
            share = sum(map(labels.__contains__, further)) / len(further)
            are_labels &= share > 0.2 if max(lengths) > 4 else share > 0.5 and not are_weights
    else:
        further = [cell for cell in further if not is_number(cell)]
        are_labels = 4 * sum(map(labels.__contains__, further)) > len(further)
        are_labels |= bool(table.heads) and max(lengths) > 3 and len(set(further)) == len(further) > 0
    if not are_labels:
        return None
    return Doubt(
        f"its rows have {min(lengths)} to {max(lengths)} labels",
        "pass --format adjacency-list for lists of neighbours "
        "(--format metis if line i lists those of vertex i) or -r R for hyperedges, or quote labels that have spaces",
    )
