import gzip
import json
import os
import re
import shlex
import subprocess
import sys
from itertools import combinations
from pathlib import Path

import pytest
from formats.samples import GRAPHS

from kclique.graphs.formats.core.registry import formats

DATA = Path(__file__).parent / "data"
TWO_TRIANGLES = DATA / "two_triangles.txt"
KCLIQUE = [sys.executable, "-m", "kclique"]


def cliques(out):
    return sorted(sorted(line.split()) for line in out.splitlines())


def test_answers_are_bare(run):
    assert run("count", TWO_TRIANGLES, "-k", 3) == (0, "2\n", "")
    assert run("detect", TWO_TRIANGLES, "-k", 3) == (0, "yes\n", "")
    assert run("detect", TWO_TRIANGLES, "-k", 4) == (0, "no\n", "")
    assert cliques(run("find", TWO_TRIANGLES, "-k", 3)[1]) in ([list("pqr")], [list("qrs")])
    assert run("find", TWO_TRIANGLES, "-k", 4) == (0, "", "kclique: there is no 4-clique\n")
    assert cliques(run("list", TWO_TRIANGLES, "-k", 3)[1]) == [list("pqr"), list("qrs")]
    assert run("list", TWO_TRIANGLES, "-k", 4) == (0, "", "")
    assert cliques(run("list", TWO_TRIANGLES, "-k", 1)[1]) == [["p"], ["q"], ["r"], ["s"]]


@pytest.mark.parametrize("limit", [0, 1, 5])
def test_limit(run, limit):
    assert len(cliques(run("list", TWO_TRIANGLES, "-k", 3, "--limit", limit)[1])) == min(limit, 2)


def test_a_list_of_many_batches_is_whole(run):
    out = run("list", DATA / "complete_40.txt", "-k", 4)[1]
    labels = sorted(set((DATA / "complete_40.txt").read_text().split()))
    assert cliques(out) == [list(clique) for clique in combinations(labels, 4)]


def test_notices_go_to_standard_error(run):
    status, out, err = run("count", DATA / "self_loops.txt", "-k", 3)
    assert (status, out) == (0, "1\n")
    assert re.fullmatch(r"kclique: .*self_loops.txt: dropped 3 self-loops\n", err)


@pytest.mark.parametrize("task", ["count", "detect", "find", "list"])
@pytest.mark.parametrize("k", [3, 4])
def test_json(run, task, k):
    record = json.loads(run(task, DATA / "isolated.clq", "-k", k, "--json")[1])
    assert (record["vertices"], record["edges"], record["algo"], record["k"]) == (6, 3, "auto", k)
    assert record["seconds"] >= 0
    answer = record["answer"]
    if k == 4:
        assert answer == {"count": 0, "detect": False, "find": None, "list": []}[task]
        return
    assert record["chosen"] != "auto"
    if task in ("find", "list"):
        assert sorted(answer if task == "find" else answer[0]) == ["2", "3", "5"]
    else:
        assert answer == 1


def test_a_streamed_json_list_of_many_batches_is_whole(run):
    answer = json.loads(run("list", DATA / "complete_40.txt", "-k", 4, "--json")[1])["answer"]
    assert len({frozenset(clique) for clique in answer}) == len(answer) == 91390


@pytest.mark.parametrize("task", ["find", "list"])
@pytest.mark.parametrize("last", ["zoë", "a very long name " * 9])
def test_labels_stay_unambiguous(run, save, task, last):
    labels = ["red fox", 'say "hi"', "o'neil", "back\\slash", last]
    quoted = ['"' + label.replace('"', '""') + '"' for label in labels]
    path = save("".join(f"{u},{v}\n" for u, v in combinations(quoted, 2)))
    assert sorted(shlex.split(run(task, path, "-k", 5)[1])) == sorted(labels)


def test_line_breaks_and_terminal_codes_in_labels_are_escaped(run, save):
    out = run("list", save('source,target\n"a\nb",\x1b[31m\u2028\n'), "-k", 2)[1]
    assert out == '"a\\nb" "\\u001b[31m\\u2028"\n'


@pytest.mark.parametrize("name", ["a.txt", "a.csv", "a.clq", "a.clq.b", "a.mtx", "a.gml"])
def test_standard_input(run, name):
    assert run("count", "-", "-k", 3, stdin=gzip.compress(GRAPHS[name]))[:2] == (0, "1\n")


