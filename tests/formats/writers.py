"""Ways in which libraries and people write a graph. Each takes a NetworkX graph, a path and a random.Random."""

import json
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.io
import scipy.sparse


def weights(g, rng):
    draw = rng.choice([rng.random, lambda: rng.randint(1, 5), lambda: rng.randint(1, 100), lambda: 1, lambda: 1.0])
    return [(u, v, draw()) for u, v in g.edges]


def weighted(g, rng):
    copy = nx.Graph(g)
    copy.add_weighted_edges_from(weights(g, rng))
    return copy


def rows(make):
    def write(g, path, rng):
        separator = rng.choice(" \t,;")
        Path(path).write_text("".join(separator.join(map(str, row)) + "\n" for row in make(g, rng)))

    return write


def text(make):
    return lambda g, path, rng: Path(path).write_text(make(g))


def by_igraph(method, **options):
    def write(g, path, rng):
        theirs = pytest.importorskip("igraph").Graph(len(g), list(numbered(g).edges))
        theirs.vs["name"] = list(map(str, g))
        if rng.random() < 0.5:
            theirs.es["weight"] = [rng.random() + 0.01 for _ in g.edges]
        getattr(theirs, method)(str(path), **options)

    return write


def numbered(g):
    return nx.convert_node_labels_to_integers(g)


def shuffled(g, rng):
    return rng.sample([rng.sample(edge, 2) for edge in g.edges], len(g.edges))


def frame(g, rng, names=("source", "target", "weight")):
    return pd.DataFrame(weights(g, rng), columns=names).iloc[:, : rng.choice([2, 3])]


def matrix(g, rng):
    return nx.to_pandas_adjacency(weighted(g, rng), dtype=rng.choice([float, bool]))


def save_npz(g, path, rng):
    with open(path, "wb") as file:
        scipy.sparse.save_npz(file, nx.to_scipy_sparse_array(g, format=rng.choice(["csr", "csc", "coo", "dia", "bsr"])))


def mmwrite(g, path, rng):
    sparse = nx.to_scipy_sparse_array(g, dtype=rng.choice([np.uint32, np.int64, float, complex]))
    with open(path, "wb") as file:
        scipy.io.mmwrite(file, rng.choice([sparse, sparse.toarray()]))


