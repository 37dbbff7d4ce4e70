"""Running asv on given commits."""

import math
import sys
import tempfile
from collections.abc import Sequence
from typing import Any

from asv.benchmarks import Benchmarks
from asv.commands.run import Run
from asv.config import Config
from asv.results import iter_results
from asv_plugin.rules import is_judged, kind_of
from regressions import Values


def run(conf: Config, commits: Sequence[str], pattern: str | None, **options: Any) -> bool:
    """Measure into `conf.results_dir` the benchmarks of the first commit. Returns whether all of them ran.

    The commits take turns, a round each, so that the machine's drift falls on all of them alike.
    """
    return not Run.run(
        conf,
        range_spec=list(commits),
        bench=[pattern] if pattern else None,
        interleave_rounds=True,
        show_stderr=True,
        launch_method=None if sys.platform == "linux" else "spawn",  # macOS's libraries do not survive a fork
        **options,
    )


def _judged(results: Any, benchmarks: Benchmarks) -> Values:
    values = {}
    for name in results.get_all_result_keys():
        params = benchmarks[name]["params"]
        labels = [f"{name}({n})" for n in params[0]] if params else [name]
        found = results.get_result_value(name, params)
        if kind_of(name) == "time":  # a busy machine only ever adds to a time
            found = [
                min(own) if own else value
                for value, own in zip(found, results.get_result_samples(name, params), strict=True)
            ]
        for place, (label, value) in enumerate(zip(labels, found, strict=True)):
            if value is None or (not math.isnan(value) and is_judged(name, place, len(labels))):
                values[label] = value
    return values


def measure_afresh(base: str, head: str, pattern: str, rounds: int | None = None) -> tuple[Values, Values]:
    """What is judged on both commits. Stored results are neither read nor changed."""
    conf = Config.load()
    with tempfile.TemporaryDirectory() as conf.results_dir:
        run(conf, [head, base], pattern, attribute=rounds and {"rounds": rounds}, record_samples=True)
        benchmarks = Benchmarks.load(conf)
        values = {results.commit_hash: _judged(results, benchmarks) for results in iter_results(conf.results_dir)}
    return values.get(base, {}), values.get(head, {})
