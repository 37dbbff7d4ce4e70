from kclique.experiments.claims import Claim, CounterCheck

_TITLE, _BOUND = "Vassilevska (§2.1)", "n^k / log^(k−1) n"
CLAIM = Claim(_TITLE, 70, _BOUND, checks=(CounterCheck(_TITLE, _BOUND, "vassilevska"),))
