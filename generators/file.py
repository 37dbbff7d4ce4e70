"""A user's own graph file as a family of one, so that sweeps can measure it."""

import os
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from kclique.generators.core.registry import register
from kclique.graphs.formats.core.registry import format_named
from kclique.graphs.formats.core.stated import Stated
from kclique.graphs.formats.simplices import companion_of
from kclique.graphs.graph import Graph
from kclique.graphs.reading import read
from kclique.support.errors import InputError
from kclique.support.sources import modules_in


def _check(k: int | None, r: int, *, path: object, format: str | None, **options: Any) -> None:
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"the generator file needs path, the name of a graph file, not {path!r}")
    if not os.path.isfile(path):
        raise InputError(f"{os.fspath(path)}: no such file")
    if format is not None:
        format_named(format)
    Stated(format, r, **options)


def _inputs(params: Mapping[str, Any]) -> list[Path]:
    path = Path(params.get("path", ""))
    return [path, *filter(Path.is_file, filter(None, [companion_of(path)]))]


@register("file", needs_n=False, validate=_check, inputs=_inputs, modules=(__name__, *modules_in("kclique.graphs")))
def file(
    n: int | None,
    k: int | None,
    r: int,
    rng: np.random.Generator,
    *,
    path: str | None = None,
    format: str | None = None,
    columns: Sequence[int | str] | None = None,
    header: bool | None = None,
    skip: int = 0,
    weight: int | str | None = None,
) -> Graph:
    """The graph in the file at path, whatever n and the seed."""
    assert path is not None
    return read(path, format=format, r=r, columns=columns, header=header, skip=skip, weight=weight)
