"""A random blow-up without a clique. A seed has the same classes, shares and edges at every n."""

from itertools import combinations, pairwise

import numpy as np

from kclique.generators.core.clique_free import register_blow_up
from kclique.graphs.blow_up import BlowUp
from kclique.graphs.class_words import Part, Stretch
from kclique.support.errors import InputError, whole_number

_MOST_TUPLES = 10**6  # of classes, one from each part
_RESOLUTION = 2**16  # the steps in which a part's share goes to each class


def _part(n: int, classes: int, rng: np.random.Generator) -> Part:
    """Its classes follow each other, or take turns in short runs."""
    if rng.random() < 0.5:
        return Part([Stretch.of(enumerate(rng.choice([1, 1, 2, 3, 7], classes).tolist()), n)])
    cuts = [n * cut // _RESOLUTION for cut in sorted(rng.integers(_RESOLUTION, size=classes - 1).tolist())]
    return Part.of_runs(enumerate(stop - start for start, stop in pairwise([0, *cuts, n])))


def _validate(k: int, r: int, *, classes: int, **_: float) -> None:
    if k > 20 or whole_number("classes", classes, 1, 100) ** k > _MOST_TUPLES:
        raise InputError(f"blow_up takes k up to 20, and up to {_MOST_TUPLES:,} tuples of classes; lower classes or k")


@register_blow_up("blow_up", validate=_validate)
def blow_up(n: int, k: int, r: int, rng: np.random.Generator, *, classes: int = 5) -> BlowUp:
    """Up to `classes` classes of identical vertices in each part, joined at random but for a clique."""
    counts = rng.integers(min(2, classes), classes + 1, k).tolist()
    density = rng.choice([0.4, 0.6, 0.8]) ** (1 / (r - 1))
    edges = {face: rng.random([counts[part] for part in face]) < density for face in combinations(range(k), r)}
    faces, is_clique = list(edges), np.ones(counts, bool)
    for face in faces:
        is_clique &= np.expand_dims(edges[face], [part for part in range(k) if part not in face])
    for clique in rng.permutation(np.argwhere(is_clique)):
        if all(edges[face][tuple(clique[list(face)])] for face in faces):
            face = faces[-1 if rng.random() < 0.5 else rng.integers(len(faces))]  # a search meets the last one latest
            edges[face][tuple(clique[list(face)])] = False
    return BlowUp([_part(n, count, rng) for count in counts], edges, r)
