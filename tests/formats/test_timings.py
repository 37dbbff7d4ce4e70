import json
from pathlib import Path

import pytest

TIMINGS = Path(__file__).parent / "data" / "misread" / "timings"


@pytest.mark.parametrize("case", json.loads((TIMINGS / "expected.json").read_text()), ids=lambda case: case["file"])
def test_failed_runs_and_totals_do_not_enter_a_fit(run, case):
    status, out, _ = run("fit", TIMINGS / case["file"], *case["args"], "--json")
    assert status == 0
    assert json.loads(out)["a"] == pytest.approx(case["exponent"], abs=0.1)
