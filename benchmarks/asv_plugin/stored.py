"""Results of the suite's version 1, read in today's terms. There, a name held the one size, and a fit was 2^-a."""

import math
from typing import Any

from asv import graph
from asv.results import Results

from .rules import Exponent, is_exponent, kind_of


def _upgrade(results: Any, name: str) -> None:
    results._benchmark_version[name] = "2"
    if is_exponent(name) and results._results[name]:
        results._results[name] = [value and -math.log2(value) for value in results._results[name]]
    if kind_of(name) in ("time", "track_work"):
        curve, _, n = name.rpartition("_n")
        results._benchmark_params[name] = [[n]]
        for by_name in vars(results).values():
            if isinstance(by_name, dict) and name in by_name:
                by_name[curve] = by_name.pop(name)


def _sketch_the_largest_size() -> None:
    """The grid's sketch is a mean over the sizes, which would seem to drop where the smaller ones begin."""
    combine = graph._combine_graph_data

    def largest_only(graphs: list[Any]) -> tuple[Any, Any]:
        revisions, curves = combine(graphs)
        sizes = graphs[0].n_series or 1
        return revisions, curves[sizes - 1 :: sizes]

    graph._combine_graph_data = largest_only


def setup() -> None:
    _sketch_the_largest_size()
    load = Results.load

    def load_upgraded(*arguments: Any, **options: Any) -> Results:
        results = load(*arguments, **options)
        for name in [name for name, version in results.benchmark_version.items() if version == "1"]:
            _upgrade(results, name)
        for name, values in results._results.items():
            if values and is_exponent(name):
                values[:] = [None if value is None else Exponent(value, name) for value in values]
        return results

    Results.load = staticmethod(load_upgraded)
