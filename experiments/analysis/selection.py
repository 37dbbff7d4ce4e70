"""Choosing runs by words such as algo=naive,bitset."""

from collections.abc import Sequence

import pandas as pd

from kclique.experiments.analysis.points import require_columns
from kclique.support.errors import InputError, unknown_name


def _matches(column: pd.Series, value: str) -> pd.Series:
    """As text, or as a number: 1 selects 1.0."""
    same_number = pd.to_numeric(column, errors="coerce").astype(float) == pd.to_numeric(value, errors="coerce")
    return (column.astype(str) == value) | same_number


def select(frame: pd.DataFrame, words: Sequence[str]) -> pd.DataFrame:
    kept = pd.Series(True, frame.index)
    for word in words:
        name, equals, values = word.partition("=")
        if not equals:
            raise InputError(f"{word!r} selects nothing: write COLUMN=VALUE, such as algo={word}")
        require_columns(frame, name)
        allowed = pd.Series(False, frame.index)
        for value in [values] if _matches(frame[name], values).any() else map(str.strip, values.split(",")):
            if not (found := _matches(frame[name], value)).any():
                raise unknown_name(f"{name} in these results", value, set(map(str, frame[name].dropna())) - {""})
            allowed |= found
        kept &= allowed
    if not kept.any():
        raise InputError(f"no run has all of {' '.join(words)}")
    return frame[kept]
