"""How many words a second this core can OR, or AND and count, from its first-level cache; and our share of that.

A kernel's rate is its counted work, which is in words, over its whole time, preparation included.
"""

from collections.abc import Iterator
from functools import partial

import numba
import numpy as np

import kclique
from benchmarks.performance.timing import Row, case_name, median_seconds
from kclique.graphs.packing import aligned_zeros
from kclique.simd.vectors import lane_sum, load, popcounts, splat, zeros
from kclique.simd.words import at, popcount, unvectorised

_WORDS, _PASSES = 2048, 50_000


@numba.njit
def _or_words(words: np.ndarray, passes: int) -> int:
    rows, total = at(words, 0), zeros(16)
    for number in range(passes):
        joined = splat(number, total)  # differs in each pass, so that no pass can be optimised away
        for word in range(16 * (number & 1), _WORDS + 16 * (number & 1), 16):
            joined |= load(rows, word, total)
        total += joined
    return lane_sum(total)


@numba.njit
def _count_words(words: np.ndarray, passes: int) -> int:
    rows, total = at(words, 0), zeros(16)
    for number in range(passes):
        mask = splat(number, total)
        for word in range(0, _WORDS, 16):
            total += popcounts(load(rows, word, total) & mask)
    return lane_sum(total)


@numba.njit
def _count_each_word(words: np.ndarray, passes: int) -> int:
    """Without a vector popcount, this can be the faster way."""
    rows, total = at(words, 0), 0
    for number in range(passes):
        for word in range(0, _WORDS, 16):
            counted = 0
            for lane in range(16):
                counted += popcount(unvectorised(rows[word + lane] & number))
            total += counted
    return total


def shares() -> Iterator[Row]:
    words = aligned_zeros(_WORDS + 16)
    words[:] = np.random.default_rng(0).integers(2**62, size=len(words))
    cases = [
        ("bitset", "detect", 3, "parity", {"n": 4096}, 0.5),
        ("bitset", "count", 3, "parity", {"n": 4096}, 0.5),
        ("bitset", "count", 3, "gnp", {"n": 4096}, 0.5),
        ("four_russians_packed", "detect", 3, "parity", {"n": 4096}, 0.5),
        ("yu_packed", "detect", 3, "light", {"n": 4096}, 0.5),
        ("bitset", "detect", 4, "turan", {"n": 1024, "p": 0.9}, None),
        ("vassilevska_packed", "detect", 4, "turan", {"n": 1024, "p": 0.9}, None),
        ("afs_packed", "detect", 4, "turan", {"n": 1024, "p": 0.5}, None),
    ]
    for algo, task, k, family, params, at_least in cases:
        g = kclique.generate(family, k=k, seed=1, **params)
        run = partial(kclique.measure, g, k, algo=algo, task=task)
        loops, name = (
            ([_or_words], "OR") if task == "detect" else ([_count_words, _count_each_word], "AND and popcount")
        )
        seconds, *each = median_seconds(run, *(partial(loop, words, _PASSES) for loop in loops), same_answers=False)
        rate, limit = run().work / seconds, _WORDS * _PASSES / min(each)
        what = case_name(algo, family, task, k=k, **params)
        yield Row(what, name, f"{rate / 1e9:.1f}, {limit / 1e9:.1f} G words/s", rate / limit, at_least)
