"""The probes of exhaustive search on a blow-up."""

from functools import cache
from itertools import combinations

from kclique.algos.core.models import StepLimit
from kclique.graphs.blow_up import BlowUp, Box


class Probes:
    """In the boxes of a graph."""

    def __init__(self, g: BlowUp, step_limit: StepLimit) -> None:
        self._g, self._step_limit, self._searched = g, step_limit, cache(self._search)

    def __call__(self, box: Box) -> int:
        return self._searched(box)[0]

    def _search(self, box: Box) -> tuple[int, list[int]]:
        """The probes, and the number of cliques on the first 1, 2, ... parts, short of the last.

        Each such clique probes all of the next part against its first vertex. The other probes are those of a search
        in that vertex's neighbourhood.
        """
        probes, cliques = 0, [box[0].size] + [0] * (len(box) - 2)
        for kind, count in box[0].counts.items() if len(box) > 2 else ():
            self._step_limit.spend()
            inside, smaller = self._searched(self._g.around(box, kind))
            probes += count * inside
            cliques[1:] = (total + count * own for total, own in zip(cliques[1:], smaller, strict=True))
        return probes + sum(own * part.size for own, part in zip(cliques, box[1:], strict=True)), cliques


def hypergraph_probes(g: BlowUp, step_limit: StepLimit, chosen: tuple[int, ...] = ()) -> int:
    """Those that follow once vertices of these classes are chosen in the first parts."""
    step_limit.spend()
    probes, part, alive = 0, len(chosen), g.parts[len(chosen)]
    for face in sorted(combinations(range(part), g.r - 1), key=lambda face: face[::-1]):
        probes += alive.size
        alive = alive.keep(g.seen((*face, part), tuple(chosen[earlier] for earlier in face)))
    later = alive.counts.items() if part < g.k - 1 else ()
    return probes + sum(count * hypergraph_probes(g, step_limit, (*chosen, kind)) for kind, count in later)
