"""A hypergraph in two files: NAME-nverts.txt has the hyperedges' sizes, NAME-simplices.txt their vertices."""

import re
from pathlib import Path

import numpy as np

from kclique.graphs.formats.fields import Fields, split_fields
from kclique.graphs.formats.parsed import Parsed, hypergraph
from kclique.graphs.formats.source import Source, load
from kclique.support.errors import InputError

PAIRED_NAME = re.compile(r"(.*)(nverts|simplices)(.*?)(\.gz)?", re.IGNORECASE | re.DOTALL)


def read_simplices(source: Source, r: int) -> Parsed:
    name = PAIRED_NAME.fullmatch(source.path.name) if source.path else None
    if source.path is None or name is None:
        raise InputError("this format is a pair of files, NAME-nverts.txt and NAME-simplices.txt")
    has_sizes = name[2].lower() == "nverts"
    other = source.path.with_name(f"{name[1]}{'simplices' if has_sizes else 'nverts'}{name[3]}")
    own = _one_a_line(source)
    given = _sizes(own) if has_sizes else None
    try:
        companion = _one_a_line(load(str(_maybe_packed(other))))
        sizes = _sizes(companion) if given is None else given
    except InputError as error:
        raise InputError(f"its companion {other.name}: {error}") from None
    members = companion if has_sizes else own
    if sizes.sum() != len(members):
        raise InputError(
            f"the sizes in nverts add up to {sizes.sum()}, but simplices has {len(members)} vertices: "
            "one of the two files is cut short"
        )
    return hypergraph(members.words, members.ids, np.repeat(np.arange(len(sizes)), sizes), r)


def _maybe_packed(path: Path) -> Path:
    packed = path.with_name(path.name + ".gz")
    return packed if packed.exists() and not path.exists() else path


def _one_a_line(source: Source) -> Fields:
    fields = split_fields(source.text)
    if (crowded := fields.counts != 1).any():
        raise fields.expected(int(crowded.argmax()), "one number")
    return fields


def _sizes(fields: Fields) -> np.ndarray:
    return fields.integers(np.ones(len(fields), dtype=bool), 1, 2**31 - 1, "a size")
