from kclique.experiments.claims import Claim, CounterCheck

_TITLE, _DETECTING = "Theorem 3: hyperclique listing", "n^k / log^((k−1)/(r−1)) n"
_CHECKS = (
    CounterCheck(_TITLE, f"{_DETECTING} + t", "hyperclique", ("list",)),
    CounterCheck("Hyperclique detection (§5)", _DETECTING, "hyperclique"),
)
_STATEMENT = (
    "A vertex's link on k − 1 blocks of s vertices fits in a key of O(s^(r−1)) bits, and one look-up answers for "
    "s^(k−1) tuples. Keys of Θ(log n) bits give the bound."
)
CLAIM = Claim(_TITLE, 40, f"{_DETECTING} + t", _STATEMENT, checks=_CHECKS)
