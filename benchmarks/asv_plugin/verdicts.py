"""asv takes every value as better when lower, and compares ratios. Here it learns the rules of `rules`."""

from collections.abc import Iterator
from pathlib import Path
from statistics import median
from typing import Any

from asv.commands import compare
from asv.plugins import regressions, summarylist
from asv.step_detect import detect_regressions
from asv.util import is_na

from .rules import ALLOWED, LONE_SLOWDOWN, Exponent, got_worse, is_exponent, is_judged, kind_of

Step = tuple[int, int, float, float, float]  # from, to, median, minimum and scatter

# The list's colours follow a percentage, which says nothing of an exponent.
_NO_COLOURS = """
#summarylist-body table tbody tr:has(a[href*="track_fit_"], a[href*="track_exponent_"]) td.change {
    background-color: transparent;
}
"""


def _in_tables() -> None:
    is_better = compare._is_result_better

    def is_better_by_our_rules(a: float, b: float, *others: Any, **options: Any) -> bool:
        return got_worse(a.benchmark, a, b) if isinstance(a, Exponent) else is_better(a, b, *others, **options)

    compare._is_result_better = is_better_by_our_rules


def _exact_steps(graph: Any, place: int | None, start: int) -> list[Step]:
    """A step for each commit. asv's own steps take a small or short change for noise, which a count does not have."""
    values = ((revision, value if place is None else value[place]) for revision, value, _ in graph.get_data())
    return [(at, at + 1, value, value, 0) for at, value in values if not is_na(value) and at + 1 >= start]


def with_lone_last(steps: list[Step], commits: list[Step]) -> list[Step]:
    """asv takes one slow commit for an outlier. The newest has no later one to confirm it, and matters most."""
    others = [value for at, _, value, _, _ in commits[:-1] if steps and at >= steps[-1][0]]
    if not others or commits[-1][2] < LONE_SLOWDOWN * median(others):
        return steps
    return [*steps[:-1], (steps[-1][0], commits[-2][1], median(others), min(others), 0), commits[-1]]


def _falls(steps: list[Step], allowed: float) -> tuple[Any, ...]:
    """A fall of a is a rise of 2^-a by a fixed ratio, which asv can look for."""
    exponents = {2**-a: a for _, _, a, _, _ in steps}
    costs = [(left, right, 2**-a, 2**-a, 0) for left, right, a, _, _ in steps]
    last, best, jumps = detect_regressions(costs, 2**allowed - 1, min_size=1)
    if last is None:
        return None, None, None
    return exponents[last], exponents[best], [(*jump[:2], *map(exponents.get, jump[2:])) for jump in jumps]


def _detect(steps: list[Step], name: str) -> tuple[Any, ...]:
    kind = kind_of(name)
    if is_exponent(name):
        return _falls(steps, ALLOWED[kind])
    return detect_regressions(steps, ALLOWED[kind], min_size=2 if kind == "time" else 1)


def _on_the_regressions_page() -> None:
    graph_data = regressions._GraphDataFilter.get_graph_data

    def judged_data(self: Any, graph: Any, benchmark: dict[str, Any]) -> Iterator[Any]:
        name, sizes = benchmark["name"], (benchmark["params"] or [[None]])[0]
        for place, entry, steps, _ in graph_data(self, graph, benchmark):
            commits = _exact_steps(graph, place, self._get_start_revision(graph, benchmark, entry))
            steps = with_lone_last(steps, commits) if kind_of(name) == "time" else commits
            if is_judged(name, place or 0, len(sizes)):
                yield place, entry, steps, name  # asv hands the last on to `_detect`, in place of a threshold

    regressions._GraphDataFilter.get_graph_data, regressions.detect_regressions = judged_data, _detect


def _in_the_list() -> None:
    publish = summarylist.SummaryList.publish

    def publish_without_colours(conf: Any, *others: Any) -> None:
        publish(conf, *others)
        with Path(conf.html_dir, "summarylist.css").open("a") as styles:
            styles.write(_NO_COLOURS)

    summarylist.SummaryList.publish = staticmethod(publish_without_colours)


def setup() -> None:
    _in_tables()
    _on_the_regressions_page()
    _in_the_list()
