"""The small, awkward graphs of `kclique check`, and how they shrink."""

import itertools
import math
import random
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

Vertices = tuple[int, ...]

_WORD_SIZES = (63, 64, 65)
_MOST_TINY_GRAPHS = 64


@dataclass(frozen=True)
class Sample:
    """A graph. A general one has all its vertices in one group; a partite one has a group a part."""

    k: int
    r: int
    groups: tuple[Vertices, ...]
    edges: tuple[Vertices, ...]

    @property
    def vertices(self) -> list[int]:
        return [vertex for group in self.groups for vertex in group]

    def without_vertices(self, gone: Sequence[int]) -> "Sample":
        dropped = set(gone)
        groups = tuple(tuple(vertex for vertex in group if vertex not in dropped) for group in self.groups)
        return replace(self, groups=groups, edges=tuple(edge for edge in self.edges if dropped.isdisjoint(edge)))

    def without_edges(self, gone: Sequence[Vertices]) -> "Sample":
        dropped = set(gone)
        return replace(self, edges=tuple(edge for edge in self.edges if edge not in dropped))

    def renumbered(self) -> "Sample":
        number = {vertex: place for place, vertex in enumerate(self.vertices)}.__getitem__
        groups, edges = (tuple(tuple(map(number, row)) for row in rows) for rows in (self.groups, self.edges))
        return replace(self, groups=groups, edges=edges)

    def as_code(self) -> str:
        parts = f", parts={[list(group) for group in self.groups]}" if len(self.groups) > 1 else ""
        # An edge that repeats a vertex is dropped, and leaves the vertex.
        alone = [] if parts else [(v,) * self.r for v in self.vertices if not any(v in edge for edge in self.edges)]
        return f"kclique.from_edges({[*self.edges, *alone]}{parts}, r={self.r})"


def _complete(k: int, r: int, sizes: Sequence[int]) -> Sample:
    starts = list(itertools.accumulate(sizes, initial=0))
    groups = tuple(tuple(range(start, end)) for start, end in itertools.pairwise(starts))
    if len(groups) == 1:
        return Sample(k, r, groups, tuple(itertools.combinations(groups[0], r)))
    edges = (edge for chosen in itertools.combinations(groups, r) for edge in itertools.product(*chosen))
    return Sample(k, r, groups, tuple(edges))


def _thinned(whole: Sample, share: float, rng: random.Random) -> Sample:
    return replace(whole, edges=tuple(edge for edge in whole.edges if rng.random() < share))


def _variants(whole: Sample, rng: random.Random) -> Iterator[Sample]:
    """No edges; one clique in the very last place, and that less an edge; then denser and denser."""
    k, r, groups = whole.k, whole.r, whole.groups
    yield replace(whole, edges=())
    last = groups[0][-k:] if len(groups) == 1 else tuple(group[-1] for group in groups if group)
    lone = tuple(itertools.combinations(last, r))
    yield replace(whole, edges=lone)
    yield replace(whole, edges=lone[:-1])
    tuples = math.comb(len(groups[0]), k) if len(groups) == 1 else math.prod(map(len, groups))
    for expected in (0.7, 3, 200):  # cliques
        yield _thinned(whole, min(0.8, (expected / max(1, tuples)) ** (1 / math.comb(k, r))), rng)
    if tuples <= 5000:
        yield whole


def samples(k: int, r: int) -> Iterator[Sample]:
    """Small ones first, so that the first failure is quick to shrink."""
    rng = random.Random(100 * k + r)
    single = _complete(k, r, [1] * k)
    gaps = (gap for size in range(len(single.edges) + 1) for gap in itertools.combinations(single.edges, size))
    yield from map(single.without_edges, itertools.islice(gaps, _MOST_TINY_GRAPHS))
    shapes = [[0] * k, [0] + [2] * (k - 1), [2] * (k - 1) + [0], [2] * k, [3] * k]
    shapes += [[1 + place % 5 for place in range(k)], [1 + (k - place) % 4 * 2 for place in range(k)]]
    shapes += [[k], [k + 3], [max(14, k)]]
    shapes += [[size if place == wide else 2 for place in range(k)] for size in _WORD_SIZES for wide in range(k)]
    if r == 2:
        shapes += [[size] for size in _WORD_SIZES]
    if k == 3:
        shapes += [[9, 17, 33], list(_WORD_SIZES), [65, 64, 63], [5, 130, 129]]
    for sizes in shapes:
        yield from _variants(_complete(k, r, sizes), rng)


def _halvings(items: Sequence) -> Iterator[Sequence]:
    size = max(1, len(items) // 2)
    while size:
        yield from (items[start : start + size] for start in range(0, len(items), size))
        size //= 2


def shrink(sample: Sample, fails: Callable[[Sample], bool]) -> Sample:
    """A failing sample from which no single vertex or edge can go."""
    while True:
        before = sample
        for vertices in _halvings(sample.vertices):
            if (smaller := sample.without_vertices(vertices)) != sample and fails(smaller):
                sample = smaller
        for edges in _halvings(sample.edges):
            if (smaller := sample.without_edges(edges)) != sample and fails(smaller):
                sample = smaller
        if sample == before:
            return sample.renumbered()
