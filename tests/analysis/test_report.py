import shutil

import numpy as np
import pandas as pd
import pytest
from analysis.synthetic import SIZES, shaved, store
from PIL import Image
from playwright.sync_api import sync_playwright

import kclique
from kclique._cli import main
from kclique.experiments.report.build import build_report, summary

AWKWARD = "<b>$x_1$"


def store_shaving(folder, algo, a, claimed, scale=1.0, used=(), **columns):
    def run(n):
        counted = {"work": round(shaved(a)(n)), "model_work": shaved(claimed)(n)}
        return {"seconds": shaved(a, 1e-9 * scale)(n), **counted, **dict(used)}

    store(folder, algo, run, **{"degree": 3, "a_theory": claimed} | columns)


def table(folder, name):
    return pd.read_csv(folder / "tables" / f"{name}.csv", dtype=str)


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    folder = tmp_path_factory.mktemp("results é")
    store_shaving(folder, "bitset", 0, 0)
    store_shaving(folder, "four_russians", 2, 2, scale=20**2)
    store_shaving(folder, "four_russians", 1, 2, generator="parity")
    store_shaving(folder, "four_russians_tiny", 0, 0, scale=5, a_theory=1.5, used={"algo.block": "2x2x2"})
    store_shaving(folder, AWKWARD, 1, 0)
    store_shaving(folder, "=" + "long" * 40, 0, 0, scale=3)
    store(
        folder,
        "liar",
        lambda n: {"seconds": 1e-9, "status": "wrong" if n == SIZES[0] else "ok", "reason": "<img src=x>"},
    )
    blocks = {"axis": "algo.block", "n": 60}
    store(folder, "four_russians", lambda b: {"seconds": 1 / b, "lookups": 3600 // b**2}, [1, 2, 3, 4], **blocks)
    build_report(folder)
    return folder


def test_any_algorithm_is_the_baseline_on_time_or_work(results, tmp_path):
    shutil.copytree(results / "series", tmp_path / "series")
    build_report(tmp_path, over="four_russians", y="work")
    row = table(tmp_path, "overtaking").set_index("algorithm").loc["bitset"]
    assert row["work against four_russians"] == "144×" and "still behind" in row["overtakes"]
    assert {"work", "over_work"} <= set(table(tmp_path, "speedups"))
    with pytest.raises(kclique.InputError, match="did you mean bitset"):
        build_report(tmp_path, over="bitsat")


def test_one_run_that_is_a_little_faster_is_a_tie(tmp_path):
    for algo, seconds in (("bitset", 1.0), ("naive", 0.96)):
        store(tmp_path, algo, lambda n, seconds=seconds: {"seconds": seconds}, [64])
    build_report(tmp_path)
    assert table(tmp_path, "overtaking").overtakes.tolist() == ["measured: a tie"]
    assert table(tmp_path, "fastest").fastest.tolist() == ["tie: bitset and naive"]


def test_easy_instances_get_no_log_exponent(tmp_path):
    def run(n):
        return {"seconds": 1e-9 * n**2.8, "work": round(n**2.8), "degree": 4, "a_theory": 5}

    store(tmp_path, "mine", run, [64, 128, 256, 512], k=4)
    (line,) = (line for line in summary(tmp_path).splitlines() if line.startswith("  mine"))
    assert "easy instances, degree about 2.8" in line and "[" not in line


def test_comparisons(results):
    assert table(results, "fastest").fastest.tolist() == [AWKWARD]
    overtakes = table(results, "overtaking").set_index("algorithm").overtakes
    assert overtakes["four_russians"].startswith("extrapolation: still behind at n = 8192, 2.4× [")  # 20² / 13²
    assert overtakes["four_russians_tiny"].startswith("extrapolation: still behind at n = 8192, 5× [")
    assert overtakes[AWKWARD] == "measured: ahead from n = 256"
    assert "liar" not in overtakes


def test_files_keep_text_as_text(results):
    assert r"\textless{}b\textgreater{}\$x\_1\$" in (results / "tables" / "fastest.tex").read_text()
    fits = pd.read_csv(results / "fits.csv")
    assert AWKWARD in set(fits.algo)
    assert not fits.algo.str.startswith("=").any()
    stems = [{path.stem for path in (results / "figures").glob(f"*.{kind}")} for kind in ("png", "pdf")]
    assert stems[0] == stems[1] != set()


@pytest.mark.skipif(not shutil.which("chromium"), reason="needs chromium on PATH")
def test_in_a_browser(results):
    address = (results / "report.html").as_uri()
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        page = browser.new_page(offline=True)
        requests, complaints = [], []
        page.on("request", lambda request: requests.append(request.url))
        page.on("console", lambda message: complaints.append(message.text))
        page.goto(address)
        assert [url for url in requests if not url.startswith("data:")] == [address]
        assert complaints == []
        page.evaluate("document.querySelectorAll('details').forEach(part => part.open = true)")
        assert AWKWARD in page.locator("td").all_inner_texts()
        assert "<img src=x>" in page.locator("td").all_inner_texts()
        assert page.locator("td b, td img").count() == 0
        assert "wrong or disputed answer" in page.locator(".alarm").inner_text()
        assert page.evaluate("document.images.length > 0 && [...document.images].every(image => image.naturalWidth)")
        assert page.locator("#claims").count() == 0
        assert "faster than the bound" in page.inner_text("body") and not page.locator("td:text-is('below')").count()
        for target in page.evaluate("[...document.links].map(link => link.getAttribute('href'))"):
            assert page.locator(target).count() if target.startswith("#") else (results / target).exists()
        for width in (360, 800, 1120, 1600):
            page.set_viewport_size({"width": width, "height": 800})
            assert page.evaluate("document.documentElement.scrollWidth") <= width
        browser.close()


def test_the_figure_of_output(tmp_path):
    over_t = {"points": [1, 10, 100, 1000], "axis": "generator.t", "n": 64, "task": "list"}
    store(tmp_path, "bitset", lambda t: {"seconds": 2e-3 + 5e-6 * t, "answer": t}, **over_t)
    page = build_report(tmp_path).read_text()
    assert "Fixed cost 2 [2, 2] ms" in page
    assert "5 [5, 5] µs a clique" in page


def test_talk_style_and_a_single_point(tmp_path, capsys):
    store(tmp_path, "mine", lambda n: {"seconds": 1.0}, [64])
    widths = []
    for style in ("paper", "talk"):
        assert main(["report", str(tmp_path), "--style", style]) == 0
        (figure,) = (tmp_path / "figures").glob("*.png")
        with Image.open(figure) as image:
            widths.append(image.width)
    assert widths[0] < widths[1]
    assert capsys.readouterr().out.splitlines() == [str(tmp_path / "report.html")] * 2
    assert np.isnan(pd.read_csv(tmp_path / "fits.csv").a).all()


def test_a_folder_in_which_nothing_finished(tmp_path):
    store(tmp_path, "mine", lambda n: {"status": "timeout", "reason": "over 1 s"})
    assert "over 1 s" in build_report(tmp_path).read_text()


@pytest.mark.parametrize("arguments", [["report"], ["reproduce", "--only", "triangle", "--out"]])
def test_bad_input(arguments, tmp_path, capsys):
    assert main([*arguments, str(tmp_path)]) == 2
    assert capsys.readouterr().err.count("\n") == 1
    assert not list(tmp_path.iterdir())
