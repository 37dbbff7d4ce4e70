"""A hypergraph in two files: NAME-nverts.txt has the hyperedges' sizes, NAME-simplices.txt their vertices."""

import re
from pathlib import Path

import numpy as np

from kclique.graphs.formats.core.parsed import Parsed, hypergraph
from kclique.graphs.formats.core.registry import register
from kclique.graphs.formats.core.source import Source, load
from kclique.graphs.text.fields import Fields, split_fields
from kclique.support.errors import InputError

_PAIRED_NAME = re.compile(r"(.*)(nverts|simplices)(.*?)(\.gz|\.bz2|\.xz|\.zst)?", re.IGNORECASE | re.DOTALL)


def _is_one_of_a_pair(source: Source) -> object:
    return _PAIRED_NAME.fullmatch(source.name) and all(line.strip().isdigit() for line in source.lines[:1])


def companion_of(path: Path) -> Path | None:
    """The other file of a pair, if this one is named like one."""
    if (name := _PAIRED_NAME.fullmatch(path.name)) is None:
        return None
    other = path.with_name(f"{name[1]}{'simplices' if name[2].lower() == 'nverts' else 'nverts'}{name[3]}")
    return next(filter(Path.exists, (Path(f"{other}{ending}") for ending in ("", name[4] or "", ".gz"))), other)


@register("nverts-simplices", hint=_is_one_of_a_pair, graphs=False, hypergraphs=True)
def read_simplices(source: Source) -> Parsed:
    name = _PAIRED_NAME.fullmatch(source.path.name) if source.path else None
    if source.path is None or name is None or (other := companion_of(source.path)) is None:
        raise InputError("this format is a pair of files, NAME-nverts.txt and NAME-simplices.txt")
    own, has_sizes = _one_a_line(source), name[2].lower() == "nverts"
    try:
        companion = _one_a_line(load(str(other)))
    except InputError as error:
        raise InputError(f"its companion {other.name}: {error}") from None
    counted, members = (own, companion) if has_sizes else (companion, own)
    sizes = counted.integers(np.ones(len(counted), dtype=bool), 1, 2**31 - 1, "a size in nverts")
    if sizes.sum() != len(members):
        raise InputError(
            f"the sizes in nverts add up to {sizes.sum()}, but simplices has {len(members)} vertices: "
            "one of the two files is cut short"
        )
    return hypergraph(members.words, members.ids, np.repeat(np.arange(len(sizes)), sizes), source.stated.r)


def _one_a_line(source: Source) -> Fields:
    fields = split_fields(source.text)
    if (crowded := fields.counts != 1).any():
        raise fields.expected(int(crowded.argmax()), "one number")
    return fields
