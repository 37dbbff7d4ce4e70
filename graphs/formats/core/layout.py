"""A text file as a table: its fields, its header, and the rows below."""

import re
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from kclique.graphs.formats.core.comments import commented_names, declared_edges
from kclique.graphs.formats.core.header import count_titles, named_header
from kclique.graphs.formats.core.source import Source
from kclique.graphs.tables.table import SAMPLE_ROWS, Table
from kclique.graphs.text.cells import is_number
from kclique.graphs.text.fields import Fields, excerpt, is_whole, sample_fields, split_fields
from kclique.support.errors import InputError, unknown_name

_HEAD_ROWS = 100
_BRACKETED = re.compile(rb"(?m)^[ \t]*[(\[{]((?:[^()\[\]{}\n'\"]|'[^'\n]*'|\"[^\"\n]*\")*)(?:\{.*\})?[)\]}],?[ \t]*$")
_PYTHON_QUOTES = re.compile(rb"\"[^\"\n]*\"|'([^'\n]*)'")


def without_brackets(source: Source) -> Source:
    """Rows as Python prints them, `(0, 1)` or `{'a', 'b', 'c'}`, as plain rows."""
    if not source.lines or not all(map(_BRACKETED.fullmatch, source.lines[3:] or source.lines[-1:])):  # below a title
        return source

    def quoted(found: re.Match[bytes]) -> bytes:
        return found[0] if found[1] is None else b'"' + found[1].replace(b'"', b'""') + b'"'

    text = _PYTHON_QUOTES.sub(quoted, _BRACKETED.sub(rb"\1", source.text))
    return Source(source.path, text, replace(source.stated, skip=0))


@dataclass
class Layout:
    source: Source
    separator: str
    is_ragged: bool = False  # whether a row may hold any number of labels
    names: list[str] = field(default_factory=list)
    above: int = 0  # rows of title and header
    is_guessed: bool = False  # whether nothing but the look of the rows says so

    def __post_init__(self) -> None:
        stated, wanted, head = self.source.stated, self.source.stated.names, self.head
        commented = commented_names(self.source.text, self.separator)
        header = _row_of(wanted, head, commented) if wanted else None if stated.header is False else named_header(head)
        if header is not None:
            self.above = header + 1
        elif stated.header is not None:
            self.above = int(stated.header)
        else:
            self.above, self.is_guessed = count_titles(head, self._recurs, self.is_ragged), True
        if self.above and not (wanted or stated.header) and declared_edges(self.source.text) is not None:
            self.above *= declared_edges(self.source.text) != len(self.first_two)
        if 0 < self.above <= len(head):
            self.names = self._aligned(head[self.above - 1], head[self.above :])
        elif head and len(commented) == len(head[0]):
            self.names = commented

    @cached_property
    def sample(self) -> Fields:
        return sample_fields(self.source.text, self.separator, SAMPLE_ROWS)

    @cached_property
    def head(self) -> list[list[str]]:
        return self.sample.rows(range(min(len(self.sample), _HEAD_ROWS)))

    @cached_property
    def first_two(self) -> Fields:
        return split_fields(self.source.text, self.separator, columns=(0, 1))

    def _recurs(self, index: int) -> bool:
        """Whether a row has a word that another uses as a label. A title's other lines do not count."""
        row, width = self.head[index], len(self.head[-1])
        if len(row) > 1 and self.head.count(row) > 1 and len(self.head) > 3:  # files joined by cat repeat their header
            return False
        fields, span = (self.sample, None) if self.is_ragged else (self.first_two, 2)
        others = [other for other in self.head[:10] if other is not row and (self.is_ragged or len(other) >= width)]
        near, far = {cell for other in others for cell in other}, fields.ids[int(fields.counts[:10].sum()) :]
        words = [cell for cell in row[:span] if cell and not is_number(cell)]
        return any(word in near or (far == fields.words.index(word)).any() for word in words)

    def _aligned(self, names: list[str], below: list[list[str]]) -> list[str]:
        """R and pandas leave the column that names the rows out of the header."""
        if self.is_ragged or len(below) < 2 or {len(row) for row in below} != {len(names) + 1}:
            return names
        firsts = [row[0] for row in below]
        if len(set(firsts)) < len(firsts):
            return names
        is_marked = self.source.text.lstrip(b"\n").startswith((b'"', b" ")) and all(map(is_whole, firsts))
        return ["", *names] if is_marked or self.source.stated.columns else []

    def table(self, rows: Fields, sample: Fields | None = None) -> Table:
        """`rows` are all those that hold data."""
        sample = sample or self.sample
        return Table(self.names, sample.select(np.isin(sample.lines, rows.lines[: len(sample)])), len(rows))

    def place(self, column: int | str) -> int:
        if isinstance(column, int):
            return column - 1
        for fold in (str, str.casefold):
            if places := [place for place, name in enumerate(self.names) if fold(name) == fold(column)]:
                if len(places) > 1:
                    raise InputError(f"two columns are named {column!r}; give their positions")
                return places[0]
        raise unknown_name("column", column, [excerpt(name)[1:-1] for name in self.names[:30]])

    def stated_columns(self) -> tuple[int, ...] | None:
        places = sorted(map(self.place, self.source.stated.columns or ()))
        if len(set(places)) < len(places):
            raise InputError("--columns names one column twice")
        return tuple(places) or None

    def skipped(self) -> list[str]:
        """A note on the rows above the data, other than a header that was named or stated."""
        rows, lines = self.above - (not self.is_guessed), self.sample.lines
        if rows <= 0:
            return []
        span = f"line {lines[0]}" if rows == 1 else f"lines {lines[0]} to {lines[rows - 1]}"
        return [f"skipped {span} as a title or header ({excerpt(' '.join(self.head[0]).strip())})"]


def _row_of(names: list[str], head: list[list[str]], commented: list[str]) -> int:
    """The first row that has most of these names; -1 for the comment above the data."""
    rows = {**dict(enumerate(head[:30])), -1: commented}
    wanted = set(map(str.casefold, names))
    return max(rows, key=lambda index: (len(wanted & set(map(str.casefold, rows[index]))), len(rows[index]) > 1))
