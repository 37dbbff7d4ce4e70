"""Rows of vertices as lines of text, without a Python call for each."""

from collections.abc import Iterator, Sequence

import numpy as np

_WIDEST_PADDED = 40
_WORDS_AT_ONCE = 2**17


class LineFormatter:
    """Writes a row as `opening`, its vertices' words with `between` them, and `closing`. Words hold no NUL."""

    def __init__(self, words: Sequence[str], between: str = " ", opening: str = "", closing: str = "\n") -> None:
        self._marks = [mark.encode() for mark in (opening, between, closing)]
        pieces = [word.encode(errors="backslashreplace") for word in words] + self._marks
        # Pieces padded to one width are gathered at the speed of a copy, and the padding is deleted after.
        self._is_padded = max(map(len, pieces)) <= _WIDEST_PADDED
        self._pieces = np.array(pieces, dtype=bytes if self._is_padded else object)

    def format(self, rows: np.ndarray) -> Iterator[bytes]:
        """The lines of `rows` (t, k), in chunks of bounded size."""
        opening, between, closing = self._marks
        step = max(1, _WORDS_AT_ONCE // rows.shape[1])
        for start in range(0, len(rows), step):
            words = self._pieces[rows[start : start + step]]
            if self._is_padded:
                yield self._join_padded(words)
            else:
                yield b"".join(opening + between.join(row) + closing for row in words.tolist())

    def _join_padded(self, words: np.ndarray) -> bytes:
        opening, between, closing = (np.frombuffer(mark, dtype=np.uint8) for mark in self._marks)
        count, k = words.shape
        width = words.itemsize
        gap = max(len(between), len(closing))
        lines = np.zeros((count, len(opening) + k * (width + gap)), dtype=np.uint8)
        lines[:, : len(opening)] = opening
        cells = lines[:, len(opening) :].reshape(count, k, width + gap)  # a view: only the last axis is split
        cells[:, :, :width] = np.ascontiguousarray(words).view(np.uint8).reshape(count, k, width)
        cells[:, :-1, width : width + len(between)] = between
        cells[:, -1, width : width + len(closing)] = closing
        return lines.tobytes().translate(None, b"\0")
