from kclique.experiments.claims import Claim, CounterCheck

_TITLE, _BOUND = "Yu (§2.1)", "n^3 (log log n)^6 / log^4 n"
CLAIM = Claim(_TITLE, 90, _BOUND, checks=(CounterCheck(_TITLE, _BOUND, "yu"),))
