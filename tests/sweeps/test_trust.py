"""What a sweep stores, reuses, reports and overwrites."""

import errno
import fcntl
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import kclique
from kclique._cli import main
from kclique.experiments.store import machine
from kclique.experiments.sweeps import slurm
from kclique.experiments.sweeps.sweep import Sweep
from kclique.support import files

SMALL = ["sizes=8,16", "seeds=0", "repeats=1", "out=out"]
LIARS = """
import kclique
for name, answer in (("seven", 7), ("eight", 8)):
    kclique.algorithm(name, task="count", partite=False)(lambda g, k, answer=answer: print("asked") or answer)
"""
COUNTING = ["plugins=liars.py", "generator=gnp", "task=count", "k=4", "sizes=40", "seeds=0", "repeats=1", "out=out"]


@pytest.fixture(autouse=True)
def _liars(_own_folder_and_registries):
    Path("liars.py").write_text(LIARS)


def statuses(folder="out"):
    return dict(kclique.load(folder)[["algo", "status"]].values.tolist())


def is_finished(*words):
    return not Sweep.of([*SMALL, *words]).pending()


def test_unchecked_runs_that_disagree_are_checked_at_greater_length(stored, capsys):
    assert main(["sweep", "algo=degeneracy,seven", "checking=0", *COUNTING]) == 1
    assert statuses() == {"degeneracy": "ok", "seven": "wrong"} and stored()[-1]["status"] == "wrong"
    assert "2 runs contradict others" in capsys.readouterr().err


def test_runs_that_nobody_can_settle_are_both_disputed():
    hard = ["generator.p=0.9", "k=30", "sizes=400", "timeout=0.1"]
    assert main(["sweep", "algo=seven,eight", *COUNTING, "checking=0", *hard]) == 1
    assert statuses() == {"seven": "disputed", "eight": "disputed"}
    assert "wrong or disputed" in Path("out/report.html").read_text()


def test_a_later_sweep_on_another_task_overrules_an_unchecked_answer():
    assert set(kclique.sweep("algo=seven", "checking=0", *COUNTING)["checked_by"]) == {"nobody"}
    assert Sweep.of(["algo=bitset", *COUNTING, "task=list", "limit=5"]).run()  # at least 5 may be 7
    assert not Sweep.of(["algo=bitset", *COUNTING, "task=list", "limit=9"]).run()
    assert statuses() == {"seven": "wrong", "bitset": "ok"}


def test_mended_code_is_not_held_to_its_old_answer():
    kclique.sweep("algo=seven", "checking=0", *COUNTING)
    Path("liars.py").write_text(LIARS.replace("or answer", "or kclique.count(g, k)"))
    assert Sweep.of(["algo=seven,bitset", "checking=0", *COUNTING]).run()


def test_a_changed_answer_is_a_regression():
    kclique.sweep("algo=seven", "checking=0", *COUNTING, "out=before")
    Path("liars.py").write_text(LIARS.replace("7", "6"))
    kclique.sweep("algo=seven", "checking=0", *COUNTING, "out=after")
    assert kclique.compare("before", "after")[["verdict", "regression"]].values.tolist() == [["answer changed", True]]
    older = [kclique.load(side).drop(columns="instance") for side in ("before", "after")]
    assert kclique.compare(*older)["verdict"].tolist() == ["answer changed"]


def test_checking_is_not_paid_from_the_budget():
    words = "algo=branch_and_bound generator=hidden_clique task=max sizes=400 axis=generator.size values=10,12,14,16"
    frame = kclique.sweep(*words.split(), "seeds=0,1", "repeats=1", "budget=3", "checking=20", "out=out")
    assert frame["status"].tolist() == ["ok"] * 8


@pytest.fixture
def codes_after_edit(tmp_path):
    """The algorithms whose code changes once a file of a copy of the package does."""
    package = shutil.copytree(Path(kclique.__file__).parent, tmp_path / "copy" / "kclique")
    script = """
from kclique.experiments.sweeps.sweep import Sweep
for one in Sweep.of(["algo=naive,afs,afs_packed,vassilevska_packed,yu_packed", "k=3,4", "generator=turan"]).planned:
    print(one.fixed["algo"], one.code)"""

    def codes():
        environment = os.environ | {"PYTHONPATH": str(package.parent)}
        return set(subprocess.check_output([sys.executable, "-c", script], env=environment, text=True).splitlines())

    def changed(*names):
        before = codes()
        for name in names:
            with (package / name).open("a") as file:
                file.write("# edited\n")
        return {line.split()[0] for line in codes() - before}

    return changed


@pytest.mark.slow
def test_an_edit_to_any_file_that_a_run_reaches_is_new_code(codes_after_edit):
    packed = {"afs_packed", "vassilevska_packed", "yu_packed"}
    assert codes_after_edit(*(f"algos/{name}.py" for name in packed)) == packed
    assert codes_after_edit("algos/yu.py") == {"afs"}


