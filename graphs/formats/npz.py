"""A sparse matrix from `scipy.sparse.save_npz`. Nothing is unpickled."""

import io
import zipfile

from kclique.graphs.conversion import sparse_edges
from kclique.graphs.formats.core.parsed import Parsed, numbered_labels, require_vertices
from kclique.graphs.formats.core.registry import register
from kclique.graphs.formats.core.source import Source, failing_as, limit_expansion


@register("npz", magic=lambda source: source.raw[:4] == b"PK\3\4" and b".npy" in source.raw[:200], extensions=(".npz",))
def read_npz(source: Source) -> Parsed:
    import scipy.sparse

    with failing_as("it is not a whole matrix from scipy.sparse.save_npz"):
        members = zipfile.ZipFile(io.BytesIO(source.raw)).infolist()
        limit_expansion(sum(member.file_size for member in members), len(source.raw))
        matrix = scipy.sparse.load_npz(io.BytesIO(source.raw))
        require_vertices(max(matrix.shape))
        if hasattr(matrix, "check_format"):
            matrix.check_format()  # SciPy's loops trust the indices
        return Parsed(numbered_labels(matrix.shape[0], first=0), sparse_edges(matrix))
