import os
import re
import time
from pathlib import Path

import pandas as pd
import pytest

import kclique
from kclique._cli import main
from kclique.experiments.analysis.measured import split
from kclique.experiments.sweeps import budget
from kclique.experiments.sweeps.sweep import Sweep
from kclique.experiments.worker.supervisor import Worker

SMALL = ("sizes=8,16", "seeds=0", "repeats=1", "out=out")


def test_the_command_writes_under_out_alone(capfd, zoo):
    out = "résultats, 1 ${x}"
    assert main(["sweep", zoo, "algo=naive,sound,four_russians", "k=3,4", *SMALL, r"out=résultats, 1 \${x}"]) == 0
    assert capfd.readouterr().out.endswith(f"\n{out}/report.html\n")
    assert os.listdir() == [out]
    table = pd.read_csv(f"{out}/measurements.csv")
    skipped = table[table["status"] != "ok"]
    assert len(table) == 12 and set(skipped["status"]) == {"skipped"}
    assert set(zip(skipped["algo"], skipped["k"], strict=True)) == {("sound", 4), ("four_russians", 4)}
    assert skipped["reason"].str.contains("cannot detect for k = 4").all()


def test_rows_hold_what_a_direct_call_gives_and_who_checked_it(stored):
    frame = kclique.sweep("algo=naive,bitset", "generator=gnp_partite,planted", "task=detect,find,count,list", *SMALL)
    assert len(frame) == 32 and set(frame["status"]) == {"ok"}
    for row in frame.itertuples():
        g = kclique.generate(row.generator, n=row.n, k=3, seed=0)
        count = kclique.count(g, 3, algo="naive")
        assert row.answer == (count if row.task in ("count", "list") else 1)
        assert row.work == kclique.measure(g, 3, algo=row.algo, task=row.task).work
        assert row.checked_by not in ("", row.algo) and row.seconds > 0 and row.loops >= 1
    assert set(frame.loc[frame["task"] == "find", "checked_by"]) == {"witness"}
    assert (frame["loops"] > 1).any()
    pd.testing.assert_frame_equal(
        *(f.sort_values(["series", "n"], ignore_index=True) for f in (frame, kclique.load("out")))
    )
    text = "".join(path.read_text() for path in Path("out/series").iterdir())
    assert os.getcwd() not in text and str(Path(kclique.__file__).parent) not in text


def test_a_file_is_swept_over_k_and_measured_again_when_it_changes():
    Path("my graph.txt").write_text("a b\nb c\na c\na d\nb d\nc d\nd e\n")
    command = ("generator=file", "generator.path=my graph.txt", "task=list", "axis=k", "values=3,4,5", *SMALL)
    assert kclique.sweep(*command)[["k", "n", "answer", "status"]].values.tolist() == [
        [3, 5, 4, "ok"], [4, 5, 1, "ok"], [5, 5, 0, "ok"],
    ]  # fmt: skip
    Path("my graph.txt").write_text("a b\nb c\na c\n")
    assert kclique.sweep(*command)["answer"].tolist() == [1, 0, 0]


def statuses(frame):
    assert (frame["reason"] != "").tolist() == (frame["status"] != "ok").tolist()
    return frame.groupby("algo")["status"].agg(list).to_dict()


def test_misbehaving_plugins_are_recorded_and_the_rest_go_on(zoo):
    # The time-out is far off: a virtual machine can take many seconds to supply the glutton's pages.
    algos = "segfault,glutton,liar,quitter,sound"
    sweep = Sweep.of([zoo, f"algo={algos}", "task=count", *SMALL, "sizes=8,16,32", "timeout=300", "memory=0.7"])
    assert not sweep.run()
    frame = kclique.load("out")
    assert statuses(frame) == {
        "segfault": ["ok", "error", "skipped"],
        "quitter": ["ok", "error", "skipped"],
        "glutton": ["ok", "memory", "skipped"],
        "liar": ["ok", "wrong", "wrong"],
        "sound": ["ok", "ok", "ok"],
    }
    assert "Segmentation fault" in frame.query("algo == 'segfault' and n == 16")["reason"].item()


