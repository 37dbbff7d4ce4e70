from importlib import resources

from kclique.experiments.evidence import claims
from kclique.experiments.sweeps.sweep import Sweep


def test_a_claim_is_one_file(tmp_path, monkeypatch):
    (tmp_path / "experiment").mkdir()
    (tmp_path / "experiment" / "plain.yaml").write_text("title: No claim")
    (file := tmp_path / "experiment" / "new_lemma.yaml").write_text("title: A lemma\nclaim: {place: 5, bound: n^3}")
    assert len(Sweep.of([f"experiment={file}"]).planned) == 1
    monkeypatch.setattr(resources, "files", lambda package: tmp_path)
    assert claims.claims.__wrapped__() == {"new_lemma": ("A lemma", 5, "n^3", "")}


def test_every_claim_but_theorem_2_has_an_exact_test_with_all_its_parts():
    arms = {name: {} for name in claims.claims()}
    for series in Sweep.of([f"experiment={','.join(arms)}"]).planned:
        assert not series.unsupported and series.fixed["test.claim"] == series.experiment
        if series.fixed["test.kind"] == "exact":
            arms[series.experiment].setdefault(series.fixed["test.label"], set()).add(series.fixed["test.arm"])
    assert [name for name, tests in arms.items() if not tests] == ["theorem_2"]
    assert all(
        own >= {"measured", "control", "counters", "planted"} for tests in arms.values() for own in tests.values()
    )
