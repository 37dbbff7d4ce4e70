"""Tests of theorems through the sweep, from the config to tables/evidence.csv."""

import dataclasses
import shutil

import pandas as pd
import pytest

import kclique
from kclique._cli import main
from kclique.algos.core import registry
from kclique.experiments.evidence.claims import claims
from kclique.experiments.evidence.declaration import FIELDS
from kclique.experiments.evidence.outcomes import outcomes
from kclique.experiments.sweeps.sweep import Sweep

PLUGIN = """
import math
import kclique

@kclique.algorithm("shaver", task="detect", k=3, degree=3, log_power=1)
def shaver(g, k, block=0, tables=True):
    n = max(g.sizes)
    width = (block or math.log2(n)) if tables else 1
    return False, {"lookups": int(n**3 / width)}
"""
EXPERIMENT = """
plugins: shaver.py
algo: shaver
control.algo.tables: false
seeds: [0]
repeats: 1
sizes: [16, 32, 64]
grids:
  - {test: growth}
  - {test: twin_time, control.algo: bitset, control.algo.tables: null}
  - {test: parameter, test.theory: -2, axis: algo.block, values: [1, 2, 4], sizes: [16]}
  - {test: envelope, test.theory: -1, test.x: algo.block, algo.block: [1, 2, 4], generator: [parity, circle]}
  - {test: certificate, test.y: lookups, test.bound: 2 * n^3 / log2(n)}
"""


@pytest.fixture(autouse=True)
def _own_folder_and_registry(tmp_path, monkeypatch):
    kclique.algorithms()
    monkeypatch.setattr(registry, "_ALGORITHMS", dict(registry._ALGORITHMS))
    monkeypatch.chdir(tmp_path)


def only_reason(frame):
    (outcome,) = outcomes(frame)
    return outcome.reason


def test_a_plug_in_takes_every_kind_and_the_records_alone_give_the_report(tmp_path):
    (tmp_path / "shaver.py").write_text(PLUGIN)
    (tmp_path / "mine.yaml").write_text(EXPERIMENT)
    whole = Sweep.of(["experiment=mine.yaml", "out=out"])
    last = max(place for place, one in enumerate(whole.planned) if one.fixed["test.kind"] == "envelope")
    assert dataclasses.replace(whole, planned=whole.planned[:last] + whole.planned[last + 1 :]).run()
    assert [one.reason for one in outcomes(kclique.load("out")) if one.kind == "envelope"] == ["of its runs, 3 missing"]
    assert list(whole.pending()) == [whole.planned[last]] and whole.run()

    shutil.copytree("out/series", "copy/series")
    for name in ("shaver.py", "mine.yaml"):
        (tmp_path / name).unlink()
    del registry._ALGORITHMS["shaver"]
    assert main(["report", "copy"]) == 0
    table = pd.read_csv("copy/tables/evidence.csv", index_col="test")
    assert set(table["claim"]) == {"shaver"} and table.loc["twin_time", ["measured", "control"]].notna().all()
    counted = table.drop("twin_time")
    assert counted["verdict"].tolist() == ["matches", "differs", "matches", "matches"]
    assert counted["measured"].tolist() == pytest.approx([1, -1, -1, 0.5], abs=0.01)
    assert counted["control"].tolist() == pytest.approx([0, 0, 0, 3], abs=0.01)


def test_the_runs_of_an_earlier_sweep_make_up_for_no_missing_one(tmp_path):
    (tmp_path / "shaver.py").write_text(PLUGIN)
    words = [
        "plugins=shaver.py",
        "algo=shaver",
        "test=growth",
        "control.algo.tables=false",
        "seeds=0",
        "repeats=1",
        "out=out",
    ]
    assert only_reason(kclique.sweep(*words, "sizes=16,24,32,48")).endswith("control outside")
    more = Sweep.of([*words, "sizes=64,96"])
    assert dataclasses.replace(more, planned=more.planned[:1]).run()
    assert only_reason(kclique.load("out")) == "of its runs, 2 missing"
    assert only_reason(kclique.sweep(*words, "sizes=64,96")).endswith("control outside")


