"""A square table of numbers, with or without names above and beside it. Any entry but zero and infinity is an edge."""

import re

import numpy as np

from kclique.graphs.formats.core.parsed import Parsed, numbered_labels
from kclique.graphs.formats.core.registry import register
from kclique.graphs.formats.core.source import Source
from kclique.graphs.text.cells import entry_value
from kclique.graphs.text.fields import Fields, excerpt, split_fields
from kclique.graphs.text.separators import guess_separator
from kclique.support.errors import InputError


@register("adjacency-matrix", extensions=(".adjacency",), takes=("header",))
def read_adjacency_matrix(source: Source) -> Parsed:
    separator, notes = guess_separator(source.lines)
    fields = split_fields(source.text, separator)
    if len(fields) == 0:
        return Parsed([], np.empty((0, 2), dtype=np.int64))
    values = np.array([entry_value(word) for word in fields.words], dtype=float)  # NaN for text
    # Columns that are empty throughout are a spreadsheet's padding.
    width = int(fields.widths[fields.counts == fields.counts[-1]].max())
    is_title = np.isnan(values[fields.ids[fields.starts[:-1]]]) & (fields.widths < width - 1) & (len(fields) > width)
    titles = int(is_title.argmin())
    rows = fields.between(titles, len(fields))
    has_header = _has_header(rows, width) if source.stated.header is None else source.stated.header
    body = rows.between(int(has_header), len(rows))
    n = len(body)
    if width not in (n, n + 1):
        raise InputError(f"an adjacency matrix must be square, not {n} by {width}; --skip passes over a title")
    if (wrong := (body.counts < width) | (body.widths > width)).any():
        raise body.expected(int(wrong.argmax()), f"{width} fields")
    grid = body.ids[body.columns() < width].reshape(n, width)
    if n == width > 1 and np.isnan(values[grid[:, 0]]).all():
        raise body.error(n - 1, f"{n} named rows need {n} columns of entries, not {n - 1}; is this a row of totals?")
    linked = (values != 0)[grid[:, width - n :]]
    if (unknown := ~np.isfinite(values)[grid[:, width - n :]]).any():
        row, column = np.argwhere(unknown)[0] + (0, width - n)
        raise body.error(
            row, f"column {column + 1} holds {excerpt(body.words[grid[row, column]])}; write 0 for no edge"
        )
    above = list(filter(None, rows.row(0)))[-n:] if has_header else []
    beside = [body.words[word] for word in grid[:, 0]] if width > n else []
    if any(names and len(set(names)) != n for names in (above, beside)):
        raise InputError(f"a matrix of {n} rows must be square, and have {n} different names or none")
    if above and set(above) == set(beside):
        linked = linked[:, np.argsort(above)[np.argsort(np.argsort(beside))]]
    elif above and beside and not _are_positions(above) and not _are_positions(beside):
        odd = excerpt(next(name for name in above if name not in beside))
        raise InputError(f"the column {odd} has no row of its name; to go by position, pass the header with --skip")
    labels = above if not beside or (above and _are_positions(beside) and set(above) != set(beside)) else beside
    edges = np.argwhere(np.triu(linked | linked.T))
    return Parsed(labels or numbered_labels(n, first=0), edges, notes + ["skipped a title"] * (titles > 0))


def _has_header(rows: Fields, width: int) -> bool:
    """With names both above and beside it, a matrix is as square as with none."""
    top = rows.row(0)[: rows.widths[0]]
    firsts = [rows.words[word] for word in rows.ids[rows.starts[1:-1]]]
    repeats_names = len(set(firsts)) == len(firsts) > 2 and top[1:] == firsts and _are_positions(firsts)
    if len(rows) != width:
        return len(rows) > width or any(entry_value(cell) is None for cell in top[1:])
    if repeats_names and entry_value(top[0]) is not None and top[0]:
        raise rows.error(0, "it may hold entries or number the columns: pass --header or --no-header")
    is_named = len(set(firsts)) == len(firsts) and set(top[1:]) == set(firsts) and not top[0]
    return (
        len(top) < width == rows.widths[-1] > rows.counts[0]
        or is_named
        or any(entry_value(cell) is None for cell in top)
    )


def _are_positions(names: list[str]) -> bool:
    """The names that pandas and R make up."""
    return [re.sub("^[VX]", "", name) for name in names] in (
        numbered_labels(len(names), 0),
        numbered_labels(len(names)),
    )
