import math
from itertools import combinations

import numpy as np
import pandas as pd
import pytest

import kclique
from kclique._cli import main
from kclique.graphs import staircase
from kclique.graphs.class_words import Part, Stretch


def share(algo, log_n, k, **arguments):
    return 2 ** (math.log2(kclique.predict(algo, 2**log_n, k, word_ram=True, **arguments).work) - k * log_n)


def test_limits_that_can_be_worked_out_by_hand():
    assert share("naive", 1024, 3) == pytest.approx(1 / 2 * (1 + 1 / 2))
    assert share("bitset", 1024, 4) == pytest.approx(2 / 3 * 1 / 3 / 1024)
    assert share("four_russians", 1024, 3, schedule="theory") == pytest.approx(2 / 512**2)  # look-ups, and entries
    assert share("vassilevska", 1024, 4, block=2) == pytest.approx(1 / 8)


@pytest.mark.parametrize(("algo", "k"), [("chan", 3), ("yu", 3), ("afs", 4), ("afs", 5)])
def test_a_staircase_breaks_the_practical_schedule_and_not_the_other(algo, k):
    def worst(schedule):
        return kclique.predict(algo, 2**512, k, word_ram=True, schedule=schedule).generator

    assert (worst("practical"), worst("theory")) == ("staircase", "cross")


@pytest.mark.parametrize(("algo", "k"), [("chan", 3), ("yu", 3), ("afs", 4)])
def test_no_random_blow_up_is_worse_than_the_aimed_families(algo, k):
    shares = [share(algo, 256, k, schedule="theory", generator="blow_up", seed=seed) for seed in range(20)]
    assert max(shares) < share(algo, 256, k, schedule="theory")


@pytest.mark.parametrize("n", [2**700, 3**450], ids=["power of two", "other"])
@pytest.mark.parametrize("schedule", ["practical", "theory"])
@pytest.mark.parametrize(("algo", "k"), [("chan", 3), ("yu", 3), ("afs", 4)])
def test_the_stated_precision_holds(algo, k, schedule, n, monkeypatch):
    arguments = {"generator": "staircase", "word_ram": True, "schedule": schedule}
    exact = kclique.predict(algo, n, k, **arguments)
    monkeypatch.setattr(staircase, "EXACT_UP_TO", 2**64)
    rounded = kclique.predict(algo, n, k, **arguments)
    assert exact.precision == 0 < abs(rounded.work - exact.work) / exact.work < rounded.precision


def test_blocks_and_slabs_are_those_of_the_vertices():
    rng = np.random.default_rng(0)
    for _ in range(200):
        words = (zip(rng.integers(3, size=3).tolist(), rng.integers(1, 6, 3).tolist(), strict=True) for _ in range(3))
        part, size = Part(Stretch.of(word, int(rng.integers(1, 90))) for word in words), int(rng.integers(1, 25))
        classes = part.classes()
        blocks = sorted(sorted(classes[start : start + size]) for start in range(0, part.size, size))
        assert sorted(sorted(block.classes()) for block in part.blocks(size).elements()) == blocks
        slabs = sorted(slab.tolist() for slab in np.array_split(classes, max(1, part.size // size)))
        assert sorted(slab.classes().tolist() for slab in part.slabs(min(size, part.size)).elements()) == slabs


@pytest.mark.parametrize("schedule", ["theory", "paper"])
def test_a_schedule_reaches_the_base(schedule):
    g = kclique.generate("cross", n=128, k=4, share=0.5, inner=0.01)
    own = kclique.algorithms()["yu"].choose(64, 3, 2, {"schedule": schedule})
    spelled_out = {name: own[name] for name in ("threshold", "cutoff", "subset", "block")}
    scheduled, fixed, default = (
        kclique.measure(g, 4, algo="afs", alpha=1, depth=1, **params).counters
        for params in ({"schedule": schedule}, spelled_out, {})
    )
    assert scheduled == fixed and (fixed != default or schedule == "theory")  # which starts where the default does


@pytest.mark.parametrize(
    ("algo", "params", "kept"),
    [
        ("four_russians", {}, True),
        ("four_russians", {"block": "proportional"}, True),
        ("four_russians", {"block": 4}, False),
        ("four_russians", {"block": (4, 4), "schedule": "theory"}, False),
        ("sparse_four_russians", {"pivot": 1}, True),
        ("sparse_four_russians", {"block": "paper"}, False),
        ("four_russians_packed", {}, False),
        ("yu", {}, False),
        ("yu", {"schedule": "paper"}, False),
        ("yu", {"schedule": "theory"}, True),
        ("yu", {"schedule": "theory", "cutoff": 9}, False),
        ("afs", {}, False),
        ("afs", {"schedule": "theory"}, True),
        ("afs", {"schedule": "theory", "subset": 2}, False),
        ("afs", {"schedule": "paper", "base": "four_russians"}, True),
        ("nesetril_poljak", {}, True),
        ("nesetril_poljak", {"base": "yu"}, False),
    ],
)
def test_a_bound_belongs_to_the_parameters_that_keep_it(algo, params, kept):
    assert kclique.algorithms()[algo].keeps_bound(params) is kept


def test_a_fixed_block_is_given_no_theory(tmp_path, capsys):
    words = ["algo=four_russians", "algo.block=4,practical", "sizes=32,64,128,256", "seeds=0", "repeats=1"]
    assert main(["sweep", *words, f"out={tmp_path}"]) == 0
    rows = {line.split()[1]: line for line in capsys.readouterr().out.splitlines() if line.startswith("  four_r")}
    assert rows["block=practical"].endswith(" 2") and not rows["block=4"].endswith(" 2")
    fits = pd.read_csv(tmp_path / "fits.csv").groupby("setting")["a_theory"].count()
    assert fits.to_dict() == {"algo.block=4": 0, "algo.block=practical": 2}


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"algo": "degeneracy"}, "degeneracy cannot be predicted"),
        ({"algo": "afs", "base": "bansal_williams"}, "over bansal_williams"),
        ({"generator": "circle"}, "only on these blow-ups"),
        ({"generator": "turan", "generator_params": {"p": 0.5}}, "no blow-up"),
        ({"generator": "staircase"}, "aimed at"),
        ({"generator_params": {"share": 0.5}}, "one family"),
        ({"n": 2**65537}, r"from 1 to 2\^65536"),
        ({"n": 2.0**64}, "whole number"),
        ({"k": 9}, "from 3 to 8"),
        ({"algo": "yu"}, "cannot detect for k = 4"),
        ({"word_ram": "yes"}, "word_ram"),
        ({"algo": "vassilevska", "block": 10**9, "word_ram": True}, "too large even to count"),
    ],
)
def test_what_cannot_be_predicted_says_why(arguments, cause):
    with pytest.raises(kclique.InputError, match=cause):
        kclique.predict(**{"algo": "naive", "n": 2**64, "k": 4, **arguments})


