from kclique.experiments.claims import Claim

_STATEMENT = (
    "A vertex whose neighbours span a share α of the other parts rules that corner out for every vertex. What is left"
    " for the algorithm for k − 1 is a share α ≈ log log n / log n, so each k past 3 saves one more log factor."
)
CLAIM = Claim("Theorem 1: from k-cliques to triangles", 10, "n^k (log log n)^(k−3) / log^(k−3) n", _STATEMENT)
