"""Labels as numbers, without a line of Python for each, and as text."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Sequence
from itertools import count
from typing import Any

import numpy as np

from kclique.support.errors import InputError


def number_labels(labels: Iterable[Hashable]) -> tuple[list[Any], np.ndarray]:
    """The distinct labels in the order of their first appearance, and the number of each one given."""
    numbers: dict[Hashable, int] = defaultdict(count().__next__)
    ids = np.fromiter(map(numbers.__getitem__, labels), np.int64)
    return list(numbers), ids


def as_text(labels: Sequence[Hashable]) -> list[str]:
    """Distinct labels as distinct words, or an error."""
    words = list(map(str, labels))
    if len(set(words)) < len(words):
        ((twice, _),) = Counter(words).most_common(1)
        one, other, *_ = (label for label in labels if str(label) == twice)
        raise InputError(f"the labels {one!r:.60} and {other!r:.60} differ only in type; write them all in one way")
    return words
