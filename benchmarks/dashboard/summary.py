"""The first page: what changed between the last two commits, and how each exponent stands against its theory."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import jinja2
import pandas as pd
from asv_plugin.rules import ALLOWED, got_worse, is_exponent, is_judged, kind_of
from regressions import change

_QUANTITIES = {"time": "time", "track_work": "work", "track_memory": "memory"}


def _judged(rows: pd.DataFrame) -> dict[str, float | None]:
    """Each benchmark at its largest size."""
    last = rows.drop_duplicates("benchmark", keep="last")
    values = zip(last["benchmark"], last["value"], strict=True)
    return {name: None if pd.isna(value) else value for name, value in values if is_judged(name, 0, 1)}


def _changes(before: Mapping[str, Any], after: Mapping[str, Any]) -> dict[str, list[tuple[str, str, str]]]:
    found: dict[str, list[tuple[str, str, str]]] = {"Worse": [], "Better": []}
    for name in sorted(before.keys() & after.keys(), key=lambda name: (not is_exponent(name), name)):
        old, new = before[name], after[name]
        row = name, _QUANTITIES.get(kind_of(name), "log exponent"), change(name, old, new)
        if old is not None and (new is None or got_worse(name, old, new)):
            found["Worse"].append(row)
        elif old is not None and got_worse(name, new, old):
            found["Better"].append(row)
    return found


def _standing(value: float | None, theory: float) -> str:
    if value is None:
        return "failed"
    return "matches" if abs(value - theory) <= ALLOWED["track_exponent"] else "above" if value > theory else "below"


def _machine(name: str, rows: pd.DataFrame, order: Sequence[str], theories: Mapping[str, float]) -> dict[str, Any]:
    commits = [commit for commit in order if commit in set(rows["commit"])][-2:]
    *earlier, after = (_judged(rows[rows["commit"] == commit]) for commit in commits)
    known = [benchmark for benchmark in theories if benchmark in after]
    exponents = [(one, after[one], theories[one], _standing(after[one], theories[one])) for one in known]
    return {
        "name": name,
        "commits": [commit[:8] for commit in commits],
        "changes": _changes(earlier[0], after) if earlier else {},
        "claims": [row for row in exponents if kind_of(row[0]) == "track_exponent"],
        "fits": [row for row in exponents if kind_of(row[0]) != "track_exponent"],
    }


def summary(history: pd.DataFrame, order: Sequence[str], theories: Mapping[str, float], problem: str = "") -> str:
    """`order` has the commits from the oldest to the newest."""
    history = history[history["commit"].isin(order)]
    machines = [_machine(str(name), rows, order, theories) for name, rows in history.groupby("machine")]
    template = jinja2.Template(Path(__file__).with_name("summary.html").read_text("utf-8"), autoescape=True)
    return template.render(machines=machines, problem=problem, slowdown=1 + ALLOWED["time"])
