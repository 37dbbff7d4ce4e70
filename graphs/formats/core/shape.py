"""The check that the first two columns of a table are its edges. Each sign that they are not is a refusal."""

import re
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from kclique.graphs.formats.core.fields import Fields, is_whole
from kclique.graphs.formats.core.headers import entry_value, is_number, named_columns
from kclique.graphs.formats.core.parsed import excerpt, quantity
from kclique.graphs.formats.core.rivals import rival_columns

LIST_MARKS = re.compile(r"[\s,;|\[\]{}()'\"]+")  # between the neighbours that one field lists
_ROWS_LOOKED_AT = 1000
_MOST_COLUMNS = 12


class Doubt(NamedTuple):
    cause: str
    remedy: str


@dataclass
class Table:
    sample: Fields  # the first rows below the header, with all their columns
    size: int  # of all those rows

    def pick(self, rows: np.ndarray) -> list[list[str]]:
        """Some of these rows, without the attributes that NetworkX writes after the ends."""
        picked = self.sample.rows(rows[:: 1 + len(rows) // _ROWS_LOOKED_AT])
        return [row[: next((i for i, cell in enumerate(row) if i > 1 and cell[:1] == "{"), None)] for row in picked]

    @cached_property
    def rows(self) -> list[list[str]]:
        return self.pick(np.arange(min(len(self.sample), _ROWS_LOOKED_AT - 1)))

    @cached_property
    def grid(self) -> np.ndarray:
        """The words of the first columns that every row has: (rows, columns)."""
        width = min(int(self.sample.counts.min()), *map(len, self.rows), _MOST_COLUMNS)
        return self.sample.ids[self.sample.starts[:-1, None] + np.arange(width)]

    def words(self, ids: np.ndarray) -> set[str]:
        return {self.sample.words[word] for word in np.unique(ids)}

    @cached_property
    def heads(self) -> set[str]:
        """The first column, if no label is in it twice."""
        heads = self.words(self.grid[:, 0])
        return heads if len(heads) == len(self.sample) else set()


def shape_doubt(sample: Fields, size: int, is_a_list: bool = False) -> Doubt | None:
    """The first sign. `is_a_list`: the user says that it is an edge list, so only its columns can be in doubt."""
    table = Table(sample, size)
    signs = () if is_a_list else (_split_brackets, _square, _long_rows, _tagged, _neighbours, _ragged)
    return next(filter(None, (sign(table) for sign in (*signs, _other_columns) if len(sample))), None)


def _split_brackets(table: Table) -> Doubt | None:
    for line, row in zip(table.sample.lines, table.rows, strict=False):
        for place, cell in enumerate(row[:2]):
            later = "".join(row[place + 1 :])
            if cell == "{}" or any(
                cell[1:] and cell.count(a) > cell.count(b) and b in later for a, b in ("()", "[]", "{}")
            ):
                return Doubt(
                    f"line {line}: the brackets of {excerpt(cell)} are split between fields, or hold no label",
                    "put such labels in double quotes, or for lists of neighbours pass --format adjacency-list",
                )
    return None


def _square(table: Table) -> Doubt | None:
    """With or without a row and a column of names."""
    width = len(table.rows[-1])
    sides = [n for n in (width, width - 1) if n >= 3 and table.size in (n, n + 1)]
    is_binary = table.size > 3 and width > 2 and {cell for row in table.rows for cell in row} <= {"0", "1"}
    if is_binary or any(_is_matrix(table.rows[table.size - n :], n) for n in sides):
        return Doubt("it looks like an adjacency matrix", "pass --format adjacency-matrix")
    return None


def _is_matrix(rows: list[list[str]], n: int) -> bool:
    """A few weighted edges make a square too."""
    cells = [[entry_value(cell) for cell in row[-n:]] for row in rows[:50]]
    if any(len(row) < n or None in row for row in cells):
        return False
    if n > 5 or len(rows) < n:
        return n > 5
    matrix = np.array(cells, dtype=float)
    ends = np.sort(matrix[:, :2])
    are_edges = (ends == np.floor(ends)).all() and (ends[:, 0] < ends[:, 1]).all() and len(np.unique(ends, axis=0)) == n
    is_symmetric = (matrix == matrix.T).all() and (n > 3 or not are_edges)
    return bool(is_symmetric or not matrix.diagonal().any() or np.isin(matrix, (0, 1)).all())


def _long_rows(table: Table) -> Doubt | None:
    """All sources in one row and all targets in the next; a header or the weights may be a third."""
    rows, width = table.rows[:2], len(table.rows[0])
    cells = [cell for row in rows for cell in row[1:]]
    is_one_kind = all(map(_is_integer, cells)) or (not any(map(is_number, cells)) and len(set(cells)) < len(cells))
    if table.size > 3 or width <= max(table.size, 2) or len(rows[-1]) != width or not is_one_kind:
        return None
    across = {frozenset(edge) for edge in zip(*rows, strict=True) if len(set(edge)) == 2}
    is_named = named_columns([row[0] for row in rows]) is not None
    are_small = all(is_whole(cell) and int(cell) < 5 * width for cell in cells)
    is_likelier = rows[0][0] == rows[0][1] or len(frozenset().union(*across)) <= width or (width > 3 and are_small)
    if width > 4 or (len(across) == width and is_likelier) or is_named:
        return Doubt(f"it has {quantity(table.size, 'long row')} of {width} fields", "transpose it, to an edge a line")
    return None


def _is_integer(cell: str) -> bool:
    return is_number(cell) and float(cell.replace(",", ".")).is_integer()


def _tagged(table: Table) -> Doubt | None:
    if len(first := table.rows[0]) > 2 and re.fullmatch("<?[-=]+>?|<", first[1]):
        return Doubt("a dash or an arrow stands between the labels", "pass --columns 1,3")
    tags = table.words(table.grid[:, 0])
    if {"v", "e"} <= tags <= set("tveun") and len(table.rows[-1]) > 2 and is_whole(table.rows[-1][1]):
        return Doubt("its lines start with tags such as v and e", "keep only the e lines, and pass --columns 2,3")
    return None


def _neighbours(table: Table) -> Doubt | None:
    """An adjacency list whose rows are equally long: a regular graph's, or one with its lists in one field."""
    rows, heads = table.rows, table.heads
    seconds = [row[1].partition(" # ")[0].strip() for row in rows if len(row) > 1]
    listed = [piece for cell in seconds if LIST_MARKS.search(cell) for piece in LIST_MARKS.split(cell) if piece]
    leads = [re.split(" ?(?::|->)", row[0], maxsplit=1) for row in rows]
    is_list = all(len(lead) == 2 for lead in leads) and len(names := {lead[0] for lead in leads}) == len(rows)
    is_list = is_list and all(":" not in cell for cell in seconds)
    is_list = is_list and (not names.isdisjoint(seconds) or all(re.match(r"\s|\d*$", lead[1]) for lead in leads))
    is_list |= len(rows) > 1 and 3 * sum(piece in heads for piece in listed) > len(listed)
    if heads and len(rows) > 2 and all(2 < len(set(row)) == len(row) and heads.issuperset(row) for row in rows):
        arcs = {(row[0], cell) for row in rows for cell in row[1:]}
        is_list |= len(rows[0]) > 3 or not is_number(rows[0][0]) or all((v, u) in arcs for u, v in arcs)
    return Doubt("each line seems to list neighbours", "pass --format adjacency-list") if is_list else None


def _ragged(table: Table) -> Doubt | None:
    """Rows of several lengths, whose further fields are labels rather than a weight or a remark."""
    widths = table.sample.widths
    wide = table.pick(np.flatnonzero(widths > 2)) if widths.min() < widths.max() else []
    lengths = {len(list(filter(None, row))) for row in [*wide, *table.pick(np.flatnonzero(widths == widths.min()))]}
    further = [cell for row in wide for cell in row[2:] if cell]
    if len(lengths) < 2 or not further:
        return None
    labels = table.words(table.grid[:, :2])
    if all(map(is_number, labels)):
        are_labels = all(map(_is_integer, further))
        if not table.heads:  # no adjacency list, so hyperedges or weights that some rows lack
            is_repetitive = 2 * len(set(further)) <= min(len(further), len(labels))
            are_weights = is_repetitive or any(row[2] in row[:2] for row in wide if row[2:])
            are_labels &= 2 * sum(map(labels.__contains__, further)) > len(further)
            are_labels &= max(lengths) > 4 or not are_weights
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


def _other_columns(table: Table) -> Doubt | None:
    if pair := rival_columns(table.grid, table.sample.words):
        first, second = pair[0] + 1, pair[1] + 1
        spaces = ", or quote labels that have spaces" if table.grid.shape[1] > 3 and second - first > 1 else ""
        return Doubt(
            f"columns {first} and {second} look more like edges than 1 and 2",
            f"pass --columns {first},{second}{spaces}",
        )
    return None
