"""The suite and the comparison's rules, without building an environment."""

import dataclasses
import importlib
import json
import re
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import kclique
from kclique.algos.core import registry
from kclique.simd.jit import kernel

ROOT = Path(__file__).parents[2]
WORK, TIME = "naive.track_work_x", "naive.time_x"


@pytest.fixture
def load(monkeypatch):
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
    return [entry for entry in kclique.algorithms().values() if entry.requires is None and entry.function is None]


def test_asv_finds_every_quantity_of_every_algorithm_and_no_peer(tmp_path):
    asv = pytest.importorskip("asv")
    script, found = Path(asv.__file__).with_name("benchmark.py"), tmp_path / "found.json"
    subprocess.run([sys.executable, script, "discover", ROOT / "benchmarks/asv_suite", found], check=True)
    names = [benchmark["name"] for benchmark in json.loads(found.read_text())]
    assert len(names) == len(set(names))
    kinds = ["time", "track_work", "track_memory", "track_fit_work", "track_fit_time"]
    assert {re.split("_detect_|_count_", name)[0] for name in names} == {
        f"{entry.name}.{kind}" for entry in built_in() for kind in kinds
    }


def test_every_case_runs_and_counts_work(load, quantities):
    for entry in built_in():
        for case in load("asv_suite.cases").cases_of(entry):
            assert quantities.work(dataclasses.replace(case, n=case.n // 16)) > 0, case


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
    assert [case.name for case in load("asv_suite.cases").cases_of(kclique.algorithms()[algo])] == names


def test_the_suite_uses_only_public_names():
    source = "".join(path.read_text() for path in (ROOT / "benchmarks/asv_suite").glob("*.py"))
    assert {"measure", "fit"} <= set(re.findall(r"kclique\.(\w+)", source)) <= set(kclique.__all__)


def test_a_wrong_answer_fails_the_benchmark(quantities, case_of):
    def hasty(g, k):
        return True

    with pytest.raises(AssertionError, match="hasty answered True"):
        quantities.work(case_of(hasty))


def test_the_fit_on_work_is_two_to_the_minus_a(quantities, case_of):
    def shaves_two(g, k):
        n = len(g.parts[0])
        return False, {"lookups": round(1000 * n**3 / np.log2(n) ** 2)}

    assert quantities.fit_on_work(case_of(shaves_two)) == pytest.approx(1 / 4, rel=1e-3)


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
        (TIME, (1, 1.29), None, False),
        (TIME, (1, 1.31), (2, 2.7), True),
        (TIME, (1, 9), (2, 2.5), False),
        (TIME, (1, 9), (2, None), True),
        ("naive.track_fit_time_x", (1, 9), None, False),
        ("naive.track_memory_x", (1, 9), None, False),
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
