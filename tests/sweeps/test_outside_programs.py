"""A plug-in that wraps somebody's program: its input, its binary, its clock, its counters and its processes."""

import re
import shutil
import signal
import sys
import time
from pathlib import Path

import psutil
import pytest

import kclique

PLUGINS = """
import subprocess, sys, time
import kclique

def triangles(g):
    return int((g.matrix(0, 1).astype(int) @ g.matrix(1, 2) * g.matrix(0, 2)).sum())

def slowly(g, k):
    time.sleep(0.35 if g.num_vertices > 12 else 0)
    return triangles(g)

@kclique.algorithm("prepared", task="count", k=3, prepare=slowly, depends=["a.out"])
def prepared(count, k):
    return count, {"seconds": 0.125, "branches": 7, "n": 2, "probes": 1}

@kclique.algorithm("parent", task="count", k=3)
def parent(g, k, *, does="leave"):
    code = "import time; held = b'x' * (2**29 if %r == 'eat' else 1); time.sleep(300)" % does
    child = subprocess.Popen([sys.executable, "-c", code], start_new_session=True)
    with open("pids", "a") as pids:
        print(child.pid, file=pids)
    if does == "crash":
        import os; os.abort()
    if does != "leave":
        child.wait()
    return triangles(g)
"""
ONCE = ("plugins=mine.py", "generator=gnp_partite", "task=count", "seeds=0", "repeats=1", "out=out")


@pytest.fixture(autouse=True)
def _plugins():
    Path("mine.py").write_text(PLUGINS)
    Path("a.out").write_text("first build")


def survivors():
    def alive(pid):
        try:
            return psutil.Process(pid).status() != psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return False

    return list(filter(alive, map(int, Path("pids").read_text().split())))


def test_preparing_is_off_every_clock_and_a_rebuild_is_measured_again(stored):
    words = (*ONCE, "algo=prepared", "sizes=4,5", "timeout=0.3")
    kclique.sweep(*words)
    first = stored()[-1]
    assert (first["status"], first["seconds"], first["detail.timed_by"]) == ("ok", 0.125, "plug-in")
    assert (first["counter.branches"], first["counter.n"], first["probes"], first["work"]) == (7, 2, 1, 10)
    Path("a.out").write_text("first build")
    kclique.sweep(*words)
    assert len(stored()) == 2
    Path("a.out").write_text("other build")
    kclique.sweep(*words, "sizes=4")
    assert len(stored()) == 3 and kclique.load("out")["code"].nunique() == 2
    Path("a.out").unlink()
    with pytest.raises(kclique.InputError, match=r"depends on a\.out"):
        kclique.sweep(*words)


def test_prepare_serves_every_call_and_is_not_timed(monkeypatch):
    now = [0.0]
    monkeypatch.setattr(time, "perf_counter", lambda: now[0])

    def prepare(g, k):
        now[0] += 100
        return g.matrix(0, 1), g.matrix(1, 2), g.matrix(0, 2)

    @kclique.algorithm("on_matrices", task="detect", k=3, prepare=prepare)
    def on_matrices(matrices, k):
        now[0] += 1
        return bool((matrices[0] @ matrices[1] & matrices[2]).any()), {"calls": 1}

    g = kclique.generate("planted", n=9, k=3, t=1)
    measured = kclique.measure(g, 3, algo="on_matrices", task="find")
    assert measured.answer == kclique.find(g, 3) and measured.seconds == measured.counters["calls"] > 1
    assert kclique.detect(kclique.generate("planted", n=9, k=4, t=1), 4, algo="afs", base="on_matrices")


def test_a_plugin_may_take_the_whole_graph():
    seen = []
    kclique.algorithm("whole", task="list", partite=False, prepare=lambda g, k: seen.append(g) or g)(
        lambda g, k: kclique.list_cliques(g, k)
    )
    g = kclique.from_edges(list(zip("abcc", "bcad", strict=True)))
    assert sorted(kclique.find(g, 3, algo="whole")) == ["a", "b", "c"]
    assert [one.labels.tolist() for one in seen] == [[0, 1, 2, 3]]


@pytest.mark.parametrize(
    "figures",
    [{"seconds": -1}, {"seconds": "0.1"}, {"seconds": float("nan")}, {"secs": 0.25}, {"a b": 1}, {3: 1},
     {"lookups": -5}, {"probes": "10"}, {"nodes": float("inf")}],
)  # fmt: skip
def test_bad_figures_are_refused(figures):
    kclique.algorithm("odd", task="count")(lambda g, k: (0, figures))
    with pytest.raises((TypeError, kclique.InputError), match="from odd"):
        kclique.measure(kclique.generate("turan", n=4, k=3), 3, algo="odd")


@pytest.mark.parametrize("options", [{"prepare": "to_file"}, {"depends": [None]}, {"depends": 3}])
def test_bad_options_are_refused(options):
    with pytest.raises(kclique.InputError, match=next(iter(options))):
        kclique.algorithm("odd", task="count", **options)


def test_a_measurement_is_shown_briefly_and_as_text():
    kclique.algorithm("own", task="list", k=3)(lambda g, k, tag="<b>": (kclique.list_cliques(g, k), {"seconds": 2}))
    measured = kclique.measure(kclique.generate("gnp_partite", n=9, k=3, p=1), 3, algo="own", task="list")
    assert repr(measured) == "<Measurement: own gave an array of 729 × 3 in 2 s by its own clock, work 729>"
    assert "<td>&lt;b&gt;</td>" in measured._repr_html_() and "<td>729</td>" in measured._repr_html_()


@pytest.mark.parametrize(
    ("does", "limit", "status"),
    [("leave", "timeout=60", "ok"), ("hang", "timeout=1", "timeout"), ("eat", "memory=0.45", "memory"),
     ("crash", "timeout=60", "error")],
)  # fmt: skip
def test_child_processes_fall_under_the_limits_and_die_with_the_run(does, limit, status):
    frame = kclique.sweep(*ONCE, "algo=parent", f"algo.does={does}", "sizes=4", limit)
    assert frame["status"].tolist() == [status] and not survivors()


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux lets a process adopt orphans")
def test_child_processes_die_with_a_sweep_that_is_killed(start, wait_for):
    sweep = start(*ONCE, "algo=parent", "algo.does=hang", "sizes=4")
    wait_for(lambda: Path("pids").exists() and survivors())
    sweep.send_signal(signal.SIGKILL)
    wait_for(lambda: not survivors(), 10)


@pytest.mark.skipif(not shutil.which("cliquer"), reason="cliquer is not installed (apt install cliquer)")
def test_the_recipe_races_cliquer():
    page = (Path(__file__).parents[2] / "docs/plugins.md").read_text()
    Path("race.py").write_text(re.search(r"```python\n(# race\.py\n.*?)```", page, re.DOTALL)[1])
    words = ("plugins=race.py", "algo=cliquer", "generator=planted,turan,gnp", "task=find", "k=4", "sizes=12")
    frame = kclique.sweep(*words, "seeds=0", "repeats=1", "out=out")
    assert frame["status"].tolist() == ["ok"] * 3 and frame["answer"].tolist()[:2] == [1, 0]
