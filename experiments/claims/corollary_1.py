from kclique.experiments.claims import Claim, CounterCheck

_TITLE, _BOUND = "Corollary 1: k-clique detection", "n^k (log log n)^(k+3) / log^(k+1) n"
CLAIM = Claim(_TITLE, 20, _BOUND, checks=(CounterCheck(_TITLE, _BOUND, "afs", needs=("base", "yu")),))
