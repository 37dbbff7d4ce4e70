from kclique.experiments.claims import Claim, CounterCheck

_TITLE, _DETECTING = "Theorem 3: hyperclique listing", "n^k / log^((k−1)/(r−1)) n"
_CHECKS = (
    CounterCheck(_TITLE, f"{_DETECTING} + t", "hyperclique", ("list",)),
    CounterCheck("Hyperclique detection (§5)", _DETECTING, "hyperclique"),
)
CLAIM = Claim(_TITLE, 40, f"{_DETECTING} + t", checks=_CHECKS)
