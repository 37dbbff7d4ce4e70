"""A claim matches with the code as it is, and fails once that code is broken."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest

import kclique
from kclique._cli import main
from kclique.experiments.evidence.claim_results import claim_results

RECTANGLES, CLIQUE_REC = "algos/recursion/rectangle_search.py", "algos/recursion/clique_rec.py"
MUTANTS = {  # the claim, a file, a line of it and its replacement, and a part of the reason
    "frozen blocks": ("four_russians_tiny", "algos/four_russians_tiny.py", "2 * shape.log)", "12)", "exponent"),
    "a frozen threshold": ("chan", "algos/chan.py", "math.log(shape.log) / shape.log", "0.01", "exponent"),
    "a frozen cutoff": ("chan", "algos/recursion/rectangles.py", "round(shape.log) ** 3", "8", "exponent"),
    "a frozen subset": ("yu", "algos/sparse_four_russians.py", "_subset(shape, 0.25)", "3", "exponent"),
    "a frozen alpha": ("corollary_1", "algos/afs.py", "theory=_theory_alpha", "theory=lambda _: 0.1", "exponent"),
    "no recursion": ("yu", RECTANGLES, "if _degree(g, vertex, part) < g.layout[part, part]:", "if part > 2:", "wrong"),
    "a skipped corner": ("corollary_1", CLIQUE_REC, "corner += 1", "corner += 1 + (frame.corner == 4)", "wrong"),
}


@pytest.fixture(scope="module")
def tiny(tmp_path_factory):
    out = tmp_path_factory.mktemp("tiny")
    return kclique.sweep("experiment=four_russians_tiny", f"out={out}")


def verdict(frame):
    (claim,) = claim_results(frame)
    return claim.verdict, claim.lead.reason


def test_all_three_parts_are_needed(tiny):
    assert verdict(tiny)[0] == "matches"
    unplanted = tiny[tiny["test.arm"] != "planted"]
    assert verdict(unplanted.assign(**{"test.runs": len(unplanted)})) == (
        "undecided",
        "no run had a clique to find; add a grid with test.arm=planted",
    )
    missed, unequal = tiny.copy(), tiny.copy()
    missed.loc[(tiny["test.arm"] == "planted").idxmax(), "status"] = "wrong"
    unequal.loc[(tiny["test.arm"] == "counters").idxmax(), "test.equal"] = False
    assert verdict(missed) == ("differs", "1 runs gave a wrong answer")
    assert verdict(unequal)[0] == "differs" and "other work than was predicted" in verdict(unequal)[1]


def test_the_runs_lie_on_the_curves(tiny):
    (claim,) = claim_results(tiny)
    for (curve,) in claim.lead.computed.values():
        computed = {2**log_n: 2**log_work for log_n, log_work in zip(curve.log_n[:9], curve.log_work, strict=False)}
        assert len(curve.runs) == 4 and curve.runs == pytest.approx({n: computed[n] for n in curve.runs}, rel=1e-5)


def test_a_theorem_without_an_exact_test_shows_a_step_only(tmp_path):
    words = "test=parameter test.theory=-2 test.y=lookups algo=four_russians sizes=96 seeds=0"
    words += " control.algo=sparse_four_russians control.algo.subset=1"
    frame = kclique.sweep(*words.split(), "axis=algo.block", "values=2,3,4,6", f"out={tmp_path}")
    assert verdict(frame)[0] == "step only"
    assert verdict(frame.assign(**{"test.claim": "mine"}))[0] == "matches"


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("generator=worst", "only with a test"),
        ("test=exact algo=bansal_williams generator=worst", "cannot be predicted"),
        ("test=exact algo=yu generator=circle", "only on these blow-ups"),
        ("test=exact algo=yu generator=worst test.y=lookups", "total work"),
        ("test=growth algo=yu test.arm=planted", "unknown test.arm"),
    ],
)
def test_a_mistake_is_refused_in_advance(words, cause, tmp_path, capsys):
    assert main(["sweep", *words.split(), f"out={tmp_path / 'out'}"]) == 2
    assert cause in capsys.readouterr().err and not (tmp_path / "out").exists()


@pytest.mark.slow
@pytest.mark.parametrize("name", MUTANTS)
def test_broken_code_fails_its_claim(name, tmp_path):
    claim, file, line, broken, reason = MUTANTS[name]
    package = shutil.copytree(Path(kclique.__file__).parent, tmp_path / "kclique")
    source = (package / file).read_text("utf-8")
    assert source.count(line) == 1
    (package / file).write_text(source.replace(line, broken), "utf-8")
    command = [sys.executable, "-m", "kclique", "reproduce", "--only", claim, "--out", "out"]
    subprocess.run(command, cwd=tmp_path, env=os.environ | {"PYTHONPATH": str(tmp_path)}, capture_output=True)
    assert "differs" in set(pd.read_csv(tmp_path / "out" / "tables" / "evidence.csv")["verdict"])
    found, why = verdict(kclique.load(tmp_path / "out"))
    assert found == "differs" and reason in why
