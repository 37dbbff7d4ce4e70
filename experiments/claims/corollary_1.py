from kclique.experiments.claims import Claim

_STATEMENT = (
    "Theorem 1 over Yu's algorithm. At k = 4 the reduction saves one log factor, Yu's recursion two, and the tables "
    "two."
)
CLAIM = Claim("Corollary 1: k-clique detection", 20, "n^k (log log n)^(k+3) / log^(k+1) n", _STATEMENT)
