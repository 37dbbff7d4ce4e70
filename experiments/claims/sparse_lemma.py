from kclique.experiments.claims import Claim

_STATEMENT = (
    "Blocks are large, but tables hold only subsets of Δ ≈ log n / log log n vertices. So the look-ups follow the "
    "degrees, and each answers for Δ² pairs of neighbours."
)
CLAIM = Claim(
    "Sparse Four-Russians, the lemma (§4.2)",
    50,
    "n^3 / log^100 n + Σ d2(v)·d3(v) / log^2 n + t, times a power of log log n",
    _STATEMENT,
)
