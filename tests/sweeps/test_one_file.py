"""A new file in `algos/` is all that a built-in algorithm takes."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import kclique

NEWCOMER = """
from kclique.algos.core.registry import TRIANGLES, Algorithm, Growth, Role, register

def search(job, g):
    job.tally(int((g.matrix(0, 1).astype(int) @ g.matrix(1, 2) * g.matrix(0, 2)).sum()))

register(Algorithm(
    name="newcomer", summary="By products.", source="folklore", bound="n^3", domain=TRIANGLES, role=Role.PRACTICAL,
    native=("detect", "count"), partite=search, order=lambda shape: Growth(3),
))
"""
USE = """
import kclique
from kclique._cli import main
assert kclique.count(kclique.generate("gnp", n=6, p=1), 3, algo="newcomer") == 20
assert main(["algos"]) == 0
frame = kclique.sweep("algo=glob(new*)", "generator=gnp_partite", "task=count", "sizes=8", "seeds=0", "out=out")
assert frame[["algo", "status", "checked_by", "degree"]].values.tolist() == [["newcomer", "ok", "verifier", 3]] * 2
"""


def test_an_algorithm_is_one_file(tmp_path):
    shutil.copytree(Path(kclique.__file__).parent, tmp_path / "copy/kclique")
    (tmp_path / "copy/kclique/algos/newcomer.py").write_text(NEWCOMER)
    environment = os.environ | {"PYTHONPATH": str(tmp_path / "copy")}
    done = subprocess.run([sys.executable, "-c", USE], env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    assert "newcomer" in done.stdout
