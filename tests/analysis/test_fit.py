import runpy
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from analysis.synthetic import SIZES, runs, shaved
from matplotlib.figure import Figure
from scipy.stats import linregress, t

import kclique
from kclique.experiments.analysis.crossover import crossover

coverage = runpy.run_path(str(Path(__file__).parents[2] / "benchmarks" / "fit_coverage.py"))


@pytest.mark.parametrize("scenario", coverage["SCENARIOS"])
def test_intervals_cover_the_truth(scenario):
    outcome = coverage["simulate"](scenario, trials=200)
    mild = scenario in (coverage["PLAIN"], coverage["SLOW_RUNS"])
    assert outcome.coverage >= (0.9 if mild else 0.85)
    if mild:
        assert outcome.half_width <= 0.25
        assert outcome.consistent_when_true >= 0.8
        assert outcome.right_side_when_off >= 0.9


def test_interval_is_students_over_sizes_and_copied_repeats_do_not_narrow_it():
    frame = runs(shaved(2), repeats=1, noise=0.05)
    line = linregress(-np.log(np.log2(frame.n)), np.log(frame.seconds / frame.n.astype(float) ** 3))
    for copies in (1, 50):
        result = kclique.fit(pd.concat([frame] * copies), degree=3)
        assert result.a == pytest.approx(line.slope)
        assert result.a_high - result.a == pytest.approx(t.ppf(0.975, len(SIZES) - 2) * line.stderr)
        assert result.verdict is None


@pytest.mark.parametrize(("repeats", "row"), [(5, -1), (2, -1), (3, 0), (1, 2)])
def test_one_slow_run_does_not_move_the_fit(repeats, row):
    frame = runs(shaved(2), repeats=repeats)
    frame.loc[frame.index[row], "seconds"] *= 10
    assert kclique.fit(frame).a == pytest.approx(2)


def test_a_slow_largest_size_is_never_dropped():
    frame = runs(shaved(2), repeats=1)
    frame.loc[frame.index[-1], "seconds"] *= 3
    result = kclique.fit(frame, expected=2)
    assert SIZES[-1] in result.residuals
    assert result.verdict == "inconclusive"
    assert "would settle it" in result.explanation


@pytest.mark.parametrize(
    ("expected", "verdict"), [(2, "consistent"), (1, "below"), (3, "above"), (2.5, "inconclusive")]
)
def test_verdicts(expected, verdict):
    assert kclique.fit(runs(shaved(2), noise=0.05), expected=expected).verdict == verdict


def test_lower_order_terms_do_not_pass_for_a_log_factor():
    result = kclique.fit(runs(lambda n: n**3 + 500.0 * n**2), expected=0)
    assert result.a_low > 1
    assert result.a_leading == pytest.approx(0, abs=0.1)
    assert result.verdict == "inconclusive"


def test_structure_is_reported_as_a_degree():
    result = kclique.fit(runs(lambda n: n**2.0), degree=3, expected=1.4)
    assert result.verdict == "below"
    assert "degree about 2.0" in result.explanation
    assert result.free_degree.value == pytest.approx(2)


def test_a_staircase_is_decisive_against_its_model_but_a_departure_from_it_shows():
    frame = runs(lambda n: n**3 / int(np.log2(n) / 2) ** 2).rename(columns={"seconds": "model_work"})
    frame["work"] = 1.05 * frame.model_work
    paired = kclique.fit(frame, y="work", expected="model_work")
    assert paired.verdict == "consistent"
    assert kclique.fit(frame, y="work", expected=paired.a_expected).verdict == "inconclusive"
    frame["work"] *= np.log2(frame.n) ** 0.3
    assert kclique.fit(frame, y="work", expected="model_work").verdict == "above"


def test_power_of_blocks_with_unequal_sides():
    frame = pd.DataFrame({"block": ["1", "2x1x1", "2x2x1", "2x2x2", "3x2x2"], "lookups": [24, 12, 6, 3, 2]})
    assert kclique.fit(frame, "block", "lookups", model="power").a == pytest.approx(-3)
    assert kclique.fit(frame, "block", "lookups", model="power", expected=-2).verdict == "below"


def test_line_finds_a_small_fixed_cost_beside_large_outputs():
    frame = runs(lambda n: 1e-3 + 1e-8 * n, sizes=[0, 10**3, 10**4, 10**5, 10**6, 10**7, 10**8], noise=0.05)
    result = kclique.fit(frame, model="linear")
    assert (result.c, result.a) == pytest.approx((1e-3, 1e-8), rel=0.1)


