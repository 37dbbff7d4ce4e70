"""The habits of benchmark harnesses: JSON, sizes inside names, summary rows, units and throughputs."""

import json
import re
from collections.abc import Sequence
from typing import Any

import pandas as pd

from kclique.experiments.analysis.points import MIN_SIZES
from kclique.support.errors import InputError
from kclique.support.notices import notify

# Google Benchmark, JMH, then pytest-benchmark and hyperfine. The median comes first, as among our own repeats.
_TIMES = ("real_time", "score", "primarymetric.score", "median", "stats.median", "mean", "stats.mean")
_TOTAL, _ITERATIONS = "sample_measured_value", "iteration_count"  # Criterion's time is that of all iterations
_FAILURE = re.compile(r"(exit|return)[_ ]?(code|status|val(ue)?)s?|rc|error_occurred|skipped|failed|timed_?out")
NAMES = ("name", "benchmark", "command", "fullname", "run_name")
COLUMNS = ("real_time", "cpu_time", "time_unit", "error_occurred", "rounds", "command")  # in any letter case
_PARAMETER = re.compile(r"param(eter)?s?[:._] ?", re.IGNORECASE)
_NUMBER = re.compile(r"(?<![^\W_])(?<!\d\.)(\d+)(?![^\W_]|\.\d)")
_SUMMARY = re.compile(r"_(mean|median|stddev|cv|BigO|RMS)$")
_UNIT_COLUMNS = ("time_unit", "unit", "units", "primarymetric.scoreunit")
_HAS_A_UNIT = re.compile(r"time|score|value|mean|median|duration|elapsed|seconds", re.IGNORECASE)
_PREFIXES = {"n": 1e-9, "nano": 1e-9, **dict.fromkeys(("u", "µ", "μ", "micro"), 1e-6), "m": 1e-3, "milli": 1e-3, "": 1}
_SECONDS = {
    **{prefix + second: size for prefix, size in _PREFIXES.items() for second in ("s", "sec", "second")},
    "min": 60,
    "minute": 60,
    "h": 3600,
    "hr": 3600,
    "hour": 3600,
}
_UNIT = re.compile(rf"(ops?/)?({'|'.join(_SECONDS)})s?(/op)?")


def json_table(text: str) -> pd.DataFrame:
    """The first list of records, a column for each plain value, with nested keys joined by dots."""
    try:
        document = json.loads(text)
        lists = document.values() if isinstance(document, dict) else [document]
        records = next(one for one in lists if isinstance(one, list) and one and all(type(row) is dict for row in one))
        frame = pd.json_normalize([run for record in records for run in _runs_of(record)])
    except (ValueError, RecursionError, StopIteration) as error:
        raise InputError(f"it is not JSON with a list of records ({str(error) or 'there is none'})") from None
    plain = [name for name in frame if not frame[name].map(lambda cell: isinstance(cell, list)).any()]
    return frame[plain].astype(object).fillna("").map(str)


def _runs_of(record: dict[str, Any]) -> list[dict[str, Any]]:
    """hyperfine's statistics include failed runs. Where there are any, take those of the others, and mark a failure."""
    times, codes = record.get("times"), record.get("exit_codes")
    if not isinstance(times, list) or not isinstance(codes, list) or all(code == 0 for code in codes):
        return [record]
    good = [time for time, code in zip(times, codes, strict=True) if code == 0]
    own = {name: float(pd.Series(good or times).agg(name)) for name in ("mean", "median", "min", "max")}
    return [record | own | {"exit_code": 0 if good else "failed"}] + [record | {"exit_code": 1}] * bool(good)


def time_column(header: Sequence[str]) -> str | None:
    """The column of a known harness that stands for `seconds`."""
    folded = {name.casefold(): name for name in header}
    is_harness = any(name in folded for name in (*NAMES, _ITERATIONS))
    return next((folded[name] for name in (*_TIMES, _TOTAL) if is_harness and name in folded), None)


def size_column(header: Sequence[str], x: str) -> str | None:
    """The harness's column for the parameter x; for the default n, also one that is called a size."""
    parameters = {_PARAMETER.sub("", name).casefold(): name for name in header if _PARAMETER.match(name)}
    size = "value" if _TOTAL in header and "value" in header else parameters.get("size")
    return parameters.get(x.casefold()) or (size if x == "n" else None)


def has_sizes_in_names(header: Sequence[str]) -> bool:
    """As in Google Benchmark, and in pytest-benchmark and hyperfine where they list no parameters."""
    is_harness = not {"real_time", "cpu_time", "rounds", "stats.rounds", "command"}.isdisjoint(header)
    return is_harness and bool(name_columns(header)) and not any(map(_PARAMETER.match, header))


