"""Where a table's data starts. Nothing marks a title or a header, so a row is set aside only on evidence."""

import re
from collections.abc import Callable

import numpy as np

from kclique.graphs.tables.ambiguity import ambiguous
from kclique.graphs.tables.contradictions import is_transposed
from kclique.graphs.tables.names import named_pairs, names_vertices
from kclique.graphs.text.cells import is_number, is_word
from kclique.graphs.text.fields import Fields, is_whole

_MOST_TITLES = 10
_STYLES: tuple[Callable[[str], bool], ...] = (
    lambda word: any(map(str.isdigit, word)),
    lambda word: word[:1].isupper(),
    lambda word: len(word) == 1,
)


def named_header(rows: list[list[str]]) -> int | None:
    """The row that names a pair of ends. Vertices too can be called `from` and `to`, or `v1` and `v2`."""
    for index, row in enumerate(rows[:_MOST_TITLES]):
        if is_number(row[0]) or (index and any(rows[index - 1][0] in later[:2] for later in rows[index + 1 : 30])):
            return None
        if pairs := named_pairs(row):
            others = [other for place, other in enumerate(rows[:30]) if other != row and (place > index or other[1:])]
            cells = {_stem(cell) for other in others for cell in other[: max(min(pairs)) + 1]}
            return index if cells.isdisjoint(_stem(row[place]) for place in min(pairs)) else None
    return None


def _stem(name: str) -> str:
    return re.sub(r"(?<=\D)\d+$|(?<=[_ -])[a-zA-Z]$", "", name)


def count_titles(rows: list[list[str]], recurs: Callable[[int], bool], is_ragged: bool) -> int:
    """How many first rows are a title or header: each differs from those below, or is above one that does.

    `recurs` tells whether a row starts with a word that another row uses as a label.
    """
    titles = 0
    if len(rows) > 1 and len(rows[-1]) > 6 and not is_ragged and (is_transposed(rows) or is_transposed(rows[1:])):
        return int(not is_transposed(rows) or rows[0][0] == "")
    for index, row in enumerate(rows[: min(len(rows) - 1, _MOST_TITLES)]):
        if index == 0 and _is_pandas_header(row, rows[1:]):
            return 1
        could_be_edge = len(row) > 1 and is_number(row[1]) and not row[0].endswith(":")
        if is_number(row[0]) or (could_be_edge and (len(row) == len(rows[-1]) or all(map(is_number, row[1:])))):
            break
        if recurs(index):
            break
        below = rows[index + 1 :]
        if is_ragged:  # any row may be the widest or the narrowest, so see the labels as one column
            below = [[cell] * len(row) for later in below for cell in later]
        if (could_be_edge and not any(is_word(later[0]) for later in below)) or _differs_from_data(row, below):
            titles = index + 1
    return titles


def _is_pandas_header(row: list[str], below: list[list[str]]) -> bool:
    """Its corner is empty, or it numbers columns that hold other things."""
    numbers = list(map(str, range(len(row))))
    if row[0] == "":
        return len(row) > 2 and (row[1:] == numbers[:-1] or not any(map(is_number, row)))
    if row != numbers or len(below) < 2 or {len(later) for later in below} != {max(len(row), 2)}:
        return False
    columns = list(zip(*below, strict=True))
    return any(all("." in cell for cell in cells) for cells in columns) or all(map(is_word, columns[0] + columns[1]))


def _differs_from_data(row: list[str], below: list[list[str]]) -> bool:
    """One lone field, a word above a column without words, or names that are unlike every label."""
    if len(row) == 1 or row[0].endswith(":"):
        return len(below[-1]) > 1 or not any(is_word(later[0]) for later in below)
    for place, cell in enumerate(row[:50]):
        cells = [later[place] for later in below if len(later) > place]
        if cell[:1] == "{":  # NetworkX writes an edge's attributes so
            break
        if is_word(cell) and not any(map(is_word, cells)) and (cells or place == 2):
            return True
    labels = {cell for later in below for cell in later[: len(row)]} - {""}
    if len(below) < 2 or not all(map(is_word, row)):
        return False
    is_styled = len(labels) > 4 and any({*map(style, row)}.isdisjoint(map(style, labels)) for style in _STYLES)
    return is_styled or (any(map(names_vertices, row)) and 4 * sum(map(names_vertices, labels)) < len(labels))


def is_count_line(first: list[str], rows: Fields, *, may_refuse: bool) -> bool:
    """Whether `first`, the first of `rows`, counts the vertices and the edges below it."""
    below, is_narrow = len(rows) - 1, len(rows) > 1 and len(first) != rows.widths[1:].min()
    if below < 3 or not 1 < len(first) <= 3 or not all(map(is_whole, first)):
        return False
    a, b, *rest = map(int, first)
    for n, m in [(a, b), (b, a), *((max(a, b), c) for c in rest if a == b or is_narrow)]:
        is_large = n + 1 < m <= n * n  # so that m is no vertex, nor the next one
        is_true = m == below or (is_large and m == 2 * below)
        if not (is_large or (is_true and (n, m) == (a, b))) or (rest and a != b and rest[0] > 1 and not is_narrow):
            continue
        if not is_true and (2 * m <= below or n > len(rows.words)):  # nor is it a list that was cut short
            continue
        used = rows.values()[np.flatnonzero(np.bincount(rows.ids[2:]))]  # -1 for a name
        is_exact = len(used) == n
        if len(used) > n or not (is_exact or is_narrow or used.max() <= n):
            continue
        # As an edge, it would be a self-loop, lead to a vertex that has no other, or join numbers among names.
        if is_true and (is_narrow or a == b or used.max() < 0 or (m > n and m not in used and (is_large or is_exact))):
            return True
        if may_refuse and (is_true or is_exact):
            counts = {"skip": int(rows.lines[0])}
            cause = f"line {rows.lines[0]} may count the vertices and edges"
            raise ambiguous(cause, {"counts": counts, "an edge": {"header": False}}, rows.rows(range(2)))
    return False
