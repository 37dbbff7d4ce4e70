"""The cache, start-up, and CPUs without our instructions."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import kclique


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


def test_a_change_in_a_shared_helper_reaches_cached_kernels(tmp_path):
    copy = tmp_path / "kclique"
    shutil.copytree(Path(kclique.__file__).parent, copy, ignore=shutil.ignore_patterns("__pycache__"))
    script = """
import kclique
from kclique.algos.naive import _search
g = kclique.from_edges([(0, 1), (0, 2), (1, 2)], parts=[[0], [1], [2]])
print(kclique.count(g, 3, algo='naive'), sum(_search.stats.cache_hits.values()))
"""
    where = {"PYTHONPATH": str(tmp_path), "KCLIQUE_CACHE": str(tmp_path / "cache")}
    assert [python(script, **where), python(script, **where)] == ["1 0", "1 1"]
    assert not list(copy.rglob("*.nbi"))
    helper = copy / "graphs" / "words.py"
    helper.write_text(helper.read_text().replace("(position & 63)) & 1", "(position & 63)) & 0"))
    assert python(script, **where) == "0 0"


@pytest.mark.slow
def test_the_kernels_on_a_generic_cpu():
    tests = Path(__file__).with_name("test_parameters.py")
    chosen = "width or packed or 64_bits"
    command = [sys.executable, "-m", "pytest", "-q", "-p", "no:cacheprovider", str(tests), "-k", chosen]
    done = subprocess.run(command, env=os.environ | {"NUMBA_CPU_NAME": "generic"}, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout
