import ast
import re
from pathlib import Path

import pandas as pd
from analysis.synthetic import runs, shaved

import kclique
from kclique.experiments import series

EXPERIMENTS = Path(series.__file__).parent


def spelt(path):
    """The algorithms named in a file's strings, docstrings aside. Two are also words: only a whole string counts."""
    tree = ast.parse(path.read_text())
    docstrings = {node.value for node in ast.walk(tree) if isinstance(node, ast.Expr)}
    nodes = (node for node in ast.walk(tree) if isinstance(node, ast.Constant) and node not in docstrings)
    texts = [node.value for node in nodes if isinstance(node.value, str)]
    words = (
        word for text in texts for word in re.findall(r"\w+", text) if word == text or word not in ("auto", "pivot")
    )
    return [word for word in words if word in kclique.algorithms()]


def test_experiments_spell_at_most_eight_algorithm_names():
    assert "bitset" in spelt(EXPERIMENTS / "judge" / "referees.py")
    found = [(path.name, name) for path in EXPERIMENTS.rglob("*.py") for name in spelt(path)]
    assert len(found) <= 8, found


def test_records_of_an_unknown_algorithm_and_task_are_fitted():
    frame = pd.concat([runs(shaved(2), algo="gone", task="forgotten", k=3), runs(shaved(0), algo="naive", k=3)])
    assert kclique.fits(frame).a.round(6).tolist() == [2, 0]
