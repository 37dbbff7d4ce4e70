"""Pajek networks. NetworkX's reader misreads `*Edgeslist`, merges equal labels and needs a line for each vertex."""

import re
from collections.abc import Iterator

import numpy as np

from kclique.graphs.formats.core.parsed import Parsed, numbered_labels, require_vertices
from kclique.graphs.formats.core.registry import register
from kclique.graphs.formats.core.source import Source
from kclique.graphs.text.cells import entry_value
from kclique.graphs.text.fields import Fields, is_whole, split_fields
from kclique.support.errors import InputError

_RELATION = re.compile(rb"(?m)^[ \t]*\d+:(?=[ \t]*\d)")
_VERTEX_DATA = ("*partition", "*vector", "*permutation", "*cluster", "*hierarchy")


@register("pajek", signature=lambda file: re.match(rb"(?i)\*(vertices|network)\s", file.opening), extensions=(".paj",))
def read_pajek(source: Source) -> Iterator[Parsed]:
    """Each network of a project, with the links of all its relations."""
    # A quote in a label is escaped with a backslash, where it is escaped at all.
    fields = split_fields(_RELATION.sub(b"", source.text.replace(b'\\"', b'""')))
    is_title = np.array([word.startswith("*") for word in fields.words], dtype=bool)[fields.ids[fields.starts[:-1]]]
    titles = np.flatnonzero(is_title).tolist()
    values = fields.values()
    networks: list[tuple[list[str], list[np.ndarray]]] = []
    opened = "*network"  # what the next *Vertices belongs to
    for title, end in zip(titles, [*titles[1:], len(fields)], strict=False):
        (name, *numbers), body = fields.rows([title])[0], fields.between(title + 1, end)
        name = name.lower()
        labels, edges = networks[-1] if networks else ([], [])
        if name in ("*network", *_VERTEX_DATA):
            opened = name
        elif opened in _VERTEX_DATA:
            continue
        elif name == "*vertices" and opened and numbers and is_whole(numbers[0]):
            networks.append((_labels(body, int(numbers[0]), values), [np.empty((0, 2), dtype=np.int64)]))
            opened = ""
        elif name in ("*edges", "*arcs", "*edgeslist", "*arcslist") and not opened:
            edges.append(_listed(body, len(labels), values, is_list=name.endswith("list")))
        elif name == "*matrix" and not opened:
            entries = [entry_value(body.words[word]) for word in body.ids]
            if len(entries) != len(labels) ** 2 or None in entries:
                raise fields.error(title, f"expected a matrix of {len(labels)} by {len(labels)} numbers below")
            edges.append(np.argwhere(np.array(entries).reshape(len(labels), len(labels))))
        else:
            raise fields.expected(title, "one '*Vertices N', then *Edges, *Arcs, their lists or *Matrix")
    if not networks:
        raise InputError("a Pajek file needs a line '*Vertices N'")
    return (Parsed(labels, np.concatenate(edges)) for labels, edges in networks)


def _labels(body: Fields, count: int, values: np.ndarray) -> list[str]:
    """The vertices' names if each has its own, and else their numbers."""
    require_vertices(count)
    labels = numbered_labels(count)
    named = body.select(body.counts > 1)
    places = named.columns()
    for vertex, word in zip(
        named.integers(places == 0, 1, count, "a vertex", values), named.ids[places == 1], strict=True
    ):
        labels[vertex - 1] = named.words[word]
    return labels if len(set(labels)) == count else numbered_labels(count)


def _listed(body: Fields, count: int, values: np.ndarray, is_list: bool) -> np.ndarray:
    if not is_list and (short := body.counts < 2).any():
        raise body.expected(int(short.argmax()), "two vertices")
    places = body.columns()
    others = places > 0 if is_list else places == 1
    firsts = body.integers(places == 0, 1, count, "a vertex", values)
    return np.column_stack((firsts[body.owners()[others]], body.integers(others, 1, count, "a vertex", values))) - 1
