"""`kclique count`, `detect`, `find` and `list`: their arguments. Help and slips of usage cost no Numba."""

import argparse
import atexit
import gc

from kclique._cli import Parser
from kclique._cli.reading import add_reading_flags
from kclique._cli.settings import parse_settings


def _parse(command: str, arguments: list[str]) -> argparse.Namespace:
    parser = Parser(command)
    parser.add_argument("file", metavar="FILE", help="a graph file, compressed or not, or - for standard input")
    parser.add_argument(
        "settings", nargs="*", default=[], metavar="NAME=VALUE", help="the algorithm's own parameters, as block=4"
    )
    parser.add_argument("-k", type=int, required=True, help="the size of the cliques")
    parser.add_argument("--algo", default="auto", metavar="A", help="one of `kclique algos` (default: auto)")
    add_reading_flags(parser)
    parser.add_argument("--limit", type=int, metavar="T", help="list at most T cliques of each graph")
    parser.add_argument("--threads", type=int, metavar="N", help="default: all")
    parser.add_argument("--json", action="store_true", help="print a line of JSON for each graph")
    options = parser.parse_intermixed_args(arguments)
    if options.limit is not None and command != "list":
        parser.error(f"--limit goes with list, not with {command}")
    options.params = parse_settings(options.settings)
    return options


def main(command: str, arguments: list[str]) -> int:
    options = _parse(command, arguments)
    atexit.register(gc.freeze)  # or Python's last collection walks all that Numba built, a sixth of a short command

    from kclique._cli.answers import print_answers

    print_answers(command, options)
    return 0
