"""`kclique reproduce`: run the experiments on the paper's claims, then fit and report."""

from dataclasses import replace
from pathlib import Path

from kclique._cli import Parser
from kclique.support.errors import unknown_name


def main(command: str, arguments: list[str]) -> int:
    parser = Parser(command)
    parser.add_argument("--full", action="store_true", help="larger sizes: about ten minutes")
    parser.add_argument("--only", metavar="NAME", action="append", help="run just this experiment; may be repeated")
    parser.add_argument("--out", metavar="DIR", help="default: results/reproduce, or results/full with --full")
    parser.epilog = "example: kclique reproduce --only theorem_1,planted --out results/two"
    options = parser.parse_args(arguments)

    from kclique.experiments.evidence.claims import claims
    from kclique.experiments.report.build import report_experiments
    from kclique.experiments.report.sections import PAPER_EXPERIMENTS
    from kclique.experiments.store.outputs import REPORT_FILES
    from kclique.experiments.sweeps.sweep import Sweep

    known = [*claims(), *PAPER_EXPERIMENTS]
    names = list(dict.fromkeys(name for given in options.only or known for name in given.split(",")))
    for name in names:
        if name not in known:
            raise unknown_name("experiment of reproduce", name, known)
    out = Path(options.out or ("results/full" if options.full else "results/reproduce"))
    flags = " --full" * options.full + f" --only {','.join(names)}" * bool(options.only)  # the folder is this machine's
    sweep = Sweep.of([f"experiment={','.join(names)}", f"out={out}"], full=options.full)
    all_right = replace(sweep, command=f"kclique {command}{flags}").run(outputs=REPORT_FILES)
    print(report_experiments(out, names))
    return 0 if all_right else 1
