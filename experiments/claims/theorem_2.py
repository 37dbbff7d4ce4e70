from kclique.experiments.claims import Claim, CounterCheck

_TITLE, _BOUND = "Theorem 2: triangle listing", "n^3 / log^2.25 n + t, times a power of log log n"
_CHECKS = (
    CounterCheck(_TITLE, _BOUND, "bansal_williams", ("list",)),
    CounterCheck("Bansal–Williams (§2.1)", "n^3 / log^2.25 n, times a power of log log n", "bansal_williams"),
)
_STATEMENT = (
    "In a weakly regular partition, a pair of pieces is sparse, and so cheap, or its look-ups find triangles. That "
    "leaves √ε of the work of sparse Four-Russians, and ε ≈ 1 / √log n makes it a quarter of a log factor."
)
CLAIM = Claim(_TITLE, 30, _BOUND, _STATEMENT, checks=_CHECKS)
