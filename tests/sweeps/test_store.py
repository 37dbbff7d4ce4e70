import codecs
import csv
import json
import shutil
import subprocess
import sys
import threading
from pathlib import Path

import pandas as pd
import pytest

import kclique
from kclique.experiments.store.frames import measurements
from kclique.experiments.store.records import SeriesLog, read_file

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
    path.write_text(path.read_text().replace('"format":1', '"format":99'))
    before = {file: file.read_bytes() for file in Path("out/series").iterdir()}
    for attempt in (lambda: kclique.load("out"), lambda: kclique.sweep("sizes=8", "out=out")):
        with pytest.raises(kclique.InputError, match=r"format 99.*upgrade"):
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
    assert frame.groupby("folder").size().to_dict() == {"all/here": 24, "all/there": 24}
    assert set(frame.query("machine == 'feedbeef'")["folder"]) == {"all/there"}
    assert list(kclique.load("all/here"))[:7] == ["algo", "generator", "task", "k", "n", "seconds", "work"]


def test_the_settings_of_format_1_come_as_data():
    path = one_file()
    path.write_text(path.read_text().replace('"axis":"n"', '"axis":"n","generator.path":"a b=c"'))
    fixed = kclique.load("out").groupby("algo")["fixed"].first().map(json.loads)
    assert fixed["four_russians"]["generator.path"] == "a b=c" and "generator.path" not in fixed["liar"]


@pytest.mark.parametrize(
    "save",
    [
        lambda data: codecs.BOM_UTF8 + data,
        lambda data: codecs.BOM_UTF8 + data.replace(b"\n", b"\r\n").rstrip(),
        lambda data: b"\n" + data.replace(b"\n", b" \n\n"),
    ],
)
def test_a_file_that_an_editor_saved_loads_whole(save, caplog):
    path = one_file()
    path.write_bytes(save(path.read_bytes()))
    with SeriesLog(path):  # as a sweep that resumes would open it
        pd.testing.assert_frame_equal(kclique.load("out"), kclique.load(FORMAT_1))
    assert not caplog.text


def edits(record):
    """Each key, at any depth, removed or given a value of each other kind."""
    for key, value in record.items():
        yield {name: kept for name, kept in record.items() if name != key}
        others = [None, "text", -1, 1e300, [1], {"a": 1}, *(edits(value) if isinstance(value, dict) else [])]
        yield from ({**record, key: other} for other in others if (key, other) != ("format", 1e300))


@pytest.mark.parametrize("line", [0, 2])
def test_no_edit_of_a_record_costs_more_than_its_runs(line, caplog):
    path = one_file()
    lines = path.read_text().splitlines()[:3]
    for other in set(path.parent.iterdir()) - {path}:
        other.unlink()
    kept = []
    for edited in edits(json.loads(lines[line])):
        caplog.clear()
        path.write_text("\n".join([*lines[:line], json.dumps(edited), *lines[line + 1 :]]))
        if len(read_file(path, quiet=False)[0]) == 2:
            assert not caplog.text
            kept += [json.dumps({**edited, "repeat": len(kept)} if line else edited), *lines[1:2]]
        else:
            assert f"{path}: left out" in caplog.text and "from line " in caplog.text
            assert not line or "1 damaged line(s), from line 3" in caplog.text
    path.write_text("\n".join([lines[0], *kept]))
    frame = kclique.load("out")
    assert len(frame) and frame["seconds"].min() > 0 and frame["n"].dtype.kind == "i"
    kclique.fits(frame)


def test_an_edited_last_line_is_named_and_kept_but_a_torn_one_is_neither(caplog):
    path = one_file()
    whole = path.read_bytes().rstrip()
    for content, is_edited in [(whole[:-1] + b",}", True), (whole[:-9], False)]:
        caplog.clear()
        path.write_bytes(content)
        assert len(kclique.load("out")) == 23 and ("from line 9" in caplog.text) == is_edited
        with SeriesLog(path):
            assert (content in path.read_bytes()) == is_edited


@pytest.mark.slow
def test_results_are_analysed_without_fcntl():
    one_file()
    script = """
import sys
sys.modules["fcntl"] = None
import kclique
from kclique._cli import main
assert kclique.plot(kclique.load("out").query("algo == 'four_russians'")) is not None
assert main(["report", "out"]) == 0
open("times.csv", "w").write("n,seconds\\n" + "".join(f"{2**i},{8**i}\\n" for i in range(4, 12)))
assert main(["fit", "times.csv", "--degree", "3"]) == 0
sys.exit(main(["sweep", "out=new"]))
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert done.returncode == 2 and "a sweep needs Linux" in done.stderr.splitlines()[-1], done.stderr
    assert not Path("new").exists()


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
    row = next(csv.DictReader(measurements(frame, Path("out")).decode().splitlines()))
    assert (row["answer"], row["reason"]) == (str(2**70 + 1), "'=1+1")


def test_a_second_writer_of_a_series_waits():
    entered = threading.Event()

    def second():
        with SeriesLog(Path("s.jsonl")):
            entered.set()

    with SeriesLog(Path("s.jsonl")):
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