def test_an_endless_kernel_is_killed_at_the_time_out_and_the_rest_go_on(zoo, monkeypatch, tmp_path):
    monkeypatch.setenv("SPINNING", str(tmp_path / "spinning"))
    frame = kclique.sweep(zoo, "algo=endless,sound", "task=count", *SMALL, "sizes=8,16,32", "timeout=5")
    assert statuses(frame) == {"endless": ["ok", "timeout", "skipped"], "sound": ["ok", "ok", "ok"]}
    killed = next(Path("out/series").glob("endless-*")).stat().st_mtime
    assert killed - float(Path("spinning").read_text()) < 5 + 2


def test_converting_for_a_peer_does_not_count_against_its_time_out(monkeypatch):
    networkx = pytest.importorskip("networkx")
    monkeypatch.setattr(networkx, "empty_graph", networkx.empty_graph)  # the plug-in loads here too
    Path("slow.py").write_text(
        "import time, networkx\nusual = networkx.empty_graph\n"
        "networkx.empty_graph = lambda n: open('conversions', 'a').write('x') and time.sleep(4) or usual(n)\n"
    )
    frame = kclique.sweep("plugins=slow.py", "algo=networkx", *SMALL, "sizes=8", "timeout=2")
    assert frame["status"].tolist() == ["ok"]
    assert Path("conversions").read_text() == "x"


def test_a_table_too_large_is_memory_and_a_refused_size_is_skipped(zoo):
    frame = kclique.sweep(zoo, "algo=naive", "generator=complete", *SMALL, "sizes=4,5,6,1000000,2000000", "budget=1e30")
    assert frame["status"].tolist() == ["ok", "skipped", "ok", "memory", "skipped"]
    assert frame["reason"][1] == "no graph of five"


def test_resuming_measures_only_what_is_missing(stored, monkeypatch):
    kclique.sweep("algo=naive", *SMALL)
    first = stored()
    with monkeypatch.context() as patch:
        patch.setattr(Worker, "_start", lambda _: pytest.fail("a finished sweep started a worker"))
        kclique.sweep("algo=naive", *SMALL)
    assert stored() == first
    frame = kclique.sweep("algo=naive", *SMALL, "sizes=8,12,16", "seeds=0,1")
    assert stored()[:2] == first and len(stored()) == len(frame) == 6


def test_force_measures_the_planned_runs_again_and_resumes(stored, monkeypatch):
    kclique.sweep("algo=naive", *SMALL, "sizes=8,12,16")
    with monkeypatch.context() as patch, pytest.raises(ZeroDivisionError):
        patch.setattr(Worker, "_start", lambda _: 1 / 0)
        kclique.sweep("algo=naive", *SMALL, "--force")
    assert kclique.load("out").set_index("n")["status"].to_dict() == {8: "ok", 12: "ok", 16: "ok"}
    assert kclique.sweep("algo=naive", *SMALL)["status"].tolist() == ["ok"] * 3
    assert [run["at"] for run in stored() if run["status"] == "ok"] == [8, 12, 16, 8, 16]


def test_a_formula_is_stored_as_its_number_and_named_by_its_text():
    frame = kclique.sweep("algo=naive,four_russians", "k=4", "generator=gnp", "generator.p=8/n", "task=count", *SMALL)
    assert frame["status"].tolist() == ["ok", "ok", "skipped", "skipped"]
    assert frame["generator.p"].tolist() == [1, 0.5] * 2 and set(frame["setting"]) == {"generator.p=8/n"}
    assert frame["answer"][:2].tolist() == [70, kclique.count(kclique.generate("gnp", n=16, p=0.5), 4)]


def test_k_only_shapes_the_instance_of_a_task_that_takes_none():
    frame = kclique.sweep("algo=auto", "task=max", "generator=turan", "k=4,5", *SMALL, "sizes=12")
    assert frame[["k", "answer", "status"]].values.tolist() == [[4, 3, "ok"], [5, 4, "ok"]]


