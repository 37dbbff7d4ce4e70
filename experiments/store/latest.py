"""Which stored runs count, and what they say of each other. Resuming, fits, races, tests and `compare` all ask here."""

import math
from collections import defaultdict
from collections.abc import Hashable, Iterable, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from kclique.algos.core.task import tasks
from kclique.experiments.store.records import Record, RunKey, Stored, read_file

ALONE, SIDE_BY_SIDE, ON_CLUSTER = "alone", "side by side", "cluster"  # how the series of a sweep were placed


class Version(NamedTuple):
    """Of one run."""

    series: Hashable
    machine: Hashable
    code: Hashable
    placement: Hashable
    time: float


def are_current(runs: Sequence[Version], *, one_machine: bool = False) -> list[bool]:
    """On each machine, a series' newest code speaks for it. With `one_machine`, so does its newest machine.

    A run is also outdated if it ran beside others, and a later one did not.
    """
    current, newest, ended = [False] * len(runs), dict[Hashable, Version](), set[Hashable]()
    for place in sorted(range(len(runs)), key=lambda place: runs[place].time)[::-1]:
        run = runs[place]
        last = newest.setdefault(key := run.series if one_machine else (run.series, run.machine), run)
        if run.machine == last.machine:
            if run.code != last.code or run.placement == SIDE_BY_SIDE != last.placement:
                ended.add(key)
            current[place] = key not in ended
    return current


def current(runs: Sequence[Stored]) -> list[Stored]:
    versions = [Version._make([*map(one.cell, Version._fields[:-1]), one.run.get("time") or 0]) for one in runs]
    return [one for one, counts in zip(runs, are_current(versions), strict=True) if counts]


def _last_attempts(runs: Iterable[Stored]) -> list[Stored]:
    """A later attempt at a run replaces an earlier one, except that a wrong answer is never hidden."""
    latest: dict[tuple[Any, ...], Stored] = {}
    for stored in runs:
        key: tuple[Any, ...] = stored.head["columns"]["machine"], stored.head["columns"]["code"], stored.key
        if key in latest and latest[key].run["status"] == "wrong" and stored.run["status"] != "wrong":
            key += ("later",)
        latest[key] = stored
    return list(latest.values())


class _Answer(NamedTuple):
    """What a run says of its instance: that the number asked for lies between these two."""

    least: int
    most: float
    is_checked: bool

    def contradicts(self, other: "_Answer") -> bool:
        return self.least > other.most or other.least > self.most


def _answers(runs: Iterable[Stored]) -> Iterable[dict[_Answer, list[Stored]]]:
    """By instance and question. Detecting, finding, counting and listing all ask for the number of cliques."""
    questions: dict[Hashable, dict[_Answer, list[Stored]]] = defaultdict(lambda: defaultdict(list))
    known = tasks()
    for stored in runs:
        answer, task = stored.run.get("answer"), known.get(stored.cell("task"))
        if stored.run["status"] == "ok" and stored.run.get("instance") and task and answer is not None:
            was_cut_off = answer == (1 if task.stops_at_first else stored.cell("limit"))
            question = stored.run["instance"], task.listed or task.name, task.takes_k and stored.cell("k")
            own = _Answer(answer, math.inf if was_cut_off else answer, stored.run.get("checked_by") != "nobody")
            questions[question][own].append(stored)
    return questions.values()


def _hold_to_one_answer(runs: Iterable[Stored]) -> None:
    """An unchecked answer that contradicts a checked one is wrong. If neither is checked, both are disputed."""

    def overrule(own: list[Stored], status: str, other: Stored) -> None:
        for stored in own:
            theirs = f"{other.cell('algo')} gave {other.run['answer']} on the same instance"
            verdict: Record = {"status": status, "reason": f"gave {stored.run['answer']}; {theirs}", "overruled": True}
            stored.run.update(verdict)

    for answers in _answers(runs):
        for own in [own for own in answers if not own.is_checked]:
            if checked := next((other for other in answers if other.is_checked and own.contradicts(other)), None):
                overrule(answers.pop(own), "wrong", answers[checked][0])
        for own in answers:
            if other := next(filter(own.contradicts, answers), None):
                overrule(answers[own], "disputed", answers[other][0])


class LatestRuns(NamedTuple):
    """Of one series' file."""

    runs: list[Stored]  # the last attempts, of any code
    pending: set[RunKey]  # the runs that a sweep planned, and has not made


def read_latest(files: Iterable[Path], *, quiet: bool = True) -> dict[Path, LatestRuns]:
    found = {}
    for path in files:
        runs, plan = read_file(path, quiet=quiet)
        found[path] = LatestRuns(_last_attempts(runs), plan.pending())
    _hold_to_one_answer(current([stored for own in found.values() for stored in own.runs]))
    return found
