"""The flags that say how a graph file is read."""

import argparse
from typing import Any

from kclique.graphs.formats.core.registry import formats


def add_reading_flags(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("-r", type=int, help="read a hypergraph, and keep its hyperedges of R vertices")
    parser.add_argument("--format", metavar="F", help=f"{', '.join(formats())} (default: by the name and the content)")


def reading_options(options: argparse.Namespace) -> dict[str, Any]:
    """The keywords of `read_all`."""
    return {"format": options.format, "r": options.r}
