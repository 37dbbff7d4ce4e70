"""`kclique plot`: one figure of chosen series, as wide as a paper's column."""

import argparse

from kclique._cli import Parser, figure_path
from kclique.experiments.choices import STYLES

_EXAMPLES = """\
examples:
  kclique plot results/first algo=four_russians --y work --fit --theory --out curve.pdf
  kclique plot results/first --y speedup --out speedups.png
"""


def main(command: str, arguments: list[str]) -> int:
    parser = Parser(command)
    parser.epilog, parser.formatter_class = _EXAMPLES, argparse.RawDescriptionHelpFormatter
    add = parser.add_argument
    add("folder", metavar="DIR", help="a result folder, or a folder of several")
    add("words", nargs="*", metavar="COLUMN=VALUE", help="the runs to draw, such as algo=naive,bitset k=4")
    add("--x", metavar="COLUMN", help="default: the axis of the sweep")
    add("--y", metavar="COLUMN", default="seconds", help="seconds (the default), work, speedup or any other column")
    add("--over", metavar="ALGO", help="with --y speedup: the algorithm to compare with (default: bitset)")
    add("--fit", action="store_true", help="draw the fitted curve, and give its exponent")
    add("--theory", action="store_true", help="draw the algorithm's bound, through the first point")
    add("--normalize", action="store_true", help="divide by n^k, which leaves the log factor")
    add("--style", choices=STYLES, default="paper", help="size the figure for a column or a slide")
    add("--out", metavar="FIGURE", type=figure_path, required=True, help="a .pdf, .svg or .png file")
    options = parser.parse_intermixed_args(arguments)
    if options.over and options.y != "speedup":
        parser.error("--over goes with --y speedup")

    from kclique.experiments.report.one_figure import write_figure

    write_figure(**vars(options))
    print(options.out)
    return 0
