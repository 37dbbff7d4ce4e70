"""Every k-clique, or so many of them."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from kclique.algos.core.request import Request, Run
from kclique.algos.core.task import Oracle, Task
from kclique.algos.core.watching import Progress


class List(Task):
    name, function = "list", "list_cliques"
    rank = 4
    takes_limit = gives_cliques = True

    def solve(self, run: Run) -> np.ndarray:
        return run.cliques(at_most=run.request.limit)

    def number(self, answer: Any) -> int:
        return len(answer)

    def fault(self, answer: Any, oracle: Oracle, k: int, limit: int | None) -> str:
        fault = oracle.fault_in_cliques(k, np.asarray(answer))
        return fault if fault or len(answer) == limit else super().fault(answer, oracle, k, limit)


def list_cliques(
    g: Any,
    k: int,
    *,
    limit: int | None = None,
    labels: bool = True,
    algo: Any = "auto",
    threads: int | None = None,
    progress: Progress = False,
    timeout: float | None = None,
    **params: Any,
) -> np.ndarray:
    """A (t, k) array of every k-clique once, or of `limit` of them, in no particular order.

    Args:
        g: a graph of ours, of NetworkX or of igraph, or a SciPy or NumPy adjacency matrix.
        k: the number of vertices in a clique.
        limit: the most cliques to give.
        labels: False for indices into `g.labels`, which is quicker.
        algo, threads, progress, timeout, **params: as for `count`.

    >>> import kclique
    >>> list_cliques(kclique.generate("gnp", n=30, p=1), 4, limit=10).shape
    (10, 4)
    """
    return Request(g, k, "list", algo, threads, limit, params, progress=progress, timeout=timeout).run(labels).answer


def iter_cliques(
    g: Any,
    k: int,
    *,
    limit: int | None = None,
    labels: bool = True,
    algo: Any = "auto",
    threads: int | None = None,
    progress: Progress = False,
    timeout: float | None = None,
    **params: Any,
) -> Iterator[np.ndarray]:
    """The rows of `list_cliques` a batch at a time, in bounded memory. Leaving the loop stops the search.

    Args:
        g, k, limit, labels, algo, threads, progress, timeout, **params: as for `list_cliques`.

    >>> import kclique
    >>> sum(len(batch) for batch in iter_cliques(kclique.generate("gnp", n=30, p=1), 4))
    27405
    """
    return Request(g, k, "list", algo, threads, limit, params, progress=progress, timeout=timeout).batches(labels)
