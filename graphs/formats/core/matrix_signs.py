"""Signs that a table is a matrix, or an edge list on its side."""

import numpy as np

from kclique.graphs.formats.core.fields import is_whole
from kclique.graphs.formats.core.headers import entry_value, is_integer, is_number, named_columns
from kclique.graphs.formats.core.parsed import quantity
from kclique.graphs.formats.core.table import Doubt, Table


def square(table: Table) -> Doubt | None:
    """With or without a row and a column of names."""
    width = len(table.rows[-1])
    sides = [n for n in (width, width - 1) if n >= 3 and table.size in (n, n + 1)]
    is_binary = table.size > 3 and width > 2 and {cell for row in table.rows for cell in row} <= {"0", "1"}
    # An oblong one is mostly zeros, in the columns that would be the ends as well.
    zeros = np.array(
        [
            [cell != "" and entry_value(cell) == 0 for cell in row[1:width]]
            for row in table.rows[:50]
            if len(row) >= width
        ]
    )
    is_oblong = width > 5 and len(zeros) > 3 and min(zeros[:, 0].mean(), zeros.mean()) > 0.3
    if is_binary or is_oblong or any(_is_matrix(table.rows[table.size - n :], n) for n in sides):
        return Doubt("it looks like an adjacency matrix", "pass --format adjacency-matrix")
    return None


def _is_matrix(rows: list[list[str]], n: int) -> bool:
    """A few weighted edges make a square too."""
    cells = [[entry_value(cell) for cell in row[-n:]] for row in rows[:50]]
    if n > 5:  # a dash or `inf` may stand for no edge
        return all(len(row) == n for row in cells) and not _has_text(rows, n)
    if len(rows) < n or any(len(row) < n or None in row for row in cells):
        return False
    matrix = np.array(cells, dtype=float)
    ends = np.sort(matrix[:, :2])
    are_edges = (ends == np.floor(ends)).all() and (ends[:, 0] < ends[:, 1]).all() and len(np.unique(ends, axis=0)) == n
    is_symmetric = (matrix == matrix.T).all() and (n > 3 or not are_edges)
    return bool(is_symmetric or not matrix.diagonal().any() or np.isin(matrix, (0, 1)).all())


def _has_text(rows: list[list[str]], n: int) -> bool:
    """Whether the entries hold more words than a mark for no edge and one for the diagonal."""
    return len({cell for row in rows[:50] for cell in row[-n:] if entry_value(cell) is None}) > 2


def long_rows(table: Table) -> Doubt | None:
    """All sources in one row and all targets in the next; a header or the weights may be a third."""
    rows, width = table.rows[:2], len(table.rows[0])
    cells = [cell for row in rows for cell in row[1:]]
    is_one_kind = all(map(is_integer, cells)) or (not any(map(is_number, cells)) and len(set(cells)) < len(cells))
    if (
        table.size > min(max(3, width // 4), 6)
        or width <= max(table.size, 2)
        or len(rows[-1]) != width
        or not is_one_kind
    ):
        return None
    across = {frozenset(edge) for edge in zip(*rows, strict=True) if len(set(edge)) == 2}
    is_named = named_columns([row[0] for row in rows]) is not None
    are_small = all(is_whole(cell) and int(cell) < 5 * width for cell in cells)
    is_likelier = rows[0][0] == rows[0][1] or len(frozenset().union(*across)) <= width or (width > 3 and are_small)
    if width > 4 or (len(across) == width and is_likelier) or is_named:
        return Doubt(f"it has {quantity(table.size, 'long row')} of {width} fields", "transpose it, to an edge a line")
    return None
