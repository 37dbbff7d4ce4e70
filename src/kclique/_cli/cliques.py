"""`kclique count`, `detect`, `find`, `list` and `max`: their arguments. Help and slips of usage cost no Numba."""

import argparse
import atexit
import gc

from kclique._cli import Parser
from kclique._cli.reading import add_reading_flags
from kclique._cli.settings import parse_settings


def _sizes(text: str) -> int | list[int]:
    """A list asks for several sizes, and an empty one for all."""
    try:
        return [] if text.lower() == "all" else [*map(int, text.split(","))] if "," in text else int(text)
    except ValueError:
        raise argparse.ArgumentTypeError(f"expected a size, sizes such as 3,4,5, or all; not {text!r}") from None


def _parse(command: str, arguments: list[str]) -> argparse.Namespace:
    parser = Parser(command)
    parser.epilog = f"example: kclique {command} graph.csv{'' if command == 'max' else ' -k 4'} --timeout 60"
    parser.set_defaults(k=0, by=None)
    parser.add_argument("file", metavar="FILE", help="a graph file, compressed or not, or - for standard input")
    parser.add_argument(
        "settings", nargs="*", default=[], metavar="NAME=VALUE", help="the algorithm's own parameters, as block=4"
    )
    if command == "count":
        parser.add_argument("-k", type=_sizes, required=True, help="the size of the cliques; or 3,4,5 or all, for CSV")
        parser.add_argument("--by", choices=("vertex", "edge"), help="print the cliques through each, as CSV")
    elif command != "max":
        parser.add_argument("-k", type=int, required=True, help="the size of the cliques")
    parser.add_argument("--algo", default="auto", metavar="A", help="one of `kclique algos` (default: auto)")
    add_reading_flags(parser)
    parser.add_argument("--limit", type=int, metavar="T", help="only for list: at most T cliques of each graph")
    parser.add_argument("--threads", type=int, metavar="N", help="default: all")
    parser.add_argument(
        "--timeout", type=float, metavar="S", help="give up on a search after S seconds, with status 124"
    )
    parser.add_argument("--json", action="store_true", help="print a line of JSON for each graph")
    options = parser.parse_intermixed_args(arguments)
    if options.limit is not None and command != "list":
        parser.error(f"--limit goes with list, not with {command}")
    options.task, options.sizes = f"count_by_{options.by}" if options.by else command, None
    if isinstance(options.k, list):
        if options.by:
            parser.error("--by takes one k")
        options.task, options.sizes, options.k = "count_by_size", options.k, 0
    options.params = parse_settings(options.settings)
    return options


def main(command: str, arguments: list[str]) -> int:
    options = _parse(command, arguments)
    atexit.register(gc.freeze)  # or Python's last collection walks all that Numba built, a sixth of a short command

    from kclique._cli.answers import print_answers

    print_answers(options)
    return 0
