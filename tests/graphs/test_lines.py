"""Rows as lines of text, against str.join."""

import numpy as np
import pytest

from kclique.graphs.lines import LineFormatter


@pytest.mark.parametrize("marks", [(" ", "", "\n"), (", ", ", [", "]"), ("", "→" * 9, "")])
@pytest.mark.parametrize(("count", "k"), [(0, 2), (1, 1), (40_000, 3), (3, 70_000)])
def test_lines_are_the_words_joined(marks, count, k):
    between, opening, closing = marks
    words = [letter * length for letter in "aé" for length in (0, 1, 7, 8, 14, 15, 16, 17, 31, 32, 33, 100)]
    rows = np.random.default_rng(k).integers(len(words), size=(count, k), dtype=np.int32)[:, ::-1]
    expected = "".join(opening + between.join(words[vertex] for vertex in row) + closing for row in rows.tolist())
    assert b"".join(LineFormatter(words, *marks).format(rows)) == expected.encode()


def test_chunks_stay_small_beside_one_huge_word():
    rows = np.array([[0, 0]] * 1000 + [[0, 1]] * 9)
    chunks = list(LineFormatter(["a", "b" * 10**6]).format(rows))
    assert [chunk.count(b"\n") for chunk in chunks] == [1001] + [1] * 8
