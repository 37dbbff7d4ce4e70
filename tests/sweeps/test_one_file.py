"""A new file in `algos/` is all that a built-in algorithm takes."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import kclique

PAGE = Path(__file__).parents[2] / "docs" / "architecture.md"
USE = """
import kclique
from kclique._cli import main
assert kclique.count(kclique.generate("gnp", n=6, p=1), 3, algo="all_pairs") == 20
p = kclique.predict("all_pairs", n=130, k=3)
assert p.counters == kclique.measure(p.instance(), 3, algo="all_pairs").counters
assert main(["algos"]) == 0
frame = kclique.sweep("algo=glob(all_*)", "generator=gnp_partite", "task=count", "sizes=8", "seeds=0", "out=out")
assert frame[["algo", "status", "checked_by", "degree"]].values.tolist() == [["all_pairs", "ok", "verifier", 3]] * 2
"""


def test_the_example_of_the_docs_is_a_whole_algorithm(tmp_path):
    (example,) = re.findall(r"```python\n(.*?)```", PAGE.read_text("utf-8"), re.DOTALL)
    shutil.copytree(Path(kclique.__file__).parent, tmp_path / "copy/kclique")
    (tmp_path / "copy/kclique/algos/all_pairs.py").write_text(example, "utf-8")
    environment = os.environ | {"PYTHONPATH": str(tmp_path / "copy")}
    done = subprocess.run([sys.executable, "-c", USE], env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    assert "all_pairs" in done.stdout