def test_a_huge_prediction_prints_and_has_no_instance():
    p = kclique.predict("naive", 2**65536, 4)
    assert "n = 2^65536" in repr(p) and "computed, not run" in repr(p)
    with pytest.raises(kclique.InputError, match="no memory holds"):
        p.instance()


@pytest.mark.parametrize(("k", "level"), [(3, 0), (4, 0), (4, 1), (5, 1)])
def test_corner_has_one_clique_where_it_says(k, level):
    for corner in range(1, 2 ** (k - 1 - level)):
        g = kclique.generate("corner", n=60, k=k, level=level, corner=corner, p=0.2, seed=corner)
        (clique,) = np.sort(kclique.list_cliques(g, k, algo="naive")) % 60
        rows = [g.matrix(level, later) for later in range(level + 1, k)]
        heaviest = np.prod([own.sum(axis=1) for own in rows], axis=0).argmax()
        assert sum((not own[heaviest, clique[level + 1 + bit]]) << bit for bit, own in enumerate(rows)) == corner


def test_the_command_gives_a_table_crossovers_and_a_figure(tmp_path, capsys):
    words = ["vassilevska", "afs", "schedule=theory", "n=2^4096,2^8192,2^16384,2^32768"]
    assert main(["predict", *words, "--out", str(tmp_path / "f.svg"), "--csv", str(tmp_path / "t.csv")]) == 0
    printed, table = capsys.readouterr().out, pd.read_csv(tmp_path / "t.csv").set_index(["algo", "log2_n"])
    assert printed.startswith("Computed, not run") and "computed, not run" in (tmp_path / "f.svg").read_text()
    bits = int(printed.rpartition("afs schedule=theory overtakes vassilevska schedule=theory at about n = 2^")[2])
    for factor, is_ahead in ((0.95, False), (1.05, True)):
        new, old = (share(algo, round(factor * bits), 4, schedule="theory") for algo in ("afs", "vassilevska"))
        assert (new < old) is is_ahead
    assert 2 ** (table.log2_work["afs", 4096] - 4 * 4096) == pytest.approx(share("afs", 4096, 4, schedule="theory"))


def test_the_command_takes_formulas_and_gives_them_no_theorem(capsys):
    assert main(["predict", "four_russians", "block=4,max(1,floor(log2(n)/4)),theory", "n=2^4096,2^8192,2^16384"]) == 0
    rows = {line[:16].strip(): line[16:].split() for line in capsys.readouterr().out.splitlines()}
    assert rows["log exponent"] == ["0.00", "2.00", "2.00"] and rows["theorem"] == ["–", "–", "2"]


@pytest.mark.parametrize(("k", "r"), [(4, 3), (5, 4)])
def test_a_hypergraph_blow_up_has_edges_and_no_clique(k, r):
    graphs = [kclique.generate("blow_up", n=5, k=k, r=r, seed=seed) for seed in range(5)]
    assert sum(g.num_edges for g in graphs) > 500
    for g in graphs:
        edges = set(map(tuple, np.sort(g.edges()).tolist()))
        tuples = np.indices([5] * k).reshape(k, -1).T + 5 * np.arange(k)
        assert not any(edges.issuperset(combinations(own, r)) for own in tuples.tolist())
