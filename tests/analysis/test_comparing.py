"""Winners, best values, speed-ups and searches, and the lines that tell of them."""

import numpy as np
import pandas as pd
import pytest
from analysis.synthetic import SIZES, runs, shaved, store

import kclique
from kclique._cli import main
from kclique.experiments.analysis.measured import split
from kclique.experiments.analysis.races import races_among, tunings
from kclique.experiments.report.comparisons import searches


def timed(algo, scale, sizes=SIZES, **columns):
    return runs(shaved(0, scale), sizes, repeats=1, algo=algo, **{"status": "ok", "seed": 0, "k": 3} | columns)


def winners(*frames):
    (race,) = races_among(split(pd.concat(frames)))
    return {n: ranking[0][0] for n, ranking in race.rankings.items()}


@pytest.mark.parametrize("measured", [SIZES[3:], SIZES[:3], SIZES[::4]])
def test_nobody_wins_a_size_that_a_faster_algorithm_was_not_run_at(measured):
    assert winners(timed("slow", 100), timed("middle", 10), timed("fast", 1, measured)) == dict.fromkeys(
        measured, "fast"
    )


def test_the_race_goes_on_without_one_who_was_behind_or_cut_off():
    assert winners(timed("slow", 100, SIZES[:2]), timed("middle", 10), timed("fast", 1)) == dict.fromkeys(SIZES, "fast")
    stalled = timed("stalled", 1, SIZES[:2], status=["ok", "timeout"])
    assert winners(stalled, timed("middle", 10), timed("slow", 100))[SIZES[1]] == "middle"


def test_only_shared_seeds_count():
    lucky = [timed("lucky", 2), timed("lucky", 0.1, seed=1), timed("lucky", 0.1, seed=2)]
    assert set(winners(*lucky, timed("steady", 1)).values()) == {"steady"}
    assert kclique.speedups(pd.concat([*lucky, timed("steady", 1)]), over="steady").speedup.tolist() == [0.5] * len(
        SIZES
    )
    assert winners(*lucky[1:], timed("steady", 1)) == {}


def test_speedups_keep_to_the_same_instances_and_machine():
    frames = [
        timed("bitset", 6, generator="a"),
        timed("mine", 2, SIZES[:2], generator="a"),
        timed("mine", 1, generator="b"),
    ]
    frames = [frame.assign(machine="here") for frame in frames] + [timed("mine", 1, generator="a", machine="there")]
    table = kclique.speedups(pd.concat(frames))
    assert table[["algo", "generator", "n", "speedup"]].values.tolist() == [["mine", "a", n, 3] for n in SIZES[:2]]
    with pytest.raises(kclique.InputError, match="did you mean bitset"):
        kclique.speedups(pd.concat(frames), over="bitsets")
    with pytest.raises(kclique.InputError, match="same instances"):
        kclique.speedups(pd.concat(frames[::2]))


def test_the_best_value_along_the_axis_and_among_commas(tmp_path, capsys):
    store(tmp_path, "four_russians", lambda b: {"seconds": 1 + abs(b - 3)}, [1, 2, 3, 4], axis="algo.block", n=60)
    for depth in (1, 2, 5):
        store(
            tmp_path,
            "afs",
            lambda n, d=depth: {"seconds": n * (1 + abs(d - 2))},
            SIZES[: 9 - depth],
            **{"algo.depth": depth},
        )
    found = {(one.parameter, one.where, one.ranking[0][0]) for one in tunings(split(kclique.load(tmp_path)))}
    assert found == {("block", "", "3"), ("depth", f"n = {SIZES[3]}", "2")}
    assert main(["report", str(tmp_path), "--summary"]) == 0
    assert "four_russians is best with block = 3 (1 s), 2.0× faster than with 2." in " ".join(
        capsys.readouterr().out.split()
    )


@pytest.mark.parametrize(("families", "algos"), [(1, 3), (1, 30), (4, 5), (30, 2)])
def test_the_summary_fits_a_terminal(families, algos, tmp_path, capsys):
    for family, algo in np.ndindex(families, algos):
        name, run = f"a{algo}" + "long" * algo, lambda n, a=algo: {"seconds": shaved(2, 1e-9 * (1 + a))(n)}
        store(tmp_path, name, run, SIZES[:4], generator=f"g{family}")
    assert main(["report", str(tmp_path), "--summary"]) == 0
    lines = capsys.readouterr().out.splitlines()
    assert len(lines) <= 22 and max(map(len, lines)) <= 100
    assert "a0 is fastest at n = 724 (4.21 ms), 2.0× faster than a1long." in " ".join(lines)
    assert ("The rest is in the report." in lines) == (30 in (families, algos))
    if 30 not in (families, algos):
        assert " ".join(lines).count("2.00" if algos > 3 else "2.00 [") == families * algos


def test_series_without_a_size_in_common_have_times_and_no_winner(tmp_path, capsys):
    store(tmp_path, "small", lambda n: {"seconds": 1.0}, [8])
    store(tmp_path, "large", lambda n: {"seconds": 2.0}, [16])
    assert main(["report", str(tmp_path), "--summary"]) == 0
    assert capsys.readouterr().out == "circle, detect, k=3: large takes 2 s at n = 16. small takes 1 s at n = 8.\n"


def test_a_sweep_over_k_has_no_power():
    frame = pd.DataFrame({"algo": "mine", "axis": "k", "k": [3, 4, 5, 6], "n": 50, "seconds": [1, 10, 100, 1000]})
    assert kclique.fits(frame).a.isna().tolist() == [True]


def test_a_search_gets_its_success_rate_and_spread():
    frame = pd.DataFrame({"algo": "mine", "task": "find", "n": 8, "seed": range(5), "answer": [1, 1, 1, 0, None]})
    frame = frame.assign(seconds=[1, 2, 3, 5, None], status=["ok"] * 4 + ["timeout"])
    (row,) = searches(split(frame)).rows
    assert row[3:] == ("5", "60%", "1 s", "1.75 s", "2.5 s", "3.5 s", "5 s")
