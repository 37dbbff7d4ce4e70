"""The first rows of a table, as the signs of a wrong shape see them."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from kclique.graphs.formats.core.fields import Fields

_ROWS_LOOKED_AT = 1000
_MOST_COLUMNS = 12


class Doubt(NamedTuple):
    cause: str
    remedy: str


@dataclass
class Table:
    sample: Fields  # the first rows below the header, with all their columns
    size: int  # of all those rows

    def pick(self, rows: np.ndarray) -> list[list[str]]:
        """Some of these rows, without the attributes that NetworkX writes after the ends."""
        picked = self.sample.rows(rows[:: 1 + len(rows) // _ROWS_LOOKED_AT])
        return [row[: next((i for i, cell in enumerate(row) if i > 1 and cell[:1] == "{"), None)] for row in picked]

    @cached_property
    def rows(self) -> list[list[str]]:
        return self.pick(np.arange(min(len(self.sample), _ROWS_LOOKED_AT - 1)))

    @cached_property
    def grid(self) -> np.ndarray:
        """The words of the first columns that every row has: (rows, columns)."""
        width = min(int(self.sample.counts.min()), *map(len, self.rows), _MOST_COLUMNS)
        return self.sample.ids[self.sample.starts[:-1, None] + np.arange(width)]

    def words(self, ids: np.ndarray) -> set[str]:
        return {self.sample.words[word] for word in np.unique(ids)}

    @cached_property
    def heads(self) -> set[str]:
        """The first column, if no label is in it twice."""
        heads = self.words(self.grid[:, 0])
        return heads if len(heads) == len(self.sample) else set()
