"""`kclique.history`, and the dashboard's first page."""

import json
import shutil
from pathlib import Path

import pandas as pd
import pytest
from bs4 import BeautifulSoup

import kclique

ROOT = Path(__file__).parents[2]


@pytest.fixture
def dashboard(monkeypatch):
    pytest.importorskip("asv")
    monkeypatch.syspath_prepend(ROOT / "benchmarks")
    import dashboard.scripts
    import dashboard.summary

    return dashboard


def test_the_committed_history_has_both_releases():
    frame = kclique.history(ROOT / "results/asv")
    assert list(frame) == ["commit", "date", "machine", "benchmark", "n", "value"]
    assert {"d6053c3", "47d4d4d"} < {commit[:7] for commit in frame["commit"]}
    work = frame[frame["benchmark"] == "naive.track_work_detect_circle_k3_r2"]
    assert sorted(set(work["n"])) == [128, 256, 512, 1024] and work["date"].is_monotonic_increasing


def test_history_reads_the_first_version_of_the_suite(tmp_path):
    (tmp_path / "machine").mkdir()
    shutil.copy(Path(__file__).with_name("version-1.json"), tmp_path / "machine")
    rows = kclique.history(tmp_path).set_index("benchmark")
    assert rows.loc["four_russians.time_detect_circle_k3_r2", "n"] == 1024
    assert rows.loc["four_russians.track_fit_work_detect_circle_k3_r2_n1024", "value"] == pytest.approx(1.68, abs=0.01)


def test_history_names_what_is_wrong(tmp_path):
    with pytest.raises(kclique.InputError, match="holds no results"):
        kclique.history(tmp_path)
    (tmp_path / "machine").mkdir()
    (tmp_path / "machine" / "cut.json").write_text(json.dumps({"commit_hash": "a"}))
    with pytest.raises(kclique.InputError, match=r"cut\.json"):
        kclique.history(tmp_path)


def test_the_first_page_shows_a_slowdown_and_a_lost_log_factor(dashboard):
    values = {"a.time_x": (1, 1.5), "b.time_x": (1, 1.1), "<c>.time_x": (1, 0.5), "evidence.track_exponent_yu": (4, 3)}
    rows = [(commit, "m", name, value) for name, own in values.items() for commit, value in zip("12", own, strict=True)]
    history = pd.DataFrame(rows, columns=["commit", "machine", "benchmark", "value"])
    page = BeautifulSoup(
        dashboard.summary.summary(history, ["1", "2"], {"evidence.track_exponent_yu": 4}), "html.parser"
    )
    assert [link.text for link in page.select(".worse a")] == ["evidence.track_exponent_yu", "a.time_x"]
    assert [link.text for link in page.select(".better a")] == ["<c>.time_x"]
    assert [cell.text for cell in page.select("tr.warning td")] == ["evidence.track_exponent_yu", "3.00", "4", "below"]


def test_missing_scripts_are_named(dashboard, tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", "")
    with pytest.raises(dashboard.scripts.MissingScriptsError, match=r"npm pack .*jquery@3"):
        dashboard.scripts.with_local_copies("", tmp_path, tmp_path / "npm")
