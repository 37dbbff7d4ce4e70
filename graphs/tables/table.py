"""The first rows of a table, and what its columns and their pairs hold."""

import re
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from kclique.graphs.tables.ambiguity import Readings, ambiguous
from kclique.graphs.text.cells import MISSING, is_integer, is_number
from kclique.graphs.text.fields import Fields
from kclique.support.errors import InputError

SAMPLE_ROWS, LARGE_SAMPLE_ROWS = 20_000, 500_000  # the second where the first two columns share few labels
_MOST_COLUMNS = 50
_DATE = re.compile(r"\d{4}-\d\d(-\d\d|$)|\d+/\d+/\d|\d\d?:\d\d|\d\d?\.\d\d?\.\d{4}|\d\d?[- ][A-Za-z]{3}\w*[- ]\d\d")


def jaccard(one: np.ndarray, other: np.ndarray) -> float:
    """Of the sets of words in two columns."""
    first, second = (np.bincount(ids, minlength=max(one.max(), other.max()) + 1) > 0 for ids in (one, other))
    return float((first & second).sum() / (first | second).sum())


class Column:
    def __init__(self, ids: np.ndarray, words: list[str]) -> None:
        self.ids, self.counts = ids, np.bincount(ids, minlength=len(words))
        self.distinct = int(np.count_nonzero(self.counts))
        self.is_key = self.distinct == len(ids)
        cells = [words[word] for word in ids[:200] if words[word].lower() not in MISSING]
        self.is_numeric = all(map(is_number, cells))
        self.values = np.array([float(cell.replace(",", ".")) for cell in cells if self.is_numeric]).clip(-1e99, 1e99)
        self.is_measure = not all(map(is_integer, cells)) if self.is_numeric else all(map(_DATE.match, cells))
        self.holds_labels = not self.is_measure and 2 * len(cells) > len(ids[:200])
        steps = np.diff(self.values).clip(-1, 2**62).astype(np.int64)
        self.is_index = self.is_key and self.values[:1].tolist() in ([0], [1]) and all(steps == 1)
        self.is_timestamp = len(steps) > 0 and steps.min() >= 0 and (np.gcd.reduce(steps) > 1 or self.values[0] > 1e8)


class Pair:
    """Two columns as the ends of edges. The ends draw on one set of labels, yet seldom agree within a row."""

    def __init__(self, places: tuple[int, int], one: Column, other: Column) -> None:
        self.places, self.one, self.other, self.rows = places, one, other, len(one.ids)
        self.shared = int(np.count_nonzero((one.counts > 0) & (other.counts > 0)))
        self.labels = one.distinct + other.distinct - self.shared
        self.jaccard = self.shared / self.labels
        self.loops = int(np.count_nonzero(one.ids == other.ids))
        self.expected_loops = float(one.counts @ other.counts) / self.rows  # if the columns were independent
        self.is_independent = 3 * self.loops > self.expected_loops  # as a weight or a day is of a vertex
        self.score = self.jaccard / (3 if self.is_independent else 1)

    def __str__(self) -> str:
        return f"columns {self.places[0] + 1} and {self.places[1] + 1}"

    @property
    def are_dates(self) -> bool:
        return self.one.is_measure or (self.one.is_numeric and all(1800 < year < 2100 for year in self.one.values))

    @property
    def may_be_times(self) -> bool:
        starts, ends = self.one.values, self.other.values
        return self.one.is_measure or (0 < len(starts) == len(ends) and bool((starts <= ends).all()))

    @cached_property
    def repeats(self) -> int:
        return self.rows - len(np.unique(self.one.ids.astype(np.int64) << 32 | self.other.ids))


@dataclass
class Table:
    names: list[str]  # the header, if there is one; a column that it leaves out is ""
    sample: Fields  # the first rows below it, with all their columns
    size: int  # all rows
    overlap: float = 0  # the Jaccard index of the first two columns in all rows, where it is known
    in_memory: bool = False  # so that a refusal names keywords, and not flags

    @cached_property
    def rows(self) -> list[list[str]]:
        """The first thousand, and the widest, without the attributes that NetworkX writes after the ends."""
        widest = np.argsort(-self.sample.widths, kind="stable")[:100]
        rows = self.sample.rows(np.union1d(np.arange(min(len(self.sample), 1000)), widest))
        return [row[: next((i for i, cell in enumerate(row) if i > 1 and cell[:1] == "{"), None)] for row in rows]

    @cached_property
    def columns(self) -> list[Column]:
        """Those that every row has."""
        width = min(int(self.sample.counts.min()), max(map(len, self.rows)), _MOST_COLUMNS)
        return [Column(self.sample.ids[self.sample.starts[:-1] + place], self.sample.words) for place in range(width)]

    def pair(self, first: int, second: int) -> Pair:
        return Pair((first, second), self.columns[first], self.columns[second])

    def labels(self, *places: int) -> set[str]:
        return {self.sample.words[word] for place in places for word in np.flatnonzero(self.columns[place].counts)}

    def refusal(self, cause: str, readings: Readings) -> InputError:
        first_rows = [self.names, *self.rows] if self.names else self.rows
        return ambiguous(cause, readings, first_rows, in_memory=self.in_memory)
