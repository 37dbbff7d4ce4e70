from kclique.experiments.claims import Claim

_STATEMENT = (
    "In a weakly regular partition, a pair of pieces is sparse, and so cheap, or its look-ups find triangles. That "
    "leaves √ε of the work of sparse Four-Russians, and ε ≈ 1 / √log n makes it a quarter of a log factor."
)
CLAIM = Claim("Theorem 2: triangle listing", 30, "n^3 / log^2.25 n + t, times a power of log log n", _STATEMENT)
