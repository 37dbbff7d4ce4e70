"""`kclique report`: rebuild everything that follows from a folder's stored runs."""

from kclique._cli import Parser
from kclique.experiments.choices import STYLES


def main(command: str, arguments: list[str]) -> int:
    parser = Parser(command)
    parser.add_argument("folder", metavar="DIR", help="a result folder, or a folder of several")
    parser.add_argument("--style", choices=STYLES, default="paper", help="size figures for a column or a slide")
    parser.add_argument("--summary", action="store_true", help="only print who won, the best values and the exponents")
    parser.add_argument("--over", metavar="ALGO", help="the baseline of the speed-ups and crossovers (default: bitset)")
    parser.add_argument("--y", choices=("seconds", "work"), default="seconds", help="the cost that they compare")
    parser.epilog = "example: kclique report results/first --summary"
    options = parser.parse_args(arguments)

    from kclique.experiments.report.build import build_report, summary

    folder = options.folder
    print(
        summary(folder)
        if options.summary
        else build_report(folder, style=options.style, over=options.over, y=options.y)
    )
    return 0
