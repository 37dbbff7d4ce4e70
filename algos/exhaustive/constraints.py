"""The blocks of a packed graph or hypergraph as a table, for searches that take k and r at run time.

A constraint is one block: once a vertex is chosen in each of its first r - 1 parts, it gives the row of
vertices that its last part may still use.
"""

import math

import numpy as np

from kclique.graphs.packed import PackedGraph, block_shape
from kclique.simd.jit import step
from kclique.simd.words import Pointer, at

LAST_PART = 1  # the column of a constraint that names it


def constraints_of(g: PackedGraph, grouped_by: int) -> tuple[np.ndarray, np.ndarray]:
    """A row a block: its offset, its last part, then a part and a stride for each leading axis.

    Rows `groups[part]` to `groups[part + 1]` are the blocks that have `part` on the axis `grouped_by`.
    """
    blocks = sorted(g.offsets, key=lambda parts: (parts[grouped_by], parts[::-1]))
    rows, groups = [], [0] * (g.k + 1)
    for parts in blocks:
        shape = block_shape(g.sizes, parts)
        row = [g.offsets[parts], parts[-1]]
        for axis, part in enumerate(parts[:-1]):
            row += [part, math.prod(shape[axis + 1 :])]
        rows.append(row)
        groups[parts[grouped_by] + 1] += 1
    return np.array(rows, np.int64).reshape(-1, 2 * g.r), np.cumsum(groups)


@step
def constraint_row(words: np.ndarray, constraints: np.ndarray, constraint: int, clique: Pointer) -> Pointer:
    entry = at(constraints, constraint * constraints.shape[1])
    offset, column = entry[0], 2
    while column < constraints.shape[1]:
        offset += clique[entry[column]] * entry[column + 1]
        column += 2
    return at(words, offset)