def test_format_overrides_the_guess(run):
    assert run("count", "-", "-k", 1, "--format", "metis", stdin=GRAPHS["a.graph"])[:2] == (0, "5\n")


def test_several_graphs_give_an_answer_a_line(run):
    graphs = b"Bw\nB?\nC~\n"
    assert run("count", "-", "-k", 3, stdin=graphs)[1] == "1\n0\n4\n"
    assert run("detect", "-", "-k", 3, stdin=graphs)[1] == "yes\nno\nyes\n"
    assert [len(row) for row in map(str.split, run("find", "-", "-k", 3, stdin=graphs)[1].splitlines())] == [3, 0, 3]
    listed = run("list", "-", "-k", 3, stdin=graphs)[1].splitlines()
    assert [len(line.split()) for line in listed] == [3, 0, 0, 3, 3, 3, 3, 0]


def test_an_algorithm_gets_its_parameters(run):
    out = run("count", TWO_TRIANGLES, "-k", 3, "--algo", "four_russians", "block=2", "--json")[1]
    record = json.loads(out)
    assert (record["answer"], record["params"]["block"]) == (2, 2)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["missing.txt", "-k", 3], "missing.txt: No such file"),
        ([TWO_TRIANGLES], "required: -k"),
        ([TWO_TRIANGLES, "-k", 0], "k must be"),
        ([TWO_TRIANGLES, "-k", "three"], "not 'three'"),
        ([TWO_TRIANGLES, "-k", 2, "-r", 3], "k must be 1 or at least"),
        ([TWO_TRIANGLES, "-k", 3, "--algo", "niave"], "did you mean naive"),
        ([TWO_TRIANGLES, "-k", 3, "--format", "metsi"], "did you mean metis"),
        ([TWO_TRIANGLES, "-k", 3, "--threads", 0], "threads must be"),
        ([TWO_TRIANGLES, "-k", 3, "--limit", 1], "goes with list"),
        ([TWO_TRIANGLES, "-k", 3, "blok=2"], "unknown parameter"),
        ([TWO_TRIANGLES, "-k", 3, "other.txt"], "expected NAME=VALUE"),
        ([DATA / "repeated_pin.hgr", "-k", 3], "needs r"),
    ],
)
def test_bad_input_gets_one_line_and_status_2(run, arguments, cause):
    status, out, err = run("count", *arguments)
    assert (status, out, len(err.splitlines())) == (2, "", 1)
    assert cause in err


def test_help_and_the_manual_name_every_format(run, capsys, monkeypatch):
    monkeypatch.setenv("COLUMNS", "500")
    with pytest.raises(SystemExit):
        run("count", "--help")
    assert set(formats()) <= set(re.findall(r"[\w-]+", capsys.readouterr().out))
    manual = (Path(__file__).parents[2] / "docs" / "formats.md").read_text()
    assert set(formats()) <= set(re.findall(r"`([\w-]+)`", manual))


def test_an_endless_list_streams_and_ends_quietly_with_its_reader():
    command = [*KCLIQUE, "list", DATA / "complete_70.txt", "-k", "20"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        try:
            assert len(set(process.stdout.readline().split())) == 20
            process.stdout.close()
            assert process.wait(timeout=120) == 0
            assert [line for line in process.stderr if b"compiling kernels" not in line] == []
        finally:
            process.kill()


def test_output_is_utf8_in_any_locale(save):
    ascii_locale = {**os.environ, "LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    out = subprocess.check_output([*KCLIQUE, "list", save("zoë 川\n"), "-k", "2"], env=ascii_locale)
    assert out.decode() == "zoë 川\n"


def imported_by(code):
    program = f"import atexit, sys; atexit.register(lambda: print(*sys.modules)); {code}"
    return set(subprocess.check_output([sys.executable, "-c", program], text=True).splitlines()[-1].split())


@pytest.mark.parametrize("command", ["count", "generate"])
def test_help_needs_no_numba(command):
    imported = imported_by(f"import kclique._cli as c; c.main([{command!r}, '--help'])")
    assert "kclique" in imported and "numba" not in imported


def test_counting_imports_little():
    imported = imported_by(f"import kclique._cli as c; sys.exit(c.main(['count', {str(TWO_TRIANGLES)!r}, '-k', '3']))")
    heavy = imported & {"pandas", "networkx", "scipy.sparse", "matplotlib", "hydra"}
    assert not heavy or heavy <= imported_by("import scipy.linalg")  # Numba's, with scipy.sparse before SciPy 1.17