def test_a_crash_is_tried_again_and_a_wrong_answer_is_never_hidden(zoo, monkeypatch):
    command = (zoo, "algo=moody", "task=count", *SMALL, "sizes=8")
    monkeypatch.setenv("MOOD", "crash")
    reason = kclique.sweep(*command).query("status == 'error'")["reason"].item()
    assert "OSError (plugin_zoo.py" in reason and os.getcwd() not in reason
    monkeypatch.setenv("MOOD", "lie")
    assert kclique.sweep(*command)["status"].tolist() == ["wrong"]
    monkeypatch.delenv("MOOD")
    assert sorted(kclique.sweep(*command)["status"]) == ["ok", "wrong"]


def test_changed_code_is_measured_again_and_kept_apart():
    source = (
        "import kclique, its_helper\n@kclique.algorithm('own', task='detect')\n"
        "def own(g, k):\n    return False, {'nodes': its_helper.NODES + %d}\n"
    )
    works = []
    for own, helper in [(1, "10"), (2, "10"), (2, "100")]:
        Path("own.py").write_text(source % own)
        Path("its_helper.py").write_text(f"NODES = {helper}\n")
        works += kclique.sweep("plugins=own.py", "algo=own", *SMALL, "sizes=8")["work"].tolist()
    assert works == [11, 12, 102]
    assert kclique.load("out").groupby("code")["work"].size().tolist() == [1, 1, 1]


@pytest.mark.parametrize("edited", ["lib/__init__.py", "lib/core.py", "lib/near.py", "lib/deep/far.py", "top.py"])
def test_an_edit_to_any_file_that_a_plug_in_reaches_changes_its_code(edited):
    sources = {
        "own.py": "import kclique\n@kclique.algorithm('own', task='detect')\ndef own(g, k): from lib import core\n",
        "lib/core.py": "from . import near\nfrom .deep.far import x\n",
        "lib/deep/far.py": "import top\n",
        **dict.fromkeys(("lib/__init__.py", "lib/near.py", "top.py", "lib/unused.py"), ""),
    }
    Path("lib/deep").mkdir(parents=True)
    codes = []
    for change in (None, "lib/unused.py", edited):
        for name, source in sources.items():
            Path(name).write_text(source + "x = 1\n" * (name == change))
        codes.append(Sweep.of(["plugins=own.py", "algo=own"]).planned[0].code)
    assert codes[0] == codes[1] != codes[2]


def test_two_plug_ins_may_not_have_different_helpers_of_one_name():
    for name in "ab":
        Path(name).mkdir()
        Path(name, "m.py").write_text(
            f"import kclique\n@kclique.algorithm('{name}', task='count')\ndef f(g, k): import util\n"
        )
        Path(name, "util.py").write_text(f"NAME = '{name}'\n")
    with pytest.raises(kclique.InputError, match=r"a/util\.py, beside another plug-in, would be imported for .*b/util"):
        Sweep.of(["plugins=a/m.py,b/m.py", "algo=a,b", "task=count"])


def test_files_that_swap_contents_are_measured_again():
    words = (
        "generator=file",
        "axis=generator.path",
        "values=x.txt,y.txt",
        "task=count",
        "seeds=0",
        "repeats=1",
        "out=out",
    )
    for contents, answers in [(("a b\nb c\nc a\n", "a b\n"), [1, 0]), (("a b\n", "a b\nb c\nc a\n"), [0, 1])]:
        for name, content in zip(("x.txt", "y.txt"), contents, strict=True):
            Path(name).write_text(content)
        frame = kclique.sweep(*words)
        assert frame.sort_values("generator.path")["answer"].tolist() == answers
    assert frame["timeout"].gt(0).all() and "n=" not in split(frame)[0].instances


def test_a_function_without_a_file_reaches_the_worker():
    nodes = 42
    kclique.algorithm("local", task="detect")(lambda g, k: (False, {"nodes": nodes}))
    kclique.generator("path")(lambda n, k, r, rng: kclique.from_edges([(0, 1)], parts=[[0], [1], [2]]))
    assert kclique.sweep("algo=local", "generator=path", *SMALL)["work"].tolist() == [42, 42]