@pytest.mark.parametrize("status", ["timeout", "memory", "error", "timed out"])
def test_a_size_with_a_lost_run_is_left_out_whole(status):
    frame = runs(shaved(2), status="ok")
    frame.loc[frame.n == SIZES[-1], "seconds"] = 1.0
    frame.loc[frame.index[-1], "status"] = status
    result = kclique.fit(frame)
    assert result.a == pytest.approx(2)
    assert result.notes == (f"Runs left out: 1 {status}.",)


def test_a_wrong_answer_spoils_the_verdict():
    frame = runs(shaved(2), status="ok")
    frame.loc[0, "status"] = "wrong"
    assert kclique.fit(frame, expected=2).verdict == "inconclusive"


@pytest.mark.parametrize("column", ["series", "machine", "code", "algo"])
def test_different_series_are_never_pooled(column):
    frame = pd.concat([runs(shaved(a), **{column: f"v{a}"}) for a in (1, 2)])
    with pytest.raises(kclique.InputError, match=column):
        kclique.fit(frame)
    assert kclique.fits(frame).a.tolist() == pytest.approx([1, 2])
    assert len(kclique.plot(frame, ax=Figure().subplots()).lines) == 2


@pytest.mark.parametrize(
    ("frame", "options", "message"),
    [
        (runs(shaved(0), sizes=[8, 16, 32]), {}, "at least 4 sizes"),
        (runs(lambda n: 0), {}, "positive"),
        (runs(lambda n: -1), {}, "positive"),
        (runs(lambda n: np.inf), {}, "finite"),
        (runs(float, sizes=[1, 2, 4, 8]), {}, "above 1"),
        (runs(float), {"y": "second"}, "did you mean seconds"),
        (runs(float), {"model": "cubic"}, "unknown model"),
        (runs(float), {"degree": np.nan}, "degree"),
        (runs(float).assign(seconds="slow"), {}, "not a number"),
        ([1, 2], {}, "DataFrame"),
    ],
)
def test_bad_input(frame, options, message):
    with pytest.raises(kclique.InputError, match=message):
        kclique.fit(frame, **options)


def bounded(cost, algo, **columns):
    usual = {"generator": "light", "task": "detect", "k": 3, "degree": 3, "answer": 0}
    frame = runs(cost, algo=algo, **usual | columns)
    return frame.assign(work=frame.seconds)


def test_a_measurement_is_judged_by_the_whole_bound():
    row = kclique.fits(bounded(shaved(1.4), "yu", a_theory=4, loglog_power=6)).iloc[0]
    assert (row.y, row.a_theory, row.expected_from, row.verdict) == ("work", 4, "bound", "consistent")
    assert row.a_expected == pytest.approx(1.4, abs=0.05)


def test_no_credit_for_what_naive_gains_too():
    mine = bounded(shaved(2), "mine", a_theory=2)
    assert set(kclique.fits(mine).verdict) == {"consistent"}
    table = kclique.fits(pd.concat([mine, bounded(shaved(1), "naive", a_theory=0)])).query("algo == 'mine'")
    assert set(table.verdict) == {"inconclusive"}
    assert table.a_control.tolist() == pytest.approx([1, 1])


def test_time_gets_no_credit_that_counted_work_does_not_bear_out():
    frame = bounded(lambda n: n**2.0, "mine", a_theory=0)
    assert kclique.fits(frame).verdict.tolist() == ["below", "below"]
    assert kclique.fits(frame.assign(work=frame.n**3)).verdict.tolist() == ["consistent", "inconclusive"]


def test_a_search_that_stops_early_gets_no_exponent():
    table = kclique.fits(bounded(shaved(2), "mine", a_theory=2, answer=1))
    assert set(table.verdict) == {"inconclusive"}
    assert table.a.isna().all()
    assert table.explanation.str.contains("clique-free").all()


def test_plot_normalises_and_keeps_names_as_typed():
    names = ["<b>$x_1$", "_hidden", r"$\broken{$"]
    frame = pd.concat([runs(shaved(0, 2), algo=name, k=3) for name in names])
    ax = Figure().subplots()
    assert kclique.plot(frame, normalize=True, ax=ax) is ax
    ax.figure.draw_without_rendering()
    assert [text.get_text() for text in ax.get_legend().get_texts()] == names
    assert ax.lines[0].get_ydata() == pytest.approx(2)


def test_crossover():
    def found(a, scale, ties=()):
        return crossover({n: scale / np.log2(n) ** a for n in SIZES}, {n: n in ties for n in SIZES})

    middle, low, high = found(1, 19.5).beyond
    assert middle == pytest.approx(19.5 / 13) and 1 < low < middle < high
    assert found(1, 9.9).ahead_from == 1024
    assert found(1, 9.9, ties=[1024]).ahead_from == 1448
    assert found(1, 11.9, ties=[4096]).ahead_from is None
    assert crossover({256: 1e99}, {256: False}).beyond is None
