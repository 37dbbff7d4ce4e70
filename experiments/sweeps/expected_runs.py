"""How many runs a whole test has. By that number a report knows that a sweep was cut short."""

import dataclasses
from collections import Counter
from collections.abc import Sequence
from itertools import chain
from pathlib import Path

from kclique.experiments.evidence.declaration import served_test
from kclique.experiments.store.records import SERIES_FOLDER, read_file
from kclique.experiments.sweeps.planned import Planned


def with_expected_runs(planned: Sequence[Planned], out: Path) -> list[Planned]:
    """Runs that earlier sweeps left beside the plan count too, or they would make up for missing ones."""
    own = {series.path(out): series for series in planned if served_test(series.fixed)}
    totals: Counter[object] = Counter()
    for path in own.keys() | set((out / SERIES_FOLDER).glob("*.jsonl") if own else ()):
        stored, series = read_file(path)[0], own.get(path)
        if series or stored:
            columns = series.fixed | {"code": series.code} if series else stored[-1].head["columns"]
            keys = {one.key for one in stored if one.head["columns"]["code"] == columns["code"]}
            totals[served_test(columns)] += len(keys.union(chain(*series.rounds()) if series else ()))
    del totals[()]
    return [dataclasses.replace(series, test_runs=totals[served_test(series.fixed)]) for series in planned]
