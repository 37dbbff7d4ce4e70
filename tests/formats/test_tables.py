"""The rule for tables, on random clean ones and on each kind that invites a misreading."""

import itertools
import random
import re

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from formats.samples import edge_set
from formats.writers import NAMES

import kclique
from kclique import InputError

ENDS = [None, None, ("source", "target"), ("from", "to"), ("u", "v"), ("firm_a", "firm_b"), ("person", "friend")]
G = nx.gnm_random_graph(12, 30, seed=1)
NAMED = nx.relabel_nodes(G, dict(enumerate(NAMES)))
TRIPLES = random.Random(0).sample(list(itertools.combinations(range(1, 9), 3)), 30)


def truth(edges):
    return {frozenset(map(str, edge)) for edge in edges}


def lines(rows, separator=","):
    return "".join(separator.join(map(str, row)) + "\n" for row in rows)


def further_columns(rng):
    """Their names, and a function that draws their cells."""

    def span(low, high):
        start = rng.randrange(low, high)
        return start, start + rng.randint(1, 30)

    top = rng.choice([2, 5, 100, 1000])
    return rng.sample(
        [
            (["weight"], lambda: [rng.randint(1, top)]),
            (["score"], lambda: [round(rng.uniform(0.1, 9), 2)]),
            (["time"], lambda: [1_600_000_000 + rng.randrange(10**6)]),
            (["start", "end"], lambda: span(0, top)),
            (["since", "until"], lambda: span(1990, 2020)),
            (["date"], lambda: [f"20{rng.randint(10, 25)}-0{rng.randint(1, 9)}-1{rng.randint(0, 9)}"]),
            (["kind"], lambda: [rng.choice(["knows", "likes"])]),
        ],
        rng.randint(0, 3),
    )


