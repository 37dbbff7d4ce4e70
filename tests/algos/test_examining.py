"""Dropping a box's isolated vertices, against NumPy."""

from itertools import combinations

import numpy as np
import pytest

import kclique
from kclique.algos.recursion.examining import examine, room_to_examine
from kclique.graphs.packing import unpack
from kclique.graphs.subgraphs import masks_of


def examined(g, chosen):
    masks, sizes = masks_of(g, chosen), np.empty(g.k, np.int64)
    read = examine(g.words, g.layout, masks, True, room_to_examine(g), sizes)[3]
    left = unpack(masks, 64 * masks.shape[1])
    assert left.sum(axis=1).tolist() == sizes.tolist()
    return left[:, : g.sizes[0]], read


@pytest.mark.parametrize("n", [63, 65, 1024, 1025, 2049])
@pytest.mark.parametrize(("share", "degree"), [(1, 2), (0.3, 8), (0.02, 30)])
def test_a_packed_box_loses_isolated_vertices_and_no_others(n, share, degree):
    g = kclique.generate("gnp_partite", n=n, k=3, p=degree / n, seed=n)
    chosen = np.random.default_rng(n).random((3, n)) < share
    chosen[2, n // 4 : n // 2 + 64] = False  # in a long row, a whole cache line
    left, _ = examined(g, list(chosen))
    stable = chosen.copy()
    for _ in range(30):
        for i, j in combinations(range(3), 2):
            joined = g.matrix(i, j)[np.ix_(stable[i], stable[j])]
            stable[i, stable[i].copy()], stable[j, stable[j].copy()] = joined.any(axis=1), joined.any(axis=0)
    assert (stable <= left).all() and (left <= chosen).all()
    if left.any(axis=1).all() and share == 1:
        assert g.matrix(0, 1)[np.ix_(left[0], chosen[1])].any(axis=1).all() and left.sum() < chosen.sum()


@pytest.mark.parametrize("n", [1025, 2100])
def test_a_packed_box_keeps_a_vertex_whose_only_neighbour_comes_last(n):
    g = kclique.generate("gnp_partite", n=n, k=3, p=0.5)
    g.block(1, 2)[1::3] = 0
    g.block(1, 2)[1::6, -1] = 1 << (n - 1) % 64
    left, read = examined(g, [slice(None)] * 3)
    assert left[1].tolist() == [vertex % 6 != 4 for vertex in range(n)] and left[0].all() and left[2].all()
    assert read < 1.4 * g.block(1, 2).size


def test_a_packed_box_is_read_no_further_once_a_part_is_empty():
    g = kclique.generate("gnp_partite", n=256, k=4, p=0.5)
    g.block(2, 3)[:] = 0
    left, read = examined(g, [slice(None)] * 4)
    assert not left[2:].any() and read == 256 * 4
