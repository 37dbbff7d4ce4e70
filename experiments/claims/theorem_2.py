from kclique.experiments.claims import Claim, CounterCheck

_TITLE, _BOUND = "Theorem 2: triangle listing", "n^3 / log^2.25 n + t, times a power of log log n"
_CHECKS = (
    CounterCheck(_TITLE, _BOUND, "bansal_williams", ("list",)),
    CounterCheck("Bansal–Williams (§2.1)", "n^3 / log^2.25 n, times a power of log log n", "bansal_williams"),
)
CLAIM = Claim(_TITLE, 30, _BOUND, checks=_CHECKS)
