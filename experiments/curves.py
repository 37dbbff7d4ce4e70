"""Predictions along n, with parameters that may be formulas in n."""

import math
import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from kclique.experiments.formulas import evaluate
from kclique.experiments.predicting import Prediction, power_of_two, predict
from kclique.support.errors import InputError

SIZES = tuple(2**bits for bits in (*range(4, 13), 16, 24, 32, 48, *(2**power for power in range(6, 17))))
# Words of 64 bits, until log n is more. So a curve passes through real runs, and ends in the theorems' word RAM.
GROWING_WORDS = 64


def _at(n: int, k: int, params: Mapping[str, Any]) -> dict[str, Any]:
    values = dict(params)
    for name, text in params.items():
        if isinstance(text, str) and re.search(r"[-+*/^(]", text):
            try:
                values[name] = evaluate(text, {"n": n, "k": k})
            except InputError as error:
                raise InputError(f"{name}={text} at n = {power_of_two(n)}: {error}") from None
    return values


def along_n(
    algo: str,
    k: int,
    params: Mapping[str, Any],
    generator_params: Mapping[str, Any],
    sizes: Sequence[int] = SIZES,
    word_ram: int = GROWING_WORDS,
    **instances: Any,
) -> Iterator[Prediction]:
    for n in sizes:
        own = _at(n, k, generator_params)
        yield predict(algo, n, k, generator_params=own, word_ram=word_ram, **instances, **_at(n, k, params))


def in_logarithms(prediction: Prediction) -> tuple[float, float, str]:
    return math.log2(prediction.n), round(math.log2(prediction.work), 6), prediction.generator
