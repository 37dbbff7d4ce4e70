"""The results that asv stores for each commit, as a frame."""

import json
import math
import os
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import pandas as pd

from kclique.support.errors import InputError

_COLUMNS = ["commit", "date", "machine", "benchmark", "n", "value"]


def _values(name: str, stored: dict[str, Any]) -> Iterator[tuple[str, int | None, float | None]]:
    """In version 1 of the suite a name held its one size, and a fit was stored as 2^-a."""
    sizes, values = (stored.get("params") or [[None]])[0], stored["result"]
    if stored.get("version") == "1" and ".track_fit_" in name:
        values = values and [value and -math.log2(value) for value in values]
    elif stored.get("version") == "1" and ".track_memory_" not in name:
        name, _, size = name.rpartition("_n")
        sizes = [size]
    for n, value in zip(sizes, values or [None] * len(sizes), strict=True):
        if value is None or not math.isnan(value):  # asv has NaN where a commit lacks the benchmark
            yield name, n and int(n), value


def history(folder: str | os.PathLike[str] = "results/asv") -> pd.DataFrame:
    """A row for each commit, machine, benchmark and size that asv measured, from the oldest commit to the newest.

    `folder` is asv's folder of results. The columns are `commit`, `date`, `machine`, `benchmark`, `n` and `value`.
    `n` is empty for a benchmark without sizes, and `value` for one that failed.

    >>> import json, pathlib, tempfile
    >>> stored = {"commit_hash": "47d4d4d", "date": 0, "params": {"machine": "mine"}, "result_columns": ["result"]}
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     (path := pathlib.Path(folder, "mine", "47d4d4d.json")).parent.mkdir()
    ...     _ = path.write_text(json.dumps(stored | {"results": {"yu.track_memory": [[2048]]}}))
    ...     history(folder)[["commit", "benchmark", "value"]].values.tolist()
    [['47d4d4d', 'yu.track_memory', 2048.0]]
    """
    rows = []
    for path in sorted(set(Path(folder).glob("*/*.json")) - set(Path(folder).glob("*/machine.json"))):
        try:
            results = json.loads(path.read_text("utf-8"))
            place = results["commit_hash"], results["date"], results["params"]["machine"]
            for name, cells in results["results"].items():
                stored = dict(zip(results["result_columns"], cells, strict=False))
                rows += [(*place, *value) for value in _values(name, stored)]
        except (OSError, ValueError, LookupError, TypeError, AttributeError) as error:
            raise InputError(f"{path} is not a whole result file of asv ({error!r:.80})") from None
    if not rows:
        raise InputError(f"{os.fspath(folder)} holds no results of asv; `make bench` writes them to results/asv")
    frame = pd.DataFrame(rows, columns=_COLUMNS).astype({"n": "Int64", "value": float})
    frame["date"] = pd.to_datetime(frame["date"], unit="ms", utc=True)
    return frame.sort_values(["date", "commit", "machine", "benchmark", "n"], ignore_index=True)
