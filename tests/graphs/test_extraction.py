"""Extracting bits, by whichever form this CPU gets. `test_compiling` runs it again as other CPUs."""

import random

import numba
import numpy as np
import pytest

from kclique.simd.extraction import PLAN_WORDS, compact_row, extract_from_each, plan_extraction
from kclique.simd.words import at


@numba.njit
def compact(row, mask, used):
    plans, out = np.empty(PLAN_WORDS * len(mask), np.int64), np.zeros(len(mask) + 2, np.int64)
    plan_extraction(at(mask, 0), len(mask), at(plans, 0))
    compact_row(at(row, 0), at(mask, 0), at(plans, 0), len(mask), used, at(out, 0))
    return out, extract_from_each((row[0], ~row[0]), mask[0], at(plans, 0), 0), plans


def as_words(number, words):
    return np.frombuffer(number.to_bytes(8 * words, "little"), np.int64).copy()


def selected(row, mask):
    places = [place for place in range(mask.bit_length()) if mask >> place & 1]
    return sum((row >> place & 1) << rank for rank, place in enumerate(places))


@pytest.mark.parametrize("words", [1, 2, 5])
def test_the_selected_bits_come_out_in_order(words):
    rng, bits = random.Random(words), 64 * words
    masks = [0, 2**bits - 1, *(1 << place for place in range(64)), *(2**bits - 2**place for place in range(64))]
    masks += [sum((rng.random() < p) << place for place in range(bits)) for p in (0.05, 0.5, 0.95) for _ in range(50)]
    for mask in masks:
        for row, used in ((2**bits - 1, 0), (rng.getrandbits(bits), rng.randrange(64))):
            out, pair, _ = compact(as_words(row, words), as_words(mask, words), used)
            assert int.from_bytes(out.tobytes(), "little") == selected(row, mask) << used
            assert [word % 2**64 for word in pair] == [selected(each, mask % 2**64) for each in (row, ~row)]
