"""The flags that say how a graph file is read."""

import argparse
from dataclasses import fields
from typing import Any

from kclique.graphs.formats.core.registry import formats
from kclique.graphs.formats.core.stated import Stated


def add_reading_flags(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("-r", type=int, help="read a hypergraph, and keep its hyperedges of R vertices")
    parser.add_argument("--format", metavar="F", help=f"{', '.join(formats())} (default: by the name and the content)")
    parser.add_argument("--columns", metavar="A,B", help="the columns that hold the edges: names, or positions from 1")
    parser.add_argument(
        "--header",
        action=argparse.BooleanOptionalAction,
        help="whether the first row names the columns (default: detected)",
    )
    parser.add_argument("--skip", type=int, default=0, metavar="N", help="pass over the first N lines")
    parser.add_argument("--weight", metavar="C", help="the column in which 0 means that a row is no edge")
    parser.add_argument("--no-weight", dest="weight", action="store_false", default=None, help="every row is an edge")


def reading_options(options: argparse.Namespace) -> dict[str, Any]:
    """The keywords of `read_all`."""
    return {option.name: getattr(options, option.name) for option in fields(Stated)}
