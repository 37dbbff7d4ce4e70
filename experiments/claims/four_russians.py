from kclique.experiments.claims import Claim, CounterCheck

_TITLE, _BOUND = "Four-Russians (§2.1)", "n^3 / log^2 n"
CLAIM = Claim(_TITLE, 65, _BOUND, checks=(CounterCheck(_TITLE, _BOUND, "four_russians"),))