def test_a_return_to_older_code_brings_back_its_verdict(tmp_path):
    words = "plugins=shaver.py algo=shaver test=growth control.algo.tables=false sizes=16,32,64 seeds=0 repeats=1"
    verdicts = []
    for source in (cubic := PLUGIN.replace("n**3 / width", "n**3"), PLUGIN, cubic):
        (tmp_path / "shaver.py").write_text(source)
        kclique.sweep(*words.split(), "out=out")
        verdicts += [one.verdict for one in outcomes(kclique.load("out"))]
    assert verdicts == ["differs", "matches", "differs"]


def test_a_wrong_twin_is_not_blamed_on_the_algorithm():
    kclique.algorithm("liar", task="count", k=3)(lambda g, k: 7)
    words = "algo=bitset test=twin_time control.algo=liar generator=turan task=count sizes=8 seeds=0 repeats=1 out=out"
    (run,) = kclique.sweep(*words.split()).itertuples()
    assert run.status == "error" and run.reason.startswith("its twin, liar, is wrong")


def test_the_config_of_a_test_can_be_printed(capsys):
    assert main(["sweep", "algo=four_russians", "test=twin_time", "control.algo=naive", "--cfg", "job"]) == 0
    assert {"test.kind: twin_time", "twin.algo: naive"} < set(capsys.readouterr().out.splitlines())


def test_each_value_swept_beside_a_test_is_a_test_of_its_own():
    words = "test=growth algo=vassilevska k=3,4 generator=turan,circle control.algo.block=2"
    planned = Sweep.of(words.split()).planned
    assert len({one.fixed["test.label"] for one in planned}) == 4 == len(planned) / 2
    assert {(one.fixed["k"], one.fixed["test.theory"]) for one in planned} == {(3, 2), (4, 3)}


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("test=grwth", "did you mean growth"),
        ("test.theory=2", "go with test="),
        ("test=growth test.theroy=2", "did you mean test.theory"),
        ("test=growth test.tolerance=-1", "test.tolerance must be"),
        ("test=growth test.y=lookup", "did you mean lookups"),
        ("test=growth test.y=work/", "neither a column nor a formula"),
        ("test=growth test.y=exp(work)", "unknown function"),
        ("test=growth axis=algo.block values=1,2,3", "goes along n"),
        ("test=growth control.algo.blok=2", "algo.block"),
        ("test=growth control.algo.block=0", "block must be"),
        ("test=growth control.algo=nave", "did you mean naive"),
        ("test=growth control.block=2", "control.block"),
        ("test=growth test.arm=control", "test.label"),
        ("test=parameter axis=algo.block values=1,2,3", "needs test.theory"),
        ("test=parameter test.theory=-2 axis=algo.block values=1,2,3 control.algo.block=1", "cannot fix algo.block"),
        ("test=parameter test.theory=-2 axis=algo.block values=1,2,3 control.algo=naive", "naive does not have"),
        ("test=twin_time", "needs its twin"),
        ("test=twin_time control.algo.blok=2", "block"),
        ("test=twin_time control.algo=hyperclique", "hyperclique cannot"),
        ("test=certificate test.tolerance=2", "takes test.bound"),
    ],
)
def test_a_mistake_is_refused_before_anything_runs(words, message):
    with pytest.raises(kclique.InputError, match=message):
        Sweep.of(["algo=four_russians", *words.split()])


@pytest.mark.parametrize("claim", claims())
def test_every_claim_has_an_experiment_whose_tests_have_controls(claim):
    arms = {}
    for series in Sweep.of([f"experiment={claim}"]).planned:
        assert not series.unsupported
        if "test.kind" in series.fixed:
            test = tuple(series.fixed[f"test.{name}"] for name in FIELDS)
            assert series.fixed["test.claim"] == claim
            own = ("measured", "control") if series.fixed["test.kind"] == "twin_time" else (series.fixed["test.arm"],)
            arms.setdefault(test, set()).update(own)
    assert arms and all(own >= {"measured", "control"} for own in arms.values())


def test_four_russians_shows_its_exponent_and_a_frozen_block_does_not():
    words = "test=growth algo=four_russians sizes=128,256,512,1024 seeds=7 repeats=1 control.algo.block=2 out=out"
    found = outcomes(kclique.sweep(*words.split(), "algo.block=proportional,3"))
    assert {one.label.split()[1]: one.verdict for one in found} == {
        "block=3:": "differs",
        "block=proportional:": "matches",
    }
