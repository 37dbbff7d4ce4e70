"""`kclique generate`."""

import os

from kclique._cli import Parser
from kclique._cli.settings import parse_settings
from kclique.graphs.writing import output_format, writable, write
from kclique.support.errors import InputError


def main(command: str, arguments: list[str]) -> int:
    parser = Parser(command)
    parser.epilog = "example: kclique generate gnp n=100 p=0.1 --out g.clq"
    parser.add_argument("name", metavar="NAME", help="a family, such as gnp, turan or power_law")
    parser.add_argument(
        "settings", nargs="*", default=[], metavar="KEY=VALUE", help="n, k, r, seed and the family's parameters"
    )
    parser.add_argument(
        "--out", default="-", metavar="FILE", help="gzipped if it ends in .gz (default: standard output)"
    )
    parser.add_argument("--format", metavar="F", help=f"{', '.join(writable())} (default: by extension)")
    options = parser.parse_intermixed_args(arguments)
    settings = parse_settings(options.settings, literal=["path"])
    for flag in ("name", "out"):
        if flag in settings:
            raise InputError(f"{flag} is no parameter; write kclique generate NAME n=100 --out FILE")

    from kclique.generators.core.registry import generate, lookup

    for path in lookup(options.name).inputs(settings):
        if os.path.exists(options.out) and path.exists() and path.samefile(options.out):
            raise InputError(f"--out {options.out} is the input, which would be lost; choose another file")
    format = output_format(options.out, options.format).name
    write(generate(options.name, **settings), options.out, format)
    return 0
