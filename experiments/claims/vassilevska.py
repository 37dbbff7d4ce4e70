from kclique.experiments.claims import Claim, CounterCheck

_TITLE, _BOUND = "Vassilevska (§2.1)", "n^k / log^(k−1) n"
_STATEMENT = (
    "A table for k − 1 blocks of Θ(log n) vertices tells a vertex in one look-up whether it completes a clique with "
    "any of their Θ(log^(k−1) n) tuples."
)
CLAIM = Claim(_TITLE, 70, _BOUND, _STATEMENT, checks=(CounterCheck(_TITLE, _BOUND, "vassilevska"),))
