from kclique.experiments.claims import Claim, CounterCheck

_TITLE, _BOUND = "Four-Russians, first form (§2.1)", "n^3 / log^1.5 n"
CLAIM = Claim(_TITLE, 60, _BOUND, checks=(CounterCheck(_TITLE, _BOUND, "four_russians_tiny"),))
