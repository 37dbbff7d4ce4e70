"""What a reader meets first: the report's first screen, the closing lines, and the tables for a paper."""

import re
import shutil
import subprocess

import pandas as pd
import pytest
from analysis.synthetic import store
from playwright.sync_api import sync_playwright

from kclique import algorithms
from kclique.experiments.evidence.claims import claims
from kclique.experiments.evidence.declaration import Declaration
from kclique.experiments.report import typesetting
from kclique.experiments.report.build import report_experiments
from kclique.experiments.report.tables import Formula, Table, table_files

needs_tex = pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex, with booktabs")


def store_test(folder, claim, label, power):
    declared = Declaration(
        "parameter", claim=claim, label=label, x="algo.a", theory=2.0, tolerance=0.25, log_power=-1.0
    )
    columns = {f"test.{name}": value for name, value in vars(declared).items()} | {"test.runs": 8, "axis": "algo.a"}
    for arm, own in (("measured", power), ("control", 0)):
        shared = columns | {"test.arm": arm, "experiment": "all", "n": 64}
        store(folder, "tested", lambda a, p=own: {"seconds": 1.0, "work": a**p, "time": 1}, [1, 2, 4, 8], **shared)


@pytest.fixture(scope="module")
def reproduced(tmp_path_factory):
    """Every claim, of which one has a second test that differs; and as many comparisons as the report shows."""
    folder = tmp_path_factory.mktemp("reproduced")
    for claim in claims():
        store_test(folder, claim, "k = 4, on skewed graphs", 2)
    store_test(folder, "yu", "second", 3)
    for family in range(20):
        for algo, seconds in (("bitset", 1.0), ("naive", 9.0)):
            shared = {"generator": f"family{family}", "generator.p": 0.5, "experiment": "all"}
            store(folder, algo, lambda n, s=seconds: {"seconds": s}, [64], **shared)
    return folder, report_experiments(folder, ["all"]).splitlines()


def test_reproduce_ends_with_a_line_for_each_claim(reproduced):
    *lines, _, last = reproduced[1]
    assert last.startswith("Report: ") and len(lines) <= 24 and max(map(len, lines)) <= 100
    verdicts = {line.split()[0]: re.split(r"\s\s+", line)[1] for line in lines[-len(claims()) :]}
    assert verdicts == dict.fromkeys(claims(), "step only") | {"yu": "differs (better)"}
    assert "3.00 [3.00, 3.00]" in next(line for line in lines if line.startswith("yu "))


def test_the_tests_runs_are_in_the_evidence_and_in_no_fit(reproduced):
    evidence = pd.read_csv(reproduced[0] / "tables" / "evidence.csv")
    assert evidence.query("verdict == 'differs'")[["claim", "measured", "control"]].values.tolist() == [["yu", 3, 0]]
    assert set(pd.read_csv(reproduced[0] / "fits.csv").algo) == {"bitset", "naive"}


@pytest.mark.skipif(not shutil.which("chromium"), reason="needs chromium on PATH")
def test_the_first_screen_answers_and_the_page_is_short(reproduced):
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        page = browser.new_page(offline=True, viewport={"width": 1280, "height": 800})
        page.goto((reproduced[0] / "report.html").as_uri())
        for part in (".findings", "#findings img"):
            box = page.locator(part).bounding_box()
            assert box["y"] + box["height"] <= 800
        assert f"0 of {len(claims())} claims match their theory. Differs: Yu. Only a step" in page.inner_text("li")
        assert page.locator("h2").all_inner_texts()[:2] == ["The claims", "Who is fastest where"]
        assert page.locator(".claim img:visible").count() == len(claims())
        assert "3.00 [3.00, 3.00]" in page.inner_text("#claim-yu .numbers")
        assert page.locator(".winners tbody tr:visible").count() == 20
        assert len(page.inner_text("body").split()) <= 1500
        page.evaluate("document.querySelectorAll('details').forEach(part => part.open = true)")
        page.set_viewport_size({"width": 360, "height": 800})
        assert page.evaluate("document.documentElement.scrollWidth") <= 360
        browser.close()


@pytest.mark.parametrize(
    ("formula", "maths"),
    [
        ("n^k / log^((k−1)/(r−1)) n + t", r"$n^{k} / \log^{(k-1)/(r-1)} n + t$"),
        ("n³ / log^2.25 n, times a power of log n", r"$n^{3} / \log^{2.25} n,$ times a power of $\log n$"),
        ("d₂(v) + e(V2, V3)", "$d_{2}(v) + e(V_2, V_3)$"),
    ],
)
def test_bounds_are_maths(formula, maths):
    assert typesetting.maths(formula) == maths


def compiled(folder):
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "all"]
    result = subprocess.run(command, cwd=folder, capture_output=True, text=True, errors="replace", check=False)
    assert result.returncode == 0, result.stdout[-800:]
    log = (folder / "all.log").read_text(errors="replace")
    assert "Missing character" not in log
    assert not [over for over in re.findall(r"Overfull .[hv]box .([\d.]+)pt", log) if float(over) > 4]


@needs_tex
def test_the_tables_compile(reproduced):
    compiled(reproduced[0] / "tables")


@needs_tex
def test_any_text_and_every_bound_compiles(tmp_path):
    texts = [r"[a] *$x_1$ \b{ 50% #1 & ~^|<>", "Nešetřil ą 中 😀 ε ≤ √α n³ d₂ µs", "a\n\nb\tc\0", "-1.5"]
    bounds = [Formula(entry.bound) for entry in algorithms().values()]
    for name, content in table_files([Table("awkward", ("cell",), [(cell,) for cell in texts + bounds])]).items():
        (tmp_path / name.removeprefix("tables/")).write_bytes(content)
    compiled(tmp_path)