# Never refused.
CLEAN = {
    "plain": rows(lambda g, rng: g.edges),
    "shuffled": rows(shuffled),
    "both directions": rows(lambda g, rng: g.to_directed().edges),
    "weights": rows(weights),
    "shuffled weights": rows(lambda g, rng: [(*edge, rng.randint(1, 9)) for edge in shuffled(g, rng)]),
    "weight and time": rows(lambda g, rng: [(*row, 10**9 + rng.randrange(999)) for row in weights(g, rng)]),
    "kinds": rows(lambda g, rng: [(*edge, rng.choice(["knows", "likes"])) for edge in g.edges]),
    "some weights": rows(lambda g, rng: [(*edge, rng.random())[: rng.choice([2, 3])] for edge in g.edges]),
    "nx edgelist": lambda g, path, rng: nx.write_edgelist(rng.choice([g, weighted(g, rng)]), path),
    "nx weighted": lambda g, path, rng: nx.write_weighted_edgelist(weighted(g, rng), path),
    "nx gexf": lambda g, path, rng: nx.write_gexf(g, path),
    "nx gml": lambda g, path, rng: nx.write_gml(g, path),
    "nx graphml": lambda g, path, rng: nx.write_graphml(g, path),
    "nx pajek": lambda g, path, rng: nx.write_pajek(g, path),
    "nx graph6": lambda g, path, rng: nx.write_graph6(g, path),
    "nx sparse6": lambda g, path, rng: nx.write_sparse6(numbered(g), path),
    "nx node-link": text(lambda g: json.dumps(nx.node_link_data(g))),
    "igraph edgelist": by_igraph("write_edgelist"),
    "igraph ncol": by_igraph("write_ncol"),
    "igraph gml": by_igraph("write_gml"),
    "igraph graphml": by_igraph("write_graphml"),
    "igraph graphmlz": by_igraph("write_graphmlz"),
    "igraph pajek": by_igraph("write_pajek"),
    "igraph dimacs": by_igraph("write_dimacs", source=0, target=1),
    "pandas csv": lambda g, path, rng: frame(g, rng).to_csv(path, index=rng.random() < 0.5, sep=rng.choice(",;\t")),
    "pandas bare": lambda g, path, rng: frame(g, rng).to_csv(path, index=False, header=False),
    "numpy edges": lambda g, path, rng: np.savetxt(path, numbered(g).edges, fmt=rng.choice(["%d", "%.18e", "%.1f"])),
    "scipy npz": save_npz,
    "scipy mtx": mmwrite,
}
_LIST, _MATRIX = {"format": "adjacency-list"}, {"format": "adjacency-matrix"}
_OWN = ("author", "coauthor", "papers")
# Right or refused; and right with the arguments, where there are any.
OTHERS = {
    "nx adjlist": (lambda g, path, rng: nx.write_adjlist(g, path, delimiter=rng.choice(" ,;\t")), _LIST),
    "nx multiline": (lambda g, path, rng: nx.write_multiline_adjlist(rng.choice([g, weighted(g, rng)]), path), None),
    "nx text": (lambda g, path, rng: nx.write_network_text(g, str(path)), None),
    "nx latex": (text(lambda g: nx.to_latex(numbered(g))), None),
    "nx adjacency json": (text(lambda g: json.dumps(nx.adjacency_data(g))), None),
    "nx cytoscape": (text(lambda g: json.dumps(nx.cytoscape_data(g))), None),
    "nx spaces": (lambda g, path, rng: nx.write_edgelist(nx.relabel_nodes(g, "node {}".format), path), None),
    "nx tuples": (lambda g, path, rng: nx.write_edgelist(nx.relabel_nodes(g, lambda v: (v, 0)), path), None),
    "igraph adjacency": (by_igraph("write_adjacency"), _MATRIX),
    "igraph dot": (by_igraph("write_dot"), None),
    "igraph leda": (by_igraph("write_leda", weights=None), None),
    "igraph lgl": (by_igraph("write_lgl"), None),
    "pandas own names": (lambda g, path, rng: frame(g, rng, _OWN).to_csv(path), {"columns": _OWN[:2]}),
    "pandas own, no index": (lambda g, path, rng: frame(g, rng, _OWN).to_csv(path, index=False), {"header": True}),
    "pandas no names": (lambda g, path, rng: frame(g, rng, None).to_csv(path), {"columns": (2, 3), "header": True}),
    "pandas index": (lambda g, path, rng: frame(g, rng).to_csv(path, header=False), {"columns": (2, 3)}),
    "pandas string": (lambda g, path, rng: frame(g, rng).to_string(path), {"columns": ("source", "target")}),
    "pandas own string": (lambda g, path, rng: frame(g, rng, _OWN).to_string(path), {"columns": _OWN[:2]}),
    "pandas json": (lambda g, path, rng: frame(g, rng).to_json(path, orient=rng.choice(["records", "split"])), None),
    "pandas json lines": (lambda g, path, rng: frame(g, rng).to_json(path, orient="records", lines=True), None),
    "pandas html": (lambda g, path, rng: frame(g, rng).to_html(path), None),
    "pandas latex": (lambda g, path, rng: frame(g, rng).to_latex(path), None),
    "pandas xml": (lambda g, path, rng: frame(g, rng).to_xml(path, parser="etree"), None),
    "pandas transposed": (lambda g, path, rng: frame(g, rng).T.to_csv(path, header=rng.random() < 0.5), None),
    "pandas matrix": (lambda g, path, rng: matrix(g, rng).to_csv(path, index=rng.random() < 0.5), _MATRIX),
    "pandas matrix, rows": (lambda g, path, rng: matrix(g, rng).to_csv(path, header=False), _MATRIX),
    "pandas matrix string": (lambda g, path, rng: matrix(g, rng).to_string(path), _MATRIX),
    "numpy matrix": (lambda g, path, rng: np.savetxt(path, matrix(g, rng), delimiter=rng.choice(" ,")), _MATRIX),
    "numpy triangle": (lambda g, path, rng: np.savetxt(path, np.triu(nx.to_numpy_array(g)), fmt="%d"), _MATRIX),
    "numpy transposed": (lambda g, path, rng: np.savetxt(path, np.array(numbered(g).edges).T, fmt="%d"), None),
    "numpy flat": (lambda g, path, rng: np.array(numbered(g).edges).tofile(path, sep=" "), None),
    "numpy printed": (text(lambda g: str(np.array(numbered(g).edges))), None),
    "printed tuples": (text(lambda g: "".join(f"{edge}\n" for edge in g.edges)), None),
    "printed dict": (text(lambda g: str(nx.to_dict_of_lists(g))), None),
    "neighbours": (rows(lambda g, rng: [(v, *g[v]) for v in g if g[v]]), _LIST),
    "colon": (text(lambda g: "".join(f"{v}: {' '.join(map(str, g[v]))}\n" for v in g)), _LIST),
    "colon, commas": (text(lambda g: "".join(f"{v}:{','.join(map(str, g[v]))}\n" for v in g if g[v])), _LIST),
    "arrow": (text(lambda g: "".join(f"{v} -> {', '.join(map(str, g[v]))}\n" for v in g if g[v])), _LIST),
    "brackets": (text(lambda g: "".join(f"{v}: {list(g[v])}\n" for v in g)), _LIST),
    "one field": (text(lambda g: "".join(f"{v}\t{','.join(map(str, g[v]))}\n" for v in g if g[v])), _LIST),
    "pandas lists": (lambda g, path, rng: pd.Series(nx.to_dict_of_lists(g)).to_csv(path, header=False), _LIST),
    "record first": (rows(lambda g, rng: [(900 + 7 * i, *e) for i, e in enumerate(g.edges)]), {"columns": (2, 3)}),
    "time first": (
        rows(lambda g, rng: [(600 + i // 3 * 20, *e) for i, e in enumerate([*g.edges] * 2)]),
        {"columns": (2, 3)},
    ),
    "weight first": (rows(lambda g, rng: [(rng.random(), *edge) for edge in g.edges]), {"columns": (2, 3)}),
    "two first": (rows(lambda g, rng: [(f"e{i}", "pp", *e) for i, e in enumerate(g.edges)]), {"columns": (3, 4)}),
    "relation between": (
        rows(lambda g, rng: [(u, rng.choice(["pp", "pd"]), v) for u, v in g.edges]),
        {"columns": (1, 3)},
    ),
    "weight between": (rows(lambda g, rng: [(u, rng.random(), v) for u, v in g.edges]), {"columns": (1, 3)}),
    "counts first": (rows(lambda g, rng: [(len(g), len(g.edges)), *numbered(g).edges]), {"skip": 1}),
    "counts, weights": (rows(lambda g, rng: [(len(g), len(g.edges)), *weights(g, rng)]), {"skip": 1}),
    "three counts": (rows(lambda g, rng: [(len(g), len(g), len(g.edges)), *numbered(g).edges]), {"skip": 1}),
    "count first": (rows(lambda g, rng: [(len(g),), *g.edges]), {"skip": 1}),
}


def random_graph(rng):
    """Of 6 to 40 vertices, sparse or dense, whose labels are numbers from 0 or 1, other numbers, or text."""
    n = rng.randint(6, 40)
    g = nx.gnm_random_graph(n, rng.randint(n, min(6 * n, n * (n - 1) // 2)), seed=rng.randrange(2**32))
    names = rng.choice([range(n), range(n), range(1, n + 1), rng.sample(range(10**4), n), [f"n{v}" for v in g], NAMES])
    return nx.relabel_nodes(g, dict(zip(g, names, strict=False)))


NAMES = [
    first + last
    for first in ("al", "be", "ci", "do", "eu", "fa", "gi", "ho")
    for last in ("ra", "no", "mi", "lu", "ka")
]
