from kclique.experiments.claims import Claim

_STATEMENT = (
    "Seven products of half the side, and eighteen additions, do the work of eight. That lowers the degree, and so "
    "beats any number of log factors in the end."
)
CLAIM = Claim("Strassen (§1)", 200, "n^2.81", _STATEMENT)
