"""Cliques by their definition, in plain Python. Shares no code with the algorithms."""

from collections import Counter, defaultdict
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
            assert rows.shape == (len(expected) if limit is None else limit, k), (
                f"listed {len(rows)} of {len(expected)}"
            )
            assert len(listed) == len(rows) and listed <= expected


def assert_solves_the_rest(g, k, algo, **options):
    """Hold the tasks beyond the four to the definition. Returns those that the algorithm has."""
    options, entry = {"algo": algo, **options}, kclique.algorithms()[algo]
    tasks = [
        task for task in ("max", "count_by_size", "count_by_vertex", "count_by_edge") if entry.supports(task, k, g.r)
    ]
    by_size = {1: cliques(g, 1)} if g.num_vertices else {}
    for size in range(g.r, g.num_vertices + 1):
        if not (found := cliques(g, size)):
            break
        by_size[size] = found
    if "max" in tasks:
        largest = kclique.max_clique(g, **options)
        assert len(largest) == max(by_size, default=0) and (not largest or frozenset(largest) in by_size[len(largest)])
    if "count_by_size" in tasks:
        for most in (None, 1, k):
            expected = {size: len(found) for size, found in by_size.items() if size <= (most or size)}
            assert kclique.count_by_size(g, most, **options) == expected
    for task, sets in (("count_by_vertex", g.labels[:, None].tolist()), ("count_by_edge", g.edges().tolist())):
        if task in tasks:
            size = 1 if task == "count_by_vertex" else g.r
            through = Counter(frozenset(part) for clique in by_size.get(k, ()) for part in combinations(clique, size))
            assert getattr(kclique, task)(g, k, **options).tolist() == [through[frozenset(own)] for own in sets]
    return tasks
