"""Counted work at sizes that no machine can run: each algorithm's model, on the families that are blow-ups."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any
from weakref import WeakKeyDictionary

from kclique.algos.core import registry as algos
from kclique.algos.core.counters import COUNTERS
from kclique.algos.core.models import Model
from kclique.algos.core.request import Request, as_given
from kclique.algos.core.schedules import Shape
from kclique.generators.core import registry as families
from kclique.generators.core.registry import WORST
from kclique.graphs.blow_up import BlowUp, UnpredictableError
from kclique.graphs.class_words import Part
from kclique.graphs.graph import Graph
from kclique.graphs.packed import PackedGraph
from kclique.graphs.sparse import MOST_VERTICES
from kclique.graphs.staircase import PRECISION, Staircase
from kclique.support.errors import InputError, whole_number
from kclique.support.memory import TooLargeError

MOST_BITS, LARGEST_K = 65536, 8  # of n
_model_work: WeakKeyDictionary[Graph, dict[str, int | None]] = WeakKeyDictionary()  # a short run is made many times


def power_of_two(number: int) -> str:
    """Python refuses to print a very long integer."""
    return f"{number:,}" if number < 10**12 else f"2^{math.log2(number):.2f}".removesuffix(".00")


@dataclass(frozen=True, repr=False)
class Prediction:
    """What `measure` would count, computed and not run. `work`, `counters` and `params` are as in a Measurement.

    `generator` and `generator_params` name the graph. `precision` is 0 where every counter is exact, and else bounds
    the relative error of `work`.

    >>> import kclique
    >>> kclique.predict("four_russians", n=2**1024, k=3, word_ram=True)
    <Prediction: four_russians on turan at n = 2^1024, work 2^3056.32 (computed, not run)>
    """

    algo: str
    n: int
    k: int
    r: int
    work: int
    counters: dict[str, int]
    params: dict[str, Any]
    generator: str
    generator_params: dict[str, Any]
    seed: int
    precision: float = 0.0

    def instance(self) -> Graph:
        """The graph itself, where it fits in memory."""
        if self.n > MOST_VERTICES:
            raise TooLargeError(f"no memory holds parts of {power_of_two(self.n)} vertices; lower n")
        return families.generate(self.generator, n=self.n, k=self.k, r=self.r, seed=self.seed, **self.generator_params)

    def __repr__(self) -> str:
        where = f"{self.algo} on {self.generator} at n = {power_of_two(self.n)}"
        return f"<Prediction: {where}, work {power_of_two(self.work)} (computed, not run)>"


def model_of(algorithm: algos.Algorithm) -> Model:
    if algorithm.model is None:
        others = ", ".join(name for name, other in algos.algorithms().items() if other.model)
        raise UnpredictableError(f"the work of {algorithm.name} cannot be predicted; that of these can: {others}")
    return algorithm.model


def aims(algorithm: algos.Algorithm, shape: Shape) -> Mapping[str, Mapping[str, Any]]:
    """The families that may be the worst for an algorithm, each aimed at its parameters."""
    return {"turan": {"shuffled": False}, **model_of(algorithm).aims(shape)}


def predict(
    algo: Any,
    n: int,
    k: int,
    r: int = 2,
    *,
    generator: str = WORST,
    generator_params: Mapping[str, Any] | None = None,
    seed: int = 0,
    word_ram: bool | int = False,
    **params: Any,
) -> Prediction:
    """The work that `algo` counts to detect that k parts of n vertices have no clique, for n up to 2^65536.

    - `generator`: `turan`, `blow_up`, `cross` or `staircase`, with edges of `r` vertices and this `seed`. Whatever
      `generator_params` leaves unset is aimed at the algorithm's `params`. "worst" is the family with the most work.
    - `word_ram`: if True, words have log n bits, and the kernels' caps on blocks and keys are lifted. A number does the
      same with words of at least so many bits.

    >>> import kclique
    >>> p = predict("afs", n=200, k=4, schedule="theory")
    >>> p.counters == kclique.measure(p.instance(), 4, algo="afs", schedule="theory").counters
    True
    """
    algorithm = algos.lookup(algo)
    model = model_of(algorithm)
    if isinstance(n, int) and not 0 < n <= 2**MOST_BITS:
        raise InputError(f"n must be from 1 to 2^{MOST_BITS}, not {power_of_two(n) if n > 0 else 'less'}")
    n, r, seed = whole_number("n", n, 1), whole_number("r", r, 2), whole_number("seed", seed, 0)
    k = whole_number(f"k, in a prediction for r = {r},", k, r + 1, LARGEST_K)
    algorithm.check("detect", k, r, params, bits := _word_ram(word_ram))
    shape = algorithm.shape(n, k, r, params, bits)
    aimed = aims(algorithm, shape)
    if generator != WORST:
        own = {} if generator == "turan" and n <= families.MOST_SHUFFLED else aimed.get(generator, {})
        aimed = {generator: {**own, **(generator_params or {})}}
    elif generator_params:
        raise InputError('generator_params goes with one family, not with generator="worst"')
    found = []
    for name, own in aimed.items():
        g = families.blow_up(name, n, k, r, seed, own)
        work = model.work(g, shape)
        counters = dict.fromkeys(COUNTERS, 0) | vars(work)
        precision = PRECISION if isinstance(g, Staircase) and not (g.is_exact or model.oblivious) else 0.0
        found.append(
            Prediction(algorithm.name, n, k, r, work.total, counters, as_given(shape), name, dict(own), seed, precision)
        )
    return max(found, key=lambda prediction: prediction.work)


def _word_ram(value: object) -> int:
    return int(value) if isinstance(value, bool) else whole_number("word_ram, if not True or False,", value, 1, 4096)


def model_work(request: Request, shape: Shape) -> int | None:
    """The work predicted for a run, where there is a model of the algorithm for this graph and task."""
    model, g, task = request.algorithm.model, request.g, request.task
    if model is None or not task.modelled or not isinstance(g, PackedGraph) or not g.k == shape.k > g.r or not g.volume:
        return None
    if model.oblivious:
        return model.work(BlowUp([Part.of_runs([(0, size)]) for size in g.sizes], {}, g.r), shape).total
    if g.blow_up is None or (task.name != "detect" and model.detects_only):
        return None
    known, key = _model_work.setdefault(g, {}), repr((request.algorithm.name, as_given(shape)))
    if key not in known:
        try:
            known[key] = model.work(g.blow_up(), shape).total
        except UnpredictableError:
            known[key] = None
    return known[key]
