"""Reading anybody's table of sizes and times, as spreadsheets and people write them."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from pathlib import Path

import pandas as pd

from kclique.experiments.analysis import harnesses
from kclique.experiments.analysis.points import numbers
from kclique.support.errors import InputError, unknown_name
from kclique.support.notices import notify
from kclique.support.text import decode

_BLANKS = ("", "na", "n/a", "#n/a", "nan", "null", "none", "-")
_PLAIN = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?|\d+(x\d+)+", re.IGNORECASE)
_SUMMARIES = ("total", "totals", "grand total", "sum", "average", "mean")
_MARKS = {".": ",", ",": "."}
Row = tuple[int, list[str]]  # the line number and the cells


def _text(path: Path) -> str:
    try:
        text = decode(path.read_bytes())
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None
    if "\0" in text:
        raise InputError(f"{path} is not a text file; save the table as CSV")
    return text


def _rows(text: str, separator: str) -> list[Row]:
    reader = csv.reader(io.StringIO(text, newline=None), delimiter=separator, skipinitialspace=True)
    try:
        rows = [(reader.line_num, [cell.strip() for cell in cells]) for cells in reader]
    except csv.Error as error:
        raise InputError(f"line {reader.line_num}: {error}") from None
    return [(line, cells) for line, cells in rows if any(cells)]


def _missing(header: Sequence[str], x: str, y: str, others: Sequence[str]) -> list[str]:
    """The wanted columns that the header has neither by name nor in a harness's way."""
    has_size = harnesses.size_column(header, x) or (x == "n" and harnesses.has_sizes_in_names(header))
    has_time = y == "seconds" and harnesses.time_column(header)
    return [name for name in (*[x] * (not has_size), *[y] * (not has_time), *others) if name not in header]


def _table(text: str, x: str, y: str, others: Sequence[str]) -> tuple[list[str], list[Row]]:
    """The header is the first row that has every wanted column, under whichever separator shows one."""
    wanted = [x, y, *others]
    spelling = {name.casefold(): name for name in (*harnesses.COLUMNS, *wanted, "status")}
    tables: Iterable[list[Row]] = (_rows(text, separator) for separator in ",;\t| ")
    if is_json := re.match(r'\s*(\{\s*"|\[\s*\{)', text):
        frame = harnesses.json_table(text)
        tables = [list(enumerate([list(frame), *frame.to_numpy().tolist()]))]
    nearest: tuple[int, int, list[str]] = (-1, 0, [])
    for attempt, rows in enumerate(tables):
        for index, (_, cells) in enumerate(rows[:50]):
            cells = cells[1:] if cells[:1] in (["#"], ["%"]) and attempt in (2, 4) else cells  # as gnuplot has it
            cells = [cells[0].lstrip("#% "), *cells[1:]] if cells else []
            header = [cell if cell in wanted else spelling.get(cell.casefold(), cell) for cell in cells]
            found = len(wanted) - len(_missing(header, x, y, others))
            if found == len(wanted):
                return header, [row for row in rows[index + 1 :] if row[1] != rows[index][1]]
            if (found, len(header)) > nearest[:2] and (attempt < 4 or found):  # spaces split any sentence
                nearest = (found, len(header), header)
    if nearest[0] < 0:
        raise InputError("the file is empty")
    if re.search(r"(?m)^(Benchmark +(Time +CPU|.*Mode +Cnt)|Name \(time in|Benchmark 1:|\| Command \|)", text):
        raise InputError(
            "it is a harness's table for reading; export CSV or JSON, with --benchmark_format=csv (Google Benchmark), "
            "--benchmark-json (pytest-benchmark), --export-json (hyperfine) or -rf csv (JMH)"
        )
    if re.search(r'(?m)^\s*\[?\s*\{\s*"', text) and not is_json:
        raise InputError("it is JSON with other text above it; delete that text")
    error = unknown_name("column", _missing(nearest[2], x, y, others)[0], [name[:30] for name in nearest[2]])
    raise InputError(f"{error} (the file needs a header; --x and --y name its columns)")


def _reading(cell: str, decimal: str) -> str | None:
    """The cell as Python writes numbers, if it is one with this decimal mark."""
    cell = cell.replace("−", "-")
    grouping = rf"[{_MARKS[decimal]}\s'’_]"
    if re.fullmatch(rf"[+-]?[1-9]\d{{0,2}}({grouping}\d{{3}})+([{decimal}]\d*)?", cell):
        cell = re.sub(grouping, "", cell)
    if _MARKS[decimal] in cell:
        return None
    cell = cell.replace(decimal, ".")
    return cell if _PLAIN.fullmatch(cell) else None