def test_an_install_without_symlinks_follows_its_source(tmp_path):
    package = shutil.copytree(Path(kclique.__file__).parent, tmp_path / "src" / "kclique")
    (package / "algos").rename(tmp_path / "algos")
    script = f"""
import importlib.util, sys
class Mapped:
    def find_spec(name, *_):
        if name == "kclique.algos":
            return importlib.util.spec_from_file_location(name, {str(tmp_path / "algos" / "__init__.py")!r})
sys.meta_path.insert(0, Mapped)
from kclique.support.sources import module_fingerprint
print(module_fingerprint("kclique.algos.naive"))"""
    command, environment = [sys.executable, "-c", script], os.environ | {"PYTHONPATH": str(package.parent)}
    before = subprocess.check_output(command, env=environment)
    (tmp_path / "algos" / "exhaustive" / "probes.py").write_text("")
    assert subprocess.check_output(command, env=environment) != before


@pytest.mark.parametrize(
    "edit", ["def helper(g): return bool(0)", "LIMIT = 2", "class Tool:\n def use(self): return 2", "table[0] = 5"]
)
def test_an_edit_to_what_a_notebooks_plug_in_calls_is_new_code(edit):
    notebook = {"__name__": "__main__"}
    cells = """
import kclique, numpy
LIMIT, table = 1, numpy.zeros(3)
class Tool:
    def use(self): return 1
def helper(g): return Tool().use() > LIMIT + table[0]
kclique.algorithm("mine", task="detect", k=3)(lambda g, k: bool(helper(g)))"""

    def code():
        return Sweep.of(["algo=mine", *SMALL]).planned[0].code

    exec(cells, notebook)
    before = code()
    exec(cells + "\nunused = 3", notebook)
    assert code() == before
    exec(edit, notebook)
    assert code() != before


def test_a_new_version_of_a_peer_is_new_code(monkeypatch):
    from importlib import metadata

    kclique.sweep("algo=networkx", *SMALL)
    assert is_finished("algo=networkx")
    monkeypatch.setattr(metadata, "version", lambda name: "99")
    assert not is_finished("algo=networkx")


def test_a_change_to_either_file_of_a_pair_is_measured_again():
    Path("a-nverts.txt").write_text("3\n3\n")
    Path("a-simplices.txt").write_text("1\n2\n3\n2\n3\n4\n")
    words = ["generator=file", "generator.path=a-nverts.txt", "r=3", "k=4"]
    kclique.sweep(*SMALL, *words)
    assert is_finished(*words)
    Path("a-simplices.txt").write_text("1\n2\n3\n2\n3\n5\n")
    assert not is_finished(*words)


def test_runs_count_only_for_their_launcher_and_settings(monkeypatch):
    joblib, cluster = "hydra/launcher=joblib", "hydra/launcher=submitit_slurm"
    assert set(kclique.sweep(*SMALL, joblib)["placement"]) == {"side by side"}
    assert is_finished(joblib) and not is_finished() and not is_finished(cluster)
    assert kclique.sweep(*SMALL)["placement"].tolist() == ["alone"] * 2
    assert is_finished(joblib) and is_finished() and not is_finished(cluster)
    monkeypatch.setenv("NUMBA_COLOR_SCHEME", "no_color")
    assert is_finished()
    monkeypatch.setenv("NUMBA_LOOP_VECTORIZE", "0")
    assert not is_finished()


def test_arm_processors_are_told_apart(monkeypatch):
    def named(part):
        text = f"model name\t: ARMv8 Processor\nCPU implementer\t: 0x41\nCPU part\t: {part}\n"
        monkeypatch.setattr(Path, "read_text", lambda path: text)
        return machine._cpu_name()

    assert named("0xd0c") != named("0xd40")


@pytest.mark.parametrize(("algos", "status"), [("seven,bitset,degeneracy", 1), ("naive,bitset,degeneracy", 0)])
def test_a_reader_that_leaves_changes_neither_the_runs_nor_the_status(algos, status):
    reading, writing = os.pipe()
    os.close(reading)
    command = [sys.executable, "-m", "kclique", "sweep", f"algo={algos}", *COUNTING]
    assert subprocess.run(command, stdout=writing, stderr=writing).returncode == status
    assert statuses() == {name: "wrong" if name == "seven" else "ok" for name in algos.split(",")}


