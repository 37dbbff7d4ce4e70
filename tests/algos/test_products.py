"""Boolean products against NumPy's, by every algorithm."""

import math
from itertools import product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import sparse

import kclique
from kclique.algos.core.request import Request
from kclique.algos.tables import packed_tables
from kclique.experiments.checking.answers import Checker
from kclique.graphs.packed import PackedGraph
from kclique.graphs.packing import pack
from kclique.simd.permutations import can_permute

DIRECT = [
    ("auto", {}),
    ("bitset", {}),
    ("matmul", {}),
    ("strassen", {"cutoff": 32}),
    *[("four_russians_packed", {"block": block}) for block in (None, 3, 6, 7)],
]
REDUCED = [
    name
    for name, entry in kclique.algorithms().items()
    if entry.function is None and entry.supports("product", 3) and "product" not in entry.special
]
every_direct = pytest.mark.parametrize(("algo", "params"), DIRECT, ids=str)


def expected(a, b):
    return a.astype(float) @ b.astype(float) > 0


def factors(shape, seed=0, p=None):
    """By default, about half of the product is ones."""
    rng, p = np.random.default_rng([seed, *shape]), p or (0.7 / max(1, shape[1])) ** 0.5
    return rng.random(shape[:2]) < p, rng.random(shape[1:]) < p


def tripartite(a, b, c):
    g = PackedGraph.empty([*a.shape, b.shape[1]])
    g.block(0, 1)[:], g.block(1, 2)[:], g.block(0, 2)[:] = pack(a), pack(b), pack(c)
    return g


def assert_multiplies(a, b, algo, **params):
    answer = kclique.boolean_product(a, b, algo, **params)
    assert answer.dtype == bool and answer.shape == (len(a), b.shape[1])
    assert (answer == expected(a, b)).all()


SIDES = st.sampled_from([0, 1, 2, 5, 6, 7, 31, 32, 33, 47, 48, 49, 63, 64, 65, 97, 127, 128, 129])
WIDE = [(3, 385, 511), (65, 383, 513), (511, 50, 1025), (513, 260, 2049), (2049, 70, 65), (70, 2049, 130), (1, 9, 2561)]


@settings(max_examples=120, deadline=None, derandomize=True, database=None)
@given(st.tuples(SIDES, SIDES, SIDES), st.integers(0, 99), st.sampled_from([None, None, 0.01, 0.5, 1]))
def test_products_around_words_blocks_and_cutoffs(shape, seed, p):
    a, b = factors(shape, seed, p)
    for algo, params in DIRECT:
        assert_multiplies(a, b, algo, **params)


@every_direct
def test_products_around_strips_tiles_and_passes(algo, params):
    for shape, p in product(WIDE, (None, 1)):
        assert_multiplies(*factors(shape, p=p), algo, threads=1, **params)


@every_direct
def test_threads_share_a_product(algo, params):
    assert_multiplies(*factors((2100, 300, 1100)), algo, threads=3, **params)


def test_words_drop_a_row_only_when_it_is_full():
    a, b = factors((100, 1500, 200), p=0.5)
    b[:, 77] = False
    early = kclique.measure(tripartite(a, b, a[:, :200]), 3, algo="bitset", task="product")
    b[-1, 77] = True
    late = kclique.measure(tripartite(a, b, a[:, :200]), 3, algo="bitset", task="product")
    assert (late.answer == expected(a, b)).all() and 0 < late.answer[:, 77].sum() < 100
    assert early.work < late.work / 3


@pytest.mark.parametrize(
    ("family", "params", "chosen"),
    [("circle", {}, "four_russians_packed"), ("gnp_partite", {"p": 0.5}, "bitset"), ("circle", {"p": 0.01}, "bitset")],
)
def test_auto_takes_tables_unless_rows_are_sparse_or_fill_early(family, params, chosen):
    g = kclique.generate(family, n=2500, k=3, **params)
    assert kclique.measure(g, 3, task="product").details["chosen"] == chosen


