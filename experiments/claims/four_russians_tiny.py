from kclique.experiments.claims import Claim

_STATEMENT = (
    "The edges among three blocks of Θ(√log n) vertices fit in one key, so one look-up answers for Θ(log^1.5 n) "
    "triples."
)
CLAIM = Claim("Four-Russians, first form (§2.1)", 60, "n^3 / log^1.5 n", _STATEMENT)