def test_an_installed_plugin_needs_no_mention(start, tmp_path):
    Path("site/theirs-1.dist-info").mkdir(parents=True)
    Path("site/theirs-1.dist-info/METADATA").write_text("Metadata-Version: 2.1\nName: theirs\nVersion: 1\n")
    Path("site/theirs-1.dist-info/entry_points.txt").write_text("[kclique.plugins]\ntheirs = theirs\n")
    Path("site/theirs.py").write_text(
        "import kclique\n@kclique.algorithm('theirs', task='detect')\ndef f(g, k): return False\n"
    )
    process = start("algo=theirs", *SMALL, env={"PYTHONPATH": str(tmp_path / "site")})
    assert process.communicate() and process.returncode == 0
    assert kclique.load("out")["status"].tolist() == ["ok", "ok"]


def test_joblib_gives_the_same_answers_and_work(zoo, start):
    command = (zoo, "algo=naive,sound", "generator=gnp_partite", "task=count", *SMALL)
    process = start(*command, r"out=pool \${x}", "hydra/launcher=joblib", "hydra.launcher.n_jobs=2")
    _, errors = process.communicate()
    assert process.returncode == 0, errors
    columns = ["series", "n", "status", "answer", "work"]
    assert sorted(kclique.load("pool ${x}")[columns].values.tolist()) == sorted(
        kclique.sweep(*command)[columns].values.tolist()
    )
    assert sorted(os.listdir()) == ["out", "pool ${x}"]


def test_experiments_share_a_folder_and_a_worker(monkeypatch):
    for name in "ab":
        Path(f"{name}.yaml").write_text(
            "algo: [naive, bitset]\nsizes: [8]\nseeds: [0]\nrepeats: 1\nfull: {sizes: [8, 9]}\n"
        )
    starts, real = [], Worker._start
    monkeypatch.setattr(Worker, "_start", lambda self: (starts.append(self), real(self)))
    assert Sweep.of(["experiment=a.yaml,b.yaml", "out=out"], full=True).run()
    assert kclique.load("out").groupby("experiment").size().to_dict() == {"a": 4, "b": 4} and len(starts) == 1


class CubicWorker:
    """Stands in for a worker whose runs take (n / 100)^3 seconds of a simulated clock."""

    overhead = now = 0.0

    def stop_leftovers(self):
        return False

    def resident_bytes(self):
        return 0

    def call(self, function, case, *arguments, **limits):
        seconds = (case.n / 100) ** 3
        self.now += seconds
        return {"status": "ok", "seconds": seconds, "cost": [0, seconds]}


def test_the_budget_decides_the_sizes_and_stands_until_it_is_raised(monkeypatch, stored, tmp_path):
    worker = CubicWorker()
    monkeypatch.setattr(budget, "time", type("Clock", (), {"monotonic": lambda: worker.now, "time": time.time}))

    def measure(seconds):
        (series,) = Sweep.of(["sizes=25,50,100,200,400", "seeds=0,1", "repeats=2", f"budget={seconds}"]).planned
        budget.measure_series(series, budget.SweepContext(tmp_path / "out", ".", (), "", "", "alone", {}, ()), worker)
        return series, kclique.load("out").query("status == 'ok'").groupby("n").size().to_dict()

    series, reached = measure(10)
    assert reached == {25: 4, 50: 4, 100: 4} and worker.now < 10
    order = [(run["at"], run["seed"], run["repeat"]) for run in stored()]
    assert order == [run for runs in series.rounds() for run in runs]
    measure(10)
    assert len(stored()) == len(order)
    assert measure(50)[1] == {25: 4, 50: 4, 100: 4, 200: 4}


def test_out_resolves_interpolations():
    assert re.fullmatch(
        r"runs/naive-k4-20\d\d", str(Sweep.of(["algo=naive", "k=4", "out=runs/${algo}-k${k}-${now:%Y}"]).out)
    )
    with pytest.raises(kclique.InputError, match="keys that have one value"):
        Sweep.of(["k=3,4", "algo=naive", "out=runs/${k}"])
