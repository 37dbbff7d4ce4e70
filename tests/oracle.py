"""Cliques by their definition, in plain Python. Shares no code with the algorithms."""

from collections import defaultdict
from itertools import combinations, product

import kclique


def cliques(g, k):
    """Every k-clique, as a frozenset of labels."""
    edges = {frozenset(edge) for edge in g.edges().tolist()}
    if k == 1:
        return {frozenset([label]) for label in g.labels.tolist()}
    completing = defaultdict(set)
    for edge in edges:
        for vertex in edge:
            completing[edge - {vertex}].add(vertex)
    found = edges
    for _ in range(k - g.r):
        found = {
            clique | {vertex}
            for clique in found
            for vertex in set.intersection(*(completing[frozenset(face)] for face in combinations(clique, g.r - 1)))
        }
    return found


def random_partite(sizes, r, p, rng, last_clique=False):
    """Built through from_edges, with labels that are not the indices. `rng` is a random.Random."""
    parts = [[1000 * part + 3 * vertex for vertex in range(size)] for part, size in enumerate(sizes)]
    edges = [edge for some in combinations(parts, r) for edge in product(*some) if rng.random() < p]
    if last_clique:
        edges += combinations([part[-1] for part in parts], r)
    return kclique.from_edges(edges, parts=parts, r=r)


def random_general(n, r, p, rng, clique=0):
    names = [f"v{vertex}" for vertex in range(n)]
    edges = [edge for edge in combinations(names, r) if rng.random() < p]
    return kclique.from_edges(edges + list(combinations(rng.sample(names, clique), r)), r=r)


def assert_solves(g, k, expected, algo, tasks=None, **options):
    """Run each task that the algorithm has, and hold it to the expected set of cliques."""
    entry = kclique.algorithms()[algo]
    tasks = [task for task in tasks or entry.tasks if entry.supports(task, k, g.r)]
    assert tasks
    options = {"algo": algo, **options}
    if "detect" in tasks:
        assert kclique.detect(g, k, **options) is bool(expected)
    if "find" in tasks:
        witness = kclique.find(g, k, **options)
        assert len(witness) == k and frozenset(witness) in expected if expected else witness is None
    if "count" in tasks:
        assert kclique.count(g, k, **options) == len(expected)
    if "list" in tasks:
        for limit in (None, len(expected) // 2):
            rows = kclique.list_cliques(g, k, limit=limit, **options)
            listed = set(map(frozenset, rows.tolist()))
            assert rows.shape == (len(expected) if limit is None else limit, k)
            assert len(listed) == len(rows) and listed <= expected
