from kclique.experiments.claims import Claim, CounterCheck

_OVER = {
    "naive": "n^k (log log n)^(k−3) / log^(k−3) n",
    "four_russians": "n^k (log log n)^(k−3) / log^(k−1) n",
    "chan": "n^k / log^k n, times a power of log log n",
    "yu": "n^k (log log n)^(k+3) / log^(k+1) n",
}
_CHECKS = [CounterCheck(f"Theorem 1, over {base}", bound, "afs", needs=("base", base)) for base, bound in _OVER.items()]
CLAIM = Claim("Theorem 1: from k-cliques to triangles", 10, _OVER["naive"], checks=tuple(_CHECKS))
