"""Whether a record still has the shape that its readers count on, since people edit them by hand."""

from collections.abc import Mapping
from types import NoneType
from typing import Any

from kclique.algos.core.counters import COUNTERS

Shape = Mapping[str, tuple[type, ...]]  # the exact types that each key may have; NoneType lets it be absent

STATUSES = ("wrong", "disputed", "error", "memory", "timeout", "skipped", "ok")  # gravest first
WRONG = ("wrong", "disputed")  # a run that finished, and whose answer cannot be trusted
_CELL = (str, int, float, bool, NoneType)
_NUMBER = (int, float, NoneType)
_AMOUNTS = (
    "seconds",
    "cpu_seconds",
    "work",
    *COUNTERS,
    "peak_memory",
    "density",
    "loops",
    "load",
    "yardstick",
    "time",
)
_RUN: Shape = {
    **dict.fromkeys(_AMOUNTS, _NUMBER),
    **dict.fromkeys(("model_work", "degree", "a_theory", "loglog_power"), _NUMBER),
    **dict.fromkeys(("n", "answer"), (int, NoneType)),
    **dict.fromkeys(("reason", "checked_by", "instance"), (str,)),
    "seed": (int,),
    "repeat": (int,),
    "of": (str,),
    "cost": (list,),
}
_NEEDED = {"of", "at", "seed", "repeat", "status"}
_HEAD: Shape = {"columns": (dict,), "machine": (dict,), "command": (str,), "title": (str,), "description": (str,)}
_COLUMNS: Shape = {
    **dict.fromkeys(("series", "algo", "generator", "task", "axis", "machine", "code"), (str,)),
    **dict.fromkeys(("k", "r", "n", "threads", "limit"), (int, NoneType)),
    **dict.fromkeys(("experiment", "setting", "cpu", "commit", "placement"), (str, NoneType)),
}
_MACHINE: Shape = {
    **dict.fromkeys(("id", "cpu", "system"), (str,)),
    "cores": _NUMBER,
    "memory": (int, float),
    "vector_extensions": (list,),
    "versions": (dict,),
}
WHOLE_AXES = ("n", "k", "threads", "limit")
_LARGEST = {"time": 2**33}  # pandas' dates end soon after


def _misfit(record: Mapping[str, Any], shape: Shape) -> str:
    return next((f"bad {key}" for key, types in shape.items() if type(record.get(key)) not in types), "")


def _fault_in_heading(record: Mapping[str, Any]) -> str:
    if fault := _misfit(record, {"id": (str,), "head": (dict,)}) or _misfit(record["head"], _HEAD):
        return fault
    columns, limits = record["head"]["columns"], record["head"].get("limits", {})
    if type(limits) is not dict or _misfit(limits, {"timeout": _NUMBER}):
        return "bad limits"
    return _misfit(columns, {**dict.fromkeys(columns, _CELL), **_COLUMNS}) or _misfit(
        record["head"]["machine"], _MACHINE
    )


def fault_in(record: Mapping[str, Any], heads: Mapping[str, Any]) -> str:
    """What is wrong with a line, given the sound headings above it; empty if nothing is."""
    if not record:
        return "not a record"
    if "head" in record:
        return _fault_in_heading(record)
    if "plan" in record:
        keys = record["plan"] if type(record["plan"]) is list else [None]
        are_keys = all(type(key) is list and len(key) == 3 and all(type(part) in _CELL for part in key) for key in keys)
        return "" if are_keys else "bad plan"
    if missing := _NEEDED - record.keys():
        return f"no {min(missing)}"
    for key, value in record.items():
        if type(value) not in _RUN.get(key, _CELL):
            return f"bad {key}"
    for key in _AMOUNTS:
        if not 0 <= (record.get(key) or 0) < _LARGEST.get(key, 1e300):
            return f"bad {key}"
    if record["of"] not in heads:
        return "its heading is missing"
    if heads[record["of"]]["columns"]["axis"] in WHOLE_AXES and type(record["at"]) not in (int, NoneType):
        return "bad at"
    if record["status"] not in STATUSES:
        return "bad status"
    if (record["status"] == "ok" or "cost" in record) and record.get("seconds") is None:
        return "no seconds"
    cost = record.get("cost", [0, 0])
    return "" if len(cost) == 2 and all(type(part) in (int, float) for part in cost) else "bad cost"
