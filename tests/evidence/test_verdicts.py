"""Records whose truth is known, and the verdicts that they must get."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from kclique.experiments.evidence.claim_results import claim_results, evidence_frame
from kclique.experiments.evidence.declaration import Declaration
from kclique.experiments.evidence.outcomes import outcomes
from kclique.experiments.store.frames import without_tests

XS = np.array([1.0, 2, 4, 8, 16, 32])
SIZES = 2.0 ** np.arange(7, 13)


def runs(kind, measured, control=None, at=XS, **declared):
    """Each arm is its work at each x, or a dict of columns."""
    usual = {"claim": "mine", "label": "", "x": "algo.a", "theory": 2.0, "tolerance": 0.25}
    test = Declaration(kind, **usual | declared)
    arms = [
        pd.DataFrame({test.x: at, **(own if isinstance(own, dict) else {"work": own}), "test.arm": arm, "series": arm})
        for arm, own in {"measured": measured, "control": control}.items()
        if own is not None
    ]
    frame = pd.concat(arms, ignore_index=True).assign(axis=test.x, seed=lambda rows: rows.index, repeat=0)
    columns = {f"test.{name}": value for name, value in vars(test).items()} | {"test.runs": len(frame)}
    return frame.assign(**columns, status="ok", code="c", time=0)


def only(frame):
    (outcome,) = outcomes(frame)
    return outcome


NOISE = np.array([1, 3, 0.4, 2, 0.5, 1.2])


@pytest.mark.parametrize(
    ("measured", "control", "verdict", "reason"),
    [
        (XS**2.2, XS, "matches", "control outside"),
        (XS**2.3, XS, "differs", "outside the tolerance"),
        (XS**1.7, None, "differs", "outside the tolerance"),
        (XS**2 * NOISE, XS, "undecided", "partly outside"),
        (XS**2, XS**1.9, "undecided", "control does not miss"),
        (XS**2, XS**1.6 * NOISE, "undecided", "control does not miss"),
        (XS**2, None, "undecided", "for the control, there are no runs"),
        (XS**2, 0 * XS, "undecided", "above 0"),
    ],
)
def test_only_a_whole_interval_with_a_missing_control_matches(measured, control, verdict, reason):
    outcome = only(runs("parameter", measured, control))
    assert outcome.verdict == verdict and reason in outcome.reason


def test_the_interval_is_students():
    line = stats.linregress(np.log(XS), np.log(XS**2 * NOISE))
    half = stats.t.ppf(0.975, 4) * line.stderr
    expected = line.slope, line.slope - half, line.slope + half
    assert only(runs("parameter", XS**2 * NOISE)).measured == pytest.approx(expected)


def test_a_block_of_unequal_sides_stands_at_their_geometric_mean():
    blocks, volumes = [1, "1x1x2", "1x2x2", 2, "2x2x3"], np.array([1, 2, 4, 8, 12])
    assert only(runs("parameter", 1 / volumes, at=blocks, x="algo.block")).measured.value == pytest.approx(-3)


def test_growth_fits_the_raw_work():
    outcome = only(runs("growth", SIZES**3 / np.log2(SIZES) ** 2, SIZES**3 / 9, SIZES, degree=3.0, x="n"))
    assert (outcome.measured.value, outcome.control.value) == pytest.approx((2, 0), abs=1e-9)
    assert (outcome.verdict, outcome.slope) == ("matches", -2)


def test_an_envelope_takes_the_worst_instance_and_a_parameter_the_median():
    work = np.concatenate([XS**2 * 100, XS, XS])
    found = {kind: only(runs(kind, work, at=np.tile(XS, 3))).measured.value for kind in ("envelope", "parameter")}
    assert found == pytest.approx({"envelope": 2, "parameter": 1})


def test_a_twin_is_its_own_control_and_the_clock_does_not_overrule_the_counts():
    timed = runs("twin_time", {"detail.twin_ratio": XS, "detail.self_ratio": 1.0})
    assert (only(timed).measured.value, only(timed).control.value) == pytest.approx((1, 0))
    assert claim_results(timed)[0].verdict == "differs"
    assert claim_results(pd.concat([timed, runs("parameter", XS**2, XS)]))[0].verdict == "matches"


@pytest.mark.parametrize(
    ("share", "control", "verdict"), [(0.7, 2.8, "matches"), (1.01, 2.8, "differs"), (0.7, 0.9, "undecided")]
)
def test_a_certificate_gives_the_largest_share_of_its_bound(share, control, verdict):
    outcome = only(runs("certificate", share * XS**2, control * XS**2, bound="32 * algo.a"))
    assert (outcome.measured.value, outcome.control.value) == pytest.approx((share, control))
    assert outcome.verdict == verdict


@pytest.mark.parametrize("status", ["wrong", "timeout", "skipped", "missing"])
def test_a_lost_run_is_no_match(status):
    frame = runs("envelope", XS**2, XS)
    frame.loc[5, "status"] = status
    outcome = only(frame[frame["status"] != "missing"])
    assert outcome.verdict == "undecided" and f"1 {status}" in outcome.reason


def test_a_run_held_twice_makes_up_for_no_missing_one():
    whole = runs("envelope", XS**2, XS)
    cut = whole.drop(index=5)
    assert only(pd.concat([cut, cut.assign(machine="other")])).reason == "of its runs, 1 missing"
    assert only(pd.concat([cut, whole])).verdict == "matches"


def test_two_values_or_an_absent_column_decide_nothing():
    assert "three values" in only(runs("parameter", XS[:2] ** 2, XS[:2], XS[:2])).reason
    assert "detail.cut" in only(runs("parameter", XS**2, XS, y="work / detail.cut")).reason


def test_the_latest_code_counts():
    old, new = runs("parameter", XS**3, XS), runs("parameter", XS**2, XS).assign(code="d", time=1)
    assert only(pd.concat([new, old])).measured.value == pytest.approx(2)


def test_the_derived_exponent_and_the_table():
    frame = runs("envelope", XS**0.5, XS**0, claim="theorem_2", theory=0.5, log_power=-0.5, other_logs=2.0)
    assert only(frame).derived.value == pytest.approx(2.25)
    assert [heading for heading, _ in only(frame).steps] == ["Proof", "Measured", "Control", "Derived", "Verdict"]
    (row,) = evidence_frame(claim_results(frame)).to_dict("records")
    assert list(row)[:9] == ["claim", "test", "quantity", "theory", "measured", "low", "high", "control", "verdict"]
    assert [row[name] for name in ("claim", "measured", "control", "verdict")] == ["theorem_2", 0.5, 0, "matches"]
    assert without_tests(frame).empty


def test_a_search_that_stopped_at_a_clique_decides_no_exponent():
    frame = runs("parameter", XS**3, XS).assign(task="detect", answer=0)
    assert only(frame).verdict == "differs"
    assert only(frame.assign(answer=1)).verdict == "undecided" == only(frame.assign(answer=1, work=1)).verdict
    assert only(frame.assign(answer=1, task="count")).verdict == "differs"


def test_times_of_several_machines_are_not_pooled():
    timed = runs("parameter", {"seconds": XS**2}, {"seconds": XS}, y="seconds").assign(**{"test.timed": True})
    slower = timed.assign(machine="old", seconds=timed["seconds"] ** 3)
    assert only(pd.concat([slower, timed.assign(machine="new", time=1)])).verdict == "matches"
    apart = timed.assign(series=timed.index, machine=timed.index % 2)
    assert only(apart).reason == "its times come from several machines"


@pytest.mark.parametrize(
    ("a", "offset", "expected"),
    [
        (1, -2, ("undecided", "")),
        (1, 3, ("undecided", "")),
        (0, 0, ("differs", "(worse)")),
        (2, 0, ("differs", "(better)")),
    ],
)
def test_an_offset_that_fades_rejects_no_true_bound(a, offset, expected):
    work = SIZES**3 / (np.log2(SIZES) + offset) ** a
    found = only(runs("growth", work, SIZES**3, at=SIZES, x="n", theory=1.0, degree=3.0, tolerance=0.2))
    assert (found.verdict, found.direction) == expected