def name_columns(header: Sequence[str]) -> list[str]:
    return [name for name in header if name.casefold() in NAMES]


def without_failures(frame: pd.DataFrame) -> pd.DataFrame:
    """Without the runs that a column marks as failed or skipped: their times are not those of the work."""
    for column in filter(lambda name: _FAILURE.fullmatch(name.casefold()), frame.columns):
        is_good = frame[column].str.lower().isin(("", "0", "0.0", "false", "no"))
        if len(frame) and not is_good.any():
            raise InputError(f"by the column {column!r}, no run succeeded; if that is no failure, delete the column")
        if not is_good.all():
            notify(f"rows left out as failed or skipped, by the column {column!r}: {(~is_good).sum()}")
        frame = frame[is_good]
    return frame


def per_iteration(frame: pd.DataFrame, y: str, written: str | None) -> pd.DataFrame:
    if written != _TOTAL or _ITERATIONS not in frame:
        return frame
    notify(f"divided {_TOTAL} by {_ITERATIONS}")
    return frame.assign(**{y: frame[y].astype(float) / pd.to_numeric(frame[_ITERATIONS], errors="coerce")})


def without_summaries(frame: pd.DataFrame) -> pd.DataFrame:
    """Without JMH's secondary metrics and Google Benchmark's aggregates, of which the median stays if no run does."""
    for column in name_columns(list(frame.columns))[:1]:
        names = frame[column]
        if "mode" in map(str.lower, frame.columns):
            stems = names.str.replace(r"[:·][^:]*$", "", regex=True)
            frame = frame[(stems == names) | ~stems.isin(names)]
        elif "real_time" in frame:
            stems = names.str.replace(_SUMMARY, "", regex=True)
            is_run = (stems == names) | (names.str.endswith("_median") & ~stems.isin(names))
            frame = frame.assign(**{column: stems})[is_run]
        if left_out := len(names) - len(frame):
            notify(f"rows left out as summaries or secondary metrics: {left_out}")
    return frame


def split_sizes(names: pd.Series, sizes: pd.Series | None) -> tuple[pd.Series, pd.Series]:
    """Names such as `BM_Tri/128` as `BM_Tri/n`, and their sizes: those given, or the number that varies most."""
    names, found = names.copy(), pd.Series("", index=names.index, dtype=object)
    for _, alike in names.groupby(names.str.replace(_NUMBER, "#", regex=True)):
        pieces = pd.DataFrame(map(_NUMBER.split, alike), index=alike.index, dtype=object)  # text and numbers in turn
        first, places = list(pieces.iloc[0]), list(range(1, pieces.shape[1], 2))
        if sizes is not None:
            known = sizes[alike.index].dropna()
            places = [i for i in places if len(known) and (pieces.loc[known.index, i].map(float) == known).all()]
        else:
            places = [i for i in places if first[i - 1].endswith(tuple("/[ =:-")) and not first[i + 1].startswith(".")]
            places.sort(key=lambda place: -pieces[place].nunique())
            if len(places) > 1 and pieces[places[1]].nunique() >= min(MIN_SIZES, max(pieces[places[0]].nunique(), 2)):
                raise InputError(f"two numbers vary in names like {alike.iloc[0]!r}; add a column of sizes for --x")
        for place in places[:1]:
            found[alike.index] = pieces[place]
            pieces[place] = "n"
            names[alike.index] = pieces.sum(axis=1)
    return names, found


def in_one_unit(frame: pd.DataFrame, y: str, always: bool) -> pd.DataFrame:
    """With y in seconds by a column of units; unless `always`, only where it shows throughputs or several units."""
    column = next((name for name in frame.columns if name.casefold() in _UNIT_COLUMNS), None)
    if column is None or not _HAS_A_UNIT.search(y) or "per_second" in y:
        return frame
    units = {unit: _UNIT.fullmatch(unit.lower()) for unit in frame.loc[frame[y].notna(), column].unique()}
    known = {unit: match for unit, match in units.items() if match}
    if not known and len(units) > 1:
        raise InputError(f"column {column!r} has several units, and none is a time: {', '.join(map(repr, units))}")
    if not always and (not known or (len(units) == 1 and not any(match[1] for match in known.values()))):
        return frame
    if others := units.keys() - known.keys():
        notify(f"rows left out, as their {column} is no time: {', '.join(sorted(map(repr, others)))}")
    frame = frame[frame[column].isin(known)]
    seconds = frame[column].map({unit: _SECONDS[match[2]] for unit, match in known.items()})
    powers = frame[column].map({unit: -1 if match[1] else 1 for unit, match in known.items()})
    notify(f"turned {' and '.join(known) or 'nothing'} into seconds")
    return frame.assign(**{column: "s"}).assign(**{y: seconds * frame[y].astype(float) ** powers})
