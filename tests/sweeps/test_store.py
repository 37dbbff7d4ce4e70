import csv
import json
import shutil
import threading
from pathlib import Path

import pandas as pd
import pytest

import kclique
from kclique.experiments.store.frames import write_measurements
from kclique.experiments.store.records import SeriesLog

# Written by the first release. Never change it: every later release must open it.
FORMAT_1 = Path(__file__).with_name("format-1")


def one_file(folder="out"):
    shutil.copytree(FORMAT_1, folder)
    return next(Path(folder).glob("series/four_russians-*"))


def test_format_1_opens():
    frame = kclique.load(FORMAT_1)
    assert frame.groupby(["algo", "status"]).size().to_dict() == {
        ("four_russians", "ok"): 8,
        ("liar", "ok"): 2,
        ("liar", "wrong"): 6,
        ("segfault", "error"): 1,
        ("segfault", "ok"): 2,
        ("segfault", "skipped"): 5,
    }
    row = frame.query("algo == 'four_russians' and n == 16 and seed == 0").iloc[0]
    assert (row["task"], row["k"], row["algo.block"], row["lookups"], row["answer"]) == ("count", 3, 2, 1024, 0)
    assert row["work"] == row[["lookups", "table_entries", "probes", "word_ops", "nodes", "outputs"]].sum()
    assert len(kclique.fits(frame))


def test_a_newer_format_is_refused_and_left_alone():
    path = one_file()
    path.write_text(path.read_text().replace('"format":1', '"format":2'))
    before = {file: file.read_bytes() for file in Path("out/series").iterdir()}
    for attempt in (lambda: kclique.load("out"), lambda: kclique.sweep("sizes=8", "out=out")):
        with pytest.raises(kclique.InputError, match=r"format 2.*upgrade"):
            attempt()
    assert before == {file: file.read_bytes() for file in Path("out/series").iterdir()}


def test_folders_of_several_machines_load_into_one_frame():
    one_file("all/here")
    other = one_file("all/there")
    machine = kclique.load(FORMAT_1)["machine"][0]
    other.write_text(other.read_text().replace(machine, "feedbeef"))
    frame = kclique.load("all/here", "all/there", "all/here")
    assert len(frame) == 2 * 24 and set(frame["machine"]) == {machine, "feedbeef"}
    pd.testing.assert_frame_equal(frame, kclique.load("all"))


def test_a_damaged_line_costs_only_itself(caplog):
    path = one_file()
    lines = path.read_bytes().split(b"\n")
    lines[3] = b"\xff\0" + lines[3][:40]
    path.write_bytes(b"\n".join(lines))
    assert len(kclique.load("out")) == 23
    assert "from line 4" in caplog.text


@pytest.mark.parametrize("folder", ["absent", "."])
def test_a_folder_without_results(folder):
    with pytest.raises(kclique.InputError, match="results"):
        kclique.load(folder)


def test_a_huge_count_stays_exact_and_text_stays_text():
    path = one_file()
    path.write_text(path.read_text().replace('"answer":0', f'"answer":{2**70 + 1},"reason":"=1+1"', 1))
    frame = kclique.load("out")
    assert frame["answer"][0] == 2**70 + 1 and frame["reason"][0] == "=1+1"
    with write_measurements(frame, "out").open() as file:
        row = next(csv.DictReader(file))
    assert (row["answer"], row["reason"]) == (str(2**70 + 1), "'=1+1")


def test_a_second_writer_of_a_series_waits():
    entered = threading.Event()

    def second():
        with SeriesLog(Path("s.jsonl"), {}):
            entered.set()

    with SeriesLog(Path("s.jsonl"), {}):
        threading.Thread(target=second).start()
        assert not entered.wait(0.2)
    assert entered.wait(30)


@pytest.mark.slow
def test_a_hundred_thousand_records_load():
    path = one_file()
    run = json.loads(path.read_text().splitlines()[1])
    with path.open("a") as file:
        file.writelines(json.dumps({**run, "repeat": repeat}) + "\n" for repeat in range(1, 100_001))
    frame = kclique.load("out")
    assert len(frame) == 100_024
