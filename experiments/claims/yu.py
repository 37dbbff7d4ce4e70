from kclique.experiments.claims import Claim

_STATEMENT = (
    "A vertex whose neighbours span more than a share 1 / log² n of the pairs rules them out for every vertex. So at "
    "the leaves the product of the degrees is small, which adds two log factors to the two of sparse Four-Russians."
)
CLAIM = Claim("Yu (§2.1)", 90, "n^3 (log log n)^6 / log^4 n", _STATEMENT)
