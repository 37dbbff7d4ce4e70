"""The suite and the comparison's rules, without building an environment."""

import importlib
import json
import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import kclique
from kclique.algos.core import registry
from kclique.algos.core.task import tasks
from kclique.simd.jit import kernel

ROOT = Path(__file__).parents[2]
WORK, TIME, FIT = "naive.track_work_x(8)", "naive.time_x(8)", "naive.track_fit_work_x"


@pytest.fixture
def load(monkeypatch):
    pytest.importorskip("asv")
    monkeypatch.syspath_prepend(ROOT / "benchmarks")
    return importlib.import_module


@pytest.fixture
def quantities(load):
    return load("asv_suite.quantities")


@pytest.fixture
def case_of(load, monkeypatch):
    """A small case, for a built-in algorithm or for a function that is registered for this test alone."""
    kclique.algorithms()
    monkeypatch.setattr(registry, "_ALGORITHMS", dict(registry._ALGORITHMS))

    def make(algo, n=64):
        if callable(algo):
            kclique.algorithm(algo.__name__, task="detect", k=3)(algo)
            algo = algo.__name__
        return load("asv_suite.cases").Case(algo, "detect", "circle", 3, 2, n)

    return make


def built_in():
    return [entry for entry in kclique.algorithms().values() if not entry.libraries and entry.function is None]


def test_asv_finds_every_quantity_of_every_algorithm_and_no_peer(load, tmp_path):
    asv = pytest.importorskip("asv")
    script, found = Path(asv.__file__).with_name("benchmark.py"), tmp_path / "found.json"
    subprocess.run([sys.executable, script, "discover", ROOT / "benchmarks/asv_suite", found], check=True)
    benchmarks = json.loads(found.read_text())
    names = [benchmark["name"] for benchmark in benchmarks]
    assert len(names) == len(set(names))
    kinds = ["time", "track_work", "track_memory", "track_fit_work", "track_fit_time"]
    kind_of = load("asv_plugin.rules").kind_of
    assert {(name.partition(".")[0], kind_of(name)) for name in names} == {
        ("evidence", "track_exponent"),
        *((entry.name, kind) for entry in built_in() for kind in kinds),
    }
    for benchmark in benchmarks:
        assert benchmark["param_names"] == ["n"] * (kind_of(benchmark["name"]) in ("time", "track_work"))


