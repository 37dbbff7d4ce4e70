"""Measurements whose truth is known."""

from pathlib import Path

import numpy as np
import pandas as pd

from kclique.experiments.store.records import SERIES_FOLDER, SeriesLog
from kclique.support.sources import digest

SIZES = [round(2**power) for power in np.linspace(8, 12, 9)]
MACHINE = {
    "id": "m1",
    "cpu": "Test CPU",
    "cores": 2,
    "vector_extensions": ["avx2"],
    "system": "Linux",
    "versions": {"python": "3"},
    "memory": 2**33,
}


def shaved(a, scale=1.0):
    return lambda n: scale * float(n) ** 3 / np.log2(n) ** a


def runs(cost, sizes=SIZES, repeats=5, noise=0.0, **columns):
    rng = np.random.default_rng(0)
    rows = [{"n": n, "seconds": cost(n) * rng.lognormal(0, noise)} for n in sizes for _ in range(repeats)]
    return pd.DataFrame(rows).assign(**columns)


def store(folder, algo, run, points=SIZES, **columns):
    """Write a series as a sweep would; `run(point)` gives each record's own columns."""
    columns = {"algo": algo, "generator": "circle", "task": "detect", "k": 3, "r": 2, "threads": 1, **columns}
    name = digest(columns)
    shared = {"series": name, "experiment": "", "axis": "n", "setting": "", "machine": "m1", "code": "c"}
    head = {
        "columns": shared | columns,
        "machine": MACHINE,
        "command": "kclique sweep x",
        "title": "",
        "description": "",
    }
    with SeriesLog(Path(folder) / SERIES_FOLDER / f"{name}.jsonl") as log:
        for point in points:
            log.append(
                head, {"at": point, "seed": 0, "repeat": 0, "status": "ok", "answer": 0, "density": 0.5, **run(point)}
            )
