"""The number of cliques of every size."""

from typing import Any

from kclique.algos.core.request import Request, Run
from kclique.algos.core.task import Oracle, Task
from kclique.algos.core.watching import Progress
from kclique.support.errors import whole_number


class CountBySize(Task):
    name = function = "count_by_size"
    rests_on = "count"
    takes_k = listed = modelled = False

    def solve(self, run: Run) -> dict[int, int]:
        g = run.request.g
        most = g.num_vertices if run.request.limit is None else min(g.num_vertices, run.request.limit)
        known = run.special(max(1, most))
        counts = {}
        for k in (1, *range(g.r, most + 1)):
            if k > most or not (count := run.count(k=k) if known is None else sum(known[k - 1 : k])):
                break
            counts[k] = count
        return counts

    def number(self, answer: Any) -> int:
        """All cliques together."""
        return sum(answer.values())

    def fault(self, answer: Any, oracle: Oracle, k: int, limit: int | None) -> str:
        r = oracle.graph.r
        for size in (1, *range(r, max([r - 1, *answer]) + 2)):
            if (limit is None or size <= limit) and answer.get(size, 0) != (expected := oracle.count(size)):
                return f"gave {answer.get(size, 0)} for k = {size}; {oracle.source} gives {expected}"
        return ""


def count_by_size(
    g: Any,
    max_k: int | None = None,
    *,
    algo: Any = "auto",
    threads: int | None = None,
    progress: Progress = False,
    timeout: float | None = None,
    **params: Any,
) -> dict[int, int]:
    """The exact number of k-cliques for each k, from 1 to the clique number. A hypergraph has no k between 1 and r.

    Args:
        g: a graph of ours, of NetworkX or of igraph, or a SciPy or NumPy adjacency matrix.
        max_k: the largest k wanted, which can save much time.
        algo, threads, progress, timeout, **params: as for `count`. An algorithm that has no way of its own counts
            each size in turn.

    >>> import kclique
    >>> count_by_size(kclique.generate("gnp", n=4, p=1))
    {1: 4, 2: 6, 3: 4, 4: 1}
    """
    request = Request(g, 0, "count_by_size", algo, threads, None, params, progress=progress, timeout=timeout)
    request.limit = None if max_k is None else whole_number("max_k", max_k, 1)
    return request.run().answer
