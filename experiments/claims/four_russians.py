from kclique.experiments.claims import Claim, CounterCheck

_TITLE, _BOUND = "Four-Russians (§2.1)", "n^3 / log^2 n"
_STATEMENT = (
    "A table for two blocks of Θ(log n) vertices tells a vertex in one look-up whether it closes a triangle with "
    "any of their Θ(log² n) pairs."
)
CLAIM = Claim(_TITLE, 65, _BOUND, _STATEMENT, checks=(CounterCheck(_TITLE, _BOUND, "four_russians"),))
