"""What every reader returns, and the checks that several of them share."""

from dataclasses import dataclass, field

import numpy as np

from kclique.graphs.sparse import MOST_VERTICES
from kclique.support.errors import InputError
from kclique.support.memory import require_memory

_MEMORY_PER_VERTEX = 120  # its label, and its place in the graph's arrays


@dataclass
class Parsed:
    labels: list[str]
    edges: np.ndarray  # (m, r) indices into labels; repeats and self-loops are still there
    notes: list[str] = field(default_factory=list)  # what was dropped or guessed, for the one notice


def quantity(count: int, noun: str) -> str:
    return f"{count} {noun}{'' if count == 1 else 's'}"


def require_vertices(count: int, memory_each: int = _MEMORY_PER_VERTEX) -> None:
    """Refuse a header's claim before anything is allocated for it."""
    if count > MOST_VERTICES:
        raise InputError(f"the header declares {count} vertices; at most {MOST_VERTICES} are supported")
    require_memory(count * memory_each, f"the {count} vertices that the header declares", "check the header")


def numbered_labels(count: int, first: int = 1) -> list[str]:
    return list(map(str, range(first, first + count)))


def ends_early(declared: int, found: int, what: str) -> InputError:
    return InputError(f"the file ends early: its header declares {declared} {what}, and it holds {found}")


def hypergraph(labels: list[str], members: np.ndarray, owners: np.ndarray, r: int | None) -> Parsed:
    """The hyperedges of exactly r distinct vertices. Vertex `members[i]` lies in hyperedge `owners[i]`."""
    assert r is not None
    base = max(len(labels), 1)
    pairs = np.sort(owners.astype(np.int64) * base + members)
    owners, members = np.divmod(pairs[np.diff(pairs, prepend=-1) != 0], base)
    sizes = np.bincount(owners)
    others = int(np.count_nonzero((sizes != r) & (sizes > 0)))
    notes = [f"dropped {quantity(others, 'hyperedge')} of other than {r} vertices"] if others else []
    return Parsed(labels, members[sizes[owners] == r].reshape(-1, r), notes)
