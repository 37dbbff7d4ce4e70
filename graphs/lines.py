"""Rows of vertices as lines of text, without a Python call for each."""

from collections.abc import Iterator, Sequence

import numpy as np

_BYTES_AT_ONCE, _WORDS_AT_ONCE = 2**19, 2**16


class LineFormatter:
    """Writes a row as `opening`, its vertices' words with `between` them, and `closing`."""

    def __init__(self, words: Sequence[str], between: str = " ", opening: str = "", closing: str = "\n") -> None:
        from kclique.graphs.text.joining import SLACK  # Numba

        texts = [word + between for word in words] + [opening, between, closing]
        pieces = [text.encode(errors="backslashreplace") for text in texts]
        self._text = np.frombuffer(b"".join(pieces) + bytes(SLACK), np.uint8)
        self._starts = np.cumsum([0, *map(len, pieces)], dtype=np.int64)
        self._widest = max(map(len, pieces)) + SLACK

    def format(self, rows: np.ndarray) -> Iterator[bytes]:
        """The lines of `rows` (t, k), in chunks of bounded size."""
        from kclique.graphs.text.joining import join_rows

        k = rows.shape[1]
        out, step = np.empty(_BYTES_AT_ONCE + (k + 2) * self._widest, np.uint8), max(1, _WORDS_AT_ONCE // k)
        for start in range(0, len(rows), step):
            waiting = np.array(rows[start : start + step], np.int64, order="C")
            while len(waiting):
                done, size = join_rows(waiting, self._text, self._starts, out, _BYTES_AT_ONCE)
                waiting = waiting[done:]
                yield out[:size].tobytes()
