from kclique.experiments.claims import Claim, CounterCheck

_TITLE, _BOUND = "Chan (§2.1)", "n^3 / log^3 n, times a power of log log n"
_STATEMENT = (
    "A vertex that sees more than a share 1 / log n of both other parts rules out that rectangle for every vertex. So"
    " at the leaves one degree is small, which adds one log factor to the two of sparse Four-Russians."
)
CLAIM = Claim(_TITLE, 80, _BOUND, _STATEMENT, checks=(CounterCheck(_TITLE, _BOUND, "chan"),))
