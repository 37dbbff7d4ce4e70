"""`kclique max`, the counts that print CSV, time-outs and progress."""

import json
import os
import pty
import subprocess
import sys

import pytest

import kclique
from kclique._cli import main

EDGES = 'a,=b\na,"c, d"\n=b,"c, d"\n"c, d",e\n'
KCLIQUE = [sys.executable, "-m", "kclique"]


@pytest.fixture
def run(tmp_path, capsys):
    (tmp_path / "g.csv").write_text("source,target\n" + EDGES)
    return lambda command, *rest: (main([command, str(tmp_path / "g.csv"), *rest]), *capsys.readouterr())


@pytest.fixture(scope="module")
def endless(tmp_path_factory):
    path = tmp_path_factory.mktemp("hard") / "g.txt"
    kclique.max_clique(kclique.generate("gnp", n=60, p=0.7))
    path.write_text("".join(f"{u} {v}\n" for u, v in kclique.generate("gnp", n=700, p=0.9).edges().tolist()))
    return path


@pytest.mark.parametrize(
    ("arguments", "printed"),
    [
        ("max", 'a =b "c, d"\n'),
        ("count -k all", "k,count\n1,4\n2,4\n3,1\n"),
        ("count -k 4,2", "k,count\n4,0\n2,4\n"),
        ("count -k 3 --by vertex", 'vertex,count\na,1\n\'=b,1\n"c, d",1\ne,0\n'),
        ("count -k 3 --by edge", 'source,target,count\na,\'=b,1\na,"c, d",1\n\'=b,"c, d",1\n"c, d",e,0\n'),
    ],
)
def test_what_is_printed(run, arguments, printed):
    assert run(*arguments.split())[:2] == (0, printed)


def test_json(run):
    assert json.loads(run("count", "-k", "all", "--json")[1])["answer"] == {"1": 4, "2": 4, "3": 1}
    assert json.loads(run("count", "-k", "3", "--by", "vertex", "--json")[1])["answer"][1] == ["=b", 1]
    assert json.loads(run("max", "--json")[1])["answer"] == ["a", "=b", "c, d"]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("count -k 3,x", "3,4,5"),
        ("count -k 0,3", "k must"),
        ("count -k all --by edge", "one k"),
        ("find -k all", "-k"),
        ("max --timeout -1", "timeout must"),
        ("max --algo yu", "yu cannot"),
    ],
)
def test_slips(run, arguments, cause):
    status, printed, error = run(*arguments.split())
    assert (status, printed, error.count("\n")) == (2, "", 1) and cause in error


def test_every_search_times_out(endless):
    g = kclique.read(endless)
    searches = [kclique.max_clique, kclique.count_by_size]
    for search in (kclique.detect, kclique.find, kclique.count, kclique.list_cliques, kclique.count_by_edge):
        searches.append(lambda g, search=search, **options: search(g, 70, **options))
    searches.append(lambda g, **options: list(kclique.iter_cliques(g, 70, **options)))
    for search in searches:
        with pytest.raises(TimeoutError, match=r"0\.1 s"):
            search(g, timeout=0.1)
    assert main(["max", str(endless), "--timeout", "0.1"]) == 124


def test_progress_rises_to_one_and_changes_no_answer(capsys):
    g, shares = kclique.generate("gnp", n=300, p=0.5), []
    assert kclique.count(g, 6, progress=shares.append, timeout=600) == kclique.count(g, 6, progress=True)
    assert shares == sorted(shares) and shares[-1] == 1 and "%" in capsys.readouterr().err
    with pytest.raises(kclique.InputError, match="progress"):
        kclique.count(g, 3, progress="yes")


def test_a_plugin_keeps_its_own_parameter_called_timeout(monkeypatch):
    from kclique.algos.core import registry

    kclique.algorithms()
    monkeypatch.setattr(registry, "_ALGORITHMS", dict(registry._ALGORITHMS))
    kclique.algorithm("patient", task="count")(lambda g, k, timeout=1: timeout)
    g = kclique.generate("turan", n=2, k=3)
    assert [kclique.count(g, 3, algo="patient", **given) for given in ({}, {"timeout": 7})] == [1, 7]


def test_a_long_command_shows_a_bar_on_a_terminal(endless):
    ours, theirs = pty.openpty()
    termios = pytest.importorskip("termios")
    termios.tcsetwinsize(theirs, (24, 80))
    done = subprocess.run([*KCLIQUE, "max", endless, "--timeout", "2.5"], stderr=theirs)
    shown = os.read(ours, 2**16).decode()
    assert done.returncode == 124 and "searching" in shown and "no answer after 2.5 s" in shown


def test_a_command_says_when_it_compiles(tmp_path):
    command, where = [*KCLIQUE, "count", "-", "-k", "2"], os.environ | {"KCLIQUE_CACHE": str(tmp_path)}
    cold, warm = (subprocess.run(command, input="a b\n", env=where, capture_output=True, text=True) for _ in range(2))
    assert cold.stderr.count("compiling") == 1 and (warm.stdout, warm.stderr) == ("1\n", "")


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs /dev/full")
@pytest.mark.parametrize("command", ["algos", "--help", "list - -k 2"])
def test_a_full_standard_output_gets_one_line(command):
    with open("/dev/full", "w") as full:
        done = subprocess.run(
            [*KCLIQUE, *command.split()], input="a b\n", stdout=full, stderr=subprocess.PIPE, text=True
        )
    assert done.returncode == 2 and done.stderr.splitlines()[-1:] == [
        "kclique: cannot write the output: No space left on device"
    ]
    assert "Traceback" not in done.stderr
