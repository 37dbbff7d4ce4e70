"""A file's format, from its content where that is unmistakable, and from its name otherwise."""

import re
from pathlib import PurePath

from kclique.graphs.formats.graph6 import is_graph6
from kclique.graphs.formats.separators import first_lines
from kclique.graphs.formats.simplices import PAIRED_NAME
from kclique.graphs.formats.source import Source
from kclique.support.errors import InputError

EXTENSIONS = {
    ".clq": "dimacs",
    ".col": "dimacs",
    ".dimacs": "dimacs",
    ".b": "dimacs-binary",
    ".mtx": "mtx",
    ".mm": "mtx",
    ".graph": "metis",
    ".metis": "metis",
    ".g6": "graph6",
    ".graph6": "graph6",
    ".s6": "sparse6",
    ".sparse6": "sparse6",
    ".gml": "gml",
    ".graphml": "graphml",
    ".hgr": "hmetis",
    ".hmetis": "hmetis",
    ".hif": "hif",
    ".json": "hif",
}
_BINARY_DIMACS = re.compile(rb" *\d+ *\n(c.*\n|\n)*p[ \t]+\w+[ \t]+\d+[ \t]+\d+\s")
_DIMACS_PROBLEM = re.compile(rb"p\s+(edges?|col|clq|sp)\s+\d+\s+\d+\s*")
_DIMACS_EDGE = re.compile(rb"e\s+\d+\s+\d+\s*")
_GML = re.compile(rb"((Creator|Version)\b.*\n)*graph\s*\[(\s|$)", re.IGNORECASE)
# Each of these would pass for an edge list, and give a wrong graph.
_FOREIGN_EXTENSIONS = {".adjlist": "an adjacency list", ".sif": "SIF", ".tgf": "TGF", ".lgl": "LGL"}
_FOREIGN_CONTENT = {
    rb"(?i)\*(vertices|network)\s": "Pajek",
    rb"(strict\s+)?(di)?graph\b[^\n{]*\s*\{\s*(\n|\w+\s*(--|->))": "DOT",
    rb"(?i)<(!doctype\s+)?html\b": "a web page",
    rb"(?i)nodedef>": "GDF",
    rb"(?i)dl[\s,]+n\s*=": "UCINET DL",
    rb"\[\s*[\[{]": "a JSON array",
    rb"version https://git-lfs": "a Git LFS pointer",
}


def detect_format(source: Source) -> str:
    suffix = PurePath(source.name).suffix
    if suffix == ".b" or _BINARY_DIMACS.match(source.raw):
        return "dimacs-binary"
    if re.match(rb"\s*%%?MatrixMarket", source.text, re.IGNORECASE):
        return "mtx"
    lines = first_lines(source.text)
    if by_content := _by_content(lines, suffix):
        return by_content
    if suffix in EXTENSIONS:
        return EXTENSIONS[suffix]
    if lines and is_graph6(lines[0].strip()) and not re.search(rb"[ \t,]", b"".join(lines)):
        return "graph6"
    if PAIRED_NAME.fullmatch(source.name) and all(line.strip().isdigit() for line in lines[:1]):
        return "nverts-simplices"
    if source.name.startswith("hyperedges"):
        return "hyperedge-list"
    return "edge-list"


def _by_content(lines: list[bytes], suffix: str) -> str | None:
    opening = b"\n".join(line[:200].strip() for line in lines[:10])
    foreign = [kind for start, kind in _FOREIGN_CONTENT.items() if re.match(start, opening)]
    if kind := foreign[0] if foreign else _FOREIGN_EXTENSIONS.get(suffix):
        raise InputError(f"it looks like {kind}, which is not supported; save it as an edge list")
    if re.match(rb"<(\?xml|graphml|!--|!DOCTYPE)", opening):
        return "graphml"
    if re.match(rb'\{\s*["}]', opening):
        return "hif"
    if _GML.match(opening):
        return "gml"
    if any(map(_DIMACS_PROBLEM.fullmatch, lines)):
        return "dimacs"
    uncommented = [line for line in lines if not line.startswith(b"c")]
    if len(uncommented) > 2 and all(map(_DIMACS_EDGE.fullmatch, uncommented[1:])):
        return "dimacs"
    return None