def _column(name: str, cells: Sequence[tuple[int, str]], sizes: bool) -> list[float | str | None]:
    """A column has one decimal mark, which its own cells must settle."""
    filled = {line: cell for line, cell in cells if cell.casefold() not in _BLANKS}
    readings = {mark: {line: _reading(cell, mark) for line, cell in filled.items()} for mark in _MARKS}
    possible = [mark for mark in _MARKS if all(readings[mark].values())]
    if not possible:
        likely = max(readings.values(), key=lambda reading: sum(map(bool, reading.values())))
        line = next(line for line, number in likely.items() if not number)
        raise InputError(f"line {line}: {filled[line]!r} in column {name!r} is not a number like the others")
    unclear = [line for line in filled if readings["."][line] != readings[","][line]]
    # Times such as 1.250 are everywhere; a size such as 1.024, or a time such as 1,250, is in doubt.
    if len(possible) == 2 and unclear and ("." if sizes else ",") in filled[unclear[0]]:
        raise InputError(
            f"line {unclear[0]}: {filled[unclear[0]]!r} in column {name!r} may hold a decimal mark or a "
            "thousands separator; write it without the separator, or with another number of decimals"
        )
    chosen = (readings[possible[0]].get(line) for line, _ in cells)
    return [number if number is None or "x" in number else float(number) for number in chosen]


def read_runs(path: Path, x: str, y: str, others: Sequence[str] = (), invert: bool = False) -> pd.DataFrame:
    """The file's table, with x and y as numbers and all other columns as text. With `invert`, y becomes `1/y`."""
    header, rows = _table(_text(path), x, y, others)
    for name in (x, y, *others):
        if header.count(name) > 1:
            raise InputError(f"the header has two columns named {name!r}")
    rows = [(line, cells) for line, cells in rows if not (cells[0].startswith("#") and header[0] == x)]
    if rows and rows[-1][1][0].casefold().rstrip(":") in _SUMMARIES:
        raise InputError(f"line {rows[-1][0]} is a summary ({rows[-1][1][0]!r}), not a run; delete it")
    width = max(index for index, name in enumerate(header) if name) + 1
    for line, cells in rows:
        if any(cells[len(header) :]) or (any(cells[width:]) and header[width:] == [""]):
            raise InputError(
                f"line {line} has more cells than the header; "
                "with decimal commas, separate the columns by semicolons or quote the numbers"
            )
        cells.extend([""] * (len(header) - len(cells)))
    text = {name: [cells[header.index(name)] for _, cells in rows] for name in header if name}
    frame = _named(pd.DataFrame(text, index=[line for line, _ in rows], dtype=object), x, y)
    written = {x: x, y: y if y in header else harnesses.time_column(header)}
    if len(frame) and not any(frame[y]):
        raise InputError(f"column {written[y]!r} is empty")
    if "status" in frame:
        frame["status"] = frame["status"].str.lower()
        if len(frame) and "ok" not in set(frame["status"]):
            raise InputError(f"only runs whose status is ok count, and the first has {frame['status'].iloc[0]!r}")
        frame[y] = frame[y].where(frame["status"] == "ok", "")
    for name in (x, y):
        frame[name] = _column(str(written[name]), list(zip(frame.index, frame[name], strict=True)), sizes=name == x)
    for name in harnesses.name_columns([name for name in header if name not in (x, y)]):
        frame[name] = harnesses.split_sizes(frame[name], frame[x])[0]
    frame = harnesses.per_iteration(frame, y, written[y])
    if invert:
        return frame.assign(**{y: 1 / pd.Series(numbers(frame, y), frame.index)}).rename(columns={y: f"1/{y}"})
    return harnesses.in_one_unit(frame, y, always=y not in header)


def _named(frame: pd.DataFrame, x: str, y: str) -> pd.DataFrame:
    """With the columns x and y, from a harness's own where need be."""
    header = list(map(str, frame))
    frame = harnesses.without_summaries(harnesses.without_failures(frame)).copy()
    for name, harness_column in ((x, harnesses.size_column(header, x)), (y, harnesses.time_column(header))):
        if name not in frame and harness_column:
            notify(f"took {name} from the column {harness_column!r}; {'--x' if name == x else '--y'} names another")
            frame = frame.rename(columns={harness_column: name})
    if x not in frame:
        name = harnesses.name_columns(header)[0]
        frame[x] = harnesses.split_sizes(frame[name], None)[1]
        if frame[x].nunique() < 2:
            raise InputError(f"no column is named {x!r}, and {name!r} holds no sizes; name their column with --x")
        notify(f"took {x} from the numbers in the column {name!r}; --x names a column instead")
    return frame
