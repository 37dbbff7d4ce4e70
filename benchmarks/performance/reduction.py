"""`afs` with its defaults against `naive`, on one thread, over the clique-free families."""

from collections.abc import Iterator
from typing import Any

import kclique
from benchmarks.performance.timing import Row, case_name, detecting, speed_up

_CASES: list[tuple[str, dict[str, Any]]] = [
    *((family, {"p": p}) for family in ("turan", "parity", "circle") for p in (1, 0.8, 0.6, 0.4, 0.3, 0.1)),
    *(("light", {"family": family}) for family in ("turan", "parity", "circle")),
    *(
        ("ladder", {"share": share, "skewed": skewed, "rows": "random"})
        for share in (0.07, 0.09)  # on either side of the default α
        for skewed in (False, True)
    ),
]


def against_naive(n: int = 256) -> Iterator[Row]:
    for family, params in _CASES:
        g = kclique.generate(family, n=n, k=4, seed=1, **params)
        settings = {name: value for name, value in params.items() if name != "family"}
        what = case_name("afs", family, k=4, n=n, **settings) + (
            f", from `{params['family']}`" if "family" in params else ""
        )
        yield speed_up(what, detecting(g, 4, "afs"), "`naive`", detecting(g, 4, "naive"), 1)
