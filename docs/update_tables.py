"""Rewrite the table of algorithms in algorithms.md from the registry: `make docs`."""

import re
from pathlib import Path

from kclique._cli.algos import rows
from kclique.algos.core.registry import algorithms

PAGE = Path(__file__).with_name("algorithms.md")


def updated_page() -> str:
    ours = {name for name, entry in algorithms().items() if entry.function is None and not entry.libraries}
    header, *entries = (row[:5] for row in rows())
    table = [header, ["---"] * len(header), *((f"`{name}`", *rest) for name, *rest in entries if name in ours)]
    text = "".join(f"| {' | '.join(row)} |\n" for row in table)
    between_marks = r"(?<=<!-- registry -->\n).*(?=<!-- /registry -->)"
    return re.sub(between_marks, lambda _: f"\n{text}\n", PAGE.read_text("utf-8"), flags=re.DOTALL)


if __name__ == "__main__":
    PAGE.write_text(updated_page(), "utf-8")
