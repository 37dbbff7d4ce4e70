from kclique.experiments.claims import Claim, CounterCheck

_TITLE, _BOUND = "Corollary 1: k-clique detection", "n^k (log log n)^(k+3) / log^(k+1) n"
_STATEMENT = (
    "Theorem 1 over Yu's algorithm. At k = 4 the reduction saves one log factor, Yu's recursion two, and the tables "
    "two."
)
CLAIM = Claim(_TITLE, 20, _BOUND, _STATEMENT, checks=(CounterCheck(_TITLE, _BOUND, "afs", needs=("base", "yu")),))
