"""`kclique reproduce`: run the experiments on the paper's claims, then fit and report."""

from pathlib import Path

from kclique._cli import Parser
from kclique.support.errors import unknown_name


def main(command: str, arguments: list[str]) -> int:
    parser = Parser(command)
    parser.add_argument("--full", action="store_true", help="larger sizes and more repeats: up to an hour")
    parser.add_argument("--only", metavar="NAME", action="append", help="run just this experiment; may be repeated")
    parser.add_argument("--out", metavar="DIR", help="default: results/reproduce, or results/full with --full")
    options = parser.parse_args(arguments)

    from kclique.experiments.report.build import build_with_summary
    from kclique.experiments.report.sections import PAPER_EXPERIMENTS
    from kclique.experiments.sweeps.sweep import run_experiments

    names = list(dict.fromkeys(name for given in options.only or PAPER_EXPERIMENTS for name in given.split(",")))
    for name in names:
        if name not in PAPER_EXPERIMENTS:
            raise unknown_name("experiment of reproduce", name, PAPER_EXPERIMENTS)
    out = Path(options.out or ("results/full" if options.full else "results/reproduce"))
    all_right = run_experiments(names, out, full=options.full)
    report, summary = build_with_summary(out)
    print(f"{summary}\n\nReport: {report}")
    return 0 if all_right else 1
