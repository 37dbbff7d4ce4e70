"""Matrix Market files as adjacency matrices: coordinate or array, of any field and symmetry.

SciPy's reader refuses a comment among the entries, and can crash the process on a last line without a line end.
"""

import io
import re
from collections.abc import Iterator
from itertools import islice

import numpy as np

from kclique.graphs.conversion import are_edges
from kclique.graphs.formats.core.parsed import Parsed, ends_early, numbered_labels, quantity, require_vertices
from kclique.graphs.formats.core.registry import register
from kclique.graphs.formats.core.source import Source, line_at
from kclique.graphs.graph import Graph
from kclique.graphs.lines import LineFormatter
from kclique.graphs.text.fields import excerpt
from kclique.support.errors import InputError

_BANNER = re.compile(
    rb"\s*%%?MatrixMarket[ \t]+matrix[ \t]+(coordinate|array)[ \t]+(real|double|(?:unsigned-)?integer|complex|pattern)"
    rb"[ \t]+(general|symmetric|skew-symmetric|hermitian)[ \t]*$",
    re.IGNORECASE | re.MULTILINE,
)
_DATA_LINE = re.compile(rb"^[ \t]*[^%\s].*", re.MULTILINE)
_VALUES = {"pattern": 0, "complex": 2}
_SIGNATURE = re.compile(rb"\s*%%?MatrixMarket", re.IGNORECASE)


def _write(graph: Graph) -> Iterator[bytes]:
    """A symmetric matrix stores its lower half."""
    count = graph.num_vertices
    yield f"%%MatrixMarket matrix coordinate pattern symmetric\n{count} {count} {graph.num_edges}\n".encode()
    yield from LineFormatter(numbered_labels(count)).format(np.sort(graph.edge_indices())[:, ::-1])


@register("mtx", signature=lambda source: _SIGNATURE.match(source.text), extensions=(".mtx", ".mm"), write=_write)
def read_matrix_market(source: Source) -> Parsed:
    text = source.text
    banner = _BANNER.match(text)
    if not banner:
        raise InputError("line 1: expected a banner like '%%MatrixMarket matrix coordinate real symmetric'")
    layout, field, symmetry = (word.decode().lower() for word in banner.groups())
    indices = 2 if layout == "coordinate" else 0
    values = _VALUES.get(field, 1)
    if indices + values == 0:
        raise InputError("line 1: an array cannot be a pattern")
    vertices, declared, start = _sizes(text, banner.end(), layout, symmetry)
    entries = _entries(text, start, indices + values)
    if len(entries) < declared and not (symmetry != "general" and _is_doubled(declared, entries, indices)):
        raise ends_early(declared, len(entries), "entries")
    if len(entries) > declared:
        raise _entry_error(text, start, declared, f"only the header's {declared} entries")
    if (unknown := np.isnan(entries).any(axis=1)).any():
        raise _entry_error(text, start, int(unknown.argmax()), "numbers (0 for no edge)")

    is_edge = are_edges(entries[:, indices:]).any(axis=1) | (values == 0)
    if layout == "array":
        return Parsed(numbered_labels(vertices), _array_positions(vertices, symmetry)[is_edge])
    ends = entries[:, :2]
    if (wrong := ((ends < 1) | (ends > vertices) | (ends != np.floor(ends))).any(axis=1)).any():
        raise _entry_error(text, start, int(wrong.argmax()), f"a row and a column from 1 to {vertices}")
    zeros = len(entries) - int(is_edge.sum())
    notes = [f"dropped {quantity(zeros, 'stored zero')}"] if zeros else []
    if values and (entries[:, 2:] < 0).any() and (cancelled := _cancelled(entries, symmetry) & is_edge).any():
        is_edge &= ~cancelled
        notes.append(f"dropped {int(cancelled.sum())} repeated entries that sum to zero")
    if len(entries) < declared:
        notes.append(f"took the header's {declared} entries to count both halves of the matrix")
    return Parsed(numbered_labels(vertices), ends[is_edge].astype(np.int64) - 1, notes)


def _cancelled(entries: np.ndarray, symmetry: str) -> np.ndarray:
    """Which entries lie in a place whose entries sum to zero. One above the diagonal stands for its mirror image."""
    ends, values = entries[:, :2].astype(np.int64), entries[:, 2:]
    if symmetry != "general":
        signs = {"skew-symmetric": [-1, -1], "hermitian": [1, -1]}.get(symmetry, [1, 1])[: values.shape[1]]
        ends, values = np.sort(ends), np.where(ends[:, :1] < ends[:, 1:], values * signs, values)
    places = np.unique(ends[:, 0] << 32 | ends[:, 1], return_inverse=True)[1]
    return np.all([np.bincount(places, part) == 0 for part in values.T], axis=0)[places]


def _sizes(text: bytes, start: int, layout: str, symmetry: str) -> tuple[int, int, int]:
    """The numbers of vertices and of entries, and where the entries start."""
    shape = "ROWS COLUMNS ENTRIES" if layout == "coordinate" else "ROWS COLUMNS"
    line = _DATA_LINE.search(text, start)
    if not line:
        raise InputError(f"the file ends before the line '{shape}'")
    words = line[0].split()
    if len(words) != len(shape.split()) or not all(word.isdigit() and len(word) <= 18 for word in words):
        raise _entry_error(text, start, 0, f"'{shape}'")
    rows, columns, *stated = map(int, words)
    if rows != columns:
        raise InputError(f"an adjacency matrix must be square, not {rows} by {columns}")
    require_vertices(rows)
    stored = {"general": rows * rows, "skew-symmetric": rows * (rows - 1) // 2}
    return rows, stated[0] if stated else stored.get(symmetry, rows * (rows + 1) // 2), line.end()


def _entries(text: bytes, start: int, width: int) -> np.ndarray:
    if not _DATA_LINE.search(text, start):
        return np.empty((0, width))
    is_fortran = max(text.find(b"D", start), text.find(b"d", start)) >= 0  # 1.0D+00
    stream = io.BytesIO(text.translate(bytes.maketrans(b"Dd", b"ee")) if is_fortran else text)
    stream.seek(start)
    try:
        return np.loadtxt(stream, comments="%", usecols=range(width), ndmin=2, encoding="latin-1")
    except ValueError as error:
        # NumPy's message counts rows, not lines.
        numbers = re.compile(
            rb"(\s*[-+]?((\d+(\.\d*)?|\.\d+)([de][-+]?\d+)?|nan|inf)(?![^\s%%])){%d}" % width, re.IGNORECASE
        )
        for index, line in enumerate(_DATA_LINE.finditer(text, start)):
            if not numbers.match(line[0]):
                raise _entry_error(text, start, index, quantity(width, "number")) from None
        raise InputError(f"an entry is not a number ({error})") from None


def _is_doubled(declared: int, entries: np.ndarray, indices: int) -> bool:
    return indices > 0 and declared == 2 * len(entries) - int((entries[:, 0] == entries[:, 1]).sum())


def _entry_error(text: bytes, start: int, index: int, what: str) -> InputError:
    line = next(islice(_DATA_LINE.finditer(text, start), index, None))
    return InputError(f"line {line_at(text, line.start())}: expected {what}, found {excerpt(line[0])}")


def _array_positions(vertices: int, symmetry: str) -> np.ndarray:
    """An array is stored column by column: whole, or from the diagonal down."""
    if symmetry == "general":
        return np.column_stack(np.divmod(np.arange(vertices * vertices), max(vertices, 1)))
    return np.column_stack(np.triu_indices(vertices, int(symmetry == "skew-symmetric")))
