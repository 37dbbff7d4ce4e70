"""Text as rows of fields, each field the number of a word: the first step of most readers."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from kclique.support.errors import InputError


@dataclass
class Fields:
    words: list[str]  # the distinct fields
    ids: np.ndarray  # the word of every kept field, row after row
    lines: np.ndarray  # each row's line, from 1
    counts: np.ndarray  # each row's kept fields
    widths: np.ndarray  # each row's columns, kept or not, up to the last that is not empty

    def __len__(self) -> int:
        return len(self.lines)

    @cached_property
    def starts(self) -> np.ndarray:
        """Row i's fields are `ids[starts[i]:starts[i + 1]]`."""
        return np.concatenate(([0], np.cumsum(self.counts, dtype=np.int64)))

    def row(self, index: int) -> list[str]:
        start = int(self.counts[:index].sum())
        return [self.words[word] for word in self.ids[start : start + self.counts[index]]]

    def rows(self, indices: Iterable[int]) -> list[list[str]]:
        """Each up to its last field that is not empty, if all its fields were kept."""
        spans = ((self.starts[index], min(self.counts[index], self.widths[index])) for index in indices)
        return [list(map(self.words.__getitem__, self.ids[start : start + count].tolist())) for start, count in spans]

    def between(self, start: int, end: int) -> "Fields":
        """A range of rows, at no cost but theirs."""
        if (start, end) == (0, len(self)):
            return self
        rows = slice(start, end)
        ids = self.ids[self.starts[min(start, len(self))] : self.starts[end]]
        return Fields(self.words, ids, self.lines[rows], self.counts[rows], self.widths[rows])

    def filled(self) -> np.ndarray:
        """Which fields are not empty."""
        return self.ids != (self.words.index("") if "" in self.words else -1)

    def select(self, chosen: np.ndarray) -> "Fields":
        """Some of the rows, by a mask. The words stay, used or not."""
        if chosen.all():
            return self
        ids = self.ids[np.repeat(chosen, self.counts)]
        return Fields(self.words, ids, self.lines[chosen], self.counts[chosen], self.widths[chosen])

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

    def values(self) -> np.ndarray:
        """Each word as a whole number, or -1."""
        return np.array([int(word) if is_whole(word) else -1 for word in self.words], dtype=np.int64)

    def integers(
        self, chosen: np.ndarray, low: int, high: int, what: str, values: np.ndarray | None = None
    ) -> np.ndarray:
        """The fields picked by a mask, as whole numbers from `low` (at least 0) to `high`."""
        numbers = (self.values() if values is None else values)[self.ids[chosen]]
        wrong = (numbers < low) | (numbers > high)
        if wrong.any():
            field = np.flatnonzero(chosen)[wrong.argmax()]
            found = excerpt(self.words[self.ids[field]])
            raise self.error(self.owners()[field], f"expected {what} from {low} to {high}, found {found}")
        return numbers


def excerpt(text: str | bytes) -> str:
    """A piece of a file, short and safe to show in a one-line message."""
    if isinstance(text, bytes):
        text = text[:200].decode(errors="replace")
    return repr(text if len(text) <= 40 else text[:40] + "...")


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
    from kclique.graphs.text.scanning import split  # Numba

    words, ids, (lines, counts, widths) = split(text, separator, columns or (-1, -1), comment, max_rows)
    return Fields(words, ids, lines, counts, widths).select(widths > 0)


def split_column(text: bytes, separator: str, place: int, rows: Fields) -> Fields:
    """One more column of these rows."""
    column = split_fields(text, separator, columns=(place, place))
    return column.select(np.isin(column.lines, rows.lines))


def sample_fields(text: bytes, separator: str, rows: int) -> Fields:
    """The first rows with all their columns, unless an ignored column has a stray quote."""
    start = text[: text.find(b"\n", 2**22 + 64 * rows) + 1 or None]
    try:
        return split_fields(start, separator, max_rows=rows)
    except InputError:
        return split_fields(text, separator, columns=(0, 1), max_rows=rows)
