"""`kclique fit`: the fit of anybody's CSV file of sizes and times."""

import argparse
import json
from pathlib import Path

from kclique._cli import Parser, figure_path
from kclique.experiments.choices import MODELS
from kclique.support.files import write_bytes
from kclique.support.notices import notify


def _options(command: str, arguments: list[str]) -> argparse.Namespace:
    parser = Parser(command)
    parser.epilog = "example: kclique fit times.csv --degree 3 --expected 2"
    parser.add_argument(
        "file", metavar="FILE", type=Path, help="CSV with a header and a row a run, or a harness's JSON"
    )
    parser.add_argument("--degree", type=float, help="the k of c * n^k / (log n)^a")
    parser.add_argument("--x", default="n", metavar="COLUMN", help="the sizes (default: n)")
    parser.add_argument("--y", default="seconds", metavar="COLUMN", help="the times (default: seconds)")
    parser.add_argument("--by", action="append", default=[], metavar="COLUMN", help="a fit for each of its values")
    parser.add_argument("--pool", action="append", default=[], metavar="COLUMN", help="its values are only repeats")
    parser.add_argument("--invert", action="store_true", help="the column --y is a throughput: fit 1 / y")
    parser.add_argument("--expected", type=float, metavar="A", help="give a verdict against this a")
    parser.add_argument("--model", choices=MODELS, default="log", help="default: log")
    parser.add_argument(
        "--plot", type=figure_path, metavar="FILE", help="draw the fit and its residuals: .png, .pdf or .svg"
    )
    parser.add_argument("--json", action="store_true", help="print an object; with --by, a list of them")
    options = parser.parse_args(arguments)
    if (options.degree is None) == (options.model == "log"):
        parser.error("--degree is required for the log model, and for no other")
    if len({options.x, options.y, *options.by, *options.pool}) < 2 + len(options.by + options.pool):
        parser.error("--x, --y, --by and --pool must name different columns")
    return options


def main(command: str, arguments: list[str]) -> int:
    options = _options(command, arguments)

    from kclique.experiments.analysis import csv_fits
    from kclique.experiments.analysis.csv_reading import read_runs

    runs = read_runs(options.file, options.x, options.y, options.by + options.pool, options.invert)
    options.y = f"1/{options.y}" if options.invert else options.y
    settings = {name: getattr(options, name) for name in ("x", "y", "degree", "model", "expected")}
    results, notices = csv_fits.fit_groups(runs, options.by, pooled=options.pool, **settings)
    for notice in notices:
        notify(notice)
    if options.json:
        records = [csv_fits.record(result) for result in results]
        print(json.dumps(records if options.by else records[0]))
    else:
        print("\n\n".join(csv_fits.text(result) for result in results))
    if options.plot:
        from kclique.experiments.analysis.fit_figure import fit_figure
        from kclique.experiments.analysis.style import rendered

        write_bytes(options.plot, rendered(fit_figure(results), options.plot.suffix, dpi=200))
    return 0
