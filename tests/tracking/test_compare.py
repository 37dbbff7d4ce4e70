"""`kclique.compare` and its command."""

import json
import shutil
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import kclique
from kclique._cli import main

ROOT = Path(__file__).parents[2]
RELEASED = ROOT / "tests/release/0.1.0"
SIZES = (64, 128, 256, 512, 1024, 2048)


def runs(series="one", code="old", **columns):
    frame = pd.DataFrame(
        [(n, seed, i) for n in SIZES for seed in (0, 1) for i in (0, 1)], columns=["n", "seed", "repeat"]
    )
    work = frame["n"] ** 3 / np.log2(frame["n"]) ** 2
    usual = {"algo": "mine", "k": 3, "threads": 1, "status": "ok", "machine": "m", "work": work, "seconds": work / 1e9}
    return frame.assign(series=series, code=code, **usual).assign(**columns)


def verdict(after, before=None, **options):
    (row,) = kclique.compare(runs() if before is None else before, after, **options).itertuples()
    return row.verdict, row.regression


def scaled(column, factor, **columns):
    return runs(**{column: lambda frame: frame[column] * (factor(frame) if callable(factor) else factor)}, **columns)


def failing(status, sizes):
    frame = runs(code="new")
    frame.loc[frame["n"].isin(sizes), ["status", "seconds", "work"]] = status, np.nan, np.nan
    return frame


def test_it_gives_the_ratios_and_the_exponents():
    after = runs(code="new", seconds=lambda f: 3 * f["seconds"], work=lambda f: f["work"] * np.log2(f["n"]))
    (row,) = kclique.compare(runs(), after).itertuples()
    assert row.time_low < row.time_ratio == pytest.approx(3) and 3 < row.time_high < 3.3
    assert row.work_ratio == pytest.approx(np.prod(np.log2(SIZES)) ** (1 / 6))
    assert (row.a_before, row.a_after, row.a_change, row.a_time_change) == pytest.approx((2, 1, -1, 0), abs=1e-9)


@pytest.mark.parametrize(
    ("after", "expected"),
    [
        (runs(), ("no change found", False)),
        (scaled("seconds", 2), ("slower", True)),
        (scaled("seconds", 1.5), ("perhaps slower", False)),
        (scaled("seconds", 0.7), ("perhaps faster", False)),
        (scaled("seconds", 0.3), ("faster", False)),
        (scaled("seconds", lambda f: 1 + 2 * (f["n"] / 2048) ** 3), ("slower", True)),
        (scaled("work", 1.02), ("more work", True)),
        (scaled("work", 1.005, code="new"), ("no change found", False)),
        (scaled("work", lambda f: 1 + 0.03 * (f["n"] == 2048), code="new"), ("more work", True)),
        (scaled("work", lambda f: np.log2(f["n"]) / 9), ("lower exponent", True)),
        (scaled("work", lambda f: np.log2(f["n"]) / 11, code="new"), ("less work", False)),
        (failing("wrong", [64]), ("now fails: wrong", True)),
        (failing("error", SIZES), ("now fails: error", True)),
        (failing("memory", [2048]), ("now fails: memory", True)),
        (failing("timeout", [1024, 2048]), ("now fails: timeout", True)),
        (failing("timeout", SIZES), ("now fails: timeout", True)),
        (failing("timeout", [2048]), ("no change found", False)),
        (failing("skipped", [1024, 2048]), ("no change found", False)),
    ],
)
def test_verdicts(after, expected):
    assert verdict(after) == expected


def test_a_quiet_machine_shows_a_small_slowdown():
    assert verdict(scaled("seconds", 1.25), noise=1.1) == ("slower", True)


def test_a_failure_that_was_there_before_is_no_regression():
    assert verdict(failing("error", [2048]), failing("error", [2048])) == ("no change found", False)


def test_work_that_varies_by_chance_is_no_regression():
    rng = np.random.default_rng(0)
    for columns in ({"threads": 2, "code": "new"}, {"code": "old"}):
        sides = [scaled("work", rng.uniform(0.5, 1.5, 24), **columns).query("repeat == 0") for _ in range(12)]
        sides[0] = sides[0].assign(code="old")
        assert not any(verdict(after, sides[0])[1] for after in sides[1:])


