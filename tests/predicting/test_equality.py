"""Every predicted counter equals the kernel's."""

import random
from collections import Counter

import pytest

import kclique
from kclique.graphs.staircase import Staircase

MODELS = {name: entry.model for name, entry in kclique.algorithms().items() if entry.model}
AROUND_WORDS = [1, 2, 7, 31, 63, 64, 65, 100, 127, 128, 129]


def tables(rng):
    return {"subset": rng.randint(1, 3), "block": rng.choice([3, 4, 7, 12])} if rng.random() < 0.7 else {}


def rectangles(rng):
    return {"threshold": rng.choice([0.01, 0.1, 0.3, 0.7]), "cutoff": rng.choice([0, 3, 20]), **tables(rng)}


def scheduled(rng, fixed):
    return fixed if rng.random() < 0.6 else {"schedule": rng.choice(["practical", "theory", "paper"])}


def blocks(rng, parts, largest):
    return scheduled(rng, {"block": tuple(rng.randint(1, largest) for _ in range(parts))})


def afs(rng, k):
    base = rng.choice(["naive", "chan", "yu", "yu", "four_russians"])
    own = {"alpha": rng.choice([0.02, 0.1, 0.3, 0.6, 1.0]), "depth": rng.choice([0, 1, 2, 9, 9, 9])}
    n = rng.choice([*AROUND_WORDS, 200] if k == 4 else [5, 24, 40, 65])
    return k, 2, n, {"base": base, **scheduled(rng, own | (rectangles(rng) if base in ("chan", "yu") else {}))}


def triangles(rng, params, larger=(257, 520)):
    return 3, 2, rng.choice([*AROUND_WORDS, *larger]), params


def any_shape(rng):
    k, r = rng.choice([(3, 2), (4, 2), (5, 2), (6, 2), (4, 3), (5, 3), (5, 4)])
    return k, r, rng.choice({3: [*AROUND_WORDS, 300, 600], 4: AROUND_WORDS, 5: [3, 20, 33], 6: [2, 14]}[k]), {}


def vassilevska(rng):
    k = rng.randint(3, 5)
    return k, 2, rng.choice(AROUND_WORDS[: 20 - 3 * k]), blocks(rng, k - 1, 3)


def hyperclique(rng):
    k, r = rng.choice([(4, 3), (4, 3), (5, 3), (5, 4)])
    return k, r, rng.choice([1, 2, 9, 17, 65 if k == 4 else 20]), blocks(rng, k - 1, 2) if r == 3 else {}


CASES = {  # k, r, n and the parameters
    "naive": any_shape,
    "bitset": lambda rng: any_shape(rng) if rng.random() < 0.8 else (3, 2, rng.choice([1100, 2100, 3200]), {}),
    "four_russians_tiny": lambda rng: triangles(rng, blocks(rng, 3, 2), ()),
    "four_russians": lambda rng: triangles(rng, blocks(rng, 2, 6)),
    "sparse_four_russians": lambda rng: triangles(rng, {"pivot": rng.choice([1, 2, "auto"]), **tables(rng)}, [257]),
    "vassilevska": vassilevska,
    "chan": lambda rng: triangles(rng, scheduled(rng, rectangles(rng))),
    "yu": lambda rng: triangles(rng, scheduled(rng, rectangles(rng))),
    "afs": lambda rng: afs(rng, rng.choice([4, 4, 5])),
    "hyperclique": hyperclique,
    "strassen": lambda rng: triangles(rng, {"cutoff": rng.choice([16, 40, 1024])}, ()),
}
SHARES = {"chan": 2, "yu": 2, "afs": 6}
BRANCHES = {
    "chan": ["heavy_nodes", "light_nodes", "small_nodes", "lookups"],
    "yu": ["heavy_nodes", "light_nodes", "small_nodes", "lookups"],
    "afs": ["heavy_nodes", "light_nodes", "small_nodes", "deepest_share", "lookups", "table_entries", "probes"],
    "sparse_four_russians": ["by_lemma", "by_corollary"],
}


def check(algo, k, r, n, params, **family):
    p = kclique.predict(algo, n, k, r, **family, **params)
    m = kclique.measure(p.instance(), k, algo=algo, **params)
    assert not m.answer
    assert (p.counters, p.work, p.work, p.params) == (m.counters, m.work, m.model_work, m.params), (k, r, n, family)
    return m


@pytest.mark.parametrize("seeds", [15, pytest.param(80, marks=pytest.mark.slow)])  # 80 make 1,440 graphs
@pytest.mark.parametrize("algo", MODELS)
def test_on_random_blow_ups(algo, seeds):
    assert algo in CASES, f"add {algo} to CASES"
    reached = Counter()
    for seed in range(seeds * SHARES.get(algo, 1)):
        m = check(algo, *CASES[algo](random.Random(seed)), generator="blow_up", seed=seed)
        reached.update(name for name, value in (m.counters | m.details).items() if value)
    assert [branch for branch in BRANCHES.get(algo, []) if not reached[branch]] == []


@pytest.mark.parametrize("generator", ["turan", "cross", "staircase", "worst"])
@pytest.mark.parametrize("algo", [name for name, model in MODELS.items() if not model.oblivious])
def test_on_the_aimed_families(algo, generator):
    for seed in range(10):
        k, r, n, params = CASES[algo](random.Random(seed))
        if r == 2 and n < 1000:
            check(algo, k, r, n, params, generator=generator, seed=seed)


@pytest.mark.parametrize("algo", ["chan", "yu"])
@pytest.mark.parametrize(("n", "threshold"), [(1024, 0.02), (1500, 0.005), (2049, 0.1)])
def test_on_a_staircase_of_too_many_classes_to_list(algo, n, threshold, monkeypatch):
    monkeypatch.setattr(Staircase, "has_few_classes", False)
    m = check(algo, 3, 2, n, {"threshold": threshold}, generator="staircase")
    assert m.details["heavy_nodes"] > 30


@pytest.mark.parametrize(("k", "n", "params"), [(4, 256, {}), (4, 301, {"depth": 3}), (5, 70, {"base": "naive"})])
def test_on_a_folded_staircase(k, n, params, monkeypatch):
    monkeypatch.setattr(Staircase, "has_few_classes", False)
    assert check("afs", k, 2, n, params, generator="staircase").details["heavy_nodes"] >= 7


@pytest.mark.parametrize("n", [2**12, 12345])
def test_folding_a_staircase_changes_nothing(n, monkeypatch):
    listed = kclique.predict("afs", n, 4, generator="staircase")
    monkeypatch.setattr(Staircase, "has_few_classes", False)
    assert kclique.predict("afs", n, 4, generator="staircase") == listed


def test_the_tables_inside_afs_with_its_default_parameters():
    assert check("afs", 4, 2, 700, {}, generator="cross").counters["lookups"] > 10**6
