"""Numbering labels without a line of Python for each."""

from collections import defaultdict
from collections.abc import Hashable, Iterable
from itertools import count
from typing import Any

import numpy as np


def number_labels(labels: Iterable[Hashable]) -> tuple[list[Any], np.ndarray]:
    """The distinct labels in the order of their first appearance, and the number of each one given."""
    numbers: dict[Hashable, int] = defaultdict(count().__next__)
    ids = np.fromiter(map(numbers.__getitem__, labels), np.int64)
    return list(numbers), ids
