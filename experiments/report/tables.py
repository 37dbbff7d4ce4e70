"""A table of text, and its forms: CSV, LaTeX and the terminal."""

from dataclasses import dataclass, field
from pathlib import Path

import pandas as pd

from kclique.experiments.spreadsheet import write_csv

_LATEX = str.maketrans(
    {character: f"\\{character}" for character in "&%$#_{}"}
    | {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}", "|": r"\textbar{}"}
    | {"<": r"\textless{}", ">": r"\textgreater{}", "[": "{[}", "]": "{]}", "*": "{*}", "\n": " ", "\r": " "}
    | {"×": r"$\times$", "±": r"$\pm$", "−": "$-$", "–": "--", "§": r"\S{}", "·": r"$\cdot$", "Σ": r"$\Sigma$"}
)
_PROSE = 40  # characters, from which a column wraps


@dataclass
class Table:
    name: str
    header: tuple[str, ...]
    rows: list[tuple[str, ...]] = field(default_factory=list)


def latex(table: Table) -> str:
    widths = [max(map(len, column)) for column in zip(table.header, *table.rows, strict=True)]
    columns = "".join("l" if width < _PROSE else r"p{0.3\linewidth}" for width in widths)
    head, *body = (" & ".join(cell.translate(_LATEX) for cell in row) + r" \\" for row in (table.header, *table.rows))
    lines = [r"% Needs \usepackage{booktabs}.", rf"\begin{{tabular}}{{{columns}}}", r"\toprule", head, r"\midrule"]
    return "\n".join([*lines, *body, r"\bottomrule", r"\end{tabular}", ""])


def write_table(table: Table, folder: Path) -> None:
    folder.mkdir(exist_ok=True)
    write_csv(pd.DataFrame(table.rows, columns=table.header), folder / f"{table.name}.csv")
    (folder / f"{table.name}.tex").write_text(latex(table), encoding="utf-8")


def aligned(rows: list[tuple[str, ...]]) -> list[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return ["  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]