@pytest.mark.parametrize(
    ("factors", "regressions"), [([2.1] * 4, 4), ([1, 1, 2.1, 2.1], 2), ([1.2, 1.2, 1.2, 2.1], 0), ([1.7, 1.7, 2.6], 1)]
)
def test_drift_is_what_most_series_share(factors, regressions):
    before = pd.concat(runs(f"s{i}") for i in range(len(factors)))
    after = pd.concat(scaled("seconds", factor, series=f"s{i}") for i, factor in enumerate(factors))
    assert kclique.compare(before, after)["regression"].sum() == regressions


def test_only_shared_instances_count(caplog):
    before = pd.concat([runs().query("n <= 512"), runs("gone")])
    after = scaled("seconds", lambda f: 1 + 9 * f["seed"]).query("n >= 256").replace({"seed": {1: 7}})
    (row,) = kclique.compare(before, after).itertuples()
    assert (row.points, row.time_ratio) == (2, 1) and np.isnan(row.a_change)
    assert "1 series not compared" in caplog.text


def test_of_two_codes_in_a_folder_the_newer_is_compared(caplog):
    after = pd.concat([scaled("seconds", 3, code="new", time=2), runs(time=1)])
    assert verdict(after) == ("slower", True)
    assert "more than one code" in caplog.text


def test_it_warns_when_the_machines_differ(caplog):
    verdict(runs())
    assert caplog.text == ""
    verdict(runs(machine="other"))
    assert "machines or their libraries differ" in caplog.text


@pytest.mark.parametrize(
    ("after", "options", "message"),
    [
        (runs("other"), {}, "share no series"),
        (runs().iloc[:0], {}, "share no series"),
        (runs(seed=9), {}, "no instance"),
        (runs().drop(columns="seconds"), {}, "unknown column 'seconds'"),
        (runs().drop(columns="n"), {}, "unknown column 'n'"),
        (runs(seconds="slow"), {}, "not a number"),
        ([], {}, "expected a pandas DataFrame"),
        (runs(), {"noise": 0.5}, "noise must be"),
    ],
)
def test_bad_input_is_refused(after, options, message):
    with pytest.raises(kclique.InputError, match=message):
        kclique.compare(runs(), after, **options)


@pytest.mark.parametrize(
    ("seconds", "yardstick", "expected"),
    [(1.5, 1, ("slower", True)), (1.7, 1.7, ("no change found", False)), (0.9, 0.6, ("slower", True))],
)
def test_the_yardstick_tells_a_slower_machine_from_slower_code(seconds, yardstick, expected):
    assert verdict(scaled("seconds", seconds, yardstick=yardstick), runs(yardstick=1.0)) == expected


def test_without_a_yardstick_on_both_sides_the_machine_may_be_the_cause():
    assert verdict(scaled("seconds", 1.5, yardstick=1.0)) == ("perhaps slower", False)


def test_the_command_on_stored_results(tmp_path, capsys):
    after = shutil.copytree(RELEASED / "series", tmp_path / "after/series").parent
    assert main(["compare", str(RELEASED), str(after), "--json", "--out", str(tmp_path / "same.svg")]) == 0
    assert {row["time_ratio"] for row in json.loads(capsys.readouterr().out)} == {1}
    assert "<svg" in (tmp_path / "same.svg").read_text()

    path = next(after.glob("series/triangles-naive-*"))
    records = [json.loads(line) for line in path.read_text().splitlines()]
    slowed = [record | {"seconds": 3 * record["seconds"]} if "seconds" in record else record for record in records]
    path.write_text("".join(f"{json.dumps(record)}\n" for record in slowed))
    assert main(["compare", str(RELEASED), str(after)]) == 1
    (line,) = [line for line in capsys.readouterr().out.splitlines() if "REGRESSION" in line]
    assert line.startswith("naive, circle") and " 3.00 [" in line
    assert (after / "compare.png").read_bytes().startswith(b"\x89PNG")

    assert main(["compare", str(RELEASED), str(tmp_path / "missing")]) == 2
