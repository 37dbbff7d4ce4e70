"""Calling a user's function for the driver, and passing on what it returns."""

import numbers
import threading
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numba.core import event

from kclique.algos.core.counters import COUNTERS
from kclique.algos.core.job import Job
from kclique.algos.core.task import Task
from kclique.graphs.graph import Graph
from kclique.graphs.packed import PackedGraph
from kclique.graphs.sparse import SparseGraph
from kclique.support.errors import real_number, whole_number

PREPARING = "kclique:preparing"  # an event like Numba's for compiling; whoever keeps time leaves out both
OWN_SECONDS = "own_seconds"  # the detail that adds up a plug-in's own times
_one_at_a_time = threading.RLock()  # the clock stands still for `prepare`, so no other thread may search meanwhile


@dataclass(frozen=True, eq=False)
class PluginCall:
    name: str
    task: Task
    function: Callable[..., Any]
    prepare: Callable[..., Any] | None

    def partite(self, job: Job, g: PackedGraph, /, **params: Any) -> None:
        if (cliques := self._run(job, g, g.k, params)) is not None:
            local = cliques - g.part_starts[:-1]
            if ((local < 0) | (local >= g.sizes)).any():
                raise ValueError(f"{self.name} returned a clique that does not have one vertex in each part")
            job.emit(local)

    def general(self, job: Job, g: SparseGraph, k: int, /, **params: Any) -> None:
        unnamed = SparseGraph(g.num_vertices, g.edge_array, None, g.part_sizes)
        if (cliques := self._run(job, unnamed, k, params)) is not None:
            if ((cliques < 0) | (cliques >= g.num_vertices)).any():
                raise ValueError(f"{self.name} returned a vertex that is not in the graph")
            job.emit(cliques)

    def _run(self, job: Job, g: Graph, k: int, params: Mapping[str, Any]) -> np.ndarray | None:
        """Tallies a number, or returns (t, k) cliques."""
        if self.prepare is None:
            answer = self.function(g, k, **params)
        else:
            with _one_at_a_time:
                with event.trigger_event(PREPARING):
                    prepared = self.prepare(g, k)
                answer = self.function(prepared, k, **params)
                with event.trigger_event(PREPARING):
                    del prepared  # which may remove a large file
        if isinstance(answer, tuple) and len(answer) == 2 and isinstance(answer[1], Mapping):
            answer, figures = answer
            self._note(job, figures)
        if self.task.gives_cliques:
            return self._rows(answer if not self.task.stops_at_first else [] if answer is None else [answer], k)
        if not isinstance(answer, numbers.Integral | np.bool_) or int(answer) < 0:
            wanted = "True or False" if self.task.stops_at_first else "a whole number"
            raise TypeError(f"{self.name} must return {wanted}, not {answer!r:.60}")
        job.tally(int(answer))
        return None

    def _note(self, job: Job, figures: Mapping[Any, Any]) -> None:
        for key, value in figures.items():
            label = f"{key!r} from {self.name}"
            if key == "seconds":
                job.accumulate(**{OWN_SECONDS: real_number(label, value, 0)})
            elif not isinstance(key, str) or not key.isidentifier():
                raise TypeError(f"the counter {label} needs a name of letters, digits and _")
            else:
                (real_number if key in COUNTERS else whole_number)(f"the counter {label}", value, 0)
                job.ledger.counters[key] = job.ledger.counters.get(key, 0) + int(value)

    def _rows(self, cliques: Any, k: int) -> np.ndarray:
        rows = np.asarray(cliques if isinstance(cliques, np.ndarray) else [tuple(clique) for clique in cliques])
        if rows.size and (rows.ndim != 2 or rows.shape[1] != k or rows.dtype.kind not in "iu"):
            raise TypeError(f"{self.name} must return cliques of {k} labels of the graph that it was given")
        return np.sort(rows.astype(np.int64).reshape(-1, k), axis=1)
