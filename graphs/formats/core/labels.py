"""From the fields of a list to its vertices: which spellings are one label, and which look like mistakes."""

import re
import unicodedata
from itertools import islice

import numpy as np

from kclique.graphs.formats.core.comments import refuse_hidden_rows
from kclique.graphs.formats.core.parsed import Parsed, quantity
from kclique.graphs.formats.core.source import line_at
from kclique.graphs.numbering import number_labels
from kclique.graphs.text.cells import is_number
from kclique.graphs.text.fields import Fields, excerpt, is_whole
from kclique.support.errors import InputError

_INTEGRAL_FLOAT = re.compile(r"-?\d{1,15}(\.\d{0,20})?(e[-+]?\d\d?)?", re.ASCII | re.IGNORECASE)
_QUOTED = re.compile(rb'(?<![^\s,;|])"((?>(?:[^"]++|"")*))"')  # `*+` on a group fails before Python 3.11.5
_NUMERIC = re.compile(r"[-+.]?\d")
_TOTAL = re.compile(r"((grand |sub)?totals?|sum|count|average|mean):?", re.IGNORECASE)
_COLOUR_CODE = re.compile(r"\x1b\[[\d;]*m")


def read_labels(
    text: bytes, separator: str, rows: Fields, chosen: np.ndarray | slice, notes: list[str], width: int | None = None
) -> tuple[list[str], np.ndarray]:
    """The labels that the chosen fields name, and each one's vertex. `width` is that of the rows, if it is fixed."""
    ids = _merge_float_columns(rows, notes)[chosen]
    labels, ids = merge_equivalent(*_strip_remarks(text, *_drop_unused(rows.words, ids)))
    refuse_hidden_rows(text, separator, labels, width)
    refuse_odd_spaces(text, separator, labels)
    notes += _notes_on_typos(labels)
    return labels, ids


def neighbour_lists(text: bytes, separator: str, rows: Fields, first: int, notes: list[str]) -> Parsed:
    """Each row joins its first field to those from place `first` on."""
    places, filled = rows.columns(), rows.filled()
    if (empty := ~filled[places == 0]).any():
        raise InputError(f"line {rows.lines[empty.argmax()]}, column 1 is empty")
    chosen = filled & ((places == 0) | (places >= first))
    labels, ids = read_labels(text, separator, rows, chosen, notes)
    is_head = places[chosen] == 0
    return Parsed(labels, np.column_stack((ids[is_head][rows.owners()[chosen][~is_head]], ids[~is_head])), notes)


def _drop_unused(words: list[str], ids: np.ndarray) -> tuple[list[str], np.ndarray]:
    """The words that `ids` uses, and `ids` numbered to match."""
    used = np.zeros(len(words), dtype=bool)
    used[ids] = True
    if used.all():
        return words, ids
    renumbered = np.cumsum(used, dtype=np.int32) - 1
    return [word for word, keep in zip(words, used.tolist(), strict=True) if keep], renumbered[ids]


def merge_equivalent(words: list[str], ids: np.ndarray) -> tuple[list[str], np.ndarray]:
    """Merge words that Unicode defines as the same text, such as é in one character and in two."""
    if unicodedata.is_normalized("NFC", "\n".join(words)):
        return words, ids
    first: dict[str, int] = {}
    merged = [first.setdefault(unicodedata.normalize("NFC", word), index) for index, word in enumerate(words)]
    return _drop_unused(words, np.array(merged, dtype=np.int32)[ids])


def _quoted_labels(text: bytes) -> set[str]:
    """Those that stand in quotes somewhere, and so are meant exactly as written."""
    return {label.decode().replace('""', '"') for label in _QUOTED.findall(text)}


def _strip_remarks(text: bytes, words: list[str], ids: np.ndarray) -> tuple[list[str], np.ndarray]:
    """Read `7 # a remark` as 7. `Track # 7` stays, unless `Track` is a label too."""
    if " # " not in "\0".join(words):
        return words, ids
    known, quoted = set(words), _quoted_labels(text)
    starts = [word if word in quoted else word.partition(" # ")[0].rstrip() for word in words]
    labels, numbers = number_labels(
        start if start.isdigit() or start in known else word for word, start in zip(words, starts, strict=True)
    )
    return labels, numbers[ids]