def test_every_case_runs_and_counts_work(load, quantities):
    cases = load("asv_suite.cases")
    all_series = [*(case for entry in built_in() for case in cases.cases_of(entry)), *cases.cases_of_other_tasks()]
    assert {case.task for case in all_series} == set(tasks()) - {"find"}
    for case in all_series:
        quantities.solve(case, case.n // 16)
        assert quantities.work(case, case.n // 16) > 0, case


EVERY_TASK = """
import kclique
from asv_suite import cases, quantities, suite
for case in [*cases.cases_of(kclique.algorithms()["naive"]), *cases.cases_of_other_tasks()]:
    assert quantities.work(case, case.n // 16) > 0, case
print(kclique.__file__)
"""


@pytest.mark.slow
@pytest.mark.parametrize("release", ["d6053c3", "47d4d4d"])
def test_the_suite_runs_on_the_code_of_an_earlier_release(release, tmp_path):
    archive = subprocess.run(["git", "archive", release], cwd=ROOT, capture_output=True)
    if archive.returncode:
        pytest.skip("needs the git history")
    subprocess.run(["tar", "-x"], cwd=tmp_path, input=archive.stdout, check=True)
    paths = {"PYTHONPATH": f"{tmp_path / 'src'}:{ROOT / 'benchmarks'}", "KCLIQUE_CACHE": str(tmp_path / "cache")}
    done = subprocess.run([sys.executable, "-c", EVERY_TASK], env=os.environ | paths, capture_output=True, text=True)
    assert done.stdout.startswith(str(tmp_path)), done.stderr


@pytest.mark.parametrize(
    ("algo", "names"),
    [
        ("naive", ["detect_circle_k3_r2_n1024", "detect_circle_k4_r2_n128"]),
        ("four_russians_packed", ["detect_circle_k3_r2_n4096"]),
        ("sparse_four_russians", ["detect_circle_k3_r2_n1024"]),
        ("afs", ["detect_circle_k4_r2_n128"]),
        ("hyperclique", ["detect_turan_k4_r3_n128"]),
        ("pivot", ["count_gnp_k3_r2_n2048", "count_gnp_k4_r2_n2048"]),
        ("auto", ["count_gnp_k3_r2_n2048", "count_gnp_k4_r2_n2048"]),
    ],
)
def test_cases_keep_the_names_that_stored_results_have(load, algo, names):
    cases = load("asv_suite.cases").cases_of(kclique.algorithms()[algo])
    assert [f"{case.name}_n{case.n}" for case in cases] == names


def test_a_wrong_answer_fails_the_benchmark(quantities, case_of):
    def hasty(g, k):
        return True

    with pytest.raises(AssertionError, match=r"hasty on .*: gave True"):
        quantities.work(case_of(hasty), 64)


def test_the_fit_on_work_is_the_exponent(quantities, case_of):
    def shaves_two(g, k):
        n = len(g.parts[0])
        return False, {"lookups": round(1000 * n**3 / np.log2(n) ** 2)}

    assert quantities.fit_on_work(case_of(shaves_two)) == pytest.approx(2, rel=1e-3)


def test_a_test_of_a_claim_is_tracked_as_its_saving(load):
    assert load("asv_suite.evidence").exact_exponent("yu", 3) == pytest.approx(4, abs=0.15)


@kernel
def _allocate(words):
    return np.ones(words, np.int64)


def test_memory_sees_what_a_kernel_allocates_and_frees(quantities, case_of):
    def greedy(g, k):
        return not _allocate(2**20).any()

    assert 2**23 <= quantities.memory(case_of(greedy)) < 2**23 + 2**18
    assert 0 < quantities.memory(case_of("naive")) < 2**18


@pytest.mark.parametrize(
    ("name", "first", "second", "fails"),
    [
        (WORK, (1000, 1010), None, False),
        (WORK, (1000, 1011), None, True),
        (WORK, (1000, 10), None, False),
        (WORK, (0, 1), None, True),
        (WORK, (None, 1000), None, False),
        (WORK, (1000, None), None, True),
        (TIME, (1, 1.19), None, False),
        (TIME, (1, 1.21), (2, 2.7), True),
        (TIME, (1, 9), (2, 2.3), False),
        (TIME, (1, 9), (2, None), True),
        (FIT, (2, 1.86), None, False),
        (FIT, (2, 1.84), None, True),
        (FIT, (2, 9), None, False),
        (FIT, (-1, -1), None, False),
        (FIT, (0, -0.16), None, True),
        ("evidence.track_exponent_x", (1.5, 1.3), None, True),
        ("naive.track_fit_time_x", (9, 1), None, False),
    ],
)
def test_what_fails_a_comparison(load, name, first, second, fails):
    asked = []

    def time_again(names):
        asked.extend(names)
        return {name: second[0]}, {name: second[1]}

    findings = load("regressions").judge({name: first[0]}, {name: first[1]}, time_again)
    assert any(finding.fails for finding in findings) is fails
    assert asked == ([name] if second else [])


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["compare", "no-such-branch"], "'no-such-branch' names no commit"),
        (["compare", ""], "'' names no commit"),
        (["bench", "HEAD~1..HEAD"], "names no commit"),
        (["bench", "--only", "("], "no regular expression"),
    ],
)
def test_bad_input_is_refused_in_a_line(arguments, message):
    pytest.importorskip("asv")
    done = subprocess.run([sys.executable, ROOT / "benchmarks/track.py", *arguments], capture_output=True, text=True)
    assert done.returncode == 2
    assert message in done.stderr.splitlines()[-1] and "Traceback" not in done.stderr
