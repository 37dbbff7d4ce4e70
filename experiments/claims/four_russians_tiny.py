from kclique.experiments.claims import Claim, CounterCheck

_TITLE, _BOUND = "Four-Russians, first form (§2.1)", "n^3 / log^1.5 n"
_STATEMENT = (
    "The edges among three blocks of Θ(√log n) vertices fit in one key, so one look-up answers for Θ(log^1.5 n) "
    "triples."
)
CLAIM = Claim(_TITLE, 60, _BOUND, _STATEMENT, checks=(CounterCheck(_TITLE, _BOUND, "four_russians_tiny"),))
