"""Which differences between two commits fail a comparison."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from asv_plugin.rules import got_worse, is_exponent, kind_of

Values = Mapping[str, float | None]  # by benchmark and size; None where it failed


@dataclass(frozen=True)
class Finding:
    benchmark: str
    fails: bool
    text: str


def _worse(name: str, before: float | None, after: float | None) -> bool:
    return before is not None and after is not None and got_worse(name, before, after)


def change(name: str, before: float | None, after: float | None) -> str:
    if before is None or after is None:
        return "failed"
    by = f" ({after - before:+.2f})" if is_exponent(name) else f" ({after / before:.3f}x)" if before else ""
    return f"{before:z.4g} -> {after:z.4g}{by}"


def judge(base: Values, head: Values, time_again: Callable[[list[str]], tuple[Values, Values]]) -> list[Finding]:
    """Counted work is exact, so one run settles it. A time that rose is cleared by a second run in which it did not."""
    slower = sorted(name for name in head if kind_of(name) == "time" and _worse(name, base.get(name), head[name]))
    base_again, head_again = time_again(slower) if slower else ({}, {})
    findings = []
    for name, after in sorted(head.items()):
        before = base.get(name)
        text = change(name, before, after)
        if after is None:
            findings.append(Finding(name, True, "failed, or gave a wrong answer"))
        elif before is None:
            findings.append(Finding(name, False, "not compared: the base lacks it, or fails it"))
        elif name in slower:
            second = base_again.get(name), head_again.get(name)
            fails = None in second or _worse(name, *second)
            verdict = "slower" if fails else "slower only once"
            findings.append(Finding(name, fails, f"{verdict}: {text}, then {change(name, *second)}"))
        elif _worse(name, before, after):
            findings.append(Finding(name, True, f"{'a lower exponent' if is_exponent(name) else 'more work'}: {text}"))
    return findings
