"""A sparse matrix from `scipy.sparse.save_npz`. Nothing is unpickled."""

import io
import zipfile

from kclique.graphs.conversion import sparse_edges
from kclique.graphs.formats.core.parsed import Parsed, damaged, numbered_labels, require_vertices
from kclique.graphs.formats.core.registry import register
from kclique.graphs.formats.core.source import Source, require_modest
from kclique.support.errors import InputError


@register("npz", magic=lambda source: source.raw[:4] == b"PK\3\4" and b".npy" in source.raw[:200], extensions=(".npz",))
def read_npz(source: Source) -> Parsed:
    import scipy.sparse

    try:
        members = zipfile.ZipFile(io.BytesIO(source.raw)).infolist()
        require_modest(sum(member.file_size for member in members), len(source.raw))
        matrix = scipy.sparse.load_npz(io.BytesIO(source.raw))
        require_vertices(max(matrix.shape))
        if hasattr(matrix, "check_format"):
            matrix.check_format()  # SciPy's loops trust the indices
        return Parsed(numbered_labels(matrix.shape[0], first=0), sparse_edges(matrix))
    except InputError:
        raise
    except Exception as error:  # the archive, each array and the matrix fail in their own ways
        raise damaged("matrix from scipy.sparse.save_npz", error) from None
