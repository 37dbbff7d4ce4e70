"""Which differences between two commits fail a comparison."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

Values = Mapping[str, float | None]  # by benchmark; None where it failed
WORK, TIME = ".track_work_", ".time_"
_MOST = {WORK: 1.01, TIME: 1.3}


@dataclass(frozen=True)
class Finding:
    benchmark: str
    fails: bool
    text: str


def _rose(name: str, before: float | None, after: float | None) -> bool:
    if before is None or after is None:
        return False
    return any(kind in name and after > most * before for kind, most in _MOST.items())


def _change(before: float | None, after: float | None) -> str:
    if before is None or after is None:
        return "failed"
    return f"{before:.4g} -> {after:.4g}" + (f" ({after / before:.3f}x)" if before else "")


def judge(base: Values, head: Values, time_again: Callable[[list[str]], tuple[Values, Values]]) -> list[Finding]:
    """Counted work is exact, so one run settles it. A time that rose is cleared by a second run in which it did not."""
    slower = sorted(name for name in head if TIME in name and _rose(name, base.get(name), head[name]))
    base_again, head_again = time_again(slower) if slower else ({}, {})
    findings = []
    for name, after in sorted(head.items()):
        before = base.get(name)
        if after is None:
            findings.append(Finding(name, True, "failed, or gave a wrong answer"))
        elif before is None:
            findings.append(Finding(name, False, "not compared: the base lacks it, or fails it"))
        elif name in slower:
            second = base_again.get(name), head_again.get(name)
            fails = None in second or _rose(name, *second)
            verdict = "slower" if fails else "slower only once"
            findings.append(Finding(name, fails, f"{verdict}: {_change(before, after)}, then {_change(*second)}"))
        elif _rose(name, before, after):
            findings.append(Finding(name, True, f"more work: {_change(before, after)}"))
    return findings
