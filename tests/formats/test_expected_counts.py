"""The known counts of awkward files and of public graphs, from the command line."""

import json
import os
from pathlib import Path

import pytest

AWKWARD = Path(__file__).parent / "data"
AMBIGUOUS, MISREAD = AWKWARD / "ambiguous", AWKWARD / "misread"
REAL = os.environ.get("KCLIQUE_TEST_DATA")
NO_REAL = pytest.param(None, marks=pytest.mark.skip(reason="KCLIQUE_TEST_DATA does not name the real graphs"))


def cases(folder):
    return json.loads(Path(folder, "expected.json").read_text())


@pytest.mark.parametrize("case", cases(AWKWARD), ids=lambda case: f"{case['file']}-{case['k']}")
def test_awkward_files(run, case):
    status, out, _ = run("count", AWKWARD / case["file"], "-k", case["k"], "-r", case["r"])
    assert (status, out) == (0, f"{case['count']}\n"), case["why"]


@pytest.mark.parametrize("case", cases(AMBIGUOUS), ids=lambda case: case["file"])
def test_ambiguous_files(run, case):
    command = ["count", AMBIGUOUS / case["file"], "-k", case["k"]]
    right, told = (0, f"{case['count']}\n"), case.get("told")
    status, out, err = run(*command)
    if (status, out) != right:
        assert told and (status, out) == (2, ""), case["kind"]
        assert told == ["refuse"] or told[0] in err
    if told and told != ["refuse"]:
        assert run(*command, *told)[:2] == right


@pytest.mark.parametrize("case", cases(REAL) if REAL else [NO_REAL], ids=lambda case: case and case["file"])
def test_real_graphs(run, case):
    hypergraph = ["-r", case["r"]] if case["r"] > 2 else []
    for k, count in case["cliques"].items():
        status, out, _ = run("count", Path(REAL, case["file"]), "-k", k, "--json", *hypergraph)
        first = json.loads(out.splitlines()[0])
        assert (status, first["answer"]) == (0, count)
        assert (first["vertices"], first["edges"]) == (case["vertices"], case["edges"])


@pytest.mark.parametrize("case", cases(MISREAD), ids=lambda case: case["file"])
def test_files_that_invite_a_misreading(run, case):
    status, out, _ = run("count", MISREAD / case["file"], "-k", case["k"], "-r", case["r"], *case.get("args", []))
    counts = case["count"] if isinstance(case["count"], list) else [case["count"]]
    allowed = {"read": (0, "".join(f"{count}\n" for count in counts)), "refuse": (2, "")}
    assert (status, out) in [allowed[outcome] for outcome in case["must"].split("-or-")], case["note"]
