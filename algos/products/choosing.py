"""The faster of words and tables. Words win where the left matrix is sparse, or the rows of the product fill early."""

import numpy as np

from kclique.algos.core.job import Job
from kclique.algos.products.by_words import multiply_by_words, multiply_rows
from kclique.algos.tables.packed_tables import multiply_by_tables, practical_block
from kclique.graphs.packed import PackedGraph

_SAMPLE = 32  # rows
_LOOKUPS_A_ROW = 6  # words of tables that take as long as one of a row, where few are named and each is a branch


def _tables_win(job: Job, left: np.ndarray, right: np.ndarray, size: int) -> bool:
    """Multiply a few rows by words, and see what they took beyond reading `right` twice."""
    if len(left) <= 2 * _SAMPLE:
        return False
    before = job.ledger.counters["word_ops"]
    multiply_rows(job, left[np.arange(_SAMPLE) * len(left) // _SAMPLE], right)
    spent = job.ledger.counters["word_ops"] - before - 2 * right.size
    return _LOOKUPS_A_ROW * spent > _SAMPLE * right.size / size


def multiply_fastest(job: Job, g: PackedGraph, k: int) -> np.ndarray:
    block = practical_block(g.sizes[0], 3)
    tables_win = _tables_win(job, g.block(0, 1), g.block(1, 2), *block)
    job.note(chosen="four_russians_packed" if tables_win else "bitset")
    return multiply_by_tables(job, g, k, block=block) if tables_win else multiply_by_words(job, g, k)
