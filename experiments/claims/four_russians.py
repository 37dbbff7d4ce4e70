from kclique.experiments.claims import Claim

_STATEMENT = (
    "A table for two blocks of Θ(log n) vertices tells a vertex in one look-up whether it closes a triangle with any "
    "of their Θ(log² n) pairs."
)
CLAIM = Claim("Four-Russians (§2.1)", 65, "n^3 / log^2 n", _STATEMENT)
