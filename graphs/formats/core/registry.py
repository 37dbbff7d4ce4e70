"""What a file format declares, and which one a file has: by its content where that is unmistakable, or its name."""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from pathlib import PurePath
from typing import Any, TypeVar

from kclique.graphs.formats.core.parsed import Parsed
from kclique.graphs.formats.core.source import Source
from kclique.graphs.graph import Graph
from kclique.support.discovery import import_modules
from kclique.support.errors import InputError, unknown_name

_Reader = TypeVar("_Reader", bound=Callable[[Source], Parsed | Iterable[Parsed]])
_DEFAULT = "edge-list"
# Each of these would pass for an edge list, and give a wrong graph.
_FOREIGN_EXTENSIONS = {".tgf": "TGF", ".lgl": "LGL"}
_FOREIGN_CONTENT = {
    rb"(/\*[^*]*\*/\s*|//.*\n)*(strict\s+)?(di)?graph\b[^\n{]*\s*\{\s*(\n|\w+\s*(--|->))": "DOT",
    rb"(?i)<(!doctype\s+)?(html|table)\b": "a web page",
    rb"(?i)nodedef>": "GDF",
    rb"(?i)dl[\s,]+n\s*=": "UCINET DL",
    rb"\[\s*[\[{]": "an array in brackets",
    rb"LEDA\.GRAPH": "LEDA",
    rb"\\(begin|documentclass)\b": "LaTeX",
    rb"p\s+w?cnf\s": "a formula in CNF",
    rb"\xe2[\x94\x95]|\+--": "a drawing",
    rb"version https://git-lfs": "a Git LFS pointer",
}
_FOREIGN_COMMENTS = {  # formats in which # starts no comment
    rb"# \S+\n(\S+ -?\d+\.\d+\n)+# \S+\n|# \d+\n(\d+ \d+\n)+# \d+\n": "LGL",
    rb"[01] \D.*\n(\d+ .*\n)+#\n\d+ \d": "TGF",
}


@dataclass(frozen=True)
class Format:
    """The four ways to recognise a format are tried in this order, each for all formats."""

    name: str
    read: Callable[[Source], Parsed | Iterable[Parsed]]
    magic: Callable[[Source], object] | None = None  # a test that must not take the bytes for text
    signature: Callable[[Source], object] | None = None  # a test of the text
    extensions: tuple[str, ...] = ()
    hint: Callable[[Source], object] | None = None  # a test that an extension overrules
    graphs: bool = True  # whether it is read without r
    hypergraphs: bool = False
    takes: tuple[str, ...] = ()  # of the options "columns", "header" and "weight"
    write: Callable[[Graph], Iterator[bytes]] | None = None


_formats: dict[str, Format] = {}


def register(name: str, **fields: Any) -> Callable[[_Reader], _Reader]:
    """Declare the decorated function the reader of a format. `fields` are those of `Format`."""

    def add(read: _Reader) -> _Reader:
        _formats[name] = Format(name, read, **fields)
        return read

    return add


def formats() -> dict[str, Format]:
    import_modules("kclique.graphs.formats")
    return dict(sorted(_formats.items()))


def format_named(name: str) -> Format:
    if not isinstance(name, str) or name not in formats():
        raise unknown_name("format", name, formats())
    return _formats[name]


def format_of_name(name: str) -> Format:
    """The format that a file's name asks for: `.csv` names a format, though it does not settle a separator."""
    suffix = PurePath(name).suffix
    named = (one for one in formats().values() if suffix in (*one.extensions, f".{one.name}"))
    return next(named, _formats[_DEFAULT])


def detect_format(source: Source) -> Format:
    known, suffix = formats().values(), PurePath(source.name).suffix

    def passing(test: str) -> Format | None:
        return next((one for one in known if getattr(one, test) and getattr(one, test)(source)), None)

    if by_content := passing("magic") or passing("signature"):
        return by_content
    by_name = next((one for one in known if suffix in one.extensions), None)
    foreign = [kind for start, kind in _FOREIGN_CONTENT.items() if re.match(start, source.opening)]
    foreign += [kind for start, kind in _FOREIGN_COMMENTS.items() if re.match(start, source.text[: 2**20])]
    if kind := foreign[0] if foreign else not by_name and _FOREIGN_EXTENSIONS.get(suffix):
        raise InputError(
            f"it looks like {kind}, which is not supported; if it is an edge list, pass --format edge-list"
        )
    if source.stated.columns:  # only a table has them
        return _formats[_DEFAULT]
    return by_name or passing("hint") or _formats[_DEFAULT]
