"""Every k-clique, or so many of them."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from kclique.algos.core.request import Request, Run
from kclique.algos.core.task import Task, Truth


class List(Task):
    name, function = "list", "list_cliques"
    rank = 4
    takes_limit = gives_cliques = True

    def solve(self, run: Run) -> np.ndarray:
        return run.cliques(at_most=run.request.limit)

    def number(self, answer: Any) -> int:
        return len(answer)

    def fault(self, answer: Any, truth: Truth, k: int, limit: int | None) -> str:
        fault = truth.fault_in_cliques(k, np.asarray(answer))
        return fault if fault or len(answer) == limit else super().fault(answer, truth, k, limit)


def list_cliques(
    g: Any,
    k: int,
    *,
    limit: int | None = None,
    labels: bool = True,
    algo: Any = "auto",
    threads: int | None = None,
    **params: Any,
) -> np.ndarray:
    """A (t, k) array of every k-clique once, or of `limit` of them, in no particular order.

    With `labels=False` it holds indices into `g.labels`.

    >>> import kclique
    >>> list_cliques(kclique.generate("gnp", n=30, p=1), 4, limit=10).shape
    (10, 4)
    """
    return Request(g, k, "list", algo, threads, limit, params).run(labels).answer


def iter_cliques(
    g: Any,
    k: int,
    *,
    limit: int | None = None,
    labels: bool = True,
    algo: Any = "auto",
    threads: int | None = None,
    **params: Any,
) -> Iterator[np.ndarray]:
    """The rows of `list_cliques` a batch at a time, in bounded memory. Leaving the loop stops the search.

    >>> import kclique
    >>> sum(len(batch) for batch in iter_cliques(kclique.generate("gnp", n=30, p=1), 4))
    27405
    """
    return Request(g, k, "list", algo, threads, limit, params).batches(labels)
