"""Text as rows of fields, each field the number of a word: the first step of most readers."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from kclique.graphs.formats import scanning
from kclique.graphs.formats.parsed import excerpt
from kclique.support.errors import InputError

_BATCH = 2**15
_FAULTS = {
    scanning.UNCLOSED_QUOTE: "a quote is never closed",
    scanning.TEXT_AFTER_QUOTE: "text follows a closing quote; inside quotes, write a quote twice",
}


@dataclass
class Fields:
    words: list[str]  # the distinct fields
    ids: np.ndarray  # the word of every kept field, row after row
    lines: np.ndarray  # each row's line, from 1
    counts: np.ndarray  # each row's kept fields
    widths: np.ndarray  # each row's columns, kept or not, up to the last that is not empty
    is_utf8: bool

    def __len__(self) -> int:
        return len(self.lines)

    @cached_property
    def starts(self) -> np.ndarray:
        """Row i's fields are `ids[starts[i]:starts[i + 1]]`."""
        return np.concatenate(([0], np.cumsum(self.counts, dtype=np.int64)))

    def row(self, index: int) -> list[str]:
        start = int(self.counts[:index].sum())
        return [self.words[word] for word in self.ids[start : start + self.counts[index]]]

    def select(self, rows: np.ndarray | slice) -> "Fields":
        """Some of the rows, by a mask or a slice. The words stay, used or not."""
        chosen = np.zeros(len(self), dtype=bool)
        chosen[rows] = True
        if chosen.all():
            return self
        ids = self.ids[np.repeat(chosen, self.counts)]
        return Fields(self.words, ids, self.lines[rows], self.counts[rows], self.widths[rows], self.is_utf8)

    def owners(self) -> np.ndarray:
        """The row of every field."""
        return np.repeat(np.arange(len(self)), self.counts)

    def columns(self) -> np.ndarray:
        """The place of every field in its row."""
        return np.arange(len(self.ids)) - np.repeat(self.starts[:-1], self.counts)

    def error(self, row: int, problem: str) -> InputError:
        return InputError(f"line {self.lines[row]}: {problem}")

    def expected(self, row: int, what: str) -> InputError:
        return self.error(row, f"expected {what}, found {excerpt(' '.join(self.row(row)).strip())}")

    def integers(self, chosen: np.ndarray, low: int, high: int, what: str) -> np.ndarray:
        """The fields picked by a mask, as whole numbers from `low` (at least 0) to `high`."""
        values = np.array([int(word) if is_whole(word) else -1 for word in self.words], dtype=np.int64)
        numbers = values[self.ids[chosen]]
        wrong = (numbers < low) | (numbers > high)
        if wrong.any():
            field = np.flatnonzero(chosen)[wrong.argmax()]
            found = excerpt(self.words[self.ids[field]])
            raise self.error(self.owners()[field], f"expected {what} from {low} to {high}, found {found}")
        return numbers


def is_whole(word: str) -> bool:
    """Whether `word` is digits, and few enough for an int64."""
    return word.isascii() and word.isdigit() and len(word) <= 18


def split_fields(
    text: bytes,
    separator: str = " ",
    *,
    columns: tuple[int, int] | None = None,
    comment: str = "#",
    max_rows: int | None = None,
) -> Fields:
    """Split `text`, which has LF line ends and no NUL. A space as the separator means any white space.

    `columns` are the only two to keep. `comment` starts a comment line, as # and % do.
    """
    buffer = np.empty(len(text) + 1, dtype=np.uint8)
    buffer[:-1] = np.frombuffer(text, dtype=np.uint8)
    buffer[-1] = ord("\n")
    rows = np.zeros((3, max_rows or text.count(b"\n") + 1), dtype=np.int32)
    spans = np.empty((_BATCH, 2), dtype=np.int64)
    state = np.zeros(5, dtype=np.int64)
    state[scanning.LINE] = 1
    first, second = columns or (-1, -1)
    vocabulary = _Vocabulary(len(buffer))
    batches = []
    while state[scanning.POSITION] < len(buffer):
        found = scanning.cut_fields(buffer, ord(separator), ord(comment), first, second, state, rows, spans)
        if fault := int(state[scanning.FAULT]):
            raise InputError(f"line {rows[0, state[scanning.ROWS] - 1]}: {_FAULTS[fault]}")
        batches.append(vocabulary.number(buffer, spans[:found]))
    words, is_utf8 = vocabulary.words()
    lines, counts, widths = rows[:, : state[scanning.ROWS]]
    return Fields(words, np.concatenate(batches), lines, counts, widths, is_utf8).select(widths > 0)


class _Vocabulary:
    """The arrays of `scanning.number_fields`. Their untouched pages take no memory."""

    def __init__(self, text_size: int) -> None:
        self._small = np.zeros(min(text_size, 2**26), dtype=np.int32)
        self._table = np.zeros((2 * _BATCH, 3), dtype=np.int64)
        self._spellings = np.zeros(text_size + 1, dtype=np.uint8)
        self._state = np.zeros(2, dtype=np.int64)
        self._keys = np.empty(_BATCH, dtype=np.int64)

    def number(self, text: np.ndarray, spans: np.ndarray) -> np.ndarray:
        if 2 * (self._state[scanning.WORDS] + len(spans)) > len(self._table):
            larger = np.zeros((2 * len(self._table), 3), dtype=np.int64)
            scanning.rehash(self._table, larger)
            self._table = larger
        ids = np.empty(len(spans), dtype=np.int32)
        scanning.number_fields(text, spans, self._small, self._table, self._spellings, self._state, self._keys, ids)
        return ids

    def words(self) -> tuple[list[str], bool]:
        """The words, and whether they were UTF-8. Latin-1 otherwise keeps distinct bytes distinct."""
        spellings = self._spellings[: self._state[scanning.SPELLED]].tobytes()
        try:
            return spellings.decode().split("\0")[:-1], True
        except UnicodeDecodeError:
            return spellings.decode("latin-1").split("\0")[:-1], False
