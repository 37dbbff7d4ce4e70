"""A table of text, and its forms: CSV, LaTeX and the terminal."""

import textwrap
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from kclique.experiments.analysis.verdicts import IN_WORDS
from kclique.experiments.report import typesetting
from kclique.experiments.spreadsheet import as_csv

_LINE, _PAGE = 84, 52  # the characters of a line and the lines of a page, in the article class at this size
_PADDING = 1.2  # characters between two columns
_LONGEST_WORD = 12  # characters; a longer one may be broken
_DOCUMENT = r"""% Every table. Compile with pdflatex, in this folder.
\documentclass{article}
\usepackage{booktabs}
\begin{document}
"""


class Formula(str):
    """A cell that is set as maths."""


def in_words(column: str, cell: str) -> str:
    """CSV keeps a fit's verdict as programs know it. Pages spell it out."""
    return IN_WORDS.get(cell, cell) if column.endswith(" verdict") else cell


@dataclass
class Table:
    name: str
    header: tuple[str, ...]
    rows: list[tuple[str, ...]] = field(default_factory=list)
    on_screen: tuple[str, ...] = ()  # columns for which a printed page has no room

    def for_print(self) -> "Table":
        kept = [place for place, name in enumerate(self.header) if name not in self.on_screen]
        rows = [tuple(in_words(self.header[place], row[place]) for place in kept) for row in self.rows]
        return Table(self.name, tuple(self.header[place] for place in kept), rows)

    def frame(self) -> pd.DataFrame:
        return pd.DataFrame(self.rows, columns=self.header)


def _widths(table: Table) -> list[float]:
    """In characters. Each column has room for its longest word, and shares the rest by its longest cell."""
    columns = list(zip(table.header, *table.rows, strict=True))
    least = np.array(
        [min(max(len(word) for cell in own for word in cell.split() or [""]), _LONGEST_WORD) for own in columns]
    )
    most, room = np.array([max(map(len, own)) for own in columns]), _LINE - _PADDING * len(columns)
    wanted = np.minimum(most - least, 30)
    widths = least + 0.5 + wanted * np.clip((room - (least + 0.5).sum()) / max(wanted.sum(), 1), 0, 1)
    return (widths * min(1, room / widths.sum())).tolist()


def _latex_row(row: Sequence[str], widths: Sequence[float]) -> str:
    def cell(content: str, width: float) -> str:
        text = (
            typesetting.maths(content) if isinstance(content, Formula) else typesetting.text(content, int(0.8 * width))
        )
        return rf"\parbox[t]{{{width / _LINE:.3f}\linewidth}}{{\raggedright {text}\strut}}"

    return " & ".join(map(cell, row, widths)) + r" \\"


def latex(table: Table) -> str:
    """As wide as the text at most, and in parts that each fit a page."""
    widths, height = _widths(table), 0
    parts: list[list[str]] = [[]]
    for row in table.rows:
        lines = max(len(textwrap.wrap(cell, max(1, int(width)))) for cell, width in zip(row, widths, strict=True))
        if parts[-1] and (height := height + lines) > _PAGE:
            parts.append([])
            height = lines
        parts[-1].append(_latex_row(row, widths))
    opening = [
        rf"\noindent\begin{{tabular}}{{@{{}}{'l' * len(widths)}@{{}}}}",
        r"\toprule",
        _latex_row(table.header, widths),
        r"\midrule",
    ]
    body = "\n\\par\\medskip\n".join("\n".join([*opening, *part, r"\bottomrule", r"\end{tabular}"]) for part in parts)
    return f"% Needs \\usepackage{{booktabs}}.\n{{\\scriptsize\\setlength{{\\tabcolsep}}{{2pt}}%\n{body}}}\n"


def table_files(tables: Sequence[Table]) -> dict[str, bytes]:
    pages = "".join(f"\\input{{{table.name}}}\\clearpage\n" for table in tables)
    texts = {"all": f"{_DOCUMENT}{pages}\\end{{document}}\n"} | {
        table.name: latex(table.for_print()) for table in tables
    }
    files = {f"tables/{name}.tex": text.encode() for name, text in texts.items()}
    return files | {f"tables/{table.name}.csv": as_csv(table.frame()) for table in tables}
