from kclique.experiments.claims import Claim, CounterCheck

_TITLE, _TASKS = "Sparse Four-Russians, the lemma (§4.2)", ("detect", "find", "count", "list")
_LEMMA = "n^3 / log^100 n + Σ d2(v)·d3(v) / log^2 n + t, times a power of log log n"
_COROLLARY = "n^3 / log^100 n + n·e(V2, V3) / log^2 n + t, times a power of log log n"
_CHECKS = (
    CounterCheck(_TITLE, _LEMMA, "sparse_four_russians", _TASKS, ("pivot", "1")),
    CounterCheck(
        "Sparse Four-Russians, its corollary (§4.2)", _COROLLARY, "sparse_four_russians", _TASKS, ("pivot", "2")
    ),
)
_STATEMENT = (
    "Blocks are large, but tables hold only subsets of Δ ≈ log n / log log n vertices. So the look-ups follow the "
    "degrees, and each answers for Δ² pairs of neighbours."
)
CLAIM = Claim(_TITLE, 50, _LEMMA, _STATEMENT, checks=_CHECKS)
