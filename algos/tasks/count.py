"""The number of k-cliques."""

from typing import Any

from kclique.algos.core.request import Request, Run
from kclique.algos.core.task import Task


class Count(Task):
    name = function = "count"
    rank = 3

    def solve(self, run: Run) -> int:
        return run.count()


def count(g: Any, k: int, *, algo: Any = "auto", threads: int | None = None, **params: Any) -> int:
    """The exact number of k-cliques.

    >>> import kclique
    >>> count(kclique.generate("planted", n=64, k=4, t=5), 4)
    5
    """
    return Request(g, k, "count", algo, threads, None, params).run().answer
