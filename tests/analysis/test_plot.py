import numpy as np
import pandas as pd
import pytest
from analysis.synthetic import SIZES, runs, shaved, store
from matplotlib.figure import Figure
from PIL import Image

import kclique
from kclique._cli import main


def drawn(frame, **options):
    ax = kclique.plot(frame, ax=Figure().subplots(), **options)
    return ax, [text.get_text() for text in ax.get_legend().get_texts()]


@pytest.mark.parametrize("normalize", [False, True])
def test_the_fit_goes_through_the_points_and_the_bound_through_the_first(normalize):
    frame = runs(shaved(1, 7), algo="mine", degree=3, a_theory=2, loglog_power=1)
    ax, names = drawn(frame, fit=True, theory=True, normalize=normalize)
    assert names == ["mine: a = 1.00 [1.00, 1.00]", "bound: n³ (log log n) / log² n"]
    points, (n, fitted), (_, bound) = (line.get_data() for line in ax.lines)
    assert fitted == pytest.approx(7 * n ** (0 if normalize else 3) / np.log2(n))
    assert bound[0] == pytest.approx(points[1][0])
    assert bound[-1] / fitted[-1] == pytest.approx(8 / 12 * np.log2(12) / 3)


@pytest.mark.parametrize(
    ("a", "claimed", "label"), [(4, 4, "a = 4.00"), (4, None, "a = 4.00"), (9, 2, "degree about 1.7")]
)
def test_only_a_saving_far_beyond_the_claim_is_told_as_a_degree(a, claimed, label):
    assert label in drawn(runs(shaved(a), k=3, a_theory=claimed), fit=True)[1][0]


def test_a_cost_model_does_not_narrow_the_interval_of_a_figure():
    frame = runs(lambda n: n**3 / int(np.log2(n) / 2) ** 2, algo="mine", k=3)
    plain = kclique.fit(frame)
    assert plain.a_high - plain.a > 0.3
    assert f"{plain.a_high:.2f}]" in drawn(frame.assign(model_work=frame.seconds), fit=True)[1][0]


def test_a_search_that_stops_early_is_drawn_with_its_success_rate_and_no_fit(caplog):
    frame = runs(shaved(1), repeats=2, algo="mine", task="detect", answer=[0, 1] * len(SIZES))
    ax, names = drawn(frame, fit=True, theory=True)
    assert names == ["mine"]
    assert [text.get_text() for text in ax.texts].count("50") == len(SIZES)
    assert "stops early" in caplog.text and "no bound" in caplog.text


@pytest.mark.parametrize("y", ["seconds", "work"])
@pytest.mark.parametrize("count", range(1, 7))
def test_the_median_lies_within_its_band(count, y):
    ax, _ = drawn(pd.DataFrame([{"algo": "a", "n": n, y: 2.0**run} for n in (8, 16) for run in range(count)]), y=y)
    band = ax.collections[0].get_paths()[0].vertices[:, 1]
    assert band.min() <= ax.lines[0].get_ydata()[0] <= band.max()


def test_words_along_the_axis():
    frame = pd.DataFrame({"algo": "afs", "algo.base": ["yu", "naive"], "seconds": [1, 2]})
    ax, _ = drawn(frame, x="algo.base")
    assert [label.get_text() for label in ax.get_xticklabels()] == ["naive", "yu"]
    assert ax.lines[0].get_ydata().tolist() == [2, 1]


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    folder = tmp_path_factory.mktemp("results")
    store(folder, "bitset", lambda n: {"seconds": shaved(0)(n)})
    store(folder, "$mine$", lambda n: {"seconds": shaved(2)(n), "degree": 3, "a_theory": 2})
    store(folder, "afs", lambda n: {"seconds": shaved(2)(n)}, k=4)
    return folder


def test_the_command_writes_each_format_a_column_wide(results, tmp_path):
    for name in ("a.pdf", "a.svg", "a.PNG"):
        assert (
            main(["plot", str(results), "algo=$mine$", "--fit", "k=3.0", "--theory", "--out", str(tmp_path / name)])
            == 0
        )
    assert b"/Type3" not in (tmp_path / "a.pdf").read_bytes()
    svg = (tmp_path / "a.svg").read_text("utf-8")
    assert "$mine$: a = 2.00" in svg and "bound: n³ / log² n" in svg and "bitset" not in svg
    with Image.open(tmp_path / "a.PNG") as image:
        assert image.width / image.info["dpi"][0] == pytest.approx(3.4, abs=0.01)
    assert main(["plot", str(results), "algo=$mine$", "--y", "speedup", "--out", str(tmp_path / "b.svg")]) == 0
    assert "speed-up over bitset" in (tmp_path / "b.svg").read_text("utf-8")


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["algo=bitset,bitsets"], "'bitsets'; did you mean bitset"),
        (["algorithm=bitset"], "did you mean algo"),
        (["bitset"], "algo=bitset"),
        (["algo=bitset", "k=4"], "no run has all of algo=bitset k=4"),
        (["--y", "work"], "no finished run"),
        (["--y", "algo"], "not a number"),
        (["--x", "size"], "unknown column"),
        (["algo=afs", "--y", "speedup"], "same instances"),
        (["--out", "missing/a.pdf"], "cannot write missing/a.pdf"),
        (["--out", "a.docx"], ".pdf, .svg or .png"),
    ],
)
def test_bad_input(arguments, cause, results, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    assert main(["plot", str(results), "--out", "a.pdf", *arguments]) == 2
    (line,) = capsys.readouterr().err.splitlines()
    assert cause in line
    assert not list(tmp_path.iterdir())


def test_a_fit_is_short_and_a_table_in_a_notebook():
    result = kclique.fit(runs(shaved(2), status=["<b>"] + ["ok"] * 44), expected=1)
    assert isinstance(result, kclique.Fit)
    assert repr(result) == "Fit(log, degree 3: a = 2.00 [2.00, 2.00], faster than the bound)"
    assert "<table" in result._repr_html_() and "1 &lt;b&gt;" in result._repr_html_()
