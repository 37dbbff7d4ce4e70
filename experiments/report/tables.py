"""A table of text, and its forms: CSV, LaTeX and the terminal."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import pandas as pd

from kclique.experiments.report import typesetting
from kclique.experiments.spreadsheet import as_csv

_PROSE = 40  # characters, from which a column wraps
_DOCUMENT = r"""% Every table on a page of its own size. Compile with pdflatex, in this folder.
\documentclass{article}
\usepackage{booktabs}
\newcommand{\page}[1]{\sbox0{\input{#1}}%
  \pdfpagewidth=\dimexpr\wd0+2in\relax\pdfpageheight=\dimexpr\ht0+\dp0+2in\relax\shipout\box0}
\begin{document}
"""


class Formula(str):
    """A cell that is set as maths."""


class Worded(str):
    """A cell with a stored word, for programs, and what a person reads in its place."""

    spoken: str

    def __new__(cls, stored: str, spoken: str) -> "Worded":
        cell = super().__new__(cls, stored)
        cell.spoken = spoken
        return cell


@dataclass
class Table:
    name: str
    header: tuple[str, ...]
    rows: list[tuple[str, ...]] = field(default_factory=list)

    def frame(self) -> pd.DataFrame:
        return pd.DataFrame(self.rows, columns=self.header)


def spoken(cell: str) -> str:
    return cell.spoken if isinstance(cell, Worded) else cell


def _latex_row(row: Sequence[str]) -> str:
    cells = (typesetting.maths(cell) if isinstance(cell, Formula) else typesetting.text(spoken(cell)) for cell in row)
    return " & ".join(cells) + r" \\"


def latex(table: Table) -> str:
    widths = [max(map(len, column)) for column in zip(table.header, *table.rows, strict=True)]
    columns = "".join("l" if width < _PROSE else r"p{0.45\linewidth}" for width in widths)
    head, *body = map(_latex_row, (table.header, *table.rows))
    lines = [r"% Needs \usepackage{booktabs}.", rf"\begin{{tabular}}{{{columns}}}", r"\toprule", head, r"\midrule"]
    return "\n".join([*lines, *body, r"\bottomrule", r"\end{tabular}", ""])


def table_files(tables: Sequence[Table]) -> dict[str, bytes]:
    pages = "".join(f"\\page{{{table.name}}}\n" for table in tables)
    texts = {"all": f"{_DOCUMENT}{pages}\\end{{document}}\n"} | {table.name: latex(table) for table in tables}
    files = {f"tables/{name}.tex": text.encode() for name, text in texts.items()}
    return files | {f"tables/{table.name}.csv": as_csv(table.frame()) for table in tables}