def _merge_float_columns(rows: Fields, notes: list[str]) -> np.ndarray:
    """The fields' words, with `1.0` as `1` where whole columns are written in each way, as pandas does."""
    if 2 not in map(_number_style, rows.words[:200]):
        return rows.ids
    filled, places = rows.filled(), rows.columns()
    kinds = np.array([_number_style(word) for word in rows.words])[rows.ids]
    present = (
        np.bincount((3 * places + kinds)[filled], minlength=3 * int(rows.counts.max(initial=0))).reshape(-1, 3) > 0
    )
    whole, floating = ((present == only).all(axis=1) for only in ([False, True, False], [False, False, True]))
    if not (whole.any() and floating.any()):
        return rows.ids
    notes.append("read a column of labels like 1.0 as 1")
    index = {word: number for number, word in enumerate(rows.words)}
    as_whole = (str(int(float(word))) if _number_style(word) == 2 else word for word in rows.words)
    merged = np.array([index.setdefault(word, len(index)) for word in as_whole], dtype=np.int32)
    rows.words = list(index)
    return np.where(floating[places], merged[rows.ids], rows.ids)


def _number_style(word: str) -> int:
    """1 for a whole number, 2 for one that is written as a float, and 0 for anything else."""
    if word.removeprefix("-").isdigit():
        return 1
    return 2 * bool(not word.isalpha() and _INTEGRAL_FLOAT.fullmatch(word) and float(word).is_integer())


def _notes_on_typos(labels: list[str]) -> list[str]:
    """On labels that stay as written, but were hardly meant so."""
    joined = "".join(labels)
    if joined.isascii() and joined.isdigit():
        return []
    seen: dict[str, str] = {}
    alike = ((other, label) for label in labels if (other := seen.setdefault(_normalised(label), label)) != label)
    notes = [f"{excerpt(a)} and {excerpt(b)} look alike but are two vertices" for a, b in islice(alike, 1)]
    numbers = sum(label.isdigit() for label in labels)
    if numbers < len(labels) < 2 * numbers:
        odd = next(label for label in labels if not label.isdigit())
        if not is_number(odd) or not odd.startswith("-"):
            others = quantity(len(labels) - numbers, "label")
            notes.append(f"read {others} among whole numbers as text, such as {excerpt(odd)}")
    return notes


def _normalised(label: str) -> str:
    folded = unicodedata.normalize("NFKC", _COLOUR_CODE.sub("", label)).casefold().strip(" .")
    if not folded.isdigit() and _INTEGRAL_FLOAT.fullmatch(folded) and float(folded).is_integer():
        return str(int(float(folded)))
    return folded


def misplaced_row(text: bytes, rows: Fields, parsed: Parsed) -> str | None:
    """What shows a row to be no edge: it is text among edges of numbers, a second header, or a last line of totals."""
    labels, edges = parsed.labels, parsed.edges
    if "//" in labels and "//" not in _quoted_labels(text):
        return "it has a field '//'; comments start with # or %"
    last = labels[edges[-1, 0]] if len(edges) > 1 else ""
    if _TOTAL.fullmatch(last) and np.count_nonzero(edges == edges[-1, 0]) == 1 and is_whole(labels[edges[-1, 1]]):
        return f"line {rows.lines[-1]}: {excerpt(last)} starts a summary; delete it"
    if "".join(labels).isdigit():
        return None
    for name in {"source", "Source"}.intersection(labels):
        places = np.flatnonzero(edges == labels.index(name)) // 2
        if len(places) == 1 and places[0] and labels[edges[places[0], 1]].lower() == "target":
            line = rows.lines[places[0]]
            return f"line {line}: a second table starts here; pass --skip {line - 1}"
    if not any(map(_NUMERIC.match, labels[:50])):
        return None
    is_text = np.array([not _NUMERIC.match(label) for label in labels], dtype=bool)[edges]
    all_text = is_text.all(axis=1)
    if 0 < 3 * all_text.sum() < len(edges) and is_text.sum() == 2 * all_text.sum():
        return str(rows.expected(int(all_text.argmax()), "numbers as on the other lines (comments start with #)"))
    return None


def refuse_odd_spaces(text: bytes, separator: str, labels: list[str]) -> None:
    """Only a plain space or a tab separates. Another space inside a label may have been meant to."""
    if separator != " " or text.isascii():
        return
    known, quoted = set(labels), _quoted_labels(text)
    for label in (label for label in labels if label not in quoted and len(label.split()) > 1):
        if known.intersection(label.split()) or all(map(is_whole, label.split())):
            raise InputError(
                f"line {line_at(text, text.find(label.encode()))}: {excerpt(label)} has an unusual space; "
                "replace it by a plain one if it separates labels, and else separate them by tabs"
            )
