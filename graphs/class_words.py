"""One part of a blow-up: the class of each vertex, in order, written so that a part of 2^65536 vertices stays short.

The order matters, since tables and tiles cut a part by position.
"""

import math
from bisect import bisect_right
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Iterator
from functools import cached_property
from itertools import accumulate, groupby, pairwise
from typing import NamedTuple

import numpy as np

Runs = tuple[tuple[int, int], ...]  # a class, and how many of its vertices follow each other


def _floor_sum(terms: int, step: int, start: int, modulus: int) -> int:
    """The sum of ⌊(start + i · step) / modulus⌋ over i < terms, by Euclid's algorithm."""
    total = 0
    while terms:
        (steps, step), (starts, start) = divmod(step, modulus), divmod(start, modulus)
        total += steps * math.comb(terms, 2) + starts * terms
        (terms, start), step, modulus = divmod(step * terms + start, modulus), modulus, step
    return total


class Stretch(NamedTuple):
    """A short word over the classes, repeated up to `size` vertices. A phase is a place in the word."""

    word: Runs
    size: int

    @classmethod
    def of(cls, runs: Iterable[tuple[int, int]], size: int) -> "Stretch":
        """Alike stretches come out equal, so that a recursion meets few."""
        filled = (run for run in runs if run[1])
        word = tuple((kind, sum(run[1] for run in own)) for kind, own in groupby(filled, lambda run: run[0]))
        return cls(((word[0][0], 1),) if len(word) == 1 else word, size)

    @property
    def period(self) -> int:
        return sum(length for _, length in self.word)

    def counts(self) -> Iterator[tuple[int, int]]:
        whole, rest = divmod(self.size, self.period)
        for kind, length in self.word:
            yield kind, whole * length + min(rest, length)
            rest = max(0, rest - length)

    def window(self, start: int, size: int) -> "Stretch":
        skip, head, tail = start % self.period, [], []
        for kind, length in self.word:
            head.append((kind, max(0, length - skip)))
            tail.append((kind, min(length, skip)))
            skip = max(0, skip - length)
        return Stretch.of(head + tail, size)

    def phases(self, start: int, size: int, count: int) -> Iterator[tuple[int, int]]:
        """Where `count` consecutive windows begin, and how many begin there."""
        start, step = start % self.period, size % self.period
        cycle = self.period // math.gcd(self.period, step)
        whole, rest = divmod(count, cycle)
        return ((start + place * step, whole + (place < rest)) for place in range(min(count, cycle)))

    def phases_by_content(self, start: int, size: int, count: int) -> Iterator[tuple[int, int]]:
        """The same, with one phase for a whole range whose windows hold the same vertices in another order."""
        period, ends = self.period, list(accumulate(length for _, length in self.word))
        start, step = start % period, size % period
        cycles, rest = divmod(count, period)

        def at_least(phase: int, windows: int) -> int:
            return _floor_sum(windows, step, start + period - phase, period) - _floor_sum(windows, step, start, period)

        for low, high in pairwise(sorted({0, *ends, *((end - step) % period for end in ends)})):
            leaving, entering = (self.word[bisect_right(ends, place % period)][0] for place in (low, low + step))
            for first, stop in [(low, high)] if leaving == entering else pairwise(range(low, high + 1)):
                in_cycle, in_rest = (at_least(first, windows) - at_least(stop, windows) for windows in (period, rest))
                if copies := cycles * in_cycle + in_rest:
                    yield first, copies


class Part:
    """Stretches, end to end. `counts` has the classes in the order in which they first appear."""

    def __init__(self, stretches: Iterable[Stretch]) -> None:
        self.stretches = tuple(stretch for stretch in stretches if stretch.size)
        self._starts = list(accumulate((stretch.size for stretch in self.stretches), initial=0))
        self._hash, self._kept = hash(self.stretches), dict[frozenset[int], Part]()
        self.size: int = self._starts[-1]

    @classmethod
    def of_runs(cls, runs: Iterable[tuple[int, int]]) -> "Part":
        return cls(Stretch(((kind, 1),), length) for kind, length in runs)

    def __hash__(self) -> int:
        return self._hash

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Part) and self.stretches == other.stretches

    @cached_property
    def counts(self) -> dict[int, int]:
        counts: dict[int, int] = {}
        for kind, count in (run for stretch in self.stretches for run in stretch.counts() if run[1]):
            counts[kind] = counts.get(kind, 0) + count
        return counts

    def count_of(self, classes: Collection[int]) -> int:
        return sum(count for kind, count in self.counts.items() if kind in classes)

    def keep(self, classes: Collection[int]) -> "Part":
        kept = frozenset(self.counts.keys() & classes)
        if len(kept) == len(self.counts):
            return self
        if kept not in self._kept:
            stretches = []
            for stretch in self.stretches:
                if size := sum(count for kind, count in stretch.counts() if kind in kept):
                    stretches.append(Stretch.of((run for run in stretch.word if run[0] in kept), size))
            self._kept[kept] = Part(stretches)
        return self._kept[kept]

    def without(self, other: "Part") -> "Part":
        return self.keep(self.counts.keys() - other.counts.keys())

    def _cut(self, start: int, size: int) -> "Part":
        pieces, place = [], bisect_right(self._starts, start) - 1
        while size:
            taken = min(size, self._starts[place + 1] - start)
            pieces.append(self.stretches[place].window(start - self._starts[place], taken))
            start, size, place = start + taken, size - taken, place + 1
        return Part(pieces)

    def _windows(self, start: int, size: int, count: int, phases: Callable[..., Iterator[tuple[int, int]]]) -> "Pieces":
        windows: Pieces = Counter()
        while count and size:
            place = bisect_right(self._starts, start) - 1
            stretch, inside = self.stretches[place], min(count, (self._starts[place + 1] - start) // size)
            if inside:
                for phase, copies in phases(stretch, start - self._starts[place], size, inside):
                    windows[Part([stretch.window(phase, size)])] += copies
            else:
                windows[self._cut(start, size)] += 1
            start, count = start + max(1, inside) * size, count - max(1, inside)
        return windows

    def blocks(self, size: int) -> "Pieces":
        """Consecutive blocks, of which the last may be smaller. The order within a block is not kept."""
        whole, rest = divmod(self.size, size)
        by_content = Stretch.phases_by_content
        return self._windows(0, size, whole, by_content) + self._windows(self.size - rest, rest, 1, by_content)

    def slabs(self, side: int) -> "Pieces":
        """As many consecutive pieces of at least `side` as fit. The first ones take one more vertex each."""
        pieces = self.size // side
        size, larger = divmod(self.size, pieces)
        first = self._windows(0, size + 1, larger, Stretch.phases)
        return first + self._windows(larger * (size + 1), size, pieces - larger, Stretch.phases)

    def classes(self) -> np.ndarray:
        """The class of each vertex."""
        words = (np.array([(kind, min(length, size)) for kind, length in word]).T for word, size in self.stretches)
        pieces = (np.resize(np.repeat(*word), own.size) for word, own in zip(words, self.stretches, strict=True))
        return np.concatenate([np.empty(0, np.int64), *pieces])


Pieces = Counter[Part]  # each with its number of copies
