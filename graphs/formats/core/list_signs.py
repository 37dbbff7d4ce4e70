"""Signs that the rows of a table list neighbours or hyperedges."""

import re

import numpy as np

from kclique.graphs.formats.core.headers import is_integer, is_number
from kclique.graphs.formats.core.table import Doubt, Table

LIST_MARKS = re.compile(r"[\s,;|\[\]{}()'\"]+")  # between the neighbours that one field lists
_PADDING = {"-1", "NA", "nan"}


def equal_lists(table: Table) -> Doubt | None:
    """An adjacency list whose rows are equally long: a regular graph's, or one with its lists in one field."""
    rows, heads = table.rows, table.heads
    seconds = [row[1].partition(" # ")[0].strip() for row in rows if len(row) > 1]
    listed = [piece for cell in seconds if LIST_MARKS.search(cell) for piece in LIST_MARKS.split(cell) if piece]
    leads = [re.split(" ?(?::|->)", row[0], maxsplit=1) for row in rows]
    is_list = all(len(lead) == 2 for lead in leads) and len(names := {lead[0] for lead in leads}) == len(rows)
    is_list = is_list and all(":" not in cell for cell in seconds)
    is_list = is_list and (not names.isdisjoint(seconds) or all(re.match(r"\s|\d*$", lead[1]) for lead in leads))
    is_list |= len(rows) > 1 and 3 * sum(piece in heads for piece in listed) > len(listed)
    rows = [[cell for cell in row if cell not in _PADDING] for row in rows]
    if heads and len(rows) > 2 and all(0 < len(set(row)) == len(row) and heads.issuperset(row) for row in rows):
        arcs = {(row[0], cell) for row in rows for cell in row[1:]}
        width = max(map(len, rows))
        is_triangle = len(rows) == len({frozenset(row[:2]) for row in rows}) == 3  # in either reading
        is_list |= width > 3 or (
            width == 3 and not is_triangle and (not is_number(rows[0][0]) or all((v, u) in arcs for u, v in arcs))
        )
    return Doubt("each line seems to list neighbours", "pass --format adjacency-list") if is_list else None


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
