"""Labels as numbers, as an array and as text, without a line of Python for each."""

import operator
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Sequence
from contextlib import suppress
from itertools import count
from numbers import Integral
from typing import Any

import numpy as np

from kclique.support.errors import InputError


def number_labels(labels: Iterable[Hashable]) -> tuple[list[Any], np.ndarray]:
    """The distinct labels in the order of their first appearance, and the number of each one given."""
    numbers: dict[Hashable, int] = defaultdict(count().__next__)
    ids = np.fromiter(map(numbers.__getitem__, labels), np.int64)
    return list(numbers), ids


def label_array(labels: Sequence[Hashable]) -> np.ndarray:
    """int64 where every label is an integer that fits, and objects otherwise."""
    if all(issubclass(kind, Integral) and kind is not bool for kind in set(map(type, labels))):
        with suppress(OverflowError):
            return np.fromiter(map(operator.index, labels), np.int64, len(labels))  # type: ignore[arg-type]
    return np.fromiter(labels, object, len(labels))  # np.array would open tuples up


def as_text(labels: Sequence[Hashable]) -> list[str]:
    """Distinct labels as distinct words, or an error."""
    words = list(map(str, labels))
    if len(set(words)) < len(words):
        ((twice, _),) = Counter(words).most_common(1)
        one, other, *_ = (label for label in labels if str(label) == twice)
        raise InputError(f"the labels {one!r:.60} and {other!r:.60} differ only in type; write them all in one way")
    return words
