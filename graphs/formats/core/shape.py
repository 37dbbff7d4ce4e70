"""The check that the first two columns of a table are its edges. Each sign that they are not is a refusal."""

import re

from kclique.graphs.formats.core.fields import is_whole
from kclique.graphs.formats.core.headers import is_number
from kclique.graphs.formats.core.list_signs import equal_lists, ragged_lists
from kclique.graphs.formats.core.matrix_signs import long_rows, square
from kclique.graphs.formats.core.parsed import excerpt
from kclique.graphs.formats.core.rivals import rival_columns
from kclique.graphs.formats.core.table import Doubt, Table

_JOINED = re.compile(r"[(\[{]?([^-,]+?) ?(?:-+>?|,) ?([^-,]+?)[)\]}]?")


def shape_doubt(table: Table, is_a_list: bool = False) -> Doubt | None:
    """The first sign. `is_a_list`: the user says that it is an edge list, so only its columns can be in doubt."""
    signs = (_split_brackets, square, long_rows, _tagged, equal_lists, ragged_lists, _other_columns, _third_vertex)
    return next(filter(None, (sign(table) for sign in ((_other_columns,) if is_a_list else signs))), None)


def doubt_below_names(table: Table, names: int, ends: tuple[int, ...]) -> Doubt | None:
    """What can be wrong though a header of this many names points out the ends. R calls a matrix's columns V1, V2."""
    doubt = square(table) if names > 4 else None
    if doubt or ends != (0, 1):
        return doubt
    return equal_lists(table) or (ragged_lists(table) if table.sample.widths.max() > names + 1 else None)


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


def _tagged(table: Table) -> Doubt | None:
    if len(first := table.rows[0]) > 2 and re.fullmatch("<?[-=]+>?|<", first[1]):
        return Doubt("a dash or an arrow stands between the labels", "pass --columns 1,3")
    if all(any(cell.endswith(":") for cell in row[:2]) for row in table.rows) and not table.heads:
        return Doubt("its lines are keys and values", "write an edge a line")
    pairs = [_JOINED.fullmatch(row[0]) if is_number(row[1]) else None for row in table.rows if len(row) > 1]
    if (
        table.heads
        and all(pairs)
        and not {pair[1] for pair in pairs if pair}.isdisjoint(pair[2] for pair in pairs if pair)
    ):
        return Doubt(f"the first column holds both ends, as in {excerpt(table.rows[0][0])}", "put them in two columns")
    tags = table.words(table.grid[:, 0])
    if {"v", "e"} <= tags <= set("tveun") and len(table.rows[-1]) > 2 and is_whole(table.rows[-1][1]):
        return Doubt("its lines start with tags such as v and e", "keep only the e lines, and pass --columns 2,3")
    return None


def _other_columns(table: Table) -> Doubt | None:
    if pair := rival_columns(table.grid, table.sample.words):
        first, second = pair[0] + 1, pair[1] + 1
        spaces = ", or quote labels that have spaces" if table.grid.shape[1] > 3 and second - first > 1 else ""
        return Doubt(
            f"columns {first} and {second} look more like edges than 1 and 2",
            f"pass --columns {first},{second}{spaces}",
        )
    return None


def _third_vertex(table: Table) -> Doubt | None:
    if table.grid.shape[1] < 3 or any(len(set(row[:3])) < 3 or is_number(row[2]) for row in table.rows):
        return None
    thirds = table.words(table.grid[:, 2])
    if len(thirds) > 2 and 2 * len(thirds & table.words(table.grid[:, :2])) > len(thirds):
        return Doubt("the third column holds vertices too", "pass -r R for hyperedges")
    return None
