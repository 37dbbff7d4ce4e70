"""What shows that a table is no list of edges, or that some of its rows are none."""

import re

import numpy as np

from kclique.graphs.tables.ambiguity import positions
from kclique.graphs.tables.column_choice import check_first_two
from kclique.graphs.tables.names import named_pairs
from kclique.graphs.tables.table import Table
from kclique.graphs.text.cells import MISSING, entry_value, is_integer, is_number, is_word

_LISTS, _EDGES = {"lists of neighbours": {"format": "adjacency-list"}}, {"edges in the first two": positions(0, 1)}
_MATRIX, _HYPEREDGES = {"a matrix": {"format": "adjacency-matrix"}}, {"hyperedges": {"r": "R"}}
_UNCLOSED_BRACKET = re.compile(r"[(\[{][^)\]}]*|\{\}")
_PUNCTUATION = re.compile(r"[ ,;:|>\[\]{}()'\"-]+")


def check_reading(table: Table, named: tuple[int, int] | None, *, is_a_list: bool = False) -> None:
    """Of the columns that the header names, or else of the first two. `is_a_list`: the user says that it is one."""
    if len(table.columns) < 2:
        return
    is_numbered = "V4" in table.names  # as R names the columns of a matrix
    if not is_a_list and (not named or is_numbered) and _is_matrix(table):
        raise table.refusal("it looks like an adjacency matrix", _MATRIX | _EDGES)
    if not is_a_list and named in (None, (0, 1)):
        if _fields_join_labels(table):
            raise table.refusal("a field holds several labels, or a part of one; split or quote them", _LISTS | _EDGES)
        if {"v", "e"} <= table.labels(0) <= set("tveun") and len(table.rows[-1]) > 2 and is_number(table.rows[-1][1]):
            raise table.refusal("its lines are tagged v and e; keep only the e lines", {"those": positions(1, 2)})
        if not named and is_transposed(table.rows):
            raise table.refusal("it has a few long rows; transpose it, to an edge a row", _EDGES)
        if max(map(len, table.rows)) > (len(table.names) + 1 if named else 2) and _has_further_vertices(table):
            raise table.refusal("the columns after the second hold vertices too", _LISTS | _HYPEREDGES | _EDGES)
    if not named:
        check_first_two(table)


def is_adjacency_matrix(square: np.ndarray) -> bool:
    """Of a square of numbers, or its first rows. A small one may as well be a few edges with their weights."""
    return square.shape[1] > 5 or not square.diagonal().any() or square.max() == 1


def _is_matrix(table: Table) -> bool:
    """A square of entries, with or without a row and a column of names; or mostly zeros and ones."""
    width, top = len(table.rows[-1]), table.rows[:50]
    zeros = np.array([[entry_value(cell) == 0 for cell in row[1:]] for row in top if len(row) == width])
    is_sparse = width > 5 and len(zeros) > 3 and min(zeros[:, 0].mean(), zeros.mean()) > 0.3
    if is_sparse or (table.size > 3 and width > 2 and all(set(row) <= {"0", "1"} for row in top)):
        return True
    for n in (n for n in (width, width - 1) if n >= 3 and table.size in (n, n + 1)):
        rows = [row[-n:] for row in table.rows[table.size - n :][:50]]
        marks = {cell for row in rows for cell in row if entry_value(cell) is None}  # such as a dash for no edge
        if all(len(row) == n for row in rows) and len(marks) <= (2 if n > 4 else 0):
            grid = np.array([[entry_value(cell) or 0 for cell in row] for row in rows])
            is_triangle = n == 3 == len({frozenset(row[:2]) for row in rows if row[0] != row[1]})
            if is_adjacency_matrix(grid) or ((grid == grid.T).all() and not is_triangle):
                return True
    return False


def is_transposed(rows: list[list[str]]) -> bool:
    """All sources in one row and all targets in the next; a header or the weights may be a third."""
    width, cells = len(rows[0]), [cell for row in rows[:2] for cell in row[1:]]
    if len(rows) > min(max(3, width // 4), 6) or width <= max(len(rows), 2) or len(rows[:2][-1]) != width:
        return False
    across = {frozenset(edge) for edge in zip(*rows[:2], strict=True) if len(set(edge)) == 2}
    is_graph = width > 4 or (len(across) == width and len(frozenset().union(*across)) <= width + 1)
    is_one_kind = all(map(is_integer, cells)) or (all(map(is_word, cells)) and len(set(cells)) < len(cells))
    return is_one_kind and (is_graph or bool(named_pairs([row[0] for row in rows[:2]])))


def _fields_join_labels(table: Table) -> bool:
    """Whether the two columns share labels only once they are split, as in `0: 1`, `0-1 5` or `(0, 1) (0, 2)`."""
    rows = [[cell.partition(" # ")[0] for cell in row] for row in table.rows if len(row) > 1]
    if any(_UNCLOSED_BRACKET.fullmatch(cell) and row[-1][-1:] in tuple(")]}") for row in rows for cell in row[:2]):
        return True
    pieces = [[piece for piece in _PUNCTUATION.split(" ".join(row[:2])) if piece] for row in rows]
    heads, tails = {own[0] for own in pieces if own}, {piece for own in pieces for piece in own[1:]}
    firsts, seconds = ({row[place] for row in rows} for place in (0, 1))
    lists = [own[1:] for own, row in zip(pieces, rows, strict=True) if len(own) > 2 and own[0] == row[0]]
    are_listed = len(firsts) == len(rows) > 2 and 2 * sum(map(firsts.issuperset, lists)) > len(lists)
    is_joined = len(heads) > 2 and 3 * len(heads & tails) > len(heads) and firsts.isdisjoint(seconds)
    has_marks = all(re.search(":$|->", a) or _PUNCTUATION.fullmatch(b) or {*rest[:1]} == firsts for a, b, *rest in rows)
    return bool(rows) and (has_marks or are_listed or (is_joined and " " not in "".join(firsts)))


def _has_further_vertices(table: Table) -> bool:
    """Whether the fields after the second are labels, as in lists of neighbours or hyperedges, and no weights."""
    rows = [[cell for cell in row if cell.lower() not in MISSING and cell != "-1"] for row in table.rows]
    labels, heads = table.labels(0, 1), table.labels(0) if table.columns[0].is_key else set()
    are_numbers, lengths = all(map(is_number, labels)), set(map(len, rows))
    further = [cell for row in rows for cell in row[2:] if are_numbers or not is_number(cell)]
    repeating = sum(len(set(row)) < len(row) for row in rows)  # a weight now and then equals an end
    is_indexed = len(lengths) == 1 and table.columns[0].is_numeric and not table.columns[1].is_numeric
    if not further or is_indexed or 4 * repeating > (len(rows) if max(lengths) > 3 and len(lengths) > 1 else 0):
        return False
    share = sum(map(labels.__contains__, further)) / len(further)
    if not are_numbers:
        is_tree = bool(heads) and min(lengths) < max(lengths) > 3 and len(set(further)) == len(further)
        return is_tree or (share > 0.25 and len(set(further)) > 2 * (len(lengths) == 1))
    if len(lengths) == 1:  # the lists of a regular graph
        return len(rows) > 3 and all(map(heads.issuperset, rows))
    is_varied = 2 * len(set(further)) > min(len(further), len(labels))
    return all(map(is_integer, further)) and bool(heads or share > (0.2 if max(lengths) > 4 else 1 - is_varied / 2))
