"""Text as rows of fields, each field the number of a word: the first step of most readers."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from kclique.graphs.formats.core.parsed import excerpt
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

    def select(self, rows: np.ndarray | slice) -> "Fields":
        """Some of the rows, by a mask or a slice. The words stay, used or not."""
        chosen = np.zeros(len(self), dtype=bool)
        chosen[rows] = True
        if chosen.all():
            return self
        ids = self.ids[np.repeat(chosen, self.counts)]
        return Fields(self.words, ids, self.lines[rows], self.counts[rows], self.widths[rows])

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
    from kclique.graphs.formats.core.splitting import split  # Numba

    words, ids, (lines, counts, widths) = split(text, separator, columns or (-1, -1), comment, max_rows)
    return Fields(words, ids, lines, counts, widths).select(widths > 0)
