import sys

import pandas as pd
import pytest
from analysis.synthetic import shaved, store

from kclique.experiments import claims
from kclique.experiments.report.build import build_report

CLAIM = """
from kclique.experiments.claims import Claim, CounterCheck

BOUND = "n^3 / log n"
CLAIM = Claim("A new lemma", 5, BOUND, "Half is enough.", (CounterCheck("Its counters", BOUND, "mine"),))
"""


@pytest.fixture
def new_claim(tmp_path_factory, monkeypatch):
    folder = tmp_path_factory.mktemp("claims")
    (folder / "new_lemma.py").write_text(CLAIM)
    monkeypatch.setattr(claims, "__path__", [*claims.__path__, str(folder)])
    yield
    sys.modules.pop(f"{claims.__name__}.new_lemma")


def test_a_claim_is_one_file(new_claim, tmp_path):
    assert next(iter(claims.claims())) == "new_lemma"
    store(
        tmp_path, "mine", lambda n: {"seconds": shaved(1, 1e-9)(n), "work": round(shaved(1)(n))}, degree=3, a_theory=1
    )
    assert "Its counters" in build_report(tmp_path).read_text()
    assert pd.read_csv(tmp_path / "tables" / "claims.csv")["claim"].tolist() == ["Its counters"]
