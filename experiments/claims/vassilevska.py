from kclique.experiments.claims import Claim

_STATEMENT = (
    "A table for k − 1 blocks of Θ(log n) vertices tells a vertex in one look-up whether it completes a clique with "
    "any of their Θ(log^(k−1) n) tuples."
)
CLAIM = Claim("Vassilevska (§2.1)", 70, "n^k / log^(k−1) n", _STATEMENT)
