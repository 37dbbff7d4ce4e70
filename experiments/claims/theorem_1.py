from kclique.experiments.claims import Claim, CounterCheck

_OVER = {
    "naive": "n^k (log log n)^(k−3) / log^(k−3) n",
    "four_russians": "n^k (log log n)^(k−3) / log^(k−1) n",
    "chan": "n^k / log^k n, times a power of log log n",
    "yu": "n^k (log log n)^(k+3) / log^(k+1) n",
}
_CHECKS = [CounterCheck(f"Theorem 1, over {base}", bound, "afs", needs=("base", base)) for base, bound in _OVER.items()]
_STATEMENT = (
    "A vertex whose neighbours span a share α of the other parts rules that corner out for every vertex. What is left"
    " for the algorithm for k − 1 is a share α ≈ log log n / log n, so each k past 3 saves one more log factor."
)
CLAIM = Claim("Theorem 1: from k-cliques to triangles", 10, _OVER["naive"], _STATEMENT, checks=tuple(_CHECKS))
