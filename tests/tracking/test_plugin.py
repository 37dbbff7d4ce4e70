"""asv's own commands with our plug-in, on stored results. These fail if a part of asv that it replaces has moved."""

import importlib
import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
TIME, WORK = (f"four_russians.{kind}_detect_circle_k3_r2" for kind in ("time", "track_work"))
FIT, TIMED_FIT = (f"four_russians.track_fit_{y}_detect_circle_k3_r2_n1024" for y in ("work", "time"))
SIZES = [["128", "256", "512", "1024"]]
FIRST = json.loads(Path(__file__).with_name("version-1.json").read_text())  # as release 0.1.0 stored them


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    """Three commits. The second has a higher exponent, and the third a lower one, and more time and work."""
    pytest.importorskip("asv")
    folder = tmp_path_factory.mktemp("project")
    environment = {name: value for name, value in os.environ.items() if not name.startswith("GIT_")}
    environment |= {"HOME": str(folder), "GIT_CONFIG_GLOBAL": os.devnull}

    def run(*words):
        return subprocess.run(words, cwd=folder, env=environment, capture_output=True, text=True)

    shutil.copytree(ROOT / "benchmarks/asv_plugin", folder / "benchmarks/asv_plugin")
    config = json.loads((ROOT / "asv.conf.json").read_text()) | {"regressions_first_commits": {}}
    (folder / "asv.conf.json").write_text(json.dumps(config))
    results = folder / "results/asv" / FIRST["params"]["machine"]
    results.mkdir(parents=True)
    shutil.copy(ROOT / "results/asv/benchmarks.json", results.parent)
    (results / "machine.json").write_text(json.dumps(FIRST["params"] | {"version": 1}))
    seconds, steps = (FIRST["results"][f"{name}_n1024"][0][0] for name in (TIME, WORK))
    later = [
        {TIME: [1, 1, 1, seconds], WORK: [1, 1, 1, steps], FIT: [2.5], TIMED_FIT: [9]},
        {TIME: [5, 1, 1, 2 * seconds], WORK: [2, 1, 1, steps], FIT: [2.3], TIMED_FIT: [-9]},
    ]
    rows = ({name: [row, SIZES if len(row) > 1 else [], "2", 1] for name, row in one.items()} for one in later)
    run("git", "init", "-q")
    for stored in (FIRST["results"], *rows):
        run("git", "-c", "user.name=t", "-c", "user.email=t@example.invalid", "commit", "--allow-empty", "-m", "one")
        commit = run("git", "rev-parse", "HEAD").stdout.strip()
        text = json.dumps(FIRST | {"commit_hash": commit, "results": stored})
        (results / f"{commit[:8]}-virtualenv-py3.11.json").write_text(text)

    def asv(*words):
        done = run(sys.executable, "-m", "asv", *words)
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout

    asv("publish", "--no-pull")
    return folder / ".asv/html", asv


def drawn(site, name):
    (path,) = site.glob(f"graphs/arch-*/**/{name}.json")
    return [value for _, value in json.loads(path.read_text())]


def test_the_results_of_the_first_release_show(project):
    site, _ = project
    assert drawn(site, WORK)[0] == [None, None, None, 147_842_496]
    sketch = json.loads((site / f"graphs/summary/{WORK}.json").read_text())
    assert {round(value) for _, value in sketch} == {147_842_496}
    assert drawn(site, FIT) == pytest.approx([1.682, 2.5, 2.3], abs=1e-3)


def test_the_page_flags_a_fall_of_an_exponent_and_a_time_at_its_largest_size(project):
    site, _ = project
    flagged = {row[0]: row[-1] for row in json.loads((site / "regressions.json").read_text())["regressions"]}
    assert set(flagged) == {FIT, f"{TIME}(1024)", f"{WORK}(128)"}
    assert flagged[FIT] == [[None, 2, 2.5, 2.3]]


def test_asv_compare_takes_a_higher_exponent_as_better(project):
    _, asv = project
    for commits, mark in ((("HEAD~2", "HEAD~1"), "-"), (("HEAD~1", "HEAD"), "+")):
        lines = asv("compare", *commits, "--only-changed").splitlines()
        assert [line.split("|")[1].strip() for line in lines if "track_fit_" in line] == [mark]


@pytest.mark.parametrize(("newest", "jumps"), [(4.2, [(6, 7, 1.0, 4.2)]), (1.7, None)])
def test_the_newest_commit_alone_is_flagged_if_it_is_far_slower(newest, jumps, monkeypatch):
    detect = pytest.importorskip("asv.step_detect")
    monkeypatch.syspath_prepend(ROOT / "benchmarks")
    times = [0.92, 1.0, 1.03, 1.0, 0.99, 0.98, 1.28, newest]
    commits = [(at, at + 1, time, time, 0) for at, time in enumerate(times)]
    steps = importlib.import_module("asv_plugin.verdicts").with_lone_last([(0, 8, 1.0, 0.92, 0.45)], commits)
    assert detect.detect_regressions(steps, 0.3)[2] == jumps
