from kclique.experiments.claims import Claim, CounterCheck

_TITLE, _BOUND = "Chan (§2.1)", "n^3 / log^3 n, times a power of log log n"
CLAIM = Claim(_TITLE, 80, _BOUND, checks=(CounterCheck(_TITLE, _BOUND, "chan"),))
