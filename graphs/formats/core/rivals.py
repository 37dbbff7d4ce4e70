"""Whether two other columns of a table look more like a graph's edges than its first two.

The two ends of edges draw on one set of labels, yet seldom agree within a row. A weight may share its values with a
column of labels too, but then the two agree as often as chance has it, and the pairs repeat.
"""

import re
from functools import cached_property
from itertools import combinations

import numpy as np

from kclique.graphs.formats.core.headers import MISSING, is_number

_DATE_OR_FRACTION = re.compile(r"\d{4}-\d\d-\d\d|\d+/\d+/\d|\d\d?:\d\d|[-+]?\d*[.,]\d*[1-9]\d*$")
_BEYOND_CHANCE = 7  # agreements expected; to see none has odds of 1 in 1,000


class _Column:
    def __init__(self, ids: np.ndarray, words: list[str]) -> None:
        self.ids = ids
        self.tally = np.bincount(ids, minlength=len(words))
        self.distinct = int(np.count_nonzero(self.tally))
        self.is_key = self.distinct == len(ids)
        cells = [words[word][:100] for word in ids[:200] if words[word].lower() not in MISSING]
        self.is_numeric = all(map(is_number, cells))
        self.values = [float(cell.replace(",", ".")) for cell in cells] if self.is_numeric else []
        self.values = np.nan_to_num(self.values, posinf=0.5, neginf=0.5).clip(-1e300, 1e300).tolist()
        is_measure = any(not value.is_integer() for value in self.values) or all(map(_DATE_OR_FRACTION.match, cells))
        self.holds_labels = not is_measure and 2 * len(cells) > len(ids[:200])

    @property
    def is_index(self) -> bool:
        return self.is_key and self.values[:1] in ([0], [1]) and bool((np.diff(self.values) == 1).all())

    @property
    def is_stamp(self) -> bool:
        """A record's number, time or kind, rather than one side of a bipartite graph."""
        steps = np.diff(self.values).clip(-1, 2**62).astype(np.int64)
        is_clock = len(steps) > 0 and steps.min() >= 0 and (np.gcd.reduce(steps) > 1 or self.values[0] > 1e8)
        return self.is_key or self.distinct == 1 or not self.holds_labels or bool(is_clock)


class _Pair:
    def __init__(self, one: _Column, other: _Column) -> None:
        self.one, self.other, self.rows = one, other, len(one.ids)
        shared = int(np.count_nonzero((one.tally > 0) & (other.tally > 0)))
        self.labels = one.distinct + other.distinct - shared
        self.overlap = shared / self.labels
        self.loops = int(np.count_nonzero(one.ids == other.ids))
        self.chance = float(one.tally @ other.tally) / self.rows  # the loops if the columns were independent

    @cached_property
    def repeats(self) -> int:
        return self.rows - len(np.unique(self.one.ids.astype(np.int64) << 32 | self.other.ids))

    @property
    def is_simple(self) -> bool:
        return self.loops == 0 and self.repeats == 0


def rival_columns(grid: np.ndarray, words: list[str]) -> tuple[int, int] | None:
    """The likeliest such pair of columns in `grid` (rows, columns), which holds indices into `words`."""
    if min(grid.shape) < 3:
        return None
    columns = [_Column(ids, words) for ids in grid.T]
    given = _Pair(*columns[:2])
    usable = [place for place, column in enumerate(columns) if column.holds_labels]
    pairs = {(i, j): _Pair(columns[i], columns[j]) for i, j in combinations(usable, 2) if j > 1}
    if (1, 2) in pairs and columns[0].is_index and _follows_an_index(pairs[1, 2], given):
        return 1, 2
    if (1, 3) in pairs and columns[0].distinct == 1 and not columns[0].is_numeric and (grid[:, 0] == grid[:, 2]).all():
        return 1, 3  # labels such as `node 7`
    if (0, 2) in pairs and _surrounds_a_relation(pairs[0, 2], given):
        return 0, 2
    better = [places for places, pair in pairs.items() if _beats(pair, given)]
    return max(better, key=lambda places: pairs[places].overlap, default=None)


def _follows_an_index(rival: _Pair, given: _Pair) -> bool:
    """A weighted path or tree may count its first ends up as well, but then has no self-loop."""
    if given.loops:
        return rival.loops < given.loops or rival.loops < rival.chance
    return given.rows > 4 and not given.other.is_key and rival.overlap > 0 and rival.is_simple


def _surrounds_a_relation(rival: _Pair, given: _Pair) -> bool:
    """A few words in the second column, between labels of one kind that never repeat as a pair."""
    is_relation = not given.other.is_numeric and given.other.distinct**2 <= given.rows and given.overlap == 0
    is_one_kind = rival.one.is_numeric == rival.other.is_numeric
    return is_relation and is_one_kind and rival.is_simple and 10 * given.repeats > given.rows


def _beats(rival: _Pair, given: _Pair) -> bool:
    if _agrees_by_chance(given) and rival.loops == 0 and rival.chance >= 4 and rival.overlap >= 0.5:
        return True
    if rival.overlap <= given.overlap or rival.labels < 3 or 4 * rival.loops > rival.rows:
        return False
    if rival.loops == 0 and rival.chance >= _BEYOND_CHANCE:
        return True
    if not (rival.one.is_numeric or rival.other.is_numeric):  # no weight is text
        return given.overlap == 0 or rival.overlap >= max(0.25, 2 * given.overlap)
    if _follows_a_grade(rival, given):
        return True
    if 5 * given.overlap > rival.overlap:
        return _beats_accidental_labels(rival, given)
    return _beats_two_sides(rival, given)


def _agrees_by_chance(pair: _Pair) -> bool:
    """As a time or a layer does with a vertex."""
    return pair.loops > max(1, pair.chance / 2)


def _follows_a_grade(rival: _Pair, given: _Pair) -> bool:
    """A few values in front, such as a rating, which make pairs repeat."""
    is_grade = given.one.distinct**2 <= given.rows and 10 * (given.loops + given.repeats) > given.rows
    return is_grade and rival.one is not given.one and rival.is_simple and rival.overlap >= max(0.4, 2 * given.overlap)


def _beats_accidental_labels(rival: _Pair, given: _Pair) -> bool:
    """The first two columns share some labels, as numbers of records or times may with vertices."""
    is_clean = rival.loops == 0
    if given.one.is_key and given.rows >= 8 and rival.one is not given.one:
        return rival.overlap >= max(0.25 if is_clean else 0.5, 2 * given.overlap)
    return given.loops > 0 and is_clean and rival.overlap >= 0.5 and rival.chance >= 1.5


def _beats_two_sides(rival: _Pair, given: _Pair) -> bool:
    """The first two columns share next to no labels: they are a bipartite graph, unless one of them is no vertex."""
    is_clean, has_first = rival.loops == 0, rival.one is given.one
    passed_over = given.other if has_first else given.one
    is_large = min(rival.one.distinct, rival.other.distinct) > 300  # a large sparse graph shows little overlap
    if not passed_over.holds_labels or (passed_over.is_key and is_clean and is_large):
        return True
    if has_first:
        is_odd = passed_over.is_key or not passed_over.is_numeric
        return rival.overlap >= 0.25 and (2 * rival.repeats < given.repeats or (is_odd and rival.is_simple))
    if given.other.is_key:  # stars
        return False
    if passed_over.is_stamp:
        return rival.overlap >= (0.1 if is_clean else 0.25)
    return rival.overlap >= 0.5 and (is_clean or (rival.labels > 10 and rival.overlap >= 0.7))
