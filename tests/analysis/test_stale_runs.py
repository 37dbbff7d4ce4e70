"""Runs of older code, or on graphs that have since changed, win nothing and are nobody's baseline."""

import pandas as pd
import pytest

import kclique
from kclique.experiments.analysis.measured import split
from kclique.experiments.analysis.races import races_among


def runs(algo, seconds, day, code="c", **columns):
    shared = {"series": algo, "algo": algo, "code": code, "seed": 0, "density": 0.5, "answer": 7, "status": "ok"}
    shared["instance"] = "same"
    frame = pd.DataFrame({"n": [8, 16], "seconds": seconds, "time": pd.Timestamp(2020, 1, day), **shared})
    return frame.assign(**columns)


def rankings(*frames):
    return [one.rankings.get(16) for one in races_among(split(pd.concat(frames)))]


def test_the_newest_code_races_and_is_the_baseline():
    old, new, other = runs("mine", 1.0, 1, "old"), runs("mine", 8.0, 3, "new"), runs("bitset", 2.0, 2)
    for frames in ((old, other, new), (new, old, other)):
        assert rankings(*frames) == [[("bitset", 2), ("mine", 8)]]
        assert set(kclique.speedups(pd.concat(frames), over="mine").query("algo == 'bitset'")["speedup"]) == {4}


@pytest.mark.parametrize("sign", [{"density": 0.1}, {"instance": "other"}])
def test_times_on_a_graph_that_changed_are_not_compared(sign):
    before, after = runs("bitset", 9.0, 1), runs("naive", 1.0, 2, **sign)
    assert rankings(before, after) == [None]
    assert rankings(before, after, runs("pivot", 3.0, 3, **sign)) == [[("naive", 1), ("pivot", 3)]]
    with pytest.raises(kclique.InputError, match="same instances"):
        kclique.speedups(pd.concat([before, after]))
    with pytest.raises(kclique.InputError, match="graphs have changed"):
        kclique.compare(before, before.assign(**sign))


@pytest.mark.parametrize(("timeout", "verdict"), [(20, "now fails: timeout"), (1.5, "no change found")])
def test_a_time_out_at_the_costliest_point_is_held_against_its_limit(timeout, verdict):
    before = runs("mine", [0.1, 1.0], 1, timeout=timeout)
    after = before.assign(seconds=[0.1, None], status=["ok", "timeout"])
    assert kclique.compare(before, after)["verdict"].tolist() == [verdict]
