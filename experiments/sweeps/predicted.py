"""What a run takes from predictions: its worst family, and the columns of an exact test."""

import dataclasses
import json
from collections.abc import Mapping
from functools import cache
from typing import Any

from kclique.experiments.curves import along_n, in_logarithms
from kclique.experiments.predicting import Prediction, predict
from kclique.experiments.store.records import Record
from kclique.experiments.sweeps.planned import Case
from kclique.generators.core.registry import WORST


def predicted(case: Case, seed: int) -> tuple[Case, Prediction | None]:
    """The case on the very graph of its prediction, whose family is aimed at it, if it needs one."""
    if not (case.is_predicted or case.generator == WORST):
        return case, None
    family: dict[str, Any] = {"generator": case.generator, "generator_params": case.generator_params, "seed": seed}
    found = predict(case.algo, case.n or 0, case.k, case.r, **family, **case.algo_params)
    return dataclasses.replace(case, generator=found.generator, generator_params=found.generator_params), found


@cache
def _curve(arguments: str) -> str:
    return json.dumps([in_logarithms(prediction) for prediction in along_n(**json.loads(arguments))])


def exact_columns(case: Case, prediction: Prediction, counters: Mapping[str, int]) -> Record:
    columns: Record = {"test.equal": prediction.counters == counters} if case.is_predicted else {}
    if case.curve is not None:
        columns["test.curve"] = _curve(json.dumps({**case.curve, "seed": prediction.seed}, sort_keys=True))
    return columns | {"detail.generator": prediction.generator}
