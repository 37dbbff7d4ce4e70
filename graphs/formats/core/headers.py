"""Telling an edge list's title and column names from its edges.

Nothing marks them, so a row is only set aside on evidence: known column names, or text above numbers in
words that never come again. Each guess is put in the notice.
"""

import re
from collections.abc import Callable

import numpy as np

from kclique.graphs.formats.core.fields import Fields
from kclique.graphs.formats.core.parsed import excerpt

HEAD_ROWS = 30
_MOST_TITLE_ROWS = 10
_MOST_COLUMNS = 50
_ENDS = [
    ("source", "target"),
    ("source", "destination"),
    ("source", "dest"),
    ("src", "dst"),
    ("src", "dest"),
    ("src", "tgt"),
    ("src", "trg"),
    ("from", "to"),
    ("start", "end"),
    ("head", "tail"),
    ("origin", "destination"),
    ("sender", "receiver"),
    ("sender", "recipient"),
    ("parent", "child"),
]
_NOISE = re.compile(r"(?:node|vertex)?(?:id|name|label)?$|^(?:node|vertex)")
_NUMBERED = re.compile(r"(node|vertex|id|nodeid|numericid|user|userid|name|protein|gene|author|v)[01au]")
_NUMBER = re.compile(r"[-+]?(\d+[.,]?\d*|[.,]\d+)([eE][-+]?\d+)?")
_MEASUREMENT = re.compile(r"[-+.]?\d")  # the start of a number, a date or a time
_MISSING = {"", "na", "n/a", "nan", "null", "none", "inf", "infinity"}


def is_number(word: str) -> bool:
    return len(word) < 1000 and _NUMBER.fullmatch(word) is not None


def _plain(name: str) -> str:
    return re.sub(r"[\s_.:-]", "", name.lower())


def _are_numbered(first: str, second: str) -> bool:
    """Names such as node_1 and node_2."""
    return bool(_NUMBERED.fullmatch(first)) and second == first[:-1] + chr(ord(first[-1]) + 1)


def named_columns(row: list[str]) -> tuple[int, int] | None:
    """The two columns that a header names as an edge's ends, in rising order."""
    names = [_plain(name) for name in row[:_MOST_COLUMNS]]
    if len(names) >= 2 and _are_numbered(names[0], names[1]):
        return 0, 1
    bare = [_NOISE.sub("", name) for name in names]
    pairs = [(bare.index(one), bare.index(other)) for one, other in _ENDS if one in bare and other in bare]
    if not pairs:
        pairs = [(i, i + 1) for i in range(1, len(names) - 1) if _are_numbered(names[i], names[i + 1])]
    ordered = [(min(pair), max(pair)) for pair in pairs]
    return (0, 1) if (0, 1) in ordered else ordered[0] if ordered else None


def recurrence(fields: Fields, start: int) -> Callable[[str], bool]:
    """A test of whether a word turns up in row `start` or below."""
    head = fields.ids[: int(fields.counts[:start].sum())]
    known = {fields.words[word]: word for word in head}
    below = fields.ids[len(head) :]
    return lambda word: word != "" and word in known and bool((below == known[word]).any())


def find_header(head: Fields) -> tuple[int, tuple[int, int]] | None:
    """The row of known column names among the first rows, and the columns that hold the ends."""
    for index in range(min(len(head), _MOST_TITLE_ROWS)):
        row = head.row(index)
        if is_number(row[0]):
            return None
        if columns := named_columns(row):
            return (index, columns) if _is_header(head, index, columns) else None
    return None


def _is_header(head: Fields, index: int, columns: tuple[int, int]) -> bool:
    """Vertices can be called `from` and `to`, or `v1` and `v2`."""
    recurs = recurrence(head, index + 1)
    row = head.row(index)
    below = [head.row(later) for later in range(index + 1, len(head))]
    if any(recurs(head.row(above)[0]) for above in range(index)):
        return False
    ends = [word for later in below if later != row for word in later[columns[0] : columns[1] + 1]]
    if any(row[column] in ends for column in columns):
        return False
    stem = row[columns[0]][:-1]
    is_numbered = row[columns[1]][:-1] == stem
    return not (is_numbered and any(word.startswith(stem) for word in ends))


def count_titles_above_numbers(fields: Fields, head: Fields) -> int:
    """How many first rows are text, in a file whose other labels are numbers. `head` has all the columns."""
    textual = 0
    while textual < min(len(head), _MOST_TITLE_ROWS) and _is_wordy(head, textual):
        textual += 1
    if 0 < textual < len(head) and not _are_linked(head, textual) and _only_numbers_below(fields, textual):
        return textual
    return 0


def count_title_rows(fields: Fields, head: Fields) -> int:
    """How many first rows of an edge list are a title, or column names of no known kind."""
    if textual := count_titles_above_numbers(fields, head):
        return textual
    titles = 0
    while titles < min(len(head) - 1, _MOST_TITLE_ROWS) and _stands_out(head, titles):
        recurs = recurrence(fields, titles + 1)
        if any(recurs(word) for word in fields.row(titles)):
            break
        titles += 1
    return titles


def _is_wordy(head: Fields, index: int) -> bool:
    """Whether a row could not be an edge between a word and a number."""
    row = head.row(index)
    if is_number(row[0]):
        return False
    if len(row) < 2 or not is_number(row[1]):
        return True
    is_sentence = head.widths[index] != head.widths[-1] and not all(map(is_number, row[2:]))
    return row[0].endswith(":") or is_sentence


def _are_linked(head: Fields, rows: int) -> bool:
    """Whether two of the first rows have the shape of edges and share an end."""
    shaped = [index for index in range(rows) if head.widths[index] == head.widths[-1]]
    ends = [word for index in shaped for word in set(head.row(index)[:2]) if word]
    return len(set(ends)) < len(ends)


def _only_numbers_below(fields: Fields, start: int) -> bool:
    used = np.zeros(len(fields.words), dtype=bool)
    used[fields.ids[int(fields.counts[:start].sum()) :]] = True
    words = (fields.words[word] for word in np.flatnonzero(used))
    return all(word.isdigit() or word == "" or is_number(word) for word in words)


def _stands_out(head: Fields, index: int) -> bool:
    """Whether a row is one lone text, or has a word in a later column where no row below has one."""
    row = head.row(index)
    if is_number(row[0]):
        return False
    if head.widths[index] == 1:
        return bool(head.widths[index + 1 :].max() > 1)
    below = [head.row(later) for later in range(index + 1, len(head))]
    for column, word in enumerate(row[2:_MOST_COLUMNS], 2):
        if word.startswith("{"):  # NetworkX writes an edge's attributes so
            return False
        cells = [later[column] for later in below if len(later) > column]
        if _is_word(word) and not any(map(_is_word, cells)) and (cells or column == 2):
            return True
    return False


def _is_word(cell: str) -> bool:
    return cell.lower() not in _MISSING and not _MEASUREMENT.match(cell)


def describe_skipped(head: Fields, rows: int) -> list[str]:
    if rows == 0:
        return []
    span = f"line {head.lines[0]}" if rows == 1 else f"lines {head.lines[0]} to {head.lines[rows - 1]}"
    return [f"skipped {span} as a title or header ({excerpt(' '.join(head.row(0)).strip())})"]