def clean_table(rng):
    n = rng.choice([rng.randint(5, 49), rng.randint(50, 300)])
    g = nx.gnm_random_graph(n, rng.randint(n, min(6 * n, n * (n - 1) * 2 // 5)), seed=rng.randrange(2**32))
    labels = rng.choice([range(n), range(1, n + 1), rng.sample(range(10**10), n), [f"n{v}x" for v in g]])
    edges = [(labels[u], labels[v]) for u, v in g.edges]
    edges = rng.choice([edges, edges[::-1], rng.sample(edges, len(edges)), [rng.sample(edge, 2) for edge in edges]])
    ends, further = rng.choice(ENDS), further_columns(rng)
    rows = [[*edge, *(cell for _, draw in further for cell in draw())] for edge in edges]
    if ends:
        rows.insert(0, [*ends, *(name for names, _ in further for name in names)])
        if ends[0] != "person" and rng.random() < 0.3:
            rows = [row[2:] + row[:2] for row in rows]
    return n, edges, lines(rows, rng.choice(" \t,;"))


@pytest.mark.parametrize("batch", range(2))
def test_no_clean_table_is_misread_and_no_large_one_refused(read, batch):
    for seed in range(100 * batch, 100 * batch + 100):
        n, edges, content = clean_table(random.Random(seed))
        try:
            assert edge_set(read(content)) == truth(edges), seed
        except InputError:
            assert n < 50, seed


def all_pairs(absent):
    return [(u, v, 1.5 if G.has_edge(u, v) else absent) for u, v in itertools.combinations(G, 2)]


R_TABLE = [(f'"{row}"', f'"{u}"', f'"{v}"') for row, (u, v) in enumerate(NAMED.edges, 1)]
KINDS = {  # content, the options that settle it, the edges
    "zeros": (lines(all_pairs(0)), {"weight": 3}, G.edges),
    "inf": (lines([("from", "to", "km"), *all_pairs("Inf")]), {"weight": 3}, G.edges),
    "a sample of non-edges": (
        lines([("u", "v", "is_edge"), *all_pairs(0)[:40]]),
        {"weight": 3},
        [e[:2] for e in all_pairs(0)[:40] if e[2]],
    ),
    "day first": (lines((day % 9, *edge) for day, edge in enumerate(G.edges)), {"columns": (2, 3)}, G.edges),
    "R": (lines([('"who"', '"whom"'), *R_TABLE], " "), {"columns": (2, 3)}, NAMED.edges),
    "R, unquoted": (lines([("from", "to"), *R_TABLE], " ").replace('"', ""), {"columns": (2, 3)}, NAMED.edges),
    "counts": (lines([(5, 4), (4, 3), (3, 2), (2, 1), (1, 0)], " "), {"skip": 1}, nx.path_graph(5).edges),
    "weighted triples": (lines((*triple, 0.5) for triple in TRIPLES), {"r": 3, "columns": (1, 2, 3)}, TRIPLES),
    "counted triples": (lines((*triple, 12) for triple in TRIPLES), {"r": 3, "columns": (1, 2, 3)}, TRIPLES),
    "incidences": (
        lines([("node", "hyperedge"), *((v, i) for i, triple in enumerate(TRIPLES) for v in triple)]),
        {"r": 3, "format": "incidence-list"},
        TRIPLES,
    ),
}


@pytest.mark.parametrize("kind", KINDS)
def test_a_refusal_gives_the_flag_that_reads_it_rightly(read, kind):
    content, options, edges = KINDS[kind]
    name, value = list(options.items())[-1]
    flag = f"--{name} {','.join(map(str, value)) if name == 'columns' else value}"
    with pytest.raises(InputError, match=f"first rows are .*{re.escape(flag)}"):
        read(content, r=options.get("r"))
    assert edge_set(read(content, **options)) == truth(edges)


@pytest.mark.parametrize(
    ("content", "r", "edges"),
    [
        ("".join(f"{edge}\n" for edge in NAMED.edges), 2, NAMED.edges),
        ("".join(f"{edge},\n" for edge in nx.to_edgelist(NAMED)), 2, NAMED.edges),
        ("".join(f"{list(edge)}\n" for edge in G.edges), 2, G.edges),
        ("".join(f"{set(triple)}\n" for triple in TRIPLES), 3, TRIPLES),
        (lines([("a", "b", "c", "Count"), *((*triple, 7) for triple in TRIPLES)]), 3, TRIPLES),
        (lines([('"V1"', '"V2"'), *R_TABLE], " "), 2, NAMED.edges),
        ("5 4294967301\n1 2\n2 3\n3 4\n4 5\n", 2, [(5, 4294967301), (1, 2), (2, 3), (3, 4), (4, 5)]),
        ("user_id,friend_id\n" + lines(G.edges), 2, G.edges),
        ("#1 2\n# 7 8\n#a remark\n" + lines(G.edges, " "), 2, G.edges),
        ("p td 12 30\n" + lines(((u + 1, v + 1) for u, v in G.edges), " "), 2, np.array(G.edges) + 1),
    ],
)
def test_it_is_read(read, content, r, edges):
    assert edge_set(read(content, r=r)) == truth(edges)


@pytest.mark.parametrize(
    ("content", "r", "cause"),
    [
        ("#oak alra\n" + lines(NAMED.edges, " "), 2, "starts with #"),
        (lines([*NAMED.edges, ("%new", "other")], ";"), 2, "starts with %"),
        ("a b c\nb c #d\n", 3, "starts with #"),
        ("customer_id,product_id\n" + lines(G.edges), 2, "two kinds"),
        ("target,weight\nann,0.5\nbob,1.5\nann,2.5\n", 2, "'weight' holds weights"),
        ("author,paper\n" + lines(G.edges), 2, "two kinds"),
        ("".join(f"{set(triple)} 5\n" for triple in TRIPLES), 3, "weights or brackets"),
        ("1 2 3 0.5\n1 2 0.25\n2 3 4 5 0.1\n", 3, "weights or brackets"),
    ],
)
def test_it_is_refused(read, content, r, cause):
    with pytest.raises(InputError, match=cause):
        read(content, r=r)


class Tensor:
    """Like PyTorch's: its items are tensors too, which hash by identity."""

    def __init__(self, values):
        self.values = np.asarray(values)

    def __array__(self, dtype=None, copy=None):
        return self.values

    def __iter__(self):
        return map(Tensor, self.values)


WEIGHTED = [(u, v, 0.5 + u) for u, v in G.edges]
FRAME = pd.DataFrame(WEIGHTED, columns=["source", "target", "weight"])[["weight", "source", "target"]]
IN_MEMORY = {
    "tensor": lambda: Tensor(G.edges),
    "pairs of tensors": lambda: [tuple(edge) for edge in Tensor(G.edges)],
    "dicts": lambda: FRAME.to_dict("records"),
    "structured": lambda: FRAME.to_records(index=False),
    "polars": lambda: pytest.importorskip("polars").from_pandas(FRAME),
    "lazy polars": lambda: pytest.importorskip("polars").from_pandas(FRAME).lazy(),
    "arrow": lambda: pytest.importorskip("pyarrow").table(FRAME),
    "multigraph": lambda: nx.MultiGraph([*G.edges, *G.edges]).edges,
}


@pytest.mark.parametrize("r", [None, 2])
@pytest.mark.parametrize("kind", IN_MEMORY)
def test_any_table_in_memory(kind, r):
    assert edge_set(kclique.from_edges(IN_MEMORY[kind](), r=r)) == set(map(frozenset, G.edges))


@pytest.mark.parametrize("r", [None, 2])
@pytest.mark.parametrize("wrap", [np.array, Tensor, np.ndarray.tolist])
def test_an_edge_index_is_refused(wrap, r):
    with pytest.raises(InputError, match="transpose"):
        kclique.from_edges(wrap(np.array(G.edges).T), r=r)


@pytest.mark.parametrize("wrap", [list, np.array, pd.DataFrame])
def test_all_pairs_in_memory(wrap):
    with pytest.raises(InputError, match="weight=3"):
        kclique.from_edges(wrap(all_pairs(0)), r=2)
    assert edge_set(kclique.from_edges(wrap(all_pairs(0)), r=2, weight=3)) == set(map(frozenset, G.edges))


def test_infinity_is_no_edge_in_any_matrix(tmp_path):
    distances = np.where(nx.to_numpy_array(G) > 0, 2.5, np.inf)
    np.save(tmp_path / "g.npy", distances)
    assert kclique.count(distances, 2) == kclique.read(tmp_path / "g.npy").num_edges == 30


@pytest.mark.parametrize("kind", [nx.Graph, nx.MultiDiGraph, "igraph"])
def test_counts_by_edge_follow_the_callers_order(kind):
    edges = [*random.Random(0).sample([edge[::-1] for edge in G.edges], 30), (3, 3), next(iter(G.edges))]
    given = pytest.importorskip("igraph").Graph(edges) if kind == "igraph" else kind(edges)
    listed = given.get_edgelist() if kind == "igraph" else given.edges()
    assert kclique.count_by_edge(given, 3).tolist() == [len(set(G[u]) & set(G[v])) * (u != v) for u, v in listed]
