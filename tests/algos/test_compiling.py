"""The cache, start-up, and CPUs without our instructions."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from llvmlite.binding import get_host_cpu_features

import kclique

COUNT = """
import kclique
from kclique.algos.naive import _search
g = kclique.from_edges([(0, 1), (0, 2), (1, 2)], parts=[[0], [1], [2]])
print(kclique.count(g, 3, algo='naive'), sum(_search.stats.cache_hits.values()))
"""


def python(script, **environment):
    done = subprocess.run([sys.executable, "-c", script], env=os.environ | environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout.strip()


def test_importing_loads_nothing_heavy_and_the_registry_compiles_nothing():
    script = """
import sys, kclique
assert not {'numba', 'numpy', 'pandas', 'matplotlib', 'hydra'} & set(sys.modules)
from numba.core import event
with event.install_recorder('numba:compile') as compiled:
    names = list(kclique.algorithms())
assert not {'pandas', 'matplotlib', 'hydra'} & set(sys.modules)
print(len(compiled.buffer), 'afs' in names)
"""
    assert python(script) == "0 True"


@pytest.mark.slow
def test_a_change_in_a_shared_helper_reaches_cached_kernels(tmp_path):
    copy = tmp_path / "kclique"
    shutil.copytree(Path(kclique.__file__).parent, copy, ignore=shutil.ignore_patterns("__pycache__"))
    where = {"PYTHONPATH": str(tmp_path), "KCLIQUE_CACHE": str(tmp_path / "cache")}
    assert [python(COUNT, **where), python(COUNT, **where)] == ["1 0", "1 1"]
    assert not list(copy.rglob("*.kernel"))
    helper = copy / "simd" / "words.py"
    helper.write_text(helper.read_text().replace("(position & 63)) & 1", "(position & 63)) & 0"))
    assert python(COUNT, **where) == "0 0"


@pytest.mark.parametrize(
    "damage", [lambda data: data[: len(data) // 2], lambda data: data[:500] + bytes(99) + data[599:]]
)
@pytest.mark.slow
def test_a_damaged_cache_heals(tmp_path, damage):
    assert python(COUNT, KCLIQUE_CACHE=str(tmp_path)) == "1 0"
    for path in tmp_path.rglob("*.kernel"):
        path.write_bytes(damage(path.read_bytes()))
    assert [python(COUNT, KCLIQUE_CACHE=str(tmp_path)) for _ in range(2)] == ["1 0", "1 1"]


@pytest.mark.parametrize("fault", ["full disk", "no folder"])
@pytest.mark.slow
def test_a_cache_that_cannot_be_written_gets_one_notice_and_leaves_no_litter(tmp_path, fault):
    (tmp_path / "file").touch()  # root writes into any folder, but not into a file
    cache = tmp_path / ("cache" if fault == "full disk" else "file/cache")
    limit = "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (999, 999))" if fault == "full disk" else ""
    where = os.environ | {"KCLIQUE_CACHE": str(cache), "TMPDIR": str(tmp_path)}
    done = subprocess.run([sys.executable, "-B", "-c", limit + COUNT], env=where, capture_output=True, text=True)
    assert done.stdout == "1 0\n" and done.stderr.count("\n") == 1 and "KCLIQUE_CACHE" in done.stderr
    assert [path.name for path in tmp_path.rglob("*") if path.is_file()] == ["file"]


@pytest.mark.slow
@pytest.mark.parametrize(("cpu", "needs"), [("generic", ()), ("haswell", ("avx2", "bmi2"))])
def test_the_kernels_on_another_cpu(cpu, needs):
    """One without `pext` and one with it, whichever this machine is."""
    if not all(map(get_host_cpu_features().get, needs)):
        pytest.skip(f"this CPU cannot run code for {cpu}")
    tests = Path(__file__).parents[1]
    files = [str(tests / "algos/test_parameters.py"), str(tests / "graphs/test_extraction.py")]
    chosen = "width or packed or 64_bits or selected"
    command = [sys.executable, "-m", "pytest", "-q", "-p", "no:cacheprovider", *files, "-k", chosen]
    target = {"NUMBA_CPU_NAME": cpu, "NUMBA_CPU_FEATURES": ",".join(f"+{name}" for name in needs)}  # or the host's stay
    done = subprocess.run(command, env=os.environ | target, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout


@pytest.mark.slow
def test_the_kernels_compile_for_arm(tmp_path):
    script = Path(__file__).with_name("for_arm.py").read_text("utf-8")
    lines = python(script, NUMBA_CPU_NAME="generic", NUMBA_CPU_FEATURES="", KCLIQUE_CACHE=str(tmp_path)).splitlines()
    names, machines = zip(*map(str.split, lines), strict=True)
    assert set(machines) == {"183"} and {"_search", "_query", "examine", "_multiply"} <= set(names)


def test_the_cache_keeps_what_was_used_last_and_what_is_not_ours(tmp_path, monkeypatch):
    from kclique.simd import cache

    monkeypatch.setenv("KCLIQUE_CACHE", str(tmp_path))
    monkeypatch.setattr(cache, "_MOST_BYTES", 25)
    for age, name in enumerate(["new/a.kernel", "new/b.kernel", "new/c.kernel", "old/a.kernel", "theirs/a.nbc"]):
        (path := tmp_path / name).parent.mkdir(exist_ok=True)
        path.write_bytes(bytes(10))
        os.utime(path, (1000 - age, 1000 - age))
    cache._prune_once.__wrapped__()
    left = {str(path.relative_to(tmp_path)) for path in tmp_path.rglob("*")}
    assert left == {"new", "new/a.kernel", "new/b.kernel", "theirs", "theirs/a.nbc"}
