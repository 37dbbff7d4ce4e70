"""An algorithm's model: the counters that it reaches on a blow-up without a clique, computed and not run."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from kclique.algos.core.schedules import Shape
from kclique.graphs.blow_up import BlowUp, UnpredictableError

Aims = Mapping[str, Mapping[str, Any]]  # a family, and the parameters with which it costs an algorithm the most
_MOST_STEPS = 60_000  # on small numbers


@dataclass(frozen=True)
class Work:
    lookups: int = 0
    table_entries: int = 0
    probes: int = 0
    word_ops: int = 0
    nodes: int = 0

    def __add__(self, other: "Work") -> "Work":
        return Work(*map(sum, zip(vars(self).values(), vars(other).values(), strict=True)))

    def __rmul__(self, copies: int) -> "Work":
        return Work(*(copies * count for count in vars(self).values()))

    @property
    def total(self) -> int:
        return sum(vars(self).values())


def added(works: Iterable[Work]) -> Work:
    return sum(works, Work())


class Model(NamedTuple):
    """`work(g, shape)` takes the algorithm's parameters from `shape.chosen`, and its words from `shape.words`."""

    work: Callable[[BlowUp, Shape], Work]
    aims: Callable[[Shape], Aims] = lambda _: {}  # those that may be worse than `turan`
    oblivious: bool = False  # it reads only the sizes of the parts, so it holds for any graph without a clique
    detects_only: bool = False  # the other tasks take another kernel


class StepLimit:
    """Ends a computation that meets too many distinct sub-problems, before it takes long."""

    def __init__(self, n: int) -> None:
        self._left = _MOST_STEPS / (1 + (n.bit_length() / 7000) ** 1.6)  # as the time of a long multiplication

    def spend(self, steps: int = 1) -> None:
        self._left -= steps
        if self._left < 0:
            raise UnpredictableError("this graph has too many distinct sub-problems to compute; lower n, k or classes")


def subsets_of(bits: int) -> int:
    if bits > 2**20:
        raise UnpredictableError(f"a table with keys of {bits} bits is too large even to count; lower block")
    return 1 << bits