def test_a_report_opens_with_the_runs_that_are_unfinished(monkeypatch, capsys):
    from kclique.experiments.sweeps import launchers

    def first_only(series, *arguments, measure=launchers.measure_series):
        if series.fixed["algo"] != "naive":
            raise KeyboardInterrupt
        measure(series, *arguments)

    with monkeypatch.context() as patch:
        patch.setattr(launchers, "measure_series", first_only)
        assert main(["sweep", "algo=bitset,four_russians", *SMALL]) == 130
        assert main(["report", "out"]) == 0
        assert main(["sweep", "algo=naive,bitset,four_russians", *SMALL]) == 130
    capsys.readouterr()
    assert main(["report", "out", "--summary"]) == 0 and capsys.readouterr().out.startswith("4 runs are unfinished")
    assert main(["report", "out"]) == 0
    assert Path("out/report.html").read_text().partition("<body>\n")[2].startswith('<p class="alarm">4 runs are')
    assert main(["sweep", "algo=naive,bitset,four_russians", *SMALL]) == 0
    assert "are unfinished" not in Path("out/report.html").read_text()


def test_a_sweep_gives_up_on_a_queue_that_never_answers(monkeypatch):
    def failing(*command):
        raise subprocess.CalledProcessError(1, command, stderr="no controller\n")

    monkeypatch.setattr(slurm, "_ask", failing)
    monkeypatch.setattr(slurm, "_LONGEST_SILENCE", 0)
    assert "no controller" in slurm._wait({"1"}, [])


def test_a_file_system_without_locks_and_too_many_threads_are_noticed(monkeypatch, capsys):
    def no_locks(*_):
        raise OSError(errno.ENOLCK, "No locks available")

    monkeypatch.setattr(fcntl, "flock", no_locks)
    assert main(["sweep", *SMALL, f"threads={os.cpu_count() + 1}"]) == 0
    out, err = capsys.readouterr()
    assert "has no locks" in err and out.startswith("2 of the runs had more threads than cores")


@pytest.mark.parametrize("name", ["measurements.csv", "report.html", "tables/evidence.tex", "fits.csv"])
def test_a_file_of_the_users_is_never_replaced(name, capsys):
    (path := Path("out", name)).parent.mkdir(parents=True)
    path.write_text("mine")
    assert main(["sweep", *SMALL]) == 2 and name in capsys.readouterr().err
    assert path.read_text() == "mine" and not Path("out/series").exists()


def test_a_rewrite_keeps_modes_and_figures_and_edits_and_survives_a_failure(monkeypatch):
    Path("out/figures").mkdir(parents=True)
    (figure := Path("out/figures/sweep-parity-detect-k3-time.pdf")).write_text("mine")
    assert main(["sweep", *SMALL]) == 0
    assert figure.read_text() == "mine" and figure.with_stem(f"{figure.stem}-2").exists()
    (report := Path("out/report.html")).chmod(0o600)
    assert main(["report", "out"]) == 0 and report.stat().st_mode & 0o777 == 0o600
    before = report.read_bytes()

    def stopped_early(path, content, write=Path.write_bytes):
        write(path, content[:100] if b"<html" in content else content)
        if b"<html" in content:
            raise OSError(errno.ENOSPC, "No space left on device")

    with monkeypatch.context() as patch:
        patch.setattr(files.Path, "write_bytes", stopped_early)
        assert main(["report", "out", "--style", "talk"]) == 2 and report.read_bytes() == before
    assert main(["report", "out"]) == 0
    Path("out/tables/best.tex").write_text("edited")
    assert main(["report", "out"]) == 2


@pytest.mark.slow
def test_the_report_of_an_earlier_release_is_ours():
    shutil.copytree(Path(__file__).parents[1] / "release" / "0.2.0" / "series", "out/series")
    Path("out/report.html").write_text("as that release wrote it")
    assert main(["sweep", *SMALL]) == 0


def test_generate_keeps_its_input(capsys):
    Path("g.txt").write_text("a b 0.5\n")
    Path("link.txt").symlink_to("g.txt")
    assert main(["generate", "file", "path=g.txt", "--out", "link.txt"]) == 2
    assert "is the input" in capsys.readouterr().err and Path("g.txt").read_text() == "a b 0.5\n"


@pytest.mark.parametrize(("variable", "shown"), [("HOME", "~"), ("TMPDIR", "$TMPDIR"), ("DATA", "$DATA")])
@pytest.mark.parametrize("key", ["generator.path", "axis=generator.path values"])
def test_results_hold_no_private_folder(variable, shown, key, tmp_path, monkeypatch):
    (folder := tmp_path / "alice").mkdir()
    (folder / "g.txt").write_text("1 2\n2 3\n1 3\n")
    monkeypatch.setenv("KCLIQUE_CACHE", str(kclique.simd.cache._root()))
    monkeypatch.setenv(variable, str(folder))
    words = ["generator=file", *f"{key}=${{oc.env:{variable}}}/g.txt".split(), f"out={folder}/out", "seeds=0"]
    assert main(["sweep", *words]) == 0 and not Sweep.of(words).pending()
    assert [path for path in (folder / "out").rglob("*.*") if b"alice" in path.read_bytes()] == []
    assert set(kclique.load(folder / "out")["generator.path"]) == {f"{shown}/g.txt"}
