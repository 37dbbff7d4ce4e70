"""Large cliques, all sizes at once, and `auto` against our best algorithm where a wrong choice is a cliff."""

import statistics
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np

import kclique
from benchmarks.performance.plain_colouring import plain_clique_number
from benchmarks.performance.timing import Row, in_milliseconds, median_seconds, real_file, speed_up
from kclique.graphs.storage import as_sparse

DIMACS = ("keller4", "hamming8-4", "brock200_1", "p_hat300-3", "san200_0.7_1", "sanr200_0.9", "C125.9")
SPARSE = ("CA-GrQc", "ca-HepPh", "email-Enron", "facebook_combined")
STRUCTURED = ("gen400_p0.9_65", "san400_0.9_1", "MANN_a27")
_LONGEST_ANSWER, _AT_ONCE = 3, 0.1  # seconds


def public_graphs(names: tuple[str, ...], extension: str) -> Iterator[tuple[str, kclique.Graph]]:
    return ((name, kclique.read(path)) for name in names if (path := real_file(f"{name}.{extension}")))


def largest() -> Iterator[Row]:
    rows = []
    for name, g in public_graphs(DIMACS, "clq"):
        ours, plain = lambda g=g: len(kclique.max_clique(g, threads=1)), partial(plain_clique_number, as_sparse(g))
        rows.append(speed_up(f"`max_clique` of {name}", ours, "a plain colouring search", plain, 0.5))
        yield rows[-1]
    if rows:
        yield Row("their geometric mean", "", "", statistics.geometric_mean(row.ratio for row in rows), 1.5)
    yield from _structured()


def _within(what: str, own: float, seconds: float) -> Row:
    return Row(what, f"{seconds} s", f"{1000 * own:,.1f} ms", own / seconds, at_most=1)


def _structured() -> Iterator[Row]:
    """Graphs on which a search that misses their structure takes from ten times as long to for ever."""
    around = np.arange(200) // 5 * 5 + (np.arange(200) + 1) % 5
    apart = np.eye(200, dtype=bool) | np.eye(200, dtype=bool)[around]
    cycles = kclique.from_edges(np.argwhere(np.triu(~(apart | apart.T))))
    for name, g in (("the complement of 40 disjoint 5-cycles", cycles), *public_graphs(STRUCTURED, "clq")):
        (own,) = median_seconds(partial(kclique.max_clique, g, threads=1))
        yield _within(f"`max_clique` of {name}", own, _AT_ONCE)
    dense = kclique.generate("gnp", n=1000, p=0.9, seed=1)
    (own,) = median_seconds(lambda: len(kclique.list_cliques(dense, 55, limit=5, threads=1)))
    yield _within("five 55-cliques of G(1000, 0.9)", own, _AT_ONCE)


def sizes() -> Iterator[Row]:
    for name, g in public_graphs(SPARSE[:3], "txt"):
        each, one = partial(kclique.count_by_size, g, threads=1), partial(kclique.count, g, 10, algo="pivot", threads=1)
        yield speed_up(f"`count_by_size` of {name}", each, "`pivot` at k = 10", one, 1 / 3, same_answers=False)


def _ask(g: Any, k: int, task: str, algo: str) -> int:
    answer = kclique.measure(g, k, task=task, algo=algo).answer
    return answer if isinstance(answer, int) else len(answer or ()) if task == "find" else len(answer)


def _against_our_best(what: str, g: Any, k: int, task: str, *candidates: str) -> Row:
    """The rivals are those of ours that take no more than seconds."""
    calls: list[Callable[[], int]] = [partial(_ask, g, k, task, algo) for algo in ("auto", *candidates)]
    own, *others = median_seconds(*calls)
    if not candidates:
        return _within(f"{task} k = {k} {what}", own, _LONGEST_ANSWER)
    best, name = min(zip(others, candidates, strict=True))
    return Row(
        f"{task} k = {k} {what}", f"`{name}`", in_milliseconds(own, best), best / own, 0.7 if own > 0.01 else None
    )


def cliffs() -> Iterator[Row]:
    bounded, generate = "branch_and_bound", kclique.generate
    hidden, owner = generate("hidden_clique", n=500, p=0.3, size=40), np.arange(200) // 10
    for task in ("find", "list"):
        yield _against_our_best("in `hidden_clique`, n = 500, size 40", hidden, 40, task, bounded)
    for n in (26, 144):
        yield _against_our_best(f"in the complete graph on {n}", generate("gnp", n=n, p=1), n, "find", bounded)
    twenty = kclique.from_edges(np.argwhere(owner[:, None] < owner))
    yield _against_our_best("in a complete 20-partite graph", twenty, 21, "detect", bounded)
    yield _against_our_best(
        "in `gnp_partite`, 30 parts of 10", generate("gnp_partite", n=10, k=30), 5, "count", "degeneracy"
    )
    hidden = generate("hidden_clique", n=3000, p=0.02, size=600)
    yield _against_our_best("in `hidden_clique`, n = 3000, size 600", hidden, 5, "count", "pivot")
    triples = kclique.from_edges(np.random.default_rng(0).integers(2000, size=(10**6, 3)), r=3)
    yield _against_our_best("among a million sparse triples", triples, 4, "count")
    yield _against_our_best("in G(8192, ½)", generate("gnp", n=8192), 3, "detect", "bitset")
    for name, g in public_graphs(SPARSE[1:], "txt"):
        for k in (5, 6, 7, 10)[: 3 if name == "facebook_combined" else 4]:
            candidates = ("pivot", "degeneracy")[: 2 if k == 5 or name == "email-Enron" else 1]
            yield _against_our_best(f"in {name}", g, k, "count", *candidates)
    for name, g in public_graphs(("brock200_1", "p_hat300-3"), "clq"):
        k = len(kclique.max_clique(g))
        yield _against_our_best(f"in {name}", g, k + 1, "detect", bounded)
        yield _against_our_best(f"in {name}", g, k, "count", bounded)


def race() -> Iterator[Row]:
    """The general graphs of the experiment `race`, where k leaves `auto` a choice."""
    for p, sizes in ((0.01, (20_000, 20_000)), (0.1, (4000, 3500)), (0.5, (1280, 640)), (0.9, (768, 320))):
        for k, n in enumerate(sizes, 4):
            g = kclique.generate("gnp", n=n, p=p)
            yield _against_our_best(f"in G({n}, {p})", g, k, "count", "bitset", "degeneracy", *["pivot"] * (p > 0.5))
    g = kclique.generate("power_law", n=250_000)
    for k in (4, 5):
        yield _against_our_best("in `power_law`, n = 250,000", g, k, "count", "degeneracy", "pivot")