@pytest.mark.parametrize("block", [5, 6, 7])
@pytest.mark.parametrize("shape", WIDE, ids=str)
def test_packed_tables_detect_a_single_triangle_wherever_it_lies(shape, block):
    a, b = factors(shape)
    a[-1, -1] = b[-1, -1] = a[0, 0] = b[0, 0] = True
    paths = expected(a, b)
    ends = np.argwhere(paths)
    assert not kclique.detect(tripartite(a, b, ~paths), 3, algo="four_russians_packed", block=block)
    for end in ends[[0, len(ends) // 3, -1]]:
        closing = np.zeros_like(paths)
        closing[tuple(end)] = True
        assert kclique.detect(tripartite(a, b, closing), 3, algo="four_russians_packed", block=block)


@pytest.mark.parametrize("task", ["detect", "product"])
def test_packed_tables_count_the_same_in_registers_and_in_memory(task, monkeypatch):
    if not can_permute():
        pytest.skip("this CPU does not permute bytes")
    graphs = [kclique.generate(family, n=n, k=3) for family, n in (("circle", 2100), ("planted", 700))]
    fast = [kclique.measure(g, 3, algo="four_russians_packed", task=task) for g in graphs]
    monkeypatch.setattr(packed_tables, "can_permute", lambda: False)
    for g, one in zip(graphs, fast, strict=True):
        other = kclique.measure(g, 3, algo="four_russians_packed", task=task)
        assert (one.details["tables"], other.details["tables"]) == ("registers", "memory")
        assert one.counters == other.counters and np.array_equal(one.answer, other.answer)


@pytest.mark.parametrize("algo", REDUCED)
def test_any_detector_multiplies(algo):
    for shape, p in [((7, 9, 5), None), ((3, 28, 5), None), ((4, 1, 3), 0.7), ((3, 3, 3), 1), ((2, 0, 2), 1)]:
        assert_multiplies(*factors(shape, p=p), algo)


@pytest.fixture
def registry(monkeypatch):
    from kclique.algos.core import registry

    monkeypatch.setattr(registry, "_ALGORITHMS", dict(registry._ALGORITHMS))


@pytest.mark.parametrize("task", ["detect", "find"])
@pytest.mark.parametrize(("n", "side", "p"), [(8, 2, 1), (27, 3, None), (27, 3, 0.05), (28, 4, 0.12)])
def test_the_reduction_keeps_to_its_bound_on_calls(registry, task, n, side, p):
    sizes = []

    @kclique.algorithm("counted", task=task, k=3)
    def counted(g, k):
        sizes.append(max(g.part_sizes))
        corners = np.argwhere(g.matrix(0, 1)[:, :, None] & g.matrix(1, 2) & g.matrix(0, 2)[:, None])
        found = [part[corner] for part, corner in zip(g.parts, corners[0], strict=True)] if len(corners) else None
        return found if task == "find" else found is not None

    a, b = factors((n, n, n), p=p)
    m = kclique.measure(tripartite(a, b, a), 3, algo="counted", task="product")
    assert (m.answer == expected(a, b)).all()
    ones, triples = int(m.answer.sum()), math.ceil(n / side) ** 3
    halvings = 0 if task == "find" else 3 * math.ceil(math.log2(side))
    assert ones <= len(sizes) == m.details["detector_calls"] <= triples + ones * (1 + halvings)
    assert max(sizes) == side == m.details["side"]


@pytest.mark.parametrize(("task", "answer"), [("detect", True), ("find", (0, 2, 4))])
def test_a_lying_detector_is_caught_and_does_not_loop(registry, task, answer):
    kclique.algorithm("liar", task=task, k=3)(lambda g, k: answer)
    with pytest.raises(RuntimeError, match=r"no (triangle|clique)"):
        kclique.boolean_product(np.eye(2), np.eye(2), "liar")


@pytest.mark.parametrize(
    "form",
    [
        np.asfortranarray,
        np.ndarray.tolist,
        sparse.csr_array,
        sparse.csc_matrix,
        sparse.dok_array,
        lambda m: m * -0.25,
        lambda m: m * 256,
        lambda m: m * 1j,
        lambda m: np.where(m, np.inf, -0.0),
        lambda m: np.repeat(m, 2, axis=1)[:, ::2],
        lambda m: np.ma.masked_array(np.ones(m.shape), ~m),
    ],
)
def test_any_form_of_matrix(form):
    a, b = factors((70, 130, 65))
    assert (kclique.boolean_product(form(a), form(b)) == expected(a, b)).all()


def test_stored_zeros_and_cancelling_copies_are_false():
    a = sparse.coo_array(([1, -1, 0, 2], ([0, 0, 1, 2], [0, 0, 0, 0])), shape=(3, 1))
    assert kclique.boolean_product(a, [[1]]).tolist() == [[False], [False], [True]] and a.nnz == 4
    assert kclique.boolean_product(sparse.csr_array((0, 4)), sparse.csr_array((4, 3))).shape == (0, 3)


@pytest.mark.parametrize(
    ("a", "b", "params", "message"),
    [
        (np.ones((2, 3)), np.ones((4, 2)), {}, r"\(2, 3\) and \(4, 2\) do not fit"),
        (np.ones(3), np.ones((3, 1)), {}, "a must be a matrix with two dimensions"),
        ([[1]], None, {}, "b must be a matrix"),
        ([[1], [1, 0]], [[1]], {}, "rows of one length"),
        ([["1"]], [[1]], {}, "numbers or booleans"),
        ([[1]], [[np.nan]], {}, "b holds NaN"),
        (sparse.csr_array([[np.nan]]), [[1]], {}, "a holds NaN"),
        (sparse.coo_array((10**7, 2)), sparse.coo_array((2, 10**7)), {}, "a product of 10000000 × 10000000"),
        ([[1]], [[1]], {"algo": "afs"}, "afs cannot"),
        ([[1]], [[1]], {"algo": "strassen", "cutoff": 0}, "cutoff"),
    ],
)
def test_bad_input_is_named(a, b, params, message):
    with pytest.raises(kclique.InputError, match=message):
        kclique.boolean_product(a, b, **params)


def test_a_product_needs_three_parts_and_is_not_among_the_tasks_for_any_graph():
    with pytest.raises(kclique.InputError, match="three parts"):
        kclique.measure(kclique.generate("gnp", n=9), 3, task="product")
    entry = kclique.algorithms()["bitset"]
    assert "product" not in entry.tasks and entry.supports("product", 3) and not entry.supports("product", 4)


def test_the_checker_sees_one_wrong_entry():
    request = Request(kclique.generate("circle", n=70, k=3, p=0.3), 3, "product", "bitset", 1, None, {})
    answer, checker = request.run().answer, Checker(request, None, {})
    assert checker.check(answer) == (answer.sum(), "numpy", "")
    (row, column), (other_row, other_column) = np.argwhere(answer)[-1], np.argwhere(~answer)[0]
    answer[row, column], answer[other_row, other_column] = False, True  # the number of ones stays
    assert f"gave True in row {other_row}, column {other_column}" in checker.check(answer).fault


def test_products_are_swept_and_checked(tmp_path):
    words = "task=product algo=bitset,naive generator=circle generator.p=0.3 k=3 sizes=12 seeds=0 repeats=1"
    frame = kclique.sweep(*words.split(), f"out={tmp_path}")
    g = kclique.generate("circle", n=12, k=3, p=0.3)
    assert frame[["status", "checked_by"]].to_numpy().tolist() == [["ok", "numpy"]] * 2
    assert set(frame["answer"]) == {expected(g.matrix(0, 1), g.matrix(1, 2)).sum()}


@pytest.mark.parametrize(("algo", "params"), [("naive", {}), ("strassen", {"cutoff": 1})])
def test_a_long_product_times_out(algo, params):
    with pytest.raises(TimeoutError):
        kclique.boolean_product(np.ones((512, 512)), np.ones((512, 512)), algo, timeout=0.1, **params)
