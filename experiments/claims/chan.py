from kclique.experiments.claims import Claim

_STATEMENT = (
    "A vertex that sees more than a share 1 / log n of both other parts rules out that rectangle for every vertex. So"
    " at the leaves one degree is small, which adds one log factor to the two of sparse Four-Russians."
)
CLAIM = Claim("Chan (§2.1)", 80, "n^3 (log log n)^3 / log^3 n", _STATEMENT)
