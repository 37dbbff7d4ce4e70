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
_TIME = re.compile(r"(19|20)\d\d($|\D)|\d+[:/]\d|\d{10}$")
MISSING = {"", "na", "n/a", "nan", "null", "none", "inf", "infinity"}
_COLUMN_WORD = re.compile(
    r"(co|from|to|src|dst|source|target|first|second|left|right|other)?(node|vertex|id|name|label|person|friend|user|"
    r"author|actor|character|gene|protein|interactor|word|item|member|follower|followee|follows|neighbou?r|partner|"
    r"column|col|end|endpoint|source|target|ego|alter|caller|callee|citing|cited)s?(id|name)?[0-9ab]?"
)
_STYLES: tuple[Callable[[str], bool], ...] = (
    lambda word: any(map(str.isdigit, word)),
    lambda word: word[:1].isupper(),
    lambda word: len(word) == 1,
)


def entry_value(cell: str) -> float | None:
    """The value of a matrix's entry, if it is one."""
    return float(cell.replace(",", ".")) if is_number(cell) else {"true": 1, "false": 0, "": 0}.get(cell.lower())


def is_number(word: str) -> bool:
    return len(word) < 1000 and _NUMBER.fullmatch(word) is not None


def is_integer(cell: str) -> bool:
    return is_number(cell) and float(cell.replace(",", ".")).is_integer()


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
    alike = [earlier for earlier in map(head.row, range(index)) if len(earlier) == len(row)]
    ends = [word for later in alike + below if later != row for word in later[columns[0] : columns[1] + 1]]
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
    return titles + is_unlike_labels(fields.between(titles, len(fields)))


def is_unlike_labels(fields: Fields) -> bool:
    """Whether a first row of words that never recur names columns, or is written unlike every label below."""
    if len(fields) < 3 or len(names := fields.row(0)) < 2 or any(map(is_number, names)) or "" in names:
        return False
    below = {fields.words[word] for word in fields.ids[len(names) : 2000]} - {""}
    stems = {re.sub("[0-9ab]$", "", _plain(name)) for name in names}
    are_numbered = (
        len(stems) == 1 and len(stem := stems.pop()) > 2 and not any(_plain(w).startswith(stem) for w in below)
    )
    name_columns = any(_COLUMN_WORD.fullmatch(_plain(name)) for name in names)
    name_columns = name_columns and not any(_COLUMN_WORD.match(_plain(word)) for word in below)
    styles = (({*map(style, names)}, {*map(style, below)}) for style in _STYLES)
    stand_out = len(below) > 4 and any(own.isdisjoint(others) for own, others in styles)
    return (are_numbered or name_columns or stand_out) and not any(map(recurrence(fields, 1), names))


def is_above_an_index(head: Fields) -> bool:
    """Whether the first row is a header by pandas: its corner is empty, or it counts columns that hold other things."""
    if len(head) < 2:
        return False
    first, *below = head.rows(range(len(head)))
    if first[0] == "":
        are_names = not any(map(is_number, first)) and not any(map(recurrence(head, 1), first))
        return len(first) > 2 and (are_names or first[1:] == [str(place) for place in range(len(first) - 1)])
    if first != [str(place) for place in range(max(len(first), 2))] or any(len(row) != len(first) for row in below):
        return False
    columns = list(zip(*below, strict=True))
    is_fraction = any(all("." in cell for cell in cells) for cells in columns)
    return len(below) > 1 and (is_fraction or not any(map(is_number, columns[0] + columns[1])))


def spans_time(head: Fields, above: int, columns: tuple[int, ...] | None) -> bool:
    """Whether columns named `from` and `to`, or the like, hold dates or years beside two first columns of names."""
    rows = [row for row in head.rows(range(above, len(head))) if columns and len(row) > columns[-1] and columns[0] > 1]
    are_times = all(_TIME.match(row[column]) for row in rows for column in columns or ())
    return are_times and any(_is_word(cell) for cell in {row[0] for row in rows} & {row[1] for row in rows})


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
    return cell.lower() not in MISSING and not _MEASUREMENT.match(cell)


def describe_skipped(head: Fields, rows: int) -> list[str]:
    if rows == 0:
        return []
    span = f"line {head.lines[0]}" if rows == 1 else f"lines {head.lines[0]} to {head.lines[rows - 1]}"
    return [f"skipped {span} as a title or header ({excerpt(' '.join(head.row(0)).strip())})"]


def unlike(labels: list[str], r: int) -> tuple[str, ...]:
    """Names for r columns that a reader takes for a header, since the labels do not resemble them."""
    if r == 2:
        known = set(labels)
        return next((pair for pair in _ENDS if known.isdisjoint(pair)), _ENDS[0])
    free = (stem for stem in ("node", "vertex", "id") if not any(label.startswith(stem) for label in labels))
    stem = next(free, "node")
    return tuple(f"{stem}{place + 1}" for place in range(r))
