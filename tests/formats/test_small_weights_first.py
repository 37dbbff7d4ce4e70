"""A first column of small whole numbers shares them with the labels, and is still no end of an edge."""

import random

import networkx as nx
import pytest

import kclique


@pytest.mark.parametrize("seed", range(12))
def test_a_rating_before_the_edges(save, seed):
    rng = random.Random(seed)
    graph = nx.karate_club_graph() if seed < 4 else nx.gnp_random_graph(rng.randint(20, 60), 0.25, seed)
    grades = [rng.randint(1, 5) for _ in graph.edges]
    first = save("".join(f"{grade} {u} {v}\n" for grade, (u, v) in zip(grades, graph.edges, strict=True)))
    with pytest.raises(kclique.InputError, match="--columns 2,3"):
        kclique.read(first)
    last = save("".join(f"{u} {v} {grade}\n" for grade, (u, v) in zip(grades, graph.edges, strict=True)))
    assert kclique.read(last).num_edges == len(grades)
