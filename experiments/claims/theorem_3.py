from kclique.experiments.claims import Claim

_STATEMENT = (
    "A vertex's link on k − 1 blocks of s vertices fits in a key of O(s^(r−1)) bits, and one look-up answers for "
    "s^(k−1) tuples. Keys of Θ(log n) bits give the bound."
)
CLAIM = Claim("Theorem 3: hyperclique listing", 40, "n^k / log^((k−1)/(r−1)) n + t", _STATEMENT)
