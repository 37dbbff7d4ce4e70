import itertools

import pytest

import kclique
from kclique._cli import main
from kclique.experiments.analysis.measured import grouped
from kclique.experiments.report.sections import PAPER_EXPERIMENTS
from kclique.experiments.sweeps.sweep import Sweep


@pytest.mark.parametrize(("full", "seconds"), [(False, 330), (True, 1100)])
def test_reproduce_plans_only_what_can_run_within_its_budgets(full, seconds):
    planned = Sweep.of([f"experiment={','.join(PAPER_EXPERIMENTS)}"], full=full).planned
    assert [one.name for one in planned if one.unsupported] == []
    # Budgets leave room for a slow machine: a series is sized to take a quarter of its own.
    assert sum(one.budget for one in planned) <= seconds


@pytest.mark.parametrize("full", [False, True])
def test_contenders_share_the_sizes_of_the_one_that_stops_first(full):
    planned = Sweep.of([f"experiment={','.join(PAPER_EXPERIMENTS)}"], full=full).planned
    for group in grouped((one for one in planned if one.axis == "n"), lambda one: one.instances):
        for one, other in itertools.permutations(group, 2):
            if one.experiment == other.experiment:
                assert {n for n in one.points if n <= max(other.points)} <= set(other.points), (one.name, other.name)


@pytest.mark.parametrize("experiment", ["planted", "random"])
def test_every_classic_that_can_take_an_instance_runs_on_it(experiment):
    classics = ("naive", "four_russians", "vassilevska", "chan", "afs", "bansal_williams", "hyperclique")
    planned = Sweep.of([f"experiment={experiment}"]).planned
    assert {one.fixed["algo"] for one in planned} >= set(classics)
    for group in grouped(planned, lambda one: (one.instances, one.axis)):
        question = [group[0].fixed[name] for name in ("task", "k", "r")]
        able = {name for name in classics if kclique.algorithms()[name].supports(*question)}
        assert {one.fixed["algo"] for one in group} >= able


def test_the_race_and_files_are_valid(tmp_path):
    for peer in ("igraph", "networkit", "graphblas"):
        pytest.importorskip(peer)
    (tmp_path / "g.txt").write_text("0 1\n")
    for overrides in (["experiment=race"], ["experiment=files", f"generator.path={tmp_path / 'g.txt'}"]):
        assert {"auto", "igraph"} <= {one.fixed["algo"] for one in Sweep.of(overrides).planned}


def test_reproduce_ends_with_the_fits_and_the_report(tmp_path, capsys):
    assert main(["reproduce", "--only", "blocks", "--out", str(tmp_path)]) == 0
    out = capsys.readouterr().out
    assert out.endswith(f"Report: {tmp_path / 'report.html'}\n")
    assert "vassilevska" in out
    fits = kclique.fits(kclique.load(tmp_path)).dropna(subset="a")  # a busy machine may cut a series short
    assert len(fits) > 0
    assert fits.a.tolist() == pytest.approx(fits.a_theory.tolist(), abs=0.15)
