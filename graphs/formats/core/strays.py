"""Rows of an edge list that have the form of an edge, and are none."""

import re

import numpy as np

from kclique.graphs.formats.core.fields import Fields, is_whole
from kclique.graphs.formats.core.labels import quoted_labels
from kclique.graphs.formats.core.parsed import excerpt
from kclique.graphs.formats.core.source import line_at
from kclique.support.errors import InputError

_ERROR_CELL = re.compile(rb"#(?<![^\n]#)(N/A|REF!|VALUE!|NAME\?|DIV/0!|NUM!|NULL!)")
_NUMERIC = re.compile(r"[-+.]?\d")
_TOTAL = re.compile(r"((grand |sub)?totals?|sum|count|average|mean):?", re.IGNORECASE)


def is_count_line(first: list[str], rows: Fields) -> bool:
    """Whether the row `first`, the first of `rows`, counts the vertices and edges below. A doubt is refused."""
    if len(rows) < 4 or len(first) < 2 or not all(map(is_whole, first[:3])):
        return False
    a, b, *rest = map(int, first[:3])
    if rest and a != b and rows.widths[0] == rows.widths[1] and rest[0] > 1:
        return False  # a weighted edge like the others
    below = len(rows) - 1
    for n, m in [(a, b), (b, a), *((max(a, b), c) for c in rest if a == b or rows.widths[1] == 2)]:
        is_large = m > n + 1  # so that m is no vertex, nor the next one
        is_true = m == below or (is_large and 2 * m == below)
        if not (is_large or (n, m) == (a, b)) or not (is_true or (is_large and 2 * m > below)):
            continue
        fits, is_exact = _counts_vertices(n, rows)
        # As an edge, it would be a self-loop, lead to a vertex that has no other, or join numbers among names.
        is_dead_end = (is_large or (is_exact and m > n)) and not (rows.values() == m)[rows.ids[2:]].any()
        is_no_edge = a == b or is_dead_end or not is_whole(rows.row(1)[0])
        if (
            is_true
            and fits
            and (is_exact or m != a or a == b)
            and (is_no_edge or rows.widths[0] < rows.widths[1:].min())
        ):
            return True
        if (is_exact and (is_true or m != a or a == b)) or (fits and (is_true or m == 2 * below)):
            advice = f"pass --skip {rows.lines[0]} if it does, and --no-header if it is an edge"
            raise rows.error(0, f"{' '.join(first[:3])!r} may count vertices and edges: {advice}")
    return False


def _counts_vertices(n: int, rows: Fields) -> tuple[bool, bool]:
    """Whether the labels below the first row can be those of n vertices, and whether they are n."""
    used = np.flatnonzero(np.bincount(rows.ids[2:]))
    if not 0 < len(used) <= n:
        return False, False
    numbers = rows.values()[used]
    if numbers.min() < 0 or numbers.max() > n:
        return len(used) == n or numbers.max() < 0 or rows.widths[0] < rows.widths[1:].min(), len(used) == n
    fits = numbers.min() > 0 or numbers.max() < n
    return fits, fits and len(used) == n


def refuse_remarks(rows: Fields, labels: list[str], edges: np.ndarray) -> None:
    """A line of text among edges of numbers, a second header, or a last line of totals."""
    last = labels[edges[-1, 0]] if len(edges) > 1 else ""
    if _TOTAL.fullmatch(last) and np.count_nonzero(edges == edges[-1, 0]) == 1 and is_whole(labels[edges[-1, 1]]):
        raise rows.error(
            len(rows) - 1, f"{excerpt(last)} starts a summary; delete it, or pass --columns 1,2 to keep it"
        )
    if "".join(labels).isdigit():
        return
    for name in {"source", "Source"}.intersection(labels):
        places = np.flatnonzero(edges == labels.index(name)) // 2
        if len(places) == 1 and places[0] and labels[edges[places[0], 1]].lower() == "target":
            raise rows.error(places[0], f"a second table starts here; pass --skip {rows.lines[places[0]] - 1}")
    if not any(map(_NUMERIC.match, labels[:50])):
        return
    is_text = np.array([not _NUMERIC.match(label) for label in labels], dtype=bool)[edges]
    strays = is_text.all(axis=1)
    if 0 < 3 * strays.sum() < len(edges) and is_text.sum() == 2 * strays.sum():
        raise rows.expected(
            int(strays.argmax()), "numbers as on the other lines (comments start with #; --columns 1,2 keeps it)"
        )


def refuse_hashtags(text: bytes, labels: list[str]) -> None:
    """A label that starts with # would silently turn its line into a comment."""
    if cell := _ERROR_CELL.search(text):
        raise InputError(f"line {line_at(text, cell.start())}: {excerpt(cell[0])} is a spreadsheet's error, no label")
    hashtag = None
    if not labels:
        hashtag = re.search(rb"(?m)^#\w+[,;\t ] ?#\w", text)
    elif "\0#" in "\0" + "\0".join(labels):
        hashtag = re.search(rb"(?m)^#\w", text)
    if hashtag:
        line = line_at(text, hashtag.start())
        raise InputError(f"line {line}: a comment, or a label that starts with #? Put such labels in quotes")


def refuse_odd_spaces(text: bytes, separator: str, labels: list[str]) -> None:
    """Only a plain space or a tab separates. Another space inside a label may have been meant to."""
    if separator != " " or text.isascii():
        return
    known, quoted = set(labels), quoted_labels(text)
    for label in (label for label in labels if label not in quoted and len(label.split()) > 1):
        if known.intersection(label.split()) or all(map(is_whole, label.split())):
            raise InputError(
                f"line {line_at(text, text.find(label.encode()))}: {excerpt(label)} has an unusual space; "
                "replace it by a plain one if it separates labels, and else separate them by tabs"
            )
